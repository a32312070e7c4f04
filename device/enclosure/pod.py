"""A sensor's pod, its lid, and the cradle that holds it on a strap. x points to the shoulder."""

from manifold3d import Manifold

from device.enclosure import dimensions as mm
from device.enclosure.shapes import (
    arrow,
    block,
    diamond,
    engraving,
    lettering,
    lid,
    peg,
    rounded,
    union,
    wings,
)

LENGTH, WIDTH, HEIGHT = mm.POD
_END = 5.0  # solid, for the screws
_SCREWS = [
    (x * (LENGTH - _END) / 2, y * (WIDTH / 2 - 4)) for x, y in ((1, 1), (1, -1), (-1, 1), (-1, -1))
]
_BAY = 5.5  # at the shoulder's end. A tie around the cable here takes any pull.
_BOARD_X, _BOARD_Z = -_BAY / 2, mm.WALL + 1.0  # on ledges, clear of its solder joints
_LOCK_Z = 3.5
_SIDES = list(zip((1, -1), mm.GROOVE_HEIGHTS, strict=True))


def board(kind: str) -> Manifold:
    return block(mm.SENSORS[kind], x=_BOARD_X, z=_BOARD_Z)


def cable() -> Manifold:
    along = peg(mm.CABLE, 20).rotate((0, 90, 0))
    return along.translate((LENGTH / 2 - _END - 2, 0, HEIGHT - mm.CABLE / 2 - 0.01))


def pod(kind: str) -> Manifold:
    """The board is held by its edges, since makers put their holes in different places."""
    length, width = (size + 2 * mm.FIT for size in mm.SENSORS[kind][:2])
    inner_end = LENGTH / 2 - _END
    hollows = [
        block((length, width, HEIGHT), x=_BOARD_X, z=_BOARD_Z),
        block((length - 4, width, HEIGHT), x=_BOARD_X, z=mm.WALL),
        block((inner_end, 10, HEIGHT), x=inner_end / 2, z=_BOARD_Z + 1.5),
        block((3 * _END, mm.CABLE + 0.02, HEIGHT), x=LENGTH / 2, z=HEIGHT - mm.CABLE - 0.02),
        *(peg(mm.SCREW_PILOT, HEIGHT, x, y, HEIGHT - mm.SCREW_DEPTH) for x, y in _SCREWS),
        diamond(mm.SCREW_PILOT * 0.6, 2 * (_END - mm.LEAST_WALL)).translate(
            (-LENGTH / 2, 0, _LOCK_Z)
        ),
        *(diamond(mm.GROOVE_DEPTH, 2 * LENGTH).translate((0, s * WIDTH / 2, z)) for s, z in _SIDES),
        # The table check's dot, on the side that y points to.
        Manifold.cylinder(1.2, 1.2, 0.0, 20)
        .rotate((90, 0, 0))
        .translate((0, WIDTH / 2 + 0.01, HEIGHT - 2.5)),
    ]
    return rounded(mm.POD, is_open=True) - union(hollows)


def pod_lid(label: str) -> Manifold:
    marks = lettering(label.upper(), 4.6).translate((0, -4)) + arrow(20).translate((0, 3))
    holes = union(peg(mm.SCREW_HOLE, 3 * mm.WALL, x, y, -1) for x, y in _SCREWS)
    return lid(LENGTH, WIDTH) - engraving(marks, mm.WALL) - holes


def cradle() -> Manifold:
    """Closed toward the hand, so that a throw presses the pod home. A screw there locks it."""
    rail, floor = mm.WALL + 0.5, mm.WING_HEIGHT
    length, width = LENGTH + 2 * rail, WIDTH + 2 * rail
    body = rounded((length, width, floor + max(mm.GROOVE_HEIGHTS) + 3)) + wings(length, width)
    way_in = block((2 * LENGTH, WIDTH + 2 * mm.SLIDE, 2 * HEIGHT), x=LENGTH / 2 - mm.SLIDE, z=floor)
    ribs = [
        diamond(mm.GROOVE_DEPTH, LENGTH).translate((-0.5, side * (WIDTH / 2 + mm.SLIDE), floor + z))
        for side, z in _SIDES
    ]
    lock = diamond(mm.SCREW_HOLE * 0.7, 4 * rail).translate((-LENGTH / 2, 0, floor + _LOCK_Z))
    return union([body - way_in - lock, *ribs])
