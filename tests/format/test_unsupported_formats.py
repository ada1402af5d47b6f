"""Formats that are not read are named, with a way to convert them."""
import gzip
import zipfile
from pathlib import Path

import mne
import numpy as np
from devices import thinkgear_raw
from programs import info, radioeeg
from scipy.io import savemat


def test_each_is_named_with_its_remedy():
    samples = np.random.default_rng(1).normal(size=(1, 200))
    raw = mne.io.RawArray(samples, mne.create_info(["Cz"], 100), verbose="error")
    raw.save("a_raw.fif", verbose="error")
    savemat("a.mat", {"x": samples})
    savemat("a.set", {"EEG": samples})
    np.save("a.npy", samples)
    samples.tofile("a.eeg")
    Path("a.xdf").write_bytes(b"XDF:\1\x3a\1\0<?xml version='1.0'?><info></info>")
    Path("a.gz").write_bytes(gzip.compress(b"1\n2\n"))
    Path("lfs.edf").write_text("version https://git-lfs.github.com/spec/v1\nsize 9\n")
    for name, inside in ("a.zip", "a.csv"), ("sheet.csv", "[Content_Types].xml"):
        with zipfile.ZipFile(name, "w") as archive:
            archive.writestr(inside, "1\n2\n" * 99)
    for name, kind, remedy in [
            ("a_raw.fif", "FIF", "MNE"), ("a.mat", "MATLAB", "CSV"), ("a.set", "EEGLAB", "EDF"),
            ("a.npy", "NumPy", "savetxt"), ("a.eeg", "BrainVision", ".vhdr"),
            ("a.xdf", "XDF", "pyxdf"), ("a.gz", "gzip", "gunzip"), ("lfs.edf", "LFS", "lfs pull"),
            ("a.zip", "zip", "unpack"), ("sheet.csv", "xlsx", "save it as CSV")]:
        said = radioeeg("info", name, status=1).stderr
        assert kind in said and remedy in said


def test_an_ending_does_not_hide_what_can_be_read():
    Path("headset.eeg").write_bytes(b"".join(thinkgear_raw(k % 99) for k in range(1024)))
    assert info("headset.eeg")["kind"] == "thinkgear bytes"
    Path("log.mat").write_text("MATLAB export\n" + "1\n5\n3\n" * 99)
    assert info("log.mat", "--rate", 100)["channels"][0]["samples"] == 297
