"""The lines of docs/other-programs.md, as they stand there. YASA itself is not run."""
import json
import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from judges import mne_raw
from programs import ROOT, info, radioeeg, sim

PAGE = (ROOT / "docs/other-programs.md").read_text()


def blocks(language):
    return re.findall(f"^```{language}\n(.*?)^```", PAGE, re.S | re.M)


def run_commands(block, *more):
    return [radioeeg(*line.split()[1:], *more).stdout for line in block.splitlines()]


def stand_in_for_yasa():
    """It refuses the names that YASA's source refuses, and answers in its spelling."""
    def hypnogram(values):
        assert set(values) <= {"WAKE", "W", "N1", "N2", "N3", "REM", "R", "ART", "UNS"}
        return SimpleNamespace(hypno=values)

    def staging(raw, eeg_name):
        assert eeg_name in raw.ch_names
        return SimpleNamespace(predict=lambda: hypnogram(["WAKE", "N2", "N3", "REM"]))

    return SimpleNamespace(Hypnogram=hypnogram, SleepStaging=staging)


@pytest.mark.filterwarnings("ignore:Channels contain different")
def test_the_pages_lines_on_a_lossy_recording(monkeypatch):
    import mne
    sim("--seconds", 125, "--loss", 0.002, "--outage", "62,26", "-o", "in.cap")
    radioeeg("convert", "in.cap", "recorded.edf")
    run_commands(blocks("sh")[0])
    mne_lines, yasa_lines = blocks("python")

    page = {}
    exec(mne_lines, page)
    raw = page["raw"]
    assert dict(zip(raw.ch_names, raw.get_channel_types())) == {"Fpz-M1": "eeg", "Chin": "emg"}
    ours = np.genfromtxt(radioeeg("convert", "in.cap", "-").stdout.splitlines(), delimiter=",",
                         skip_header=1, usecols=1)[:24000]
    assert page["microvolts"].shape == (4, 1, 6000)
    is_lost = np.isnan(ours)
    assert page["microvolts"].ravel()[~is_lost] == pytest.approx(ours[~is_lost], abs=0.01)
    is_in_gap = np.zeros(raw.n_times, bool)
    for gap in page["gaps"]:
        is_in_gap[round(gap["onset"] * 200):round((gap["onset"] + gap["duration"]) * 200)] = True
    assert is_lost.sum() == info("night.edf")["lost_samples"] > 5000
    assert is_in_gap[:24000][is_lost].all()

    # The first two traps are real.
    assert mne_raw("recorded.edf").get_channel_types() == ["eeg", "eeg"]
    assert len(mne.make_fixed_length_epochs(raw, 30).drop_bad()) < 3

    monkeypatch.setitem(sys.modules, "yasa", stand_in_for_yasa())
    exec(yasa_lines, page)
    assert len(page["ours"].hypno) == 4 and page["ours"].hypno[2] == "UNS"
    compared, = run_commands(blocks("sh")[1], "--json")
    assert json.loads(compared)["comparison"]["epochs"] == 3
