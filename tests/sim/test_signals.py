"""The generated signals, as the converters see them."""
from pathlib import Path

import numpy as np
import pytest
from board import RATE_HZ, amplitude_at, simulate
from programs import sim
from scipy import signal


def test_the_calibration_signal_is_full_scale():
    run = simulate("--sine", "20,80", "--amplitude", 2990, "--seconds", 3)
    times, microvolts = run.times[200:], run.microvolts[200:]
    assert amplitude_at(20, times, microvolts)[0] == pytest.approx(2990, rel=0.003)
    assert amplitude_at(80, times, microvolts)[1] == pytest.approx(2990, rel=0.003)


def test_channel_2_folds_back_what_lies_above_100_hz():
    run = simulate("--sine", 110, "--seconds", 2)
    assert 400 < amplitude_at(90, run.times, run.microvolts)[1] < 800


def test_a_fast_crystal_takes_its_samples_sooner():
    run = simulate("--sine", 20, "--seconds", 5, "--crystal-ppm", 5000)
    assert len(run.times) == 1000
    assert run.times[-1] == pytest.approx(999 / 200 / 1.005, abs=2e-6)
    by_count = np.arange(1000) / RATE_HZ
    assert amplitude_at(20 / 1.005, by_count, run.microvolts)[0] == pytest.approx(1000, rel=0.01)


def test_the_synthetic_eeg_has_its_parts():
    eeg, muscle = simulate("--seconds", 90).microvolts.T
    hz, _, power = signal.spectrogram(eeg, RATE_HZ, "hann", RATE_HZ, 0)

    alpha = power[(hz >= 9) & (hz <= 11)].sum(axis=0)
    assert np.percentile(alpha, 85) > 10 * np.percentile(alpha, 15)

    beside_alpha = (hz >= 4) & (hz <= 6) | (hz >= 15) & (hz <= 30)
    background = np.median(power, axis=1)[beside_alpha]
    assert -1.6 < np.polyfit(np.log(hz[beside_alpha]), np.log(background), 1)[0] < -0.7

    blinks, _ = signal.find_peaks(eeg, height=80, width=15, distance=RATE_HZ // 2)
    assert 5 <= len(blinks) <= 30

    tension = muscle.reshape(-1, RATE_HZ // 4).std(axis=1)
    assert tension.max() > 4 * np.median(tension)


def test_the_notch_removes_50_hz_hum_and_not_60():
    def hum_uv(hz):
        run = simulate("--mains", hz, "--seconds", 5)
        return amplitude_at(hz, run.times, run.microvolts)[1]

    assert hum_uv(50) < 2
    assert hum_uv(60) > 20


def test_a_seed_repeats_a_run_and_radio_faults_leave_the_signal_alone():
    faulty = ("--seconds", 2, "--loss", 0.1, "--bit-errors", 0.001, "--random-outages", "1,0.1")
    first = simulate("--seed", 7, *faulty)
    assert simulate("--seed", 7, *faulty).stream == first.stream
    assert (simulate("--seed", 8, *faulty).codes != first.codes).any()
    assert (simulate("--seed", 7, "--seconds", 2).codes == first.codes).all()


def test_the_synthetic_night_says_so_and_begins_awake():
    sim("--night", "--seconds", 1, "-o", "night.cap")
    assert "# subject: Synthetic\n" in Path("night.cap").read_text()
    eeg, chin = simulate("--night", "--seconds", 40).microvolts[2000:].T
    hz, power = signal.welch(eeg, RATE_HZ, nperseg=RATE_HZ)
    assert hz[power.argmax()] == 10
    assert 3 < chin.std() < 10
