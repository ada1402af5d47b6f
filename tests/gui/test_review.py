"""Reviewing a night in the real window, worked by keys and mouse."""
import os
import subprocess
import time
from pathlib import Path

import pytest
from desktop import Desktop
from live import Radio, packet
from programs import info, radioeeg, wait_for

PROBLEM_YELLOW = 0xF5C451
ALARM_RED = 0xC8232C
# Root writes to a read-only folder unless it gives up the right to.
OBEYING_PERMISSIONS = ["setpriv", "--bounding-set", "-dac_override"] if os.geteuid() == 0 else []


@pytest.fixture
def desktop():
    with Desktop() as desktop:
        yield desktop


def open_night(desktop, name="night.edf", under=()):
    """Eleven minutes."""
    turn = b"".join(packet(k, (2 * (k * 37 % 101) * 5, 2 * (k * 53 % 59))) for k in range(127))
    Path("night.bin").write_bytes(turn * 1040)
    radioeeg("convert", "night.bin", name)
    desktop.open(name, under=under)
    desktop.wait_for_title("night.edf")


def wait_for_review(*lines):
    path = Path("night.review")
    wait_for(lambda: path.exists() and tuple(path.read_text().splitlines()[1:]) == lines)


def enter(desktop, text):
    desktop.xdotool("type", text)
    desktop.keys("Return")


def save_as(desktop, title, name):
    desktop.focus(desktop.find(title))
    time.sleep(0.5)
    desktop.keys("ctrl+a")
    desktop.xdotool("type", name)
    wait_for(lambda: desktop.keys("Return") or not desktop.xdotool(
        "search", "--onlyvisible", "--name", title))


def test_click_score_note_and_export_then_crash(desktop):
    open_night(desktop)
    recording = Path("night.edf").read_bytes()
    desktop.click(64 + 638 * 315 // 660, 190)
    desktop.keys("2", "2", "r", "ctrl+z")
    wait_for_review("stage 300 60 N2")

    desktop.keys("alt+g")
    enter(desktop, "1m15s")
    time.sleep(0.3)
    desktop.keys("n")
    wait_for_review("stage 300 60 N2", "note 75 0 note")
    time.sleep(0.3)
    enter(desktop, "w 2 <b>")  # in the note's field, these keys score nothing
    wait_for_review("stage 300 60 N2", "note 75 0 w 2 <b>")

    desktop.xdotool("mousemove", 64 + 638 // 3, 400, "mousedown", 1, "sleep", 0.2,
                    "mousemove", 64 + 638 * 2 // 3, 380, "sleep", 0.2, "mouseup", 1)
    desktop.keys("ctrl+s")
    save_as(desktop, "Save the Selection", "part.edf")
    wait_for(Path("part.edf").exists)
    assert info("part.edf")["duration_s"] == pytest.approx(10, abs=0.3)
    assert info("part.edf")["annotations"][0]["text"] == "w 2 <b>"

    desktop.program.kill()
    assert Path("night.edf").read_bytes() == recording
    assert "300,N2,1.00" in radioeeg("sleep", "night.edf").stdout


def test_unsaved_scores_hold_up_quitting_and_come_back_from_the_users_folder(desktop):
    if subprocess.run([*OBEYING_PERMISSIONS, "true"]).returncode != 0:
        pytest.skip("root cannot give up its rights here")
    card, data = Path("card"), Path(os.environ["XDG_DATA_HOME"])
    card.mkdir()
    data.mkdir(0o500)
    open_night(desktop, "card/night.edf", under=OBEYING_PERMISSIONS)
    card.chmod(0o500)
    desktop.keys("e", "r")
    wait_for(lambda: desktop.area_of(ALARM_RED) > 1000)
    desktop.keys("ctrl+q")
    desktop.dialog()
    desktop.keys("Escape")
    data.chmod(0o700)
    wait_for(lambda: desktop.area_of(ALARM_RED) < 500)
    desktop.focus(desktop.window)
    desktop.keys("ctrl+q")
    desktop.wait_for_exit()
    assert os.listdir(card) == ["night.edf"]
    assert "0,R,1.00,user" in radioeeg("sleep", "card/night.edf").stdout.splitlines()
    card.chmod(0o700)


def test_an_export_asks_about_the_file_of_markers(desktop):
    markers = Path("part.markers.csv")
    markers.write_text("unrelated\n")
    open_night(desktop)
    desktop.keys("e", "ctrl+s")
    save_as(desktop, "Save What Is in View", "part.csv")
    desktop.dialog()
    assert markers.read_text() == "unrelated\n"
    desktop.keys("alt+r")
    wait_for(lambda: markers.read_text().startswith("onset_s"))


def test_shortcuts_work_on_a_russian_layout(desktop):
    subprocess.run(["setxkbmap", "ru"], env=desktop.environment, check=True)
    open_night(desktop)
    desktop.keys("Cyrillic_u", "Cyrillic_tse", "Cyrillic_ka", "Cyrillic_ka", "ctrl+Cyrillic_ya")
    wait_for_review("stage 0 30 W", "stage 30 30 R")
    desktop.keys("ctrl+Cyrillic_shorti")
    desktop.wait_for_exit()


def test_a_page_shows_its_own_error_and_escape_closes_it(desktop):
    open_night(desktop)
    desktop.keys("alt+e", "ctrl+p")
    page = desktop.find("Report")
    desktop.focus(page)
    desktop.keys("alt+s")
    save_as(desktop, "Save as", "wrong.txt")
    wait_for(lambda: desktop.area_of(PROBLEM_YELLOW) > 8000)
    desktop.focus(page)
    wait_for(lambda: desktop.keys("Escape")
             or not desktop.xdotool("search", "--onlyvisible", "--name", "Report"))
    assert desktop.area_of(PROBLEM_YELLOW) < 1000


def test_a_marker_is_named_while_recording(desktop):
    with Radio():
        desktop.open("port", "--start")
        desktop.wait_for_title("Recording")
        desktop.keys("alt+k")
        enter(desktop, "2 pills")
        path, = wait_for(lambda: list(Path().glob("*.edf")))
        assert [a["text"] for a in wait_for(lambda: info(path)["annotations"])] == ["2 pills"]
