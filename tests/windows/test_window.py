"""The window under Wine. Its screenshots are left in build/windows, to be looked at.

Only the mouse is used: GTK reads keys through a library of Windows' that Wine lacks.
"""
import contextlib
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from judges import edflib
from live import assert_in_place, count
from programs import ROOT, info, rows, wait_for
from wine import PROGRAMS, expect_status

TRACE_BLUE = 0x1769C4
START, OPEN, MARK = (50, 48), (1175, 48), (1130, 93)


@contextlib.contextmanager
def window(wine, screen, *arguments):
    with open("said.txt", "w") as said:
        screen.program = subprocess.Popen(wine.command("radioeeg-gui.exe", *arguments),
                                          env=wine.environment, stderr=said)
    try:
        screen.window = screen.find("radioeeg$")
        screen.focus(screen.window)
        wait_for(lambda: screen.area_of(0xFFFFFF) > 100000)
        yield
    finally:
        screen.program.kill()
        screen.program.wait()
    # GTK complains once that Wine's font for dialogs has no description.
    assert [line for line in Path("said.txt").read_text().splitlines()
            if "CRITICAL" in line and "pango_font_description_to_string" not in line] == []


def recording(folder="."):
    path, = wait_for(lambda: list(Path(folder).glob("*.edf")))
    wait_for(lambda: info(path)["duration_s"] >= 3)
    return path


def test_a_newcomer_records_the_simulated_device(wine, screen):
    other = Path(shutil.copy(ROOT / "tests/released/0.1/simulated.edf", "other.edf")).resolve()
    os.mkdir("ночь")
    os.chdir("ночь")
    with window(wine, screen):
        screen.click(*START)
        screen.wait_for_title("Recording: eeg-")
        path = recording()
        screen.click(*MARK)
        wait_for(lambda: info(path)["annotations"] and screen.area_of(TRACE_BLUE) > 500)
        screen.save(PROGRAMS / "window-recording.png")
        screen.click(*START)
        screen.wait_for_title(path.name)
        screen.click(*OPEN)
        screen.focus(screen.find("^Open"))
        screen.xdotool("sleep", 1, "type", "Z:" + str(other).replace("/", "\\"))
        screen.save(PROGRAMS / "window-opening.png")
        screen.keys("Return")
        screen.wait_for_title("other.edf")
        screen.save(PROGRAMS / "window-stored.png")
    assert [note["text"] for note in info(path)["annotations"]] == ["mark"]
    assert info(path)["subject"] == "Simulated" and edflib(path)


def test_a_shutdown_ends_its_recording_cleanly(wine, screen, adapter):
    with wine.radio(), window(wine, screen, "COM12", "--start"):
        path = recording()
        wine.run("tests/os/windows/end_program.exe", "radioeeg-gui.exe", "shutdown")
        expect_status(screen.program.wait(timeout=30), 0)
    assert_in_place(rows(path))
    assert count(rows(path), "lost") == 0
    assert "port=COM12" in (wine.user / "AppData/Local/radioeeg/settings.ini").read_text()


def margin_of_the_plots(wine, screen, percent):
    """How far from the left the first trace begins."""
    wine.set(r"HKCU\Control Panel\Desktop", "LogPixels", 96 * percent // 100)
    with window(wine, screen, "--simulate", "--start"):
        wait_for(lambda: screen.area_of(TRACE_BLUE) > 2000)
        screen.save(PROGRAMS / f"window-{percent}.png")
        is_blue = abs(screen.pixels() - list(TRACE_BLUE.to_bytes(3, "big"))).max(axis=2) < 40
    return is_blue.any(axis=0).argmax()


def test_it_grows_on_a_dense_screen(wine, screen):
    double, between, plain = (margin_of_the_plots(wine, screen, size) for size in (200, 150, 100))
    assert (between / plain, double / plain) == pytest.approx((1.5, 2), abs=0.15)
