"""Draws the manual's pictures of the coach page's demo and of a report.

python -m tests.browser.picture docs/images
"""

import io
import os
import subprocess
import sys
import tempfile
import threading
from functools import partial
from http.server import ThreadingHTTPServer
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.conftest import CHROMIUM_FLAGS, PAGE, QuietHandler, find_chromium

WIDTH_PX, HEIGHT_PX = 360, 780
GAP_PX = 16
COLOURS = 128
REPORT_WINDOW_PX = {"width": 900, "height": 1000}


def from_the_top(page, part):
    part.evaluate("element => element.scrollIntoView()")
    return page.screenshot()


def save(picture, path):
    picture.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def report(browser):
    with tempfile.TemporaryDirectory() as folder:
        for command in (
            "record --simulate --speed 0 -o practice.csv",
            "report practice.csv -o practice.html",
        ):
            subprocess.run(
                [sys.executable, "-m", "device", *command.split()],
                cwd=folder,
                check=True,
                env=os.environ | {"PYTHONPATH": str(PAGE.parents[2])},
            )
        page = browser.new_page(viewport=REPORT_WINDOW_PX)
        page.goto(Path(folder, "practice.html").as_uri())
        return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def coach_page(browser):
    handler = partial(QuietHandler, directory=PAGE)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = browser.new_page(
            viewport={"width": WIDTH_PX, "height": HEIGHT_PX}, device_scale_factor=2, is_mobile=True
        )
        page.add_init_script("window.setInterval = () => 0")  # the demo stays on its first throw
        page.add_init_script("navigator.bluetooth ??= {}")  # as on Android, with no banner
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        page.get_by_role("button", name="Try the demo").click()
        shots = [page.screenshot()]
        page.get_by_text("The arm, angles and faults").first.click()
        shots.append(from_the_top(page, page.locator(".more").first))
        page.get_by_role("button", name="Progress").click()
        shots.append(from_the_top(page, page.locator(".sheet")))
        server.shutdown()
    return [Image.open(io.BytesIO(shot)) for shot in shots]


def side_by_side(screens):
    step_px = screens[0].width + GAP_PX
    picture = Image.new("RGB", (len(screens) * step_px - GAP_PX, screens[0].height), "grey")
    for index, screen in enumerate(screens):
        picture.paste(screen, (index * step_px, 0))
    return picture


def main(folder: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        screens = coach_page(browser)
        save(side_by_side(screens), folder / "coach-page.png")
        save(screens[0].crop((0, 0, screens[0].width, 1100)), folder / "page-cue.png")
        save(report(browser), folder / "report.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
