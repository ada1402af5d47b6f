"""The user renames, moves or deletes a file while it is recorded."""
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from live import Radio, Recorder, assert_in_place, count
from programs import rows, wait_for

NAMES = ["a.edf", "a.csv", "a.cap"]


def start(*arguments, folder="."):
    return Recorder("port", "-o", f"{folder}/a.edf", "-o", f"{folder}/a.csv", "--capture",
                    f"{folder}/a.cap", "--json", *arguments, stdout=subprocess.PIPE)


def stop_and_check(recorder, paths):
    """Each of the paths holds the whole recording, and the summary says so."""
    recorder.mark("late")
    recorder.wait_to_say("s: late")
    recorder.stop()
    summary = json.load(recorder.process.stdout)
    assert [Path(output["file"]).resolve() for output in summary["outputs"]] == [
        Path(path).resolve() for path in paths]
    assert summary["file"] == summary["outputs"][0]["file"]
    for path in paths:
        assert_in_place(rows(path))
        assert len(rows(path)) == round(200 * summary["duration_s"])
        assert count(rows(path), "lost") == 0
    assert not list(Path().rglob(".radioeeg-*"))


def assert_untouched(names):
    assert all(Path(name).read_text() == "another night" for name in names)


@pytest.mark.parametrize("force", [[], ["--force"]])
def test_files_that_take_the_old_names_come_to_no_harm(force):
    with Radio(), start(*force) as recorder:
        wait_for(Path("a.edf").exists)
        for name in NAMES:
            Path(name).rename("b" + name[1:])
        for name in [*NAMES, "a.markers.csv"]:
            Path(name).write_text("another night")
        stop_and_check(recorder, ["b.edf", "b.csv", "b.cap"])
    assert_untouched([*NAMES, "a.markers.csv"])
    assert "late" in Path("b.markers.csv").read_text()
    assert "a.edf: was moved, and is now recorded as" in recorder.said()


def test_the_folder_is_renamed():
    with Radio(), start(folder="old") as recorder:
        wait_for(Path("old/a.edf").exists)
        Path("old").rename("new")
        stop_and_check(recorder, [f"new/{name}" for name in NAMES])
    assert "late" in Path("new/a.markers.csv").read_text() and not Path("old").exists()


def test_a_deleted_recording_is_written_out_again():
    with Radio(), start(folder="old") as recorder:
        wait_for(Path("old/a.edf").exists)
        shutil.copytree("old", "copy", ignore=shutil.ignore_patterns(".*"))
        shutil.rmtree("old")  # as a move to another disk does
        recorder.wait_to_say("old/a.edf: was deleted or moved to another disk")
        stop_and_check(recorder, [f"old/{name}" for name in NAMES])
    assert "late" in Path("old/a.markers.csv").read_text()


@pytest.mark.parametrize("is_begun", [False, True])
def test_a_name_that_another_file_takes_is_left_to_it(is_begun):
    with Radio() as radio:
        radio.silent = not is_begun
        with start("--force") as recorder:
            recorder.wait_to_say("Ctrl-C stops")
            wait_for(lambda: not is_begun or Path("a.edf").exists())
            for name in NAMES:
                Path("other").write_text("another night")
                Path("other").replace(name)
            radio.silent = False
            recorder.wait_to_say("a.edf: another file has taken this name")
            stop_and_check(recorder, ["a-2.edf", "a-2.csv", "a-2.cap"])
    assert_untouched(NAMES)
    assert "late" in Path("a-2.markers.csv").read_text()


def test_an_empty_recording_removes_only_its_own_files():
    with Radio() as radio:
        radio.silent = True
        with start(folder="old") as recorder:
            recorder.wait_to_say("Ctrl-C stops")
            Path("old").rename("new")
            Path("old").mkdir()
            for name in NAMES:
                Path("old", name).write_text("another night")
            recorder.process.terminate()
            recorder.wait(status=1)
    assert_untouched([f"old/{name}" for name in NAMES])
    assert os.listdir("new") == []
