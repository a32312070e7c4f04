"""The six poses as stick figures, seen from the side. The throwing arm is the thick one."""

from typing import NamedTuple

from PIL import Image, ImageDraw

from device.ui.canvas import HEIGHT
from models.samples import Arm

WIDTH_PX = 48
HEAD_PX, HAND_PX = 4, 3  # radii
Point = tuple[int, int]
Line = tuple[Point, ...]


class Figure(NamedTuple):
    head: Point
    arm: Line  # shoulder, elbow, hand
    hip: Point
    legs: Line  # from foot to foot
    thin: tuple[Line, ...] = ()  # the other arm, and arrows


_STRIDE = ((10, 62), (18, 53), (25, 43), (36, 51), (38, 62))
FIGURES = (
    Figure(
        (22, 11),
        ((22, 20), (14, 32), (32, 26)),
        (22, 43),
        ((17, 62), (22, 43), (27, 62)),
        (((22, 20), (34, 35), (33, 26)),),
    ),
    Figure((27, 14), ((26, 23), (11, 23), (11, 8)), (25, 43), _STRIDE, (((26, 23), (44, 25)),)),
    Figure(
        (33, 14),
        ((32, 23), (18, 23), (5, 14)),
        (25, 43),
        _STRIDE,
        (
            ((32, 23), (41, 30), (36, 35)),
            ((20, 12), (18, 7), (14, 4), (8, 4)),
            ((11, 1), (8, 4), (11, 7)),
        ),
    ),
    Figure(
        (21, 14),
        ((21, 24), (34, 22), (43, 11)),
        (15, 43),
        ((1, 61), (9, 54), (15, 43), (27, 50), (28, 62)),
    ),
    Figure(
        (26, 17),
        ((22, 26), (33, 29), (43, 35)),
        (13, 43),
        ((0, 58), (8, 54), (13, 43), (25, 50), (26, 62)),
        (((43, 42), (43, 51)), ((40, 48), (43, 51), (46, 48))),
    ),
    Figure(
        (41, 19),
        ((34, 26), (35, 39), (24, 44)),
        (17, 38),
        ((1, 46), (9, 49), (17, 38), (19, 52), (27, 62)),
    ),
)


def figure(step: int, arm: Arm) -> Image.Image:
    pose = FIGURES[step - 1]
    image = Image.new("1", (WIDTH_PX, HEIGHT))
    draw = ImageDraw.Draw(image)
    for line in (*pose.thin, pose.legs, (pose.head, pose.arm[0], pose.hip)):
        draw.line(line, fill=255)
    draw.line(pose.arm, fill=255, width=3, joint="curve")
    for (x, y), radius, fill in ((pose.head, HEAD_PX, 0), (pose.arm[-1], HAND_PX, 255)):
        draw.ellipse((x - radius, y - radius, x + radius, y + radius), fill=fill, outline=255)
    x, y = pose.head
    draw.line((x, y - 2, x + HEAD_PX + 3, y - 2), fill=255)  # a cap's peak, for the way it faces
    return image.transpose(Image.Transpose.FLIP_LEFT_RIGHT) if arm == "left" else image
