"""What each release stored still opens whole. Add a folder for a new format; change none."""
import csv
import shutil
from pathlib import Path

import numpy as np
import pytest
from judges import edflib
from programs import info, radioeeg

HERE = Path(__file__).parent
# Each holds the same recording, whose rows and markers are those in the first release's CSV files.
RECORDINGS = ["0.1/simulated.cap", "0.1/simulated.edf", "0.1/simulated.csv", "0.2/simulated.edf",
              "0.2/with-details.edf", "0.3/simulated.edf", "0.3/with-details.edf"]


@pytest.mark.parametrize("name", RECORDINGS)
def test_recordings_and_captures(name):
    radioeeg("convert", HERE / name, "now.csv")
    for ending in ".csv", ".markers.csv":
        assert Path("now" + ending).read_text() == (HERE / f"0.1/simulated{ending}").read_text()
    if not name.endswith(".csv"):
        found = info(HERE / name)
        assert (found["subject"], found["start"][:23]) == ("Simulated", "2026-03-01T22:15:07.250")
        assert found["measured_rate_hz"] == pytest.approx(200)
        assert found["study"] == ("PSG-7" if "details" in name else None)


@pytest.mark.parametrize("name", ["0.1/simulated.edf", "0.2/simulated.edf", "0.2/with-details.edf"])
def test_repair_and_convert_bring_old_notes_up_to_date(name):
    shutil.copy(HERE / name, "a.edf")
    radioeeg("convert", "a.edf", "copy.edf")
    assert "mended" in radioeeg("repair", "a.edf").stderr
    assert "needs no repair" in radioeeg("repair", "a.edf").stderr
    assert Path("a.edf").read_bytes() == Path("copy.edf").read_bytes() and edflib("a.edf")
    assert info("a.edf") == info(HERE / name)
    assert radioeeg("convert", "a.edf", "-").stdout == (HERE / "0.1/simulated.csv").read_text()
    assert b"+1\x14\x14" in Path("a.edf").read_bytes()


def test_a_live_file_with_merged_gaps_and_waiting_markers():
    radioeeg("convert", HERE / "0.3/crowded.edf", "now.csv")
    radioeeg("convert", HERE / "0.3/crowded.cap", "replayed.csv")
    for ending in ".csv", ".markers.csv":
        assert Path("now" + ending).read_text() == Path("replayed" + ending).read_text()


@pytest.mark.parametrize("release", ["0.1", "profile-2"])
def test_profiles(release):
    shutil.copy(HERE / release / "simulated.profile", "me")
    time = np.arange(4000) / 200
    signal = np.random.default_rng(1).normal(0, 6, 4000) + 30 * np.sin(63 * time) * (time > 10)
    np.savetxt("in.csv", np.c_[time, signal], "%.3f", ",", header="time_s,Fp1_uV", comments="")
    table = csv.DictReader(radioeeg("eyes", "in.csv", "--profile", "me").stdout.splitlines())
    states = [row["state"] for row in table]
    assert states[2:9] == ["open"] * 7 and states[13:19] == ["closed"] * 6
