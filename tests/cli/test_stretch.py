"""--start, --end and --duration on stored inputs."""
import json

import pytest
from devices import bytes_file, thinkgear_raw, thinkgear_summary
from live import assert_in_place, first_index, write_capture
from programs import info, radioeeg, rows

NOTES = "# wall-clock: 0 2026-03-01T23:59:50.000000\n"


@pytest.fixture(params=["a.cap", "a.edf"])
def night(request):
    write_capture("a.cap", 8000, lost=range(3000, 3100), notes=NOTES)
    if request.param == "a.edf":
        radioeeg("convert", "a.cap", "a.edf")
    return request.param


@pytest.mark.parametrize("start", ["12", "0.2min", "0:00:12", "00:00:02", "2026-03-02 00:00:02"])
def test_a_piece_keeps_its_samples_clock_and_gaps(night, start):
    said = radioeeg("convert", night, "b.edf", "--start", start, "--end", "00:00:29").stderr
    assert "0:00:12 into the recording" in said
    table, piece = rows("b.edf"), info("b.edf")
    assert_in_place(table)
    assert first_index(table) == pytest.approx(2400, abs=3)
    assert piece["duration_s"] == pytest.approx(27, abs=0.02) and piece["lost_samples"] >= 100
    assert piece["start"][:18] == "2026-03-02T00:00:0"


def test_markers_move_with_the_start():
    write_capture("a.cap", 8000, notes=NOTES)
    with open("a.cap", "a") as capture:
        capture.write("# marker: 5 early\n# marker: 25 late\n")
    assert [(a["text"], round(a["onset_s"])) for a in info("a.cap", "--start", 12)["annotations"]] \
        == [("late", 13)]


@pytest.mark.parametrize("duration, seconds", [
    ("5", 5), ("0.1m", 6), ("0h0m7s", 7), ("0:00:08", 8), ("0.15 min", 9), ("1e1", 10)])
def test_durations(duration, seconds):
    write_capture("a.cap", 4000)
    assert info("a.cap", "--start", 1, "--duration", duration)["duration_s"] == seconds


def test_every_command_takes_them():
    write_capture("a.cap", 16000)
    for command in "info", "analyze", "blinks", "eyes", "spell", "trim", "sleep":
        printed = radioeeg(command, "a.cap", "--start", 10, "--duration", 31, "--json").stdout
        found = json.loads(printed)
        assert found.get("duration_s", 31) == pytest.approx(31, abs=1)
    assert len(found["epochs"]) == 1


def test_slow_channels_stay_in_step():
    path = bytes_file(*(thinkgear_raw(k % 999) + thinkgear_summary(attention=k // 512 + 1)
                        * (k % 512 == 511) for k in range(512 * 8)))
    assert "starting at 3 s" in radioeeg("info", path, "--start", 3.5).stderr
    piece = rows(path, "--start", 3.5)
    assert int(piece[0]["raw"]) == 3 * 512 % 999
    assert [row["attention"] for row in piece if row["attention"]][0] == "4"


@pytest.mark.parametrize("arguments, status, message", [
    ("--start 1h", 1, "lasts 0:00:20, and the chosen start lies 1:00:00"),
    ("--start 23:15", 1, "does not say when it began"),
    ("--start soon", 2, "is no time"), ("--start 9 --end 5", 2, "before the end"),
    ("--duration 1:30", 2, "1:30:00"), ("--duration 5m1h", 2, "needs a time"),
    ("--end 5 --duration 5", 2, "not both")])
def test_what_cannot_be_chosen(arguments, status, message):
    write_capture("a.cap", 4000)
    assert message in radioeeg("info", "a.cap", *arguments.split(), status=status).stderr
