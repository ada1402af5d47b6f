"""The real window under Xvfb, worked by keys and mouse."""
import configparser
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from buses import mock_logind
from desktop import Desktop
from judges import edflib
from live import Radio, assert_in_place, count, packet
from programs import ROOT, command, info, radioeeg, rows, run, wait_for

ALARM_RED, PROBLEM_YELLOW, DARK_PANEL, TRACE_BLUE = 0xC8232C, 0xF5C451, 0x20242C, 0x1769C4
FIRST_TRACE_TOP = slice(374, 384)
LIT_YELLOW = 0xFFE02E
SETTINGS = Path(".config/radioeeg/settings.ini")


@pytest.fixture
def desktop():
    with Desktop() as desktop:
        yield desktop


def recordings(number=1):
    wait_for(lambda: len(list(Path().glob("*.edf"))) >= number)
    return sorted(Path().glob("*.edf"), key=os.path.getmtime)


def remembered(group, key):
    settings = configparser.ConfigParser(interpolation=None)
    settings.read(SETTINGS)
    return settings.get(group, key, fallback=None)


def start_board():
    board = subprocess.Popen(command("radioeeg-sim", "--pty", "port", "--seconds", 120))
    wait_for(Path("port").exists)
    return board


def test_start_mark_lose_the_link_stop_and_restart(desktop):
    board = start_board()
    desktop.open("port")
    desktop.keys("alt+o")
    desktop.wait_for_popup()
    desktop.xdotool("type", "Ann <b>")
    desktop.keys("Escape", "ctrl+t")
    desktop.focus(desktop.window)
    desktop.click(45, 22)
    desktop.wait_for_title("Recording: eeg-")
    first, = recordings()
    desktop.keys("space", "7")
    assert desktop.area_of(ALARM_RED) < 5000

    board.terminate()
    board.wait()
    desktop.wait_for_title("UNPLUGGED")
    wait_for(lambda: desktop.area_of(ALARM_RED) > 30000)
    board = start_board()
    desktop.wait_for_title("Recording")
    wait_for(lambda: desktop.area_of(ALARM_RED) < 5000)
    time.sleep(1)
    desktop.keys("ctrl+r")
    desktop.wait_for_title(first.name)
    desktop.keys("ctrl+r")
    assert len(recordings(2)) == 2
    desktop.program.send_signal(signal.SIGTERM)
    desktop.wait_for_exit()
    board.terminate()

    found = info(first)
    assert [a["text"] for a in found["annotations"]] == ["mark", "7", "BAD_ACQ_SKIP"]
    assert found["lost_samples"] >= 200 and found["subject"] == "Ann <b>"
    assert all(edflib(path) for path in recordings())
    assert remembered("record", "port") == str(Path("port").absolute())
    assert remembered("window", "theme") == "dark"
    desktop.open()
    wait_for(lambda: desktop.area_of(DARK_PANEL) > 300000)


def test_filters_freezing_and_a_hung_display_never_touch_the_recording(desktop):
    SETTINGS.parent.mkdir(parents=True)
    SETTINGS.write_text("# mine\n[record]\npattern=night\n[window]\nnotch=50\nband=8-13\n")
    with Radio() as radio:
        desktop.open("port", "--start")
        path, = recordings()
        desktop.keys("f")
        time.sleep(0.5)
        marked = radio.index()
        desktop.xdotool("key", "5")
        wait_for(lambda: info(path)["annotations"])
        saved, size = radio.index(), path.stat().st_size
        desktop.server.send_signal(signal.SIGSTOP)
        wait_for(lambda: path.stat().st_size >= size + 2000)
        desktop.server.send_signal(signal.SIGCONT)
        desktop.program.terminate()
        desktop.wait_for_exit()
    recorded = rows("night.edf")
    assert_in_place(recorded)
    assert count(recorded, "lost") == 0
    at = round(200 * info(path)["annotations"][0]["onset_s"])
    assert marked - 5 <= (int(recorded[at]["ch1"]) + 16000) // 2 < saved  # not the frozen time
    assert SETTINGS.read_text().startswith("# mine")


@pytest.fixture
def logind(desktop):
    with mock_logind(desktop.environment) as manager:
        yield manager


def test_the_simulated_device_keeps_the_pc_awake_and_closing_asks_first(desktop, logind):
    desktop.open("--simulate", "--start")
    path, = recordings()
    assert [tuple(lock[:2]) for lock in logind.ListInhibitors()] == [("sleep", "radioeeg")]
    desktop.keys("ctrl+q")
    desktop.dialog()
    desktop.keys("Escape")
    size = path.stat().st_size
    wait_for(lambda: path.stat().st_size > size)
    desktop.focus(desktop.window)
    desktop.keys("ctrl+q")
    desktop.dialog()
    desktop.keys("alt+s")
    desktop.wait_for_exit()
    assert edflib(path) and info(path)["subject"] == "Simulated"
    wait_for(lambda: not logind.ListInhibitors())


def test_one_sample_stands_out_in_an_hour_and_can_be_zoomed_to(desktop):
    quiet = b"".join(packet(k, (0, 0)) for k in range(127))
    Path("hour.bin").write_bytes(quiet * 2835 + packet(0, (3000, 0)) + quiet[6:] + quiet * 2834)
    radioeeg("convert", "hour.bin", "hour.edf")

    def peak_columns():
        blue = abs(desktop.pixels()[:, :700] - list(TRACE_BLUE.to_bytes(3, "big"))).max(axis=2) < 70
        return blue[FIRST_TRACE_TOP, 100:].any(axis=0).nonzero()[0]

    desktop.open("hour.edf")
    desktop.wait_for_title("hour.edf")
    wait_for(lambda: 1 <= len(peak_columns()) <= 2)
    desktop.xdotool("key", "--delay", 5, "--repeat", 18, "plus")
    wait_for(lambda: len(peak_columns()) > 30)
    desktop.keys("Home")
    wait_for(lambda: len(peak_columns()) == 0)


@pytest.mark.parametrize("key, title, name, text", [
    ("ctrl+p", "Report", "nap-report.pdf", "Band power"),
    ("ctrl+h", "Sleep Stages", "nap-sleep.pdf", "N2")])
def test_a_page_is_shown_and_saved(desktop, key, title, name, text):
    run("radioeeg-sim", "--seconds", 95, "-o", "nap.cap")
    desktop.open("nap.cap")
    desktop.wait_for_title("nap.cap")
    desktop.keys(key)
    desktop.focus(desktop.find(title))
    desktop.keys("alt+s")
    desktop.focus(desktop.find("Save as"))
    wait_for(lambda: Path(name).exists() or desktop.keys("Return"))
    assert text in subprocess.check_output(["pdftotext", name, "-"], text=True)


def test_the_speller_follows_a_recording_and_saves_its_text(desktop):
    SETTINGS.parent.mkdir(parents=True)
    SETTINGS.write_text("[window]\nspeller-layout=mine.txt\nspeller-step=10\n")
    Path("mine.txt").write_text("yes no\n1 2\n")
    with Radio(lambda k: packet(k, (2 * (k * 7919 % 50), 0))) as radio:
        desktop.open("port", "--start")
        desktop.wait_for_title("Recording")
        desktop.keys("ctrl+e")
        desktop.focus(desktop.find("Speller"))
        wait_for(lambda: desktop.area_of(LIT_YELLOW) > 100000)
        wait_for(lambda: list(Path().glob("typed-*.txt"))
                 or desktop.xdotool("sleep", 0.5, "key", "space"))
        radio.silent = True
        wait_for(lambda: desktop.area_of(LIT_YELLOW) < 10000)
        desktop.program.terminate()
        desktop.wait_for_exit()
    assert [path.read_text() for path in Path().glob("typed-*.txt")] == ["yes\n"]


def test_damaged_settings_and_a_bad_file_are_reported(desktop):
    SETTINGS.parent.mkdir(parents=True)
    SETTINGS.write_text("[window\n")
    desktop.open()
    wait_for(lambda: desktop.area_of(PROBLEM_YELLOW) > 20000)
    desktop.keys("ctrl+t", "ctrl+q")
    desktop.wait_for_exit()
    assert SETTINGS.read_text() == "[window\n"

    SETTINGS.unlink()
    desktop.open("absent.edf")
    wait_for(lambda: desktop.area_of(PROBLEM_YELLOW) > 20000)


def test_without_a_display():
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    bare.update(GDK_BACKEND="x11", ASAN_OPTIONS="detect_leaks=0")
    assert "Examples:" in run("radioeeg-gui", "--help", env=bare).stdout
    assert "cannot open a display" in run("radioeeg-gui", env=bare, status=1).stderr
    assert b"libgtk" not in subprocess.check_output(["ldd", *command("radioeeg")])
    subprocess.run(["desktop-file-validate", ROOT / "packaging/radioeeg.desktop"], check=True)
