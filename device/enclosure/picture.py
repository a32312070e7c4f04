"""Draws an assembly taken apart, with no display and no graphics library."""

from collections.abc import Mapping

import numpy as np
from manifold3d import Manifold
from PIL import Image, ImageDraw, ImageFont

from device.ui.canvas import roboto_path
from models.samples import Array

SIDE_PX, LABELS_PX = 1500, 420  # it is halved afterward, which smooths the edges
PRINTED, BOUGHT = (120, 165, 225), (110, 175, 125)
_VIEW = np.array([[0.87, 0.5, 0.0], [-0.27, 0.46, 0.85], [0.42, -0.73, 0.53]])  # right, up, near
_LIGHT = np.array([0.25, -0.5, 0.83])


def exploded(parts: Mapping[str, tuple[Manifold, bool]]) -> Image.Image:
    """Each with whether it is printed. They are stacked in this order, and named beside."""
    faces, top = {}, 0.0
    for name, (solid, _) in parts.items():
        mesh = solid.to_mesh()
        corners = np.asarray(mesh.vert_properties, float)[np.asarray(mesh.tri_verts)]
        corners[..., 2] += top - corners[..., 2].min()
        faces[name], top = corners, corners[..., 2].max() + 0.7 * np.ptp(corners[..., 1]) + 4
    seen = np.concatenate(list(faces.values())).reshape(-1, 3) @ _VIEW.T
    scale = (SIDE_PX - 40) / np.ptp(seen, axis=0)[:2].max()
    width = round(scale * np.ptp(seen[:, 0])) + 40
    pixels, depth = np.full((SIDE_PX, width + LABELS_PX, 3), 255.0), np.full((SIDE_PX, width), -1e9)
    rows = {}
    for name, corners in faces.items():
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-12
        placed = (corners @ _VIEW.T - seen.min(axis=0)) * scale + 20
        rows[name] = SIDE_PX - placed[..., 1].mean()
        # What lies deeper is darker, or a floor could not be told from a rim.
        shade = 0.4 + 0.35 * (normals @ _LIGHT)[:, None] + 0.3 * _height_share(corners)
        for triangle, light in zip(placed, shade, strict=True):
            _fill(
                pixels,
                depth,
                triangle,
                light[:, None] * np.array(PRINTED if parts[name][1] else BOUGHT),
            )
    image = Image.fromarray(pixels[::-1].astype(np.uint8))
    font = ImageFont.truetype(roboto_path("Regular"), 40)
    for name, row in rows.items():
        ImageDraw.Draw(image).text((width + 10, row), name, "black", font, "lm")
    return image.reduce(2)


def _height_share(corners: Array) -> Array:
    heights = corners[..., 2]
    return (heights - heights.min()) / np.ptp(heights)


def _fill(pixels: Array, depth: Array, triangle: Array, colours: Array) -> None:
    plane = np.c_[triangle[:, :2], np.ones(3)]
    if np.linalg.det(plane) < 1e-3:  # it faces away
        return
    (left, low), (right, high) = triangle[:, :2].min(axis=0), triangle[:, :2].max(axis=0)
    y, x = np.mgrid[int(low) : int(high) + 1, int(left) : int(right) + 1]
    shares = np.stack([x, y, np.ones_like(x)], axis=-1) @ np.linalg.inv(plane)
    near = shares @ triangle[:, 2]
    shown = (shares >= -1e-6).all(axis=-1) & (near > depth[y, x])
    depth[y[shown], x[shown]], pixels[y[shown], x[shown]] = near[shown], shares[shown] @ colours
