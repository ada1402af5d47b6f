"""A device's own rails, which its file's range does not show, reach every command."""
import csv
import json
from pathlib import Path

import numpy as np
import pytest
from devices import capture_of, thinkgear_raw
from live import Radio, packet
from nights import night, write_edf
from programs import data, radioeeg


def seconds(path, *arguments):
    found = json.loads(radioeeg("analyze", path, "--json", *arguments).stdout)
    return found["channels"][0]["quality_seconds"]


def wave(rate, middle, amplitude, low, high):
    values = middle + amplitude * np.sin(19 * np.arange(5 * rate) / rate)
    return np.clip(values, low, high).astype(int).tolist()


def p2(index, value):
    return bytes([0xA5, 0x5A, 2, index % 256]) + 6 * value.to_bytes(2, "big") + b"\x01"


@pytest.mark.parametrize("device, rate, encode, shape", [
    ("thinkgear", 512, lambda _, value: thinkgear_raw(value), (0, 6000, -2048, 2047)),
    ("p2", 256, p2, (900, 500, 0, 1023)),
    ("text", 250, lambda _, value: b"%d\n" % value, (100, 300, 0, 1023))])
def test_a_device_clips_in_its_capture_and_in_a_copy(device, rate, encode, shape):
    path = capture_of(device, [(k / rate, encode(k, value))
                               for k, value in enumerate(wave(rate, *shape))])
    copy = json.loads(radioeeg("convert", path, "copy.edf", "--json").stdout)["file"]
    assert seconds(path) == seconds(copy) == {"railed": 5}
    assert "(clipping)" in radioeeg("trim", copy, "--channel", 1).stdout


def test_the_recorder_warns():
    values = wave(200, 0, 3000, -1000, 1000)
    with Radio(lambda k: packet(k, (2 * values[k % 1000], 2 * (k * k % 401)))):
        said = radioeeg("record", "port", "-o", "a.edf", "--duration", 3.5).stderr
    assert "ch1 is railed" in said and "ch2 is" not in said


def test_a_clipped_epoch_is_not_staged():
    values = night(["N3"] * 3)
    values[3000:6000] = np.minimum(values[3000:6000], 60)
    staged = radioeeg("sleep", write_edf(Path("in.edf"), {"C3": values}))
    stages = [row["stage"] for row in csv.DictReader(staged.stdout.splitlines())]
    assert [stage == "?" for stage in stages] == [False, True, False] and "railed" in staged.stderr


def test_real_recordings():
    assert seconds(data("streams/thinkgear-mindwave.bin"))["railed"] in range(5, 9)
    assert "railed" not in seconds(data("eyes/mumtaz/HS16-open.edf"))
