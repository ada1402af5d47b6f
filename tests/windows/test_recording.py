"""Recording from a COM port, and every way in which that ends."""
import json
import os
import re
import signal
import socket
import struct
import time
from pathlib import Path

import pytest
from judges import edflib
from live import assert_in_place, count
from programs import info, radioeeg, rows, wait_for


def wait_for_seconds(path, seconds):
    wait_for(lambda: Path(path).exists() and info(path)["duration_s"] >= seconds)


def header_without_annotation_room(path):
    header = Path(path).read_bytes()[:1024]
    return re.sub(rb",c\d+(\S*) *", rb"\1", header[:920]) + header[928:]


def test_a_recording_equals_what_linux_makes_of_its_capture(wine):
    with wine.radio(), wine.recorder("com12", "-o", "a.edf", "-o", "a.csv", "--capture", "a.cap") \
            as recorder:
        wait_for_seconds("a.edf", 1)
        recorder.mark("лампа")
        wait_for_seconds("a.edf", 5)
        recorder.process.send_signal(signal.SIGINT)
        recorder.wait()
    assert count(rows("a.edf"), "lost") == 0 and "ALARM" not in recorder.said()
    assert_in_place(rows("a.edf"))
    assert [note["text"] for note in info("a.edf")["annotations"]] == ["лампа"]
    radioeeg("convert", "a.edf", "copy.edf")  # a live file keeps more room for annotations
    for recorded, replayed in ("copy.edf", "b.edf"), ("a.csv", "b.csv"):
        radioeeg("convert", "a.cap", replayed)
        assert Path(recorded).read_bytes() == Path(replayed).read_bytes()
    assert header_without_annotation_room("a.edf") == header_without_annotation_room("b.edf")


def test_a_port_is_listed_and_opened_by_its_friendly_name(wine, adapter):
    assert json.loads(wine.radioeeg("ports", "--json").stdout)["ports"] == \
        [{"name": "COM12", "description": "USB-SERIAL CH340 (COM12)"}]
    with wine.radio():
        wine.radioeeg("record", "usb-serial ch340", "-o", "named.edf", "--duration", 1)
        wine.radioeeg("record", "-o", "found.edf", "--duration", 1)
    assert count(rows("named.edf"), "ok") == count(rows("found.edf"), "ok") == 200


def test_an_absent_port_is_named(wine):
    assert not wine.links()
    assert "COM14: no such port" in wine.radioeeg("record", "COM14", status=1).said


def test_a_growing_file_can_be_read_and_not_harmed_and_outlasts_a_kill(wine):
    with wine.radio() as radio, wine.recorder("COM12", "-o", "a.edf") as recorder:
        wait_for_seconds("a.edf", 2)
        assert json.loads(wine.radioeeg("info", "a.edf", "--json").stdout)["duration_s"] >= 2
        for command in ["repair", "a.edf"], ["record", "simulated", "-o", "a.edf", "--force"]:
            assert "still being recorded" in wine.radioeeg(*command, status=1).said
        sent = radio.index()
        recorder.process.kill()
        recorder.process.wait()
    found = rows("a.edf")
    assert_in_place(found)
    assert (int(found[-1]["ch1"]) + 16000) // 2 >= sent - 400 and edflib("a.edf")


def switches_of(process):
    """How often its threads have been given the processor or have lost it."""
    lines = [line for task in Path(f"/proc/{process.pid}/task").iterdir()
             for line in (task / "status").read_text().splitlines()]
    return sum(int(line.split()[1]) for line in lines if "ctxt_switches" in line)


def test_an_adapter_is_awaited_calmly_and_may_return_under_another_number(wine, adapter):
    with wine.radio() as radio, wine.recorder("COM12", "-o", "a.edf") as recorder:
        wait_for_seconds("a.edf", 2)
        radio.unplug()
        recorder.wait_to_say("UNPLUGGED")
        before = switches_of(recorder.process)
        time.sleep(2)
        assert switches_of(recorder.process) - before < 3000
        wine.remove_ports()
        radio.link = wine.link_of("COM23")
        radio.plug_in()
        wine.list_adapter("COM23")
        wait_for(lambda: rows("a.edf")[-1]["status"] == "ok")
        recorder.process.send_signal(signal.SIGINT)
        recorder.wait()
    assert_in_place(rows("a.edf"))
    assert count(rows("a.edf"), "lost") > 400


@pytest.mark.parametrize("way", ["ctrl-c", "console", "shutdown", "taskkill"])
def test_it_ends_cleanly(wine, way):
    with wine.radio(), wine.recorder("COM12", "-o", "a.edf", "--capture", "a.cap") as recorder:
        wait_for_seconds("a.edf", 1)
        if way == "ctrl-c":
            recorder.process.send_signal(signal.SIGINT)
        else:
            wine.run("tests/os/windows/end_program.exe", "radioeeg.exe", way)
        recorder.wait()
    assert "# stop: " in Path("a.cap").read_text() and rows("a.edf") == rows("a.cap")


def test_names_from_a_pattern_are_allowed_and_settings_lie_in_the_usual_folder(wine):
    settings = wine.user / "AppData/Local/radioeeg/settings.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text("[record]\r\nfolder=nights\\new\r\npattern={subject}.%H:%M?\r\n")
    wine.radioeeg("record", "simulated", "--subject", "aux", "--duration", 1)
    made, = os.listdir("nights/new")
    assert made[:5] + made[7] + made[10:] == "_aux.--.edf"


def test_osc_is_sent(wine):
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(30)
        with wine.recorder("simulated", "-o", "a.edf", "--duration", 1, "--osc",
                           f"127.0.0.1:{listener.getsockname()[1]}") as recorder:
            message = listener.recv(1024)
            listener.close()  # Windows reports the refusals that follow, and they must do no harm
            recorder.wait()
    assert message[:28] == b"/radioeeg/sample\0\0\0\0,iffs\0\0\0"
    first = next(iter(rows("a.edf")))
    assert struct.unpack(">if", message[28:36]) == (0, int(first["ch1"]) * 3000 / 32768)
