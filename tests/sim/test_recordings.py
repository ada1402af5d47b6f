"""Stored signals through the board, and on through the recorder."""
from pathlib import Path

import numpy as np
import pytest
from board import RATE_HZ, amplitude_at, simulate
from programs import data, radioeeg, rows, sim
from scipy import signal


def write_edf(seconds, *channels):
    """Plain EDF. A channel is (label, unit, full scale, rate, function of time)."""
    def fields(width, values):
        return "".join(f"{value:<{width}}" for value in values)

    labels, units, scales, rates, shapes = zip(*channels)
    count = len(channels)
    header = (fields(8, [0]) + fields(80, ["", ""])
              + fields(8, ["01.01.20", "00.00.00", 256 * (count + 1)]) + fields(44, [""])
              + fields(8, [seconds, 1]) + fields(4, [count])
              + fields(16, labels) + fields(80, [""] * count) + fields(8, units)
              + fields(8, [-scale for scale in scales]) + fields(8, scales)
              + fields(8, [-32000] * count + [32000] * count) + fields(80, [""] * count)
              + fields(8, rates) + fields(32, [""] * count))
    records = np.concatenate([shape(second + np.arange(rate) / rate) / scale * 32000
                              for second in range(seconds)
                              for scale, rate, shape in zip(scales, rates, shapes)])
    Path("in.edf").write_bytes(header.encode() + records.round().astype("<i2").tobytes())


def sine(hz, amplitude, offset=0):
    return lambda times: offset + amplitude * np.sin(2 * np.pi * hz * times)


def assert_recorded_exactly(run):
    radioeeg("convert", "run.bin", "run.edf")
    recorded = [[int(cell) for cell in list(row.values())[1:3]] for row in rows("run.edf")]
    assert recorded == ((run.codes & ~1) - 32768).tolist()


def test_real_eeg_is_recorded_as_the_codes_less_their_lowest_bit():
    import mne  # slow to load, and only this test needs it

    path = data("eyes/S001R02.edf")
    run = simulate("--signal", path)
    assert len(run.codes) == 61 * RATE_HZ
    assert_recorded_exactly(run)

    # And the codes are that EEG: they follow MNE's reading of it, across the pass band.
    original = mne.io.read_raw_edf(path, verbose="error").get_data()[0] * 1e6
    original = signal.resample_poly(original, 5, 4)
    hz, coherence = signal.coherence(original, run.microvolts[:, 0], RATE_HZ, nperseg=800)
    gain = np.sqrt(signal.welch(run.microvolts[:, 0], nperseg=800)[1]
                   / signal.welch(original, nperseg=800)[1])
    band = (hz >= 3) & (hz <= 25)
    assert coherence[band].min() > 0.95
    assert gain[band] == pytest.approx(1, abs=0.05)


def test_a_signal_at_the_rails_is_recorded_exactly_too():
    assert_recorded_exactly(simulate("--sine", "1,80", "--amplitude", 6000, "--seconds", 5))


def test_channels_are_chosen_and_each_keeps_its_unit_and_rate():
    write_edf(3, ("Temp", "degC", 50, 1, sine(0, 0, 37)),
              ("Fast", "V", 0.002, 8000, sine(80, 0.001)), ("Slow", "mV", 1, 64, sine(20, 0.5)))
    run = simulate("--signal", "in.edf", "--channel", "Slow,2")
    assert len(run.codes) == 600
    times, microvolts = run.times[100:500], run.microvolts[100:500]
    assert amplitude_at(20, times, microvolts)[0] == pytest.approx(500, rel=0.005)
    assert amplitude_at(80, times, microvolts)[1] == pytest.approx(1000, rel=0.005)


def test_one_channel_feeds_both_inputs_and_its_offset_is_blocked():
    write_edf(3, ("EEG", "uV", 20000, 500, sine(80, 100, offset=15000)))
    run = simulate("--signal", "in.edf", "--seconds", 2)
    assert len(run.codes) == 400
    assert np.abs(run.microvolts).max() < 150
    assert amplitude_at(80, run.times, run.microvolts)[1] == pytest.approx(100, rel=0.03)


def test_a_capture_with_gaps_plays_for_its_whole_length():
    sim("-o", "gaps.cap", "--seconds", 4, "--outage", "1,1")
    assert len(simulate("--signal", "gaps.cap").codes) == 800


@pytest.mark.parametrize("arguments, status, complaint", [
    ("--signal missing.edf", 1, "missing.edf"),
    ("--signal in.edf", 1, '"Temp" is in "degC"'),
    ("--signal in.edf --channel 2,3,4", 2, "one or two channels"),
    ("--signal in.edf --sine 5", 2, "choose one"),
    ("--signal in.edf --codes in.edf --force", 2, "named twice"),
    ("--channel 1", 2, "add --signal"),
])
def test_refusals(arguments, status, complaint):
    write_edf(1, ("Temp", "degC", 50, 1, sine(0, 0)),
              *[(label, "uV", 50, 100, sine(5, 9)) for label in "ABC"])
    assert complaint in sim("-o", "run.bin", *arguments.split(), status=status).stderr
    assert not Path("run.bin").exists()


def test_a_remedy_names_the_simulators_own_option():
    Path("bare.txt").write_text("".join(f"{i * i % 97}\n" for i in range(500)))
    assert "--rate" in sim("--signal", "bare.txt", "-o", "out.bin", status=1).stderr
