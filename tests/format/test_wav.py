"""WAV files against SciPy, and as Spike Recorder leaves them."""
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from judges import mne_raw
from programs import command, info, radioeeg
from scipy.io import wavfile

WAVE = np.random.default_rng(1).uniform(-1, 1, (3000, 2))
COUNTS = (WAVE * 30000).astype("<i2")


def values(path):
    lines = radioeeg("convert", path, "-").stdout.splitlines()
    return np.genfromtxt(lines, delimiter=",", skip_header=1)[:, 1:-1]


def riff(samples, stated=None, after=b"", coding=1, bits=16, extension=b""):
    form = struct.pack("<HHIIHH", coding, 2, 1000, 250 * bits, bits // 4, bits) + extension
    return (b"RIFF\0\0\0\0WAVEodd \3\0\0\0abc\0fmt " + struct.pack("<I", len(form)) + form + b"data"
            + struct.pack("<I", len(samples) if stated is None else stated) + samples + after)


@pytest.mark.parametrize("kind, scale, middle", [
    ("u1", 120, 128), ("i2", 32000, 0), ("i4", 9e8, 0), ("f4", 1, 0), ("f8", 1e-4, 0)])
def test_each_sample_format_agrees_with_scipy(kind, scale, middle):
    wavfile.write("a.wav", 10000, (WAVE * scale + middle).astype(kind))
    expected = wavfile.read("a.wav")[1].astype(float) - middle
    assert np.abs(values("a.wav") - expected).max() <= (1e-8 * scale if kind[0] == "f" else 0)


def test_24_bits_in_the_extensible_form_come_through_a_pipe():
    counts = (WAVE * 8e6).astype("<i4")
    extension = struct.pack("<HHIH", 22, 24, 3, 1) + bytes(14)
    wav = riff(counts.view("u1").reshape(-1, 4)[:, :3].tobytes(), coding=0xFFFE, bits=24,
               extension=extension)
    subprocess.run(command("radioeeg", "convert", "-", "a.csv"), input=wav, check=True)
    assert (np.loadtxt("a.csv", delimiter=",", skiprows=1, usecols=(1, 2)) == counts).all()


def test_spike_recorders_markers_and_start_reach_an_edf_file():
    name = "BYB_Recording_2024-03-05_22.15.30"
    Path(name + ".wav").write_bytes(riff(COUNTS.tobytes(), after=b"LIST\4\0\0\0INFO"))
    Path(name + "-events.txt").write_text(
        "# Marker IDs can be arbitrary strings.\n# Marker ID,\tTime (in s)\n"
        "2,\t2.5000,\neyes shut,\t0,7500\n_neuron0,\t1.0000\n3,\t9.0000\n")
    said = radioeeg("convert", name + ".wav", "a.edf").stderr
    assert "1 line of sorted spikes" in said and "1 marker after" in said and "crash" not in said
    raw = mne_raw("a.edf")
    assert (raw.info["sfreq"], raw.n_times) == (1000, 3000)
    assert str(raw.info["meas_date"]).startswith("2024-03-05 22:15:30")
    assert [(note["onset"], note["description"]) for note in raw.annotations] == \
        [(0.75, "eyes shut"), (2.5, "2")]


@pytest.mark.parametrize("stated", [0, 4000, 50000, 0xFFFFFFFF])
def test_a_file_that_a_crash_left_unfinished_is_read(stated):
    Path("a.wav").write_bytes(riff(COUNTS.tobytes()[:-1], stated))
    result = radioeeg("info", "a.wav", "--json")
    assert "after a crash" in result.stderr and '"samples":2999' in result.stdout.replace(" ", "")


def test_floats_that_are_no_numbers_are_lost():
    wavfile.write("a.wav", 100, np.array([0.5, np.nan, np.inf, -0.5], "f4"))
    assert info("a.wav")["lost_samples"] == 2


@pytest.mark.parametrize("content, reason", [
    (riff(b""), "no samples"), (riff(bytes(99), coding=7), "compressed"),
    (riff(bytes(99))[:30], "cut short")])
def test_what_cannot_be_read_gets_its_reason(content, reason):
    Path("a.wav").write_bytes(content)
    assert reason in radioeeg("info", "a.wav", status=1).stderr
