"""radioeeg analyze against SciPy, and on signals whose faults are known."""
import csv
import json
import os
import subprocess
import xml.etree.ElementTree
from pathlib import Path

import numpy as np
import pytest
from devices import bytes_file, capture_of, thinkgear_raw, thinkgear_summary
from judges import mne_raw
from live import UV, packet
from programs import data, radioeeg
from scipy import signal

BANDS = {"delta": (0.5, 4), "theta": (4, 8), "alpha": (8, 13), "beta": (13, 30), "gamma": (30, 45)}
TIME = np.arange(200 * 70) / 200


def analyze(*arguments):
    return json.loads(radioeeg("analyze", *arguments, "--json").stdout)["channels"]


def epochs(*arguments):
    return list(csv.DictReader(radioeeg("analyze", *arguments).stdout.splitlines()))


def by_scipy(values, rate, bands=BANDS):
    hz, density = signal.welch(values, rate, nperseg=round(4 * rate))
    inside = {name: (hz >= low) & (hz <= high) for name, (low, high) in bands.items()}
    return {name: np.trapz(density[mask], hz[mask]) for name, mask in inside.items()}


def sine(hz, microvolts):
    return microvolts * np.sin(2 * np.pi * hz * TIME + 1)


def radio(ch1, ch2, keep=lambda k: True):
    counts = np.clip(np.round(np.array([ch1, ch2]).T / UV / 2) * 2, -32768, 32766).astype(int)
    return bytes_file(*(packet(k, pair.tolist()) for k, pair in enumerate(counts) if keep(k)))


@pytest.fixture
def noise():
    return np.random.default_rng(1).normal(0, 10, len(TIME))


def test_real_eeg_agrees_with_scipy_whole_and_by_epoch():
    path = data("eyes/S001R02.edf")
    values = mne_raw(path).get_data("Oz..")[0] * 1e6
    found, = analyze(path, "--channel", "oz")
    assert found["bands_uV2"] == pytest.approx(by_scipy(values, 160), rel=1e-4)
    assert (found["dominant_band"], found["peak_hz"], found["muscle_uV"]) == ("alpha", 10, None)

    mine = {**BANDS, "alpha": (7.5, 12)}
    table = epochs(path, "--channel", "oz", "--epoch", 20, "--bands", "alpha=7.5-12")
    assert [row["start_s"] for row in table] == ["0", "20", "40"]
    assert {name: float(table[1][name + "_uV2"]) for name in mine} == \
        pytest.approx(by_scipy(values[3200:6400], 160, mine), rel=1e-4)


def test_the_radios_two_channels(noise):
    eeg, muscle = analyze(radio(sine(10, 40) + noise, sine(80, 20)))
    assert eeg["bands_uV2"] == pytest.approx(by_scipy(sine(10, 40) + noise, 200), rel=0.01)
    assert sum(eeg["bands_relative"].values()) == pytest.approx(1)
    assert (eeg["quality"], eeg["muscle_uV"], muscle["peak_hz"]) == ("good", None, 80)
    assert muscle["muscle_uV"] == pytest.approx(20 / 2 ** 0.5, rel=0.01)
    assert (eeg["dominant_band"], muscle["dominant_band"]) == ("alpha", None)


@pytest.mark.parametrize("keep, has_gaps, tolerance", [
    (lambda k: k % 2000 < 1900, False, 0.01), (lambda k: k % 300 > 6, True, 0.04)])
def test_lost_samples_are_not_zeros(keep, has_gaps, tolerance):
    found = analyze(radio(1000 + sine(10, 40), sine(80, 20), keep))[0]
    assert found["bands_uV2"]["alpha"] == pytest.approx(800, rel=tolerance)
    assert found["bands_uV2"]["delta"] < 8 and found["windows_have_gaps"] == has_gaps


def test_each_fault_is_named_in_its_epoch(noise):
    faulty = np.select([TIME < 10, TIME < 20, TIME < 30, TIME < 40],
                       [noise, 0, sine(1, 6000), sine(50, 300) + noise], noise)
    table = epochs(radio(faulty, noise), "--epoch", 10)
    assert [row["channel"] for row in table] == ["ch1", "ch2"] * 7
    assert [row["quality"] for row in table[:10:2]] == ["good", "flat", "railed", "mains", "good"]
    assert analyze("in.bin")[0]["quality_seconds"] == {"good": 40, "flat": 10, "railed": 10,
                                                       "mains": 10}


def test_leads_off_by_the_devices_own_word(noise):
    lines = [(k / 100, b"!\n" if 1000 <= k < 2000 else b"%d\n" % (500 + noise[k]))
             for k in range(3000)]
    assert analyze(capture_of("text", lines))[0]["quality_seconds"] == {"good": 20, "leads off": 10}
    headset = [b"".join(thinkgear_raw(int(value)) for value in 9 * noise[:512])
               + thinkgear_summary(poor=200 * (second >= 10)) for second in range(20)]
    assert [row["quality"] for row in epochs(bytes_file(*headset), "--epoch", 10)] == \
        ["good", "leads off"]


def test_nonlinear_measures_repeat_exactly_and_print_their_parameters(noise):
    path = radio(noise, sine(7.3, 100))
    first, again = (radioeeg("analyze", path, "--nonlinear", "--epoch", 10) for _ in range(2))
    assert first.stdout == again.stdout and "sample_entropy: " in first.stderr
    table = list(csv.DictReader(first.stdout.splitlines()))
    assert [float(row["start_s"]) for row in table[::2]] == list(range(0, 70, 10))
    assert all(2 < float(row["sample_entropy"]) < 2.4 for row in table[::2])
    assert all(float(row["sample_entropy"]) < 0.4 for row in table[1::2])
    assert analyze(path, "--nonlinear")[0]["higuchi_dimension"] == pytest.approx(2, abs=0.05)


def test_pages_in_three_formats_keep_text_as_text(noise):
    radioeeg("convert", radio(sine(10, 40) + noise, noise), "<a&b>.edf", "--labels", "<b>Fp1")
    for ending in "pdf", "png", "svg":
        radioeeg("analyze", "<a&b>.edf", "-o", "page." + ending)
    text = subprocess.check_output(["pdftotext", "page.pdf", "-"], text=True)
    assert all(part in text for part in ["<a&b>.edf", "<b>Fp1", "Spectrogram", "10 Hz", "alpha"])
    assert text.count("\f") == 1 and Path("page.png").read_bytes().startswith(b"\x89PNG")
    assert xml.etree.ElementTree.parse("page.svg").getroot().tag.endswith("svg")
    assert "--force" in radioeeg("analyze", "in.bin", "-o", "page.pdf", status=1).stderr


def test_too_short_an_input_and_wrong_usage_leave_no_file(noise):
    path = radio(noise, noise, lambda k: k < 700)
    assert "no 4 s of signal" in radioeeg("analyze", path, "-o", "a.pdf", status=1).stderr
    for wrong in ["--bands", "alpha=12-8"], ["--bands", "1,4"], ["--epoch", 0], ["-o", "a.doc"]:
        radioeeg("analyze", path, *wrong, status=2)
    assert os.listdir() == [path]


def test_railed_seconds_are_left_out_unless_asked_for(noise):
    clean = sine(10, 40) + noise
    path = radio(np.where((TIME >= 20) & (TIME < 30), sine(1, 6000), clean), sine(1, 6000))
    partly, wholly = analyze(path)
    assert partly["bands_uV2"] == pytest.approx(by_scipy(clean, 200), rel=0.1)
    assert (partly["left_out_s"], wholly["left_out_s"]) == (10, 70)
    assert (wholly["quality"], wholly["total_uV2"]) == ("railed", None)
    kept = analyze(path, "--keep-bad")[0]
    assert (kept["dominant_band"], kept["left_out_s"]) == ("delta", 0)
    result = radioeeg("analyze", path, "--epoch", 10, "--channel", 1)
    assert "left out 10 s" in result.stderr
    assert [row["dominant_band"] for row in csv.DictReader(result.stdout.splitlines())] == \
        ["alpha", "alpha", "", "alpha", "alpha", "alpha", "alpha"]


def test_a_headsets_poor_seconds_go_only_where_they_lead_to_no_contact(noise):
    reports = [0] * 5 + [80] * 3 + [200] * 4 + [0] * 5 + [26] * 2 + [0] * 5
    headset = [b"".join(thinkgear_raw(int(value)) for value in 9 * noise[:512])
               + thinkgear_summary(poor=poor) for poor in reports]
    assert analyze(bytes_file(*headset))[0]["left_out_s"] == 3 + 4 + 1


def test_a_real_headsets_bad_start_does_not_decide_its_bands():
    path = data("streams/thinkgear-mindwave.bin")
    found, later = analyze(path)[0], analyze(path, "--start", 14, "--keep-bad")[0]
    assert found["left_out_s"] == 14
    assert found["bands_uV2"] == pytest.approx(later["bands_uV2"], rel=0.01)


def test_tiny_powers_keep_their_digits_and_a_muscle_has_no_dominant_band(noise):
    np.savetxt("a.csv", np.c_[sine(10, 40), noise] * 1e-6, "%.12f", ",", header="Cz,Chin EMG",
               comments="")
    text = radioeeg("analyze", "a.csv", "--rate", 200, "-o", "a.pdf", "-o", "b.csv").stdout
    assert "8.000e-10 unit^2   100 %  dominant" in text and text.count("dominant") == 1
    assert "8.000e-10 in all" in subprocess.check_output(["pdftotext", "a.pdf", "-"], text=True)
    eeg, muscle, *_ = csv.DictReader(Path("b.csv").read_text().splitlines())
    assert float(eeg["alpha_uV2"]) == pytest.approx(8e-10, rel=1e-3, abs=0)
    assert muscle["dominant_band"] == ""


def test_no_option_is_ignored_in_silence(noise):
    said = radioeeg("analyze", radio(noise, noise), "--epoch", 10, "--json", "--force").stderr
    assert "--epoch has no effect" in said and "--force has no effect" in said
    assert "no effect" not in radioeeg("analyze", "in.bin", "--epoch", 10).stderr
