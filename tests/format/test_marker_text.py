"""Markers in an old code page or in a terminal's colours, in files and from a sketch."""
import json
import wave
from pathlib import Path

import pytest
from live import Radio
from programs import info, radioeeg

GUESS = "code page is a guess"


def table(marker):
    return b"time,eeg,marker\n" + b"".join(
        b"%.2f,%d,%s\n" % (i / 100, i * 37 % 101, marker if i in (50, 250) else b"")
        for i in range(300))


def with_semicolons(marker):
    return table(marker).replace(b",", b";")


def marker_list(marker):
    return b"onset_s,duration_s,text\n0.5,0,%s\n2.5,0,%s\n" % (marker, marker)


@pytest.mark.parametrize("form", [table, with_semicolons])
@pytest.mark.parametrize("raw, text, notices", [
    ("Tür zu".encode(), "Tür zu", 0),
    ("Tür zu".encode("cp1252"), "Tür zu", 1),
    (b"\033[1;32mdoor [2]\033[0m", "door [2]", 0)])
def test_colours_are_dropped_and_a_guess_is_told_once(form, raw, text, notices):
    Path("a.csv").write_bytes(form(raw))
    result = radioeeg("info", "a.csv", "--json")
    assert [a["text"] for a in json.loads(result.stdout)["annotations"]] == [text] * 2
    assert result.stderr.count(GUESS) == notices


def test_our_own_list_of_markers_reads_back_unchanged():
    Path("a.csv").write_bytes(marker_list(b"\033[31mT\xFCr\033[0m"))
    assert radioeeg("convert", "a.csv", "-o", "b.csv").stderr.count(GUESS) == 1
    assert [a["text"] for a in info("b.csv")["annotations"]] == ["\033[31mTür\033[0m"] * 2


def test_a_wavs_markers_are_decoded_too():
    with wave.open("a.wav", "wb") as sound:
        sound.setparams((1, 2, 100, 0, "NONE", ""))
        sound.writeframes(bytes(200))
    Path("a-events.txt").write_bytes(b"\033[1;31mT\xFCr\033[0m,\t0.5\n")
    result = radioeeg("info", "a.wav", "--json")
    assert [a["text"] for a in json.loads(result.stdout)["annotations"]] == ["Tür"]
    assert result.stderr.count(GUESS) == 1


def test_a_sketchs_markers_are_decoded_too():
    def line(i):
        return b"%d,%s\n" % (i * 37 % 101, [b"\033[1;31mrest\033[0m", b"T\xFCr"][i // 100 % 2])

    with Radio(line):
        result = radioeeg("record", "port", "-o", "a.edf", "--device", "text", "--rate", 200,
                          "--columns", "signal,marker", "--duration", 2)
    assert {a["text"] for a in info("a.edf")["annotations"]} == {"rest", "Tür"}
    assert result.stderr.count(GUESS) == 1


def test_a_typed_marker_loses_its_colours():
    radioeeg("record", "simulated", "-o", "a.edf", "--duration", 1, input="\033[1;31mrest\033[0m\n")
    assert [a["text"] for a in info("a.edf")["annotations"]] == ["rest"]


def test_brainvisions_markers_are_decoded_too():
    Path("a.eeg").write_bytes(bytes(200))
    Path("a.vhdr").write_text(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\n"
        "MarkerFile=a.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels=1\n"
        "SamplingInterval=10000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=Cz,,1\n")
    Path("a.vmrk").write_bytes(b"Brain Vision Data Exchange Marker File, Version 1.0\n"
                               b"[Marker Infos]\nMk1=Comment,\033[31mT\xFCr\033[0m,5,1,0\n")
    result = radioeeg("info", "a.vhdr", "--json")
    assert json.loads(result.stdout)["annotations"][0]["text"].endswith("Tür")
    assert result.stderr.count(GUESS) == 1
