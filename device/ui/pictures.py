"""Enlarged pictures of the screens, for the manual."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, ImageOps

from device.ui.canvas import HEIGHT, WIDTH, roboto_path

ZOOM = 3
MARGIN_PX = 16
PHONE_PX = 400
LINE_PX = 20
LIT, PANEL, BOARD, INK = "#bfe9ff", "#000000", "#1d2733", "#f2f2f2"


def enlarge(screen: Image.Image) -> Image.Image:
    large = screen.convert("L").resize((WIDTH * ZOOM, HEIGHT * ZOOM), Image.Resampling.NEAREST)
    return ImageOps.expand(ImageOps.colorize(large, PANEL, LIT), 2 * ZOOM, PANEL)


def save_animation(scenes: Sequence[tuple[Image.Image, list[str]]], path: Path) -> None:
    """Each screen beside the lines that came with it."""
    most_lines = max(_wrapped(lines).count("\n") + 1 for _, lines in scenes)
    font = ImageFont.truetype(roboto_path("Regular"), 15)
    frames = []
    for screen, lines in scenes:
        panel = enlarge(screen)
        size = (
            panel.width + PHONE_PX + 3 * MARGIN_PX,
            max(panel.height, most_lines * LINE_PX) + 2 * MARGIN_PX,
        )
        frame = Image.new("RGB", size, BOARD)
        frame.paste(panel, (MARGIN_PX, MARGIN_PX))
        ImageDraw.Draw(frame).text(
            (panel.width + 2 * MARGIN_PX, MARGIN_PX), _wrapped(lines), INK, font, spacing=6
        )
        frames.append(frame)
    durations_ms = [2600 if len(lines) > 1 else 1100 for _, lines in scenes]
    frames[0].save(
        path, "GIF", save_all=True, append_images=frames[1:], duration=durations_ms, loop=0
    )


def _wrapped(lines: list[str]) -> str:
    return "\n".join(textwrap.fill(line, 54, subsequent_indent="    ") for line in lines)
