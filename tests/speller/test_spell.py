"""radioeeg spell on files, on a live port and for practice, and calibration on a terminal."""
import base64
import json
import os
import select
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from devices import bytes_file
from live import UV, Radio, packet
from programs import command, radioeeg

TIME = np.arange(60 * 200) / 200
# In "latin": row 2 is lit from 1.5 s, and its third cell, H, from 2.5 s after that choice.
H_THEN_A = [2.1, 5.4, 6.4, 9.7]


def forehead(blinks=(), closed=(0, 0), lost=(0, 0), seed=1):
    trace = np.random.default_rng(seed).normal(0, 6, len(TIME))
    trace += 30 * np.sin(2 * np.pi * 10 * TIME) * ((closed[0] <= TIME) & (TIME < closed[1]))
    for peak in blinks:
        trace += 160 * np.cos(np.pi * np.clip((TIME - peak) / 0.3, -0.5, 0.5)) ** 2
    return bytes_file(*(packet(k, (2 * round(value / UV / 2), 0)) for k, value in enumerate(trace)
                        if not lost[0] <= k / 200 < lost[1]))


def typed(path, *arguments):
    return json.loads(radioeeg("spell", path, "--json", *arguments).stdout)["text"]


def test_a_file_types_and_the_text_is_saved():
    assert radioeeg("spell", forehead(H_THEN_A), "-o", "note.txt").stdout == "HA\n"
    assert Path("note.txt").read_text() == "HA\n"
    assert "--force" in radioeeg("spell", "in.bin", "-o", "note.txt", status=1).stderr
    assert typed("in.bin", "--layout", "russian") == "ЖА"


def test_double_selection_ignores_lone_blinks():
    assert typed(forehead(H_THEN_A), "--select", "double") == ""
    assert typed(forehead([2.1, 2.5, 4, 5.8, 6.2]), "--select", "double") == "H"


def test_a_stray_blink_just_before_a_pair_does_not_move_the_choice():
    assert typed(forehead([1.6, 2.1, 2.5, 5.3, 5.8, 6.2]), "--select", "double") == "H"


def test_lost_signal_pauses_and_the_row_starts_again():
    assert typed(forehead([2.1, 5.4], lost=(3.5, 4.1))) == "F"


def test_closing_and_opening_the_eyes_types_nothing():
    os.rename(forehead(seed=2), "open.bin")
    os.rename(forehead(closed=(0, 60), seed=3), "closed.bin")
    radioeeg("calibrate", "--open", "open.bin", "--closed", "closed.bin", "-o", "me")
    lids_close_and_open = [5.4, 12, 16, 20]
    path = forehead([2.1, *lids_close_and_open], closed=(5.4, 20))
    assert typed(path) != "" and typed(path, "--profile", "me") == ""
    assert len(typed(forehead([2.1, *lids_close_and_open, 26, 27.2], closed=(5.4, 20)),
                     "--profile", "me")) == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_layout_of_ones_own(encoding):
    Path("mine.txt").write_text("// words\r\nда нет вода\r\n1\t2\t=3\r\n", encoding)
    assert typed(forehead(H_THEN_A), "--layout", "mine.txt") == "=3вода"


def test_what_cannot_work_is_explained():
    path = forehead()
    Path("wide.txt").write_text("A\n" + "B " * 13)
    assert "wide.txt, line 2" in radioeeg("spell", path, "--layout", "wide.txt", status=1).stderr
    assert "no such layout" in radioeeg("spell", path, "--layout", "greek", status=1).stderr
    assert "calibrate" in radioeeg("spell", path, "--select", "strong", status=1).stderr
    radioeeg("spell", path, "--step", 0, status=2)


class Terminal:
    def __init__(self, *arguments):
        self.keys, terminal = os.openpty()
        self.process = subprocess.Popen(command("radioeeg", *arguments), stdin=terminal,
                                        stderr=terminal, stdout=subprocess.PIPE)

    def wait_for(self, text):
        screen, deadline = b"", time.monotonic() + 20
        while text not in screen:
            assert time.monotonic() < deadline, screen[-500:]
            if select.select([self.keys], [], [], 1)[0]:
                screen += os.read(self.keys, 4096)

    def choose(self, label):
        self.wait_for(b"103m" + label.center(8).encode())
        time.sleep(0.3)
        os.write(self.keys, b" ")

    def quit(self):
        os.write(self.keys, b"q")
        return self.process.communicate(timeout=20)[0]


def test_practice_with_the_space_bar_saves_and_copies():
    terminal = Terminal("spell")
    terminal.choose("F")
    terminal.choose("G")
    terminal.wait_for(b"G_")
    assert [path.read_text() for path in Path().glob("typed-*.txt")] == ["G\n"]
    os.write(terminal.keys, b"c")
    terminal.wait_for(b"]52;c;" + base64.b64encode(b"G"))
    assert terminal.quit() == b"G\n"


def test_a_silent_port_shows_a_pause():
    with Radio(lambda k: packet(k, (2 * (k * 7919 % 50), 0))) as radio:
        terminal = Terminal("spell", "port")
        terminal.wait_for(b"Blink when your row")
        time.sleep(0.3)
        radio.silent = True
        terminal.wait_for(b"Paused: no signal")
        radio.silent = False
        terminal.wait_for(b"Blink when your row")
        assert terminal.quit() == b"\n"


def test_the_simulated_wearer_types_on_a_terminal(monkeypatch):
    monkeypatch.setenv("RADIOEEG_WEARER", "1")  # a few random ones are slow to choose a row
    Path("mine.txt").write_text("1 2\nH E L O\n")
    terminal = Terminal("spell", "simulated", "--layout", "mine.txt", "--select", "double")
    terminal.wait_for(b"The wearer is simulated, and is typing HELLO")
    terminal.wait_for(b"Blink twice when your character is lit")
    terminal.quit()


def test_calibration_counts_down_and_an_interruption_saves_nothing():
    terminal = Terminal("calibrate", "simulated")
    terminal.wait_for(b"Sit still")
    terminal.wait_for(b" 3 s")
    terminal.process.send_signal(signal.SIGINT)
    terminal.wait_for(b"no profile was made")
    assert terminal.process.wait() == 1 and not Path(".config").exists()
    assert "--open" in radioeeg("calibrate", forehead(), status=2).stderr
