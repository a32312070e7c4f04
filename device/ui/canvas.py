"""Type and layout for the 128x64 panel. Text is fitted to its box, and never cut off silently."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

WIDTH, HEIGHT = 128, 64
HEADER_PX = 14
FOOTER_TOP_PX = 52
# Capitals are 0.71 of the size. At 17 they stand 2 mm tall on a 0.96 inch panel, which is
# 11 minutes of arc at 60 cm: twice what normal sight resolves.
LARGE_SIZES = (26, 22, 19, 18, 17)
TWO_LINE_SIZE = 18
LINE_PITCH_PX = 17
SMALL_SIZE = 12
COUNT_SIZE = 17
ROBOTO = Path("/usr/share/fonts/truetype/roboto/unhinted/RobotoTTF")
# Roboto has Latin, Greek and Cyrillic. This has every script, drawn for 16 pixels.
UNIFONT, UNIFONT_SIZE = Path("/usr/share/fonts/opentype/unifont/unifont.otf"), 16


def roboto_path(weight: str) -> str:
    """Debian's package and PyPI's hold the same files."""
    if (path := ROBOTO / f"Roboto-{weight}.ttf").exists():
        return str(path)
    from font_roboto import font_files

    return font_files["Roboto" + weight.replace("Regular", "")]


@cache
def font(size: int) -> ImageFont.FreeTypeFont:
    path = roboto_path("Bold" if size > SMALL_SIZE else "Medium")
    # The basic layout engine is in every Pillow build, so the pixels are the same everywhere.
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


@cache
def _unifont() -> ImageFont.FreeTypeFont | None:
    return ImageFont.truetype(str(UNIFONT), UNIFONT_SIZE) if UNIFONT.exists() else None


@lru_cache(maxsize=256)
def _roboto_has(character: str) -> bool:
    drawn, box = (bytes(font(SMALL_SIZE).getmask(each)) for each in (character, "\uffff"))
    return drawn != box


def _set_in(text: str, size: int) -> tuple[str, ImageFont.FreeTypeFont]:
    """A script that no font here can draw, or join as it must be, is spelt in Latin letters."""
    if text.isascii() or all(map(_roboto_has, text)):
        return text, font(size)
    if (other := _unifont()) and max(text) <= "\uffff":
        is_shaped = any(
            unicodedata.bidirectional(c) in ("R", "AL") or unicodedata.category(c) in ("Mc", "Mn")
            for c in text
        )
        if other.layout_engine == ImageFont.Layout.RAQM or not is_shaped:
            return text, other
    from text_unidecode import unidecode

    spelt = "".join(c if _roboto_has(c) else unidecode(c) for c in text)
    return spelt.strip() or "?", font(size)


@lru_cache(maxsize=256)
def width_px(text: str, size: int) -> float:
    text, face = _set_in(text, size)
    return face.getlength(text, mode="1")


def shorten(text: str, size: int, room_px: float) -> str:
    """For users' own text, such as a name. The product's words are all tested to fit."""
    text = text[: WIDTH // 2]
    while len(text) > 1 and width_px(text, size) > room_px:
        text = text.removesuffix("…")[:-1] + "…"
    return text


@lru_cache(maxsize=64)
def fit_large(text: str) -> tuple[int, tuple[str, ...]]:
    """The largest size at which the text fills one or two lines between header and footer."""
    breaks = [i + 1 for i, character in enumerate(text) if character in " -"]
    pairs = [(text[:i].rstrip(), text[i:]) for i in breaks]
    # Each size takes a while to load, so pass over those that cannot fit.
    most = 1.15 * TWO_LINE_SIZE * WIDTH / max(width_px(text, TWO_LINE_SIZE), 1)
    for size in (each for each in LARGE_SIZES if each <= max(most, TWO_LINE_SIZE)):
        if width_px(text, size) <= WIDTH:
            return size, (text,)
        if pairs and size <= TWO_LINE_SIZE:
            pair = min(pairs, key=lambda lines: max(width_px(line, size) for line in lines))
            if max(width_px(line, size) for line in pair) <= WIDTH:
                return size, pair
    lines = pair if pairs else (text,)
    return size, tuple(shorten(line, size, WIDTH) for line in lines)


@lru_cache(maxsize=256)
def _ink(
    x: float, baseline: int, text: str, size: int, anchor: str
) -> tuple[tuple[int, int], Image.Image] | None:
    """Where a text's pixels go. A live screen changes one line, and setting type is slow."""
    layer = Image.new("1", (WIDTH, HEIGHT))
    text, face = _set_in(text, size)
    if face.size != size:  # taller than the small type, so keep it on the panel
        baseline = min(max(baseline, UNIFONT_SIZE - 2), HEIGHT - 2)
    ImageDraw.Draw(layer).text((x, baseline), text, fill=255, font=face, anchor=anchor + "s")
    return (box[:2], layer.crop(box)) if (box := layer.getbbox()) else None


class Canvas:
    """A screen in three bands: a header, large text, and one small line below."""

    def __init__(self) -> None:
        self.image = Image.new("1", (WIDTH, HEIGHT))
        self.draw = ImageDraw.Draw(self.image)

    def text(
        self, x: float, baseline: int, text: str, size: int, anchor: str = "l", lit: bool = True
    ) -> None:
        if inked := _ink(x, baseline, text, size, anchor):
            self.draw.bitmap(*inked, fill=255 * lit)

    def header(self, left: str = "", right: str = "") -> "Canvas":
        room_px = WIDTH - width_px(right, COUNT_SIZE) - (4 if right else 0)
        self.text(0, 10, shorten(left, SMALL_SIZE, room_px), SMALL_SIZE)
        self.text(WIDTH, 13, right, COUNT_SIZE, "r")
        return self

    def large(self, text: str) -> "Canvas":
        size, lines = fit_large(text)
        height_px = round(0.71 * size) + LINE_PITCH_PX * (len(lines) - 1)
        # A little above the middle, to keep descenders clear of the footer.
        first = (HEADER_PX + FOOTER_TOP_PX - height_px) // 2 + round(0.71 * size) - len(lines)
        for number, line in enumerate(lines):
            self.text(WIDTH // 2, first + LINE_PITCH_PX * number, line, size, "m")
        return self

    def footer(self, text: str) -> "Canvas":
        self.text(WIDTH // 2, HEIGHT - 3, shorten(text, SMALL_SIZE, WIDTH), SMALL_SIZE, "m")
        return self

    def bar(self, share: float) -> "Canvas":
        """A progress bar in place of the footer."""
        top, bottom = FOOTER_TOP_PX + 4, HEIGHT - 1
        self.draw.rectangle((0, top, WIDTH - 1, bottom), outline=255)
        self.draw.rectangle((0, top, round(min(max(share, 0), 1) * (WIDTH - 1)), bottom), fill=255)
        return self
