"""Reviewing a night in the real window, worked by keys and mouse."""
import subprocess
import time
from pathlib import Path

import pytest
from desktop import Desktop
from live import Radio, packet
from programs import info, radioeeg, wait_for

PROBLEM_YELLOW = 0xF5C451


@pytest.fixture
def desktop():
    with Desktop() as desktop:
        yield desktop


def open_night(desktop):
    """Eleven minutes."""
    turn = b"".join(packet(k, (2 * (k * 37 % 101) * 5, 2 * (k * 53 % 59))) for k in range(127))
    Path("night.bin").write_bytes(turn * 1040)
    radioeeg("convert", "night.bin", "night.edf")
    desktop.open("night.edf")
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
