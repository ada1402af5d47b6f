"""A file that is being recorded is only appended to."""
import json
import os
import subprocess
import time
from pathlib import Path

from judges import edflib
from live import Radio, Recorder, assert_in_place, count, packet
from programs import info, radioeeg, rows, wait_for

HEADER_BLOCK = 256


def grows_by(path, size):
    before = os.path.getsize(path)
    wait_for(lambda: os.path.getsize(path) >= before + size)


def test_a_renamed_file_goes_on_through_dense_gaps_and_harms_no_other():
    texts = ["long " * 300 + "text", *(f"burst {k}" for k in range(80))]
    with Radio(lambda k: b"" if k > 250 and k % 11 == 0 else packet(k)), \
            Recorder("port", "-o", "a.edf", "--capture", "a.cap") as recorder:
        wait_for(Path("a.edf").exists)
        os.rename("a.edf", "moved.edf")
        Path("a.edf").write_text("another night")
        for text in texts:
            recorder.mark(text)
        grows_by("moved.edf", 2000)
        early = Path("moved.edf").read_bytes()
        recorder.stop()
    assert Path("a.edf").read_text() == "another night"
    assert Path("moved.edf").read_bytes()[HEADER_BLOCK:len(early)] == early[HEADER_BLOCK:]

    found = rows("moved.edf")
    assert found == rows("a.cap") and count(found, "lost") > 25
    assert_in_place(found)
    assert [note["text"] for note in info("moved.edf")["annotations"]
            if note["text"] != "BAD_ACQ_SKIP"] == texts
    covered = {k for onset, duration, text in edflib("moved.edf")[1] if text == "BAD_ACQ_SKIP"
               for k in range(round(200 * onset), round(200 * (onset + duration)))}
    assert covered >= {k for k, row in enumerate(found[:-1]) if row["status"] != "ok"}
    radioeeg("convert", "moved.edf", "copy.edf")
    assert set(texts[1:]) < {text for *_, text in edflib("copy.edf")[1]}


def test_an_outage_is_one_annotation():
    with Radio() as radio, Recorder("port", "-o", "a.edf") as recorder:
        wait_for(Path("a.edf").exists)
        radio.silent = True
        time.sleep(2.2)
        radio.silent = False
        grows_by("a.edf", 3000)
        recorder.process.kill()
    (_, duration, text), = edflib("a.edf")[1]
    assert text == "BAD_ACQ_SKIP" and duration > 2


def test_a_file_that_lacks_late_samples_is_not_called_complete():
    held = []
    with Radio() as radio, Recorder("port", "-o", "a.edf", "--capture", "a.cap", "--json",
                                    stdout=subprocess.PIPE) as recorder:
        wait_for(Path("a.edf").exists)
        radio.make_packet = lambda k: held.append(packet(k)) or b""
        recorder.wait_to_say("no signal")
        recorder.mark("in a stall")
        wait_for(lambda: b"in a stall" in Path("a.edf").read_bytes())
        with radio.lock:
            os.write(radio.master, b"".join(held))
            radio.make_packet = packet
        recorder.wait_to_say("is back")
        recorder.stop()
    outputs = {each["file"]: each for each in json.load(recorder.process.stdout)["outputs"]}
    assert outputs["a.cap"]["complete"] and not outputs["a.edf"]["complete"]
    late = count(rows("a.cap"), "ok") - count(rows("a.edf"), "ok")
    assert f": {late} samples came after" in outputs["a.edf"]["error"]
