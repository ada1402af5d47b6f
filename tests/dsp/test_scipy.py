"""host/dsp against SciPy, and convert's filters through the real program."""
import csv
import ctypes
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from judges import edflib, mne_raw
from live import UV, packet
from programs import ROOT, info, radioeeg, rows
from scipy import signal

DOUBLES = np.ctypeslib.ndpointer(np.float64, flags="C")
BANDS = [(0.5, 4), (4, 8), (8, 13), (13, 30), (30, 45)]


class Spectrum(ctypes.Structure):
    _fields_ = [("density", ctypes.POINTER(ctypes.c_double)), ("bins", ctypes.c_size_t),
                ("bin_hz", ctypes.c_double), ("segments", ctypes.c_size_t)]


@pytest.fixture(scope="module")
def dsp(tmp_path_factory):
    """Built apart, since Python cannot load the sanitized objects."""
    path = tmp_path_factory.mktemp("dsp") / "dsp.so"
    glib = subprocess.check_output(["pkg-config", "--cflags", "--libs", "glib-2.0"], text=True)
    subprocess.run(["gcc", "-shared", "-fPIC", "-Ihost", "host/dsp/filter.c", "host/dsp/welch.c",
                    "-o", path, "-lfftw3", "-lm", *glib.split()], cwd=ROOT, check=True)
    library = ctypes.CDLL(str(path))
    pointer, size, double = ctypes.c_void_p, ctypes.c_size_t, ctypes.c_double
    for name, result, *arguments in [
            ("filter_design", ctypes.c_bool, pointer, DOUBLES, double),
            ("filter_run", None, pointer, DOUBLES, size),
            ("welch_new", pointer, size, double), ("welch_free", None, pointer),
            ("welch_add", None, pointer, DOUBLES, size), ("welch_result", Spectrum, pointer),
            ("spectrum_power", double, ctypes.POINTER(Spectrum), double, double)]:
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def noise(count, scale=1):
    return np.random.default_rng(count).normal(0, scale, count)


def scipy_filtered(values, rate, notch=0, low=0, high=0):
    sections = [np.concatenate(signal.iirnotch(notch, 30, rate))] if notch else []
    if low or high:
        kind = "band" if low and high else "highpass" if low else "lowpass"
        edges = (low, high) if kind == "band" else low or high
        sections += list(signal.butter(4, edges, kind, fs=rate, output="sos"))
    return signal.sosfilt(sections, values, zi=signal.sosfilt_zi(sections) * values[0])[0]


@pytest.mark.parametrize("rate, choice", [
    (200, (50, 0, 0)), (200, (60, 0.5, 35)), (200, (0, 8, 12)), (200, (0, 60, 99)),
    (256, (0, 1, 0)), (173.61, (0, 0, 30)), (2048, (50, 0.1, 70))])
def test_filters_are_scipys(dsp, rate, choice):
    values = noise(20000) + 3
    expected = scipy_filtered(values, rate, *choice)
    state = ctypes.create_string_buffer(4096)
    assert dsp.filter_design(state, np.array(choice, float), rate)
    dsp.filter_run(state, values, len(values))
    assert np.abs(values - expected).max() < 1e-7


def welch(dsp, values, rate, length, bands=()):
    handle = dsp.welch_new(length, rate)
    dsp.welch_add(handle, values, len(values))
    spectrum = dsp.welch_result(handle)
    result = (np.array(spectrum.density[:spectrum.bins]),
              [dsp.spectrum_power(spectrum, *band) for band in bands])
    dsp.welch_free(handle)
    return result


@pytest.mark.parametrize("rate, length", [(200, 800), (256, 512), (173.61, 347), (200, 2)])
def test_welch_is_scipys(dsp, rate, length):
    values = noise(10000, 20) + 500
    expected = signal.welch(values, rate, nperseg=length)[1]
    assert np.allclose(welch(dsp, values, rate, length)[0], expected, rtol=1e-10, atol=0)


def test_band_power_is_the_trapezoid_rule_and_between_the_plain_sums(dsp):
    values = signal.lfilter([1], [1, -0.9], noise(120000, 5))
    hz, density = signal.welch(values, 200, nperseg=800)
    for (low, high), power in zip(BANDS, welch(dsp, values, 200, 800, BANDS)[1]):
        inside = (hz >= low) & (hz <= high)
        band = density[inside]
        assert power == pytest.approx(np.trapz(band, hz[inside]), rel=1e-10)
        assert power == pytest.approx((band[1:].sum() + band[:-1].sum()) / 2 * hz[1], rel=1e-10)


def write_signals(*channels, seconds=20):
    """Plain EDF. A channel is (label, lowest value, highest value, values)."""
    labels, lows, highs, values = zip(*channels)
    count = len(channels)
    fields = [(8, [0]), (80, ["", ""]), (8, ["01.01.20", "00.00.00", 256 * (count + 1)]),
              (44, [""]), (8, [1, seconds]), (4, [count]), (16, labels), (80, [""] * count),
              (8, ["uV"] * count + [*lows, *highs] + [-32768] * count + [32767] * count),
              (80, [""] * count), (8, [len(one) for one in values]), (32, [""] * count)]
    header = "".join(f"{text:<{width}}" for width, texts in fields for text in texts)
    counts = np.concatenate([(one - low) / (high - low) * 65535 - 32768
                             for _, low, high, one in channels])
    Path("in.edf").write_bytes(header.encode() + counts.round().astype("<i2").tobytes())
    return [np.array(one) for one in edflib("in.edf")[0]]


def write_packets(counts, lost=()):
    Path("in.cap").write_text(
        "# radioeeg capture 1\n# wall-clock: 0 2026-03-01T22:15:07\n# marker: 1.5 lights out\n"
        + "".join(f"{k / 200 + 0.021:.6f} {packet(k, (int(one), 0)).hex()}\n"
                  for k, one in enumerate(counts) if k not in lost))


def microvolts(path, *arguments):
    table = csv.DictReader(radioeeg("convert", path, "-", *arguments).stdout.splitlines())
    return np.array([float(row["ch1_uV"] or "nan") for row in table])


def test_each_channel_is_filtered_at_its_own_rate():
    given = write_signals(("fast", -500, 500, noise(5120, 50)),
                          ("slow", -500, 500, noise(2000, 50)),
                          ("temperature", 30, 40, noise(200) + 35),
                          ("Status", 0, 65535, np.arange(5120) % 7))
    said = radioeeg("convert", "in.edf", "out.edf", "--notch", 50, "--band", "1-30").stderr
    fast, slow, temperature, status = edflib("out.edf")[0]
    half_count = 0.51 * 1000 / 65535
    assert np.abs(fast - scipy_filtered(given[0], 256, 50, 1, 30)).max() < half_count
    assert np.abs(slow - scipy_filtered(given[1], 100, 0, 1, 30)).max() < half_count
    assert np.array_equal(temperature, given[2]) and np.array_equal(status, given[3])
    notch, band, triggers, _ = said.splitlines()
    assert "--notch" in notch and '"slow" (100 Hz), "temperature" (10 Hz)' in notch
    assert "--band" in band and '"slow"' not in band and '"temperature"' in band
    assert '"Status"' in triggers
    prefilters = b"HP:1Hz LP:30Hz N:50Hz".ljust(80) + b"HP:1Hz LP:30Hz".ljust(240)
    assert prefilters in Path("out.edf").read_bytes()


def test_a_range_far_from_zero_follows_the_removed_offset():
    given, = write_signals(("ch1", 9000, 10000, noise(4000, 50) + 9500))
    assert "clipped" not in radioeeg("convert", "in.edf", "out.edf", "--band", "1-30").stderr
    assert np.abs(edflib("out.edf")[0][0] - scipy_filtered(given, 200, 0, 1, 30)).max() < 0.01


def test_overshoot_is_kept_where_it_fits_and_reported_where_not():
    given, = write_signals(("ch1", -500, 500, np.where(np.arange(4000) // 400 % 2, 500, -500)))
    expected = scipy_filtered(given, 200, 0, 0.5, 35)
    result = radioeeg("convert", "in.edf", "out.edf", "--band", "0.5-35", "--json")
    beyond = np.sum(np.abs(expected) > 500.008)
    assert json.loads(result.stdout)["clipped_values"] == beyond > 0
    assert f"clipped {beyond} " in result.stderr and "0:00:02; write .bdf" in result.stderr
    assert np.abs(edflib("out.edf")[0][0] - expected.clip(-500, 500)).max() < 0.01
    assert "clipped" not in radioeeg("convert", "in.edf", "out.bdf", "--band", "0.5-35").stderr
    assert np.abs(edflib("out.bdf")[0][0] - expected).max() < 0.01
    assert np.abs(microvolts("in.edf", "--band", "0.5-35") - expected).max() < 0.001


def test_gaps_markers_and_start_survive_and_no_value_turns_into_lost():
    write_packets(noise(2000, 4), lost=[300, *range(600, 650)])  # about the count that means lost
    radioeeg("convert", "in.cap", "out.edf", "--band", "1-30")
    assert [row["status"] for row in rows("out.edf")] == [row["status"] for row in rows("in.cap")]
    assert np.allclose(microvolts("out.edf"), microvolts("in.cap", "--band", "1-30"), rtol=0,
                       atol=UV + 0.001, equal_nan=True)
    before, after = info("in.cap"), info("out.edf")
    assert all(before[key] == after[key] for key in ("start", "annotations", "lost_samples"))
    assert b"HP:1Hz LP:30Hz after HP=0.5Hz LP=40Hz N:50Hz " in Path("out.edf").read_bytes()
    raw = mne_raw("out.edf")
    assert (raw.info["highpass"], raw.info["lowpass"]) == (1, 30)


def test_a_wild_suspect_sample_changes_no_other():
    counts, results = noise(1000, 200), []
    for counts[499] in 0, 30000:
        write_packets(counts, lost=[500])
        results.append(microvolts("in.cap", "--notch", 50, "--band", "1-30"))
    assert rows("in.cap")[499]["status"] == "suspect"
    assert list(np.flatnonzero(results[0] != results[1])) == [499, 500]
    assert np.isfinite(results[1][499]) and np.isnan(results[1][500])


@pytest.mark.parametrize("option, value, remedy", [
    *[("--band", text, "0.5-35") for text in ("", "8", "8-", "-8", "1,5-30", "1-2-3", "30-1",
                                              "8-8", "nan-9", "1-inf")],
    ("--band", "0.001-30", "0.01 Hz"), ("--band", "60-100", "below 100 Hz"),
    ("--notch", "0", "50 or 60"), ("--notch", "mains", "50 or 60"),
    ("--notch", "100", "below 100 Hz")])
def test_an_impossible_filter_is_a_usage_error(option, value, remedy):
    write_packets(np.zeros(50))
    said = radioeeg("convert", "in.cap", "out.edf", option, value, status=2).stderr
    assert option in said and remedy in said
    assert not Path("out.edf").exists()
