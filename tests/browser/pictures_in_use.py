"""Draws the guides' pictures of the page on a real daemon. `make pictures` runs it with pytest."""

import io
from datetime import date, timedelta

import pytest
from PIL import Image

from tests.browser.bridge import fill, tap
from tests.browser.conftest import PAGE
from tests.browser.picture import save, side_by_side
from tests.device.daemon.worn import still
from tests.helpers import as_csv

pytestmark = pytest.mark.browser
IMAGES = PAGE.parents[2] / "docs/images"


def shot(phone, part=None):
    phone.page.wait_for_timeout(700)
    if part:
        part.evaluate("element => element.scrollIntoView()")
    return Image.open(io.BytesIO(phone.page.screenshot()))


@pytest.fixture
def resting(tmp_path):
    (path := tmp_path / "still.csv").write_text(as_csv(still(120)))
    return path


def test_the_builder(phone, start, resting):
    card, _ = phone.open().add(start(None, speed=1, recording=resting).socket_path)
    fill(phone.dialog, {"Name": "Player 7", "Age": 12})
    shots = [shot(phone)]
    tap(phone.dialog, "Next")
    shots.append(shot(phone))
    tap(phone.dialog, "Done")
    phone.shows(card, "Player 7")
    panel = phone.go("Device", "Table check")
    tap(panel, "Start the check")
    phone.shows(panel, "Label up")
    save(side_by_side([*shots, shot(phone, panel)]), IMAGES / "page-set-up.png")


def test_the_coach(phone, start, armcoach, resting, tmp_path):
    for number, count, ago in ((7, 70, 2), (12, 18, 1), (21, 40, 1)):
        day, name = date.today() - timedelta(ago), f"Player {number}"
        armcoach("pitches", "add", name, count, "--date", day, "--age", 12, "--data-dir", tmp_path)
    daemon = start("Player 12", speed=1, recording=resting, data=tmp_path)
    phone.shows(phone.open().add(daemon.socket_path)[0], "of 85")
    shots = [shot(phone)]
    phone.go("Team")
    phone.shows(phone.page.locator("#team"), "Player 21")
    shots.append(shot(phone))
    phone.page.locator(".roster tr", has_text="Player 12").get_by_role("button").first.click()
    tap(phone.dialog, "Pitch")
    phone.shows(phone.dialog, "Pitches: 1")
    save(side_by_side([*shots, shot(phone)]), IMAGES / "page-team.png")


def test_the_clinician(phone, start, resting):
    card, _ = phone.open().add(start("Player 7", speed=1, recording=resting).socket_path)
    panel = phone.go("Train", "Rehab plan")
    panel.get_by_label("Exercise", exact=True).select_option("scaption")
    fill(panel, {"Target": 90, "Hold": 3})
    tap(panel, "Save to the plan")
    phone.shows(panel, "to 90 deg")
    shots = [shot(phone, panel)]
    phone.go("Today")
    card.get_by_label("Mode").select_option("rehab")
    phone.shows(card, "Next")
    shots.append(shot(phone, card))
    panel = phone.go("Train", "Return to throwing")
    panel.get_by_role("button", name="youth").click()
    phone.shows(panel, "step 1")
    save(side_by_side([*shots, shot(phone, panel)]), IMAGES / "page-rehab.png")
