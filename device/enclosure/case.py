"""The case for the Pi, its battery, the screen and the buttons. The cell lies lowest, walled in."""

from manifold3d import Manifold

from device.enclosure import dimensions as mm
from device.enclosure.shapes import (
    block,
    corners,
    engraving,
    lettering,
    lid,
    peg,
    rounded,
    union,
    window,
    wings,
)

LENGTH, WIDTH, HEIGHT = mm.CASE
_SCREWS = corners(LENGTH - 7, WIDTH - 7)
_UPS_Z = mm.WALL + mm.CELL[2] + mm.CELL_ROOM
_PI_Z = _UPS_Z + mm.UPS[2] + mm.UPS_GAP
_SOCKET_Z = _UPS_Z + mm.UPS[2] + 1.5  # the middle of the charging socket and the switch
_OPENINGS = {"plug": (mm.CHARGE_FROM_END, mm.PLUG), "switch": (mm.SWITCH_FROM_END, mm.SWITCH)}
_CABLES_Y = (-6.0, 0.0, 6.0)  # one for each pod


def contents() -> dict[str, Manifold]:
    """Where everything goes, as plain blocks."""
    parts = {
        "cell": block(mm.CELL, z=mm.WALL),
        "ups": block(mm.UPS, z=_UPS_Z),
        "pi": block((*mm.PI[:2], mm.PI[2] + mm.PI_PARTS_HEIGHT), z=_PI_Z),
        "card": block(mm.CARD, x=-(mm.PI[0] + mm.CARD[0]) / 2, z=_PI_Z + mm.PI[2]),
        "screen": block(mm.OLED, z=HEIGHT - mm.OLED[2]),
    }
    for name, (from_end, (width, height)) in _OPENINGS.items():
        at = from_end - mm.UPS[0] / 2, -mm.UPS[1] / 2 - 10, _SOCKET_Z - height / 2
        parts[name] = block((width, 20, height), *at)
    for x in mm.BUTTONS_AT:
        plunger = peg(mm.BUTTON_PLUNGER, mm.WALL + 1.5, x, 0, HEIGHT)
        parts[f"button at {x:g}"] = block(mm.BUTTON, x, 0, HEIGHT - mm.BUTTON[2]) + plunger
    return parts


def case() -> Manifold:
    inside = (LENGTH - 2 * mm.WALL, WIDTH - 2 * mm.WALL, HEIGHT)
    bosses = union(block((7, 7, 2 * HEIGHT), x, y) for x, y in _SCREWS)
    body = rounded(mm.CASE, is_open=True) + wings(mm.STRAP[0] + 12, WIDTH)
    posts = [peg(5.5, _UPS_Z - 1, x, y, 1) for x, y in corners(*mm.PI_HOLES)]
    # They keep the cell from sliding onto the posts and their screws.
    fence_x = mm.CELL[0] / 2 + mm.CELL_ROOM + mm.WALL / 2
    fences = [block((mm.WALL, 20, mm.CELL[2]), side * fence_x, z=1) for side in (1, -1)]
    holes = [
        *(peg(mm.SCREW_PILOT, HEIGHT, x, y, HEIGHT - mm.SCREW_DEPTH) for x, y in _SCREWS),
        *(
            peg(mm.SCREW_PILOT, HEIGHT, x, y, _UPS_Z - mm.SCREW_DEPTH)
            for x, y in corners(*mm.PI_HOLES)
        ),
        # A tie around each cable, inside its notch, takes any pull.
        *(block((8, mm.CABLE, HEIGHT), LENGTH / 2, y, HEIGHT - mm.CABLE) for y in _CABLES_Y),
    ]
    for from_end, (width, height) in _OPENINGS.values():
        opening = window(width + 2 * mm.FIT, height + 2 * mm.FIT, 3 * mm.WALL)
        holes += [
            opening.translate(
                (from_end - mm.UPS[0] / 2, -WIDTH / 2, _SOCKET_Z - height / 2 - mm.FIT)
            )
        ]
    return union([body - (block(inside, z=mm.WALL) - bosses), *posts, *fences]) - union(holes)


def case_lid() -> Manifold:
    """As it is worn. The screen and the buttons are glued into frames on its underside."""
    frames = [_frame(mm.OLED, 0.0), *(_frame(mm.BUTTON, x) for x in mm.BUTTONS_AT)]
    picture = (mm.OLED_PICTURE[0] + 2, mm.OLED_PICTURE[1] + 2, 3 * mm.WALL)
    holes = [
        block(picture, y=mm.OLED_PICTURE_OFFSET, z=-1),
        *(peg(mm.BUTTON_PLUNGER + 2 * mm.FIT, 3 * mm.WALL, x, 0, -1) for x in mm.BUTTONS_AT),
        *(peg(mm.SCREW_HOLE, 3 * mm.WALL, x, y, -1) for x, y in _SCREWS),
    ]
    for x, y, name in zip(mm.BUTTONS_AT, (7, -7), ("NEXT", "SELECT"), strict=True):
        holes.append(engraving(lettering(name, 4.2).translate((x, y)), mm.WALL))
    return union([lid(LENGTH, WIDTH), *frames]) - union(holes)


def _frame(size: tuple[float, float, float], x: float) -> Manifold:
    length, width, wall = size[0] + 2 * mm.FIT, size[1] + 2 * mm.FIT, mm.LEAST_WALL + 0.1
    outer = block((length + 2 * wall, width + 2 * wall, 2.5), x, z=-2)
    return outer - block((length, width, 3), x, z=-3)
