"""The solids that the parts are made of. Each stands on z = 0, centred in x and y."""

import math
from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np
from manifold3d import CrossSection, Manifold, OpType
from matplotlib.textpath import TextPath

from device.enclosure import dimensions as mm


def union(solids: Iterable[Manifold]) -> Manifold:
    return Manifold.batch_boolean(list(solids), OpType.Add)


def block(size: Sequence[float], x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Manifold:
    length, width, height = size
    return Manifold.cube((length, width, height)).translate((x - length / 2, y - width / 2, z))


def peg(diameter: float, height: float, x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Manifold:
    return Manifold.cylinder(height, diameter / 2, diameter / 2, 20).translate((x, y, z))


def corners(length: float, width: float) -> list[tuple[float, float]]:
    return list(product((-length / 2, length / 2), (-width / 2, width / 2)))


def rounded(size: Sequence[float], is_open: bool = False) -> Manifold:
    """Its underside's edges start at 45 degrees, to print. An open one's top edges are square."""
    (length, width, height), radius = size, mm.EDGE_RADIUS
    heights = radius / math.sqrt(2), height if is_open else height - radius
    balls = [
        Manifold.sphere(radius, 16).translate((x, y, z))
        for (x, y), z in product(corners(length - 2 * radius, width - 2 * radius), heights)
    ]
    return Manifold.batch_hull(balls) ^ block((length + 1, width + 1, height))


def lid(length: float, width: float) -> Manifold:
    """Flat below and rounded above. It prints either way up."""
    return (
        rounded((length, width, mm.WALL), is_open=True).mirror((0, 0, 1)).translate((0, 0, mm.WALL))
    )


def window(width: float, height: float, depth: float) -> Manifold:
    """A hole along y. Its roof is pitched, so that it needs no support."""
    half = width / 2
    outline = [(-half, 0.0), (half, 0.0), (half, height), (0.0, height + half), (-half, height)]
    return CrossSection([outline]).extrude(depth).rotate((90, 0, 0)).translate((0, depth / 2, 0))


def diamond(reach: float, length: float) -> Manifold:
    """A bar along x, on its edge and centred on the axis, so that no face of it overhangs."""
    return Manifold.cube((length, reach * math.sqrt(2), reach * math.sqrt(2)), True).rotate(
        (45, 0, 0)
    )


def wings(length: float, width: float) -> Manifold:
    """A plate with a strap's slot on each side of something that wide."""
    strap_width, thickness = mm.STRAP
    slot = (strap_width + 1.0, thickness + 0.5, mm.WING_HEIGHT + 2)
    at = width / 2 + slot[1] / 2 + 0.5
    plate = rounded((length, width + 2 * mm.WING, mm.WING_HEIGHT))
    return plate - block(slot, y=at, z=-1) - block(slot, y=-at, z=-1)


def engraving(outline: CrossSection, face_z: float) -> Manifold:
    return outline.extrude(2 * mm.ENGRAVING).translate((0, 0, face_z - mm.ENGRAVING))


def lettering(text: str, size: float) -> CrossSection:
    """Centred."""
    outlines = TextPath((0, 0), text, size=size).to_polygons()
    # A font's outlines run clockwise.
    letters = CrossSection([np.array(each)[::-1].copy() for each in outlines]).offset(0.1)
    left, bottom, right, top = letters.bounds()
    return letters.translate((-(left + right) / 2, -(bottom + top) / 2))


def arrow(length: float) -> CrossSection:
    """Along x."""
    tip, neck = length / 2, length / 2 - 5
    half = [(-tip, -0.9), (neck, -0.9), (neck, -3.0)]
    return CrossSection([[*half, (tip, 0.0), *((x, -y) for x, y in reversed(half))]])
