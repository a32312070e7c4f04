"""The screens of the device itself: the menu, messages, and the test card."""

from itertools import pairwise

import numpy as np
from PIL.Image import Image

from device.ui.canvas import HEADER_PX, HEIGHT, SMALL_SIZE, WIDTH, Canvas, width_px
from device.ui.qr import qr_rows
from drivers.battery import BatteryLevel

CELL_PX = 7  # the width of the battery's picture
CLEAR_PX = 5  # between it and the header's own words


def message(header: str, large: str, small: str, count: str = "") -> Image:
    return Canvas().header(header, count).large(large).footer(small).image


def menu(label: str, detail: str, place: int, items: int) -> Image:
    """A row of dots shows the place in the list."""
    canvas = Canvas().large(label).footer(detail)
    if items > WIDTH // 8:
        return canvas.header(f"{place + 1} of {items}").image
    for index in range(items):
        x = (WIDTH - 8 * items) // 2 + 8 * index + 4
        reach = 3 if index == place else 1
        canvas.draw.rectangle((x - reach, 5 - reach, x + reach - 1, 4 + reach), fill=255)
    return canvas.image


def progress(header: str, large: str, share: float) -> Image:
    return Canvas().header(header).large(large).bar(share).image


def pairing_digits(digits: str) -> Image:
    return message("Same on the phone?", f"{digits[:3]} {digits[3:]}", "SELECT yes, NEXT no")


def page_code(address: str, name: str) -> Image:
    """Dark on lit, as scanners expect, and as large as the panel's height allows."""
    canvas, rows = Canvas(), qr_rows(address, "l")
    size = (HEIGHT - 4) // len(rows)
    margin = (HEIGHT - size * len(rows)) // 2
    canvas.draw.rectangle((0, 0, HEIGHT - 1, HEIGHT - 1), fill=255)
    for row, column in np.argwhere(np.array([list(each) for each in rows]) == "1").tolist():
        x, y = margin + size * column, margin + size * row
        canvas.draw.rectangle((x, y, x + size - 1, y + size - 1), fill=0)
    for number, line in enumerate(
        ["Scan, and", "then pick", *name.replace("-", "\n-", 1).split("\n")]
    ):
        canvas.text(HEIGHT + 4, 13 + 15 * number, line, SMALL_SIZE)
    return canvas.image


def flat_battery() -> Image:
    return message("Shutting down", "Battery is empty", "Charge it")


def with_battery(screen: Image, level: BatteryLevel) -> Image:
    """Where the header has room: a cell, and its level in figures if they fit too."""
    figures = f"{level.percent}%"
    left = _free_place(screen, CELL_PX + 2 + round(width_px(figures, SMALL_SIZE)))
    if left is None:
        figures, left = "", _free_place(screen, CELL_PX)
    if left is None:
        return screen
    canvas, right = Canvas(), left + CELL_PX - 1
    canvas.image.paste(screen)
    canvas.text(left + CELL_PX + 2, 10, figures, SMALL_SIZE)
    if level.charging:
        bolt = [(4, 0), (0, 6), (3, 6), (2, 11), (6, 5), (3, 5)]
        canvas.draw.polygon([(left + x, y) for x, y in bolt], fill=255)
        return canvas.image
    canvas.draw.line((left + 2, 0, right - 2, 0), fill=255)
    canvas.draw.rectangle((left, 1, right, 11), outline=255)
    canvas.draw.rectangle((left, 11 - round(9 * level.percent / 100), right, 11), fill=255)
    return canvas.image


def _free_place(screen: Image, needed_px: int) -> int | None:
    """At the right edge, or else amid the last gap, so that it is not read with the count."""
    lit = np.flatnonzero(np.asarray(screen)[:HEADER_PX].any(axis=0)).tolist()
    if not lit or lit[-1] + CLEAR_PX + needed_px < WIDTH:
        return WIDTH - needed_px
    gaps = [(a, b) for a, b in pairwise(lit) if b - a > needed_px + 2 * CLEAR_PX]
    return (sum(gaps[-1]) + 1 - needed_px) // 2 if gaps else None


def test_card(chip: str) -> Image:
    """Driven as the wrong chip, a panel shows noise or loses one side of this frame."""
    canvas = Canvas().large(chip.upper())
    canvas.draw.rectangle((0, 0, WIDTH - 1, HEIGHT - 1), outline=255)
    canvas.text(WIDTH // 2, HEIGHT - 8, "Frame on all 4 sides?", SMALL_SIZE, "m")
    return canvas.image
