"""The review file, as the command line reads it."""
import subprocess
from pathlib import Path

import mne
import pytest
from programs import ROOT, info, radioeeg, sim

SAMPLE = ROOT / "tests/released/review-1/simulated.review"
EXPECTED = [(0, 60, "Sleep stage W"), (12.5, 0, 'Свет "off", =1'), (90, 30, "Sleep stage N2"),
            (100.25, 1.5, "snore")]


def annotations(path):
    return [(a["onset_s"], a["duration_s"], a["text"]) for a in info(path)["annotations"]]


@pytest.mark.parametrize("encoding, ending", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                              ("utf-16", "\r\n")])
def test_it_reads_however_an_editor_saved_it(encoding, ending):
    Path("a.review").write_text(SAMPLE.read_text("utf-8"), encoding, newline=ending)
    assert annotations("a.review") == EXPECTED
    assert info("a.review")["start"].startswith("2026-03-01T22:15:00")


def test_it_exports_as_csv_and_as_edf_annotations():
    radioeeg("convert", SAMPLE, "a.edf")
    radioeeg("convert", SAMPLE, "a.csv")
    assert [(a["onset"], a["duration"], a["description"])
            for a in mne.read_annotations("a.edf")] == EXPECTED
    assert annotations("a.csv") == EXPECTED


@pytest.mark.parametrize("line, message", [
    ("stage 95 30 N2", "line 7: expected whole epochs"), ("stage 30 30 R", "has a stage already"),
    ("note soon 0 x", "a start and a duration"), ("stage 0 1e12 W", "a start and a duration")])
def test_a_damaged_line_is_named(line, message):
    Path("a.review").write_text(SAMPLE.read_text("utf-8") + line + "\n", "utf-8")
    assert message in radioeeg("info", "a.review", status=1).stderr


def test_its_stages_and_notes_reach_the_sleep_command():
    sim("--night", "--seconds", 125, "-o", "a.cap")
    Path("a.review").write_text(SAMPLE.read_text("utf-8"), "utf-8")
    done = radioeeg("sleep", "a.cap", "--start", 30, "-o", "-")
    assert "began at another time" in done.stderr and "user" not in done.stdout
    done = radioeeg("sleep", "a.cap", "--start", 30, "--stages", "a.review", "-o", "-",
                    "-o", "a.pdf")
    assert {"0,W,1.00,user", "60,N2,1.00,user"} <= set(done.stdout.splitlines())
    assert "began at another time" in done.stderr
    assert "snore" in subprocess.check_output(["pdftotext", "a.pdf", "-"], text=True)
    Path("a.review").write_text("# radioeeg review 1\nnote 5 0 only this\n")
    assert radioeeg("sleep", "a.cap").stdout == \
        radioeeg("sleep", "a.cap", "--stages", "model").stdout


def test_the_sleep_command_finds_a_renamed_recordings_review_and_changes_nothing():
    sim("--night", "--seconds", 125, "-o", "a.cap")
    radioeeg("convert", "a.cap", "monday.edf")
    text = f"# radioeeg review 1\nstart {info('monday.edf')['start']}\nstage 60 30 R\n"
    Path("night.review").write_text(text)
    done = radioeeg("sleep", "monday.edf", "--start", 30)
    assert "30,R,1.00,user" in done.stdout and "under another name" in done.stderr
    assert [path.read_text() for path in Path().glob("*.review")] == [text]

    Path("night.edf").write_bytes(Path("monday.edf").read_bytes())
    done = radioeeg("sleep", "monday.edf")
    assert "user" not in done.stdout and "belongs to night.edf" in done.stderr


def night_with_review():
    sim("--night", "--seconds", 65, "-o", "a.cap")
    radioeeg("convert", "a.cap", "night.edf")
    start = info("night.edf")["start"]
    Path("night.review").write_text(f"# radioeeg review 1\nstart {start}\nstage 0 30 R\n")


def test_a_copy_without_a_start_takes_the_review_only_with_a_warning():
    night_with_review()
    radioeeg("convert", "night.edf", "night.bdf", "--start", 30, "--anonymize")
    assert "only the review has a start time" in radioeeg("sleep", "night.bdf").stderr
    assert "start time" not in radioeeg("sleep", "night.edf").stderr


def test_a_capture_keeps_a_review_but_a_hypnogram_does_not():
    night_with_review()
    radioeeg("sleep", "night.edf", "-o", "night.csv")
    Path("night.edf").rename("monday.edf")
    assert "0,R,1.00,user" in radioeeg("sleep", "monday.edf").stdout
    Path("a.cap").rename("night.cap")
    assert "belongs to night.cap" in radioeeg("sleep", "monday.edf").stderr
