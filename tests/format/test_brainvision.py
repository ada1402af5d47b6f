"""BrainVision recordings against MNE, and as people move and rename them."""
import csv
from pathlib import Path

import mne
import numpy as np
import pytest
from programs import info, radioeeg

WAVE = np.random.default_rng(1).uniform(-1, 1, (25000, 3))  # more than one block
TYPES = {"INT_16": "<i2", "INT_32": "<i4", "IEEE_FLOAT_32": "<f4"}
MARKERS = """Brain Vision Data Exchange Marker File, Version 1.0
[Marker Infos]
; Mk<number>=<type>,<description>,<position>
Mk1=New Segment,,1,1,0,20240305221530250000
Mk2=Comment,Tür\\1 zu,24001,500,0
Mk3=Stimulus,S  1,251,1,0
"""


def write(form="INT_16", order="MULTIPLEXED", encoding="utf-8", folder=".", length=300, **changes):
    numbers = (WAVE[:length] * 30000).astype(TYPES[form])
    entries = {"DataFile": "a.eeg", "MarkerFile": "a.vmrk", "DataFormat": "BINARY",
               "Codepage": "UTF-8" if encoding == "utf-8" else "ANSI", "DataOrientation": order,
               "NumberOfChannels": 3, "DataPoints": length, "SamplingInterval": 4000, **changes}
    lines = ["Brain Vision Data Exchange Header File Version 1.0", "[Common Infos]",
             *(f"{key}={value}" for key, value in entries.items()),
             "[Binary Infos]", "BinaryFormat=" + form, "[Channel Infos]", "Ch1=Fp1,,0.1,µV",
             "Ch2=Zä\\1b,Cz,0.5", "Ch3=EMG,,,mV", "[Coordinates]", "Ch1=1,-90,-72", "Ch2=1,0,0",
             "Ch3=1,45,90", "[Comment]", "[Channel Infos]", "Ch1=not this"]
    Path(folder, "a.vhdr").write_bytes("\r\n".join(lines).encode(encoding))
    Path(folder, "a.vmrk").write_bytes(MARKERS.encode(encoding))
    (numbers.T if order == "VECTORIZED" else numbers).tofile(Path(folder, "a.eeg"))


def table(path):
    heading, *rows = csv.reader(radioeeg("convert", path, "-").stdout.splitlines())
    return heading[1:4], np.array([row[1:4] for row in rows], float)


@pytest.mark.parametrize("form, order", [
    ("INT_16", "MULTIPLEXED"), ("INT_32", "MULTIPLEXED"), ("IEEE_FLOAT_32", "VECTORIZED")])
def test_samples_and_markers_agree_with_mne(form, order):
    write(form, order, length=len(WAVE))
    raw = mne.io.read_raw_brainvision("a.vhdr", verbose="error")
    names, found = table("a.vhdr")
    assert names == ["Fp1_uV", "Zä,b_uV", "EMG_uV"]
    assert np.abs(found - raw.get_data().T * 1e6).max() < 1e-3
    about = info("a.vhdr")
    assert about["start"] == raw.info["meas_date"].replace(tzinfo=None).isoformat()
    assert [(note["onset_s"], note["text"]) for note in about["annotations"]] == \
        [(note["onset"], note["description"]) for note in raw.annotations][1:]
    assert [note["duration_s"] for note in about["annotations"]] == [0, 2]


def test_windows_text_big_endian_samples_and_any_of_the_three_names():
    write()
    names, expected = table("a.vhdr")
    write(encoding="cp1252", UseBigEndianOrder="YES", DataOffset=2)
    Path("a.eeg").write_bytes(b"xx" + np.fromfile("a.eeg", "<i2").byteswap().tobytes())
    for name in "a.vhdr", "a.eeg", "a.vmrk":
        found = table(name)
        assert found[0] == names and (found[1] == expected).all()


def test_renamed_files_are_found_and_said_to_be():
    write(DataFile="C:\\Vision\\old.eeg", MarkerFile="A.VMRK")
    said = radioeeg("info", "a.vhdr", "--device", "p2").stderr
    assert "reading a.eeg" in said and "vmrk" not in said.lower()
    assert "--device has no effect on BrainVision" in said


@pytest.mark.parametrize("named", ["../outside.eeg", "{}/outside.eeg", "link.eeg"])
def test_a_header_cannot_reach_outside_its_folder(named):
    Path("in").mkdir()
    write(folder="in", DataFile=named.format(Path.cwd()))
    Path("in/a.eeg").rename("outside.eeg")
    Path("in/link.eeg").symlink_to("../outside.eeg")
    assert "not in its folder" in radioeeg("info", "in/a.vhdr", status=1).stderr


def test_samples_cut_short_are_read_unless_that_mixes_the_channels():
    for order, status, reason in ("MULTIPLEXED", 0, "crash"), ("VECTORIZED", 1, "told apart"):
        write(order=order)
        Path("a.eeg").write_bytes(Path("a.eeg").read_bytes()[:1200])
        assert reason in radioeeg("info", "a.vhdr", status=status).stderr


@pytest.mark.parametrize("change, reason", [
    ({"DataFormat": "ASCII"}, "DataFormat=ASCII; export"), ({"NumberOfChannels": 4}, "no Ch4"),
    ({"DataType": "FREQUENCYDOMAIN"}, "time domain"), ({"SamplingInterval": 0}, "Interval=0")])
def test_other_kinds_get_their_reason(change, reason):
    write(**change)
    assert reason in radioeeg("info", "a.vhdr", status=1).stderr
