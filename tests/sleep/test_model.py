"""The fitted sleep model, through the real programs."""
import json

import numpy as np
import pytest
from nights import night, rescaled, write_edf
from programs import data, radioeeg, sim

FIGURES = ["sleep_s", "sleep_latency_s", "wake_after_onset_s"]


def report(path, *arguments):
    return json.loads(radioeeg("sleep", path, "--json", *arguments).stdout)


def stages_of(path, *arguments):
    return [row.split(",")[1] for row in radioeeg("sleep", path, *arguments).stdout.split()[1:]]


def test_the_board_on_a_lossy_link_gives_the_files_summary(tmp_path):
    stages = ["W"] * 3 + ["N2"] * 3 + ["W"] * 3 + ["N3"] * 2
    path = write_edf(tmp_path / "a.edf", {"C3": np.r_[night(stages), np.zeros(100)]})
    sim("--signal", path, "--loss", 0.01, "-o", tmp_path / "a.cap")
    direct, by_radio = report(path), report(tmp_path / "a.cap")
    assert direct["sleep_latency_s"] == pytest.approx(90, abs=30)
    assert direct["wake_after_onset_s"] > 0
    for figure in FIGURES:
        assert by_radio[figure] == pytest.approx(direct[figure], abs=30)


def test_a_dead_muscle_channel_changes_nothing(tmp_path):
    eeg = night(["W"] * 3 + ["N2"] * 5, 200)
    expected = stages_of(write_edf(tmp_path / "a.edf", {"C3": eeg}, 200))
    hum = 200 * np.sin(np.pi / 2 * np.arange(len(eeg)))
    for chin in 0 * eeg, hum, np.random.default_rng(1).normal(0, 1, len(eeg)):
        assert stages_of(write_edf(tmp_path / "a.edf", {"C3": eeg, "Chin": chin}, 200)) == expected


def test_a_real_night_is_staged_well_at_any_scale(tmp_path):
    path = data("sleep/night.edf")
    found = report(path, "--compare", data("sleep/night-stages.csv"))["comparison"]
    assert found["kappa"] > 0.75 and found["wake_recall"] > 0.85
    stretch = "--start", "105min", "--duration", "45min"
    expected = stages_of(path, *stretch)
    assert {"W", "N2", "N3"} <= set(expected)
    for factor in 0.5, 2:
        assert stages_of(rescaled(path, tmp_path / "a.edf", factor), *stretch) == expected


def test_people_at_rest_in_a_lab_that_it_never_saw_are_awake():
    found = [stage for person in "123" for eyes in "12"
             for stage in stages_of(data(f"eyes/S00{person}R0{eyes}.edf"))]
    assert found.count("W") >= 0.8 * len(found) > 0
