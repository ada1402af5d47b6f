"""CSV on a pipe and OSC, beside the file."""
import fcntl
import os
import socket
import struct
import subprocess
from pathlib import Path

import pytest
from live import UV, Radio, Recorder, count, signal
from programs import radioeeg, rows


def test_the_pipe_gets_rows_while_the_file_is_recorded():
    with Radio(), Recorder("port", "-o", "a.csv", "-o", "-", stdout=subprocess.PIPE) as recorder:
        early = [recorder.process.stdout.readline() for _ in range(5)]
        recorder.process.terminate()
        piped = b"".join(early) + recorder.process.stdout.read()
        recorder.wait()
    assert early[4].startswith(b"0.015,") and piped == Path("a.csv").read_bytes()


@pytest.mark.parametrize("listener, message", [("stalled", "too slow"), ("dead", "goes on")])
def test_a_bad_listener_costs_no_sample(listener, message):
    reading, writing = os.pipe()
    fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 4096)
    if listener == "dead":
        os.close(reading)
    with Radio(), Recorder("port", "-o", "a.edf", "-o", "-", "--duration", 3,
                           stdout=writing) as recorder:
        recorder.wait()
    assert count(rows("a.edf"), "ok") == 600 and message in recorder.said()


def test_a_lone_pipe_that_closes_ends_the_recording():
    with Radio(), Recorder("port", "-o", "-", stdout=subprocess.PIPE) as recorder:
        assert recorder.process.stdout.readline() == b"time_s,ch1_uV,ch2_uV,status\n"
        recorder.process.stdout.close()
        recorder.wait()


def test_osc_carries_samples_and_markers():
    with socket.socket(type=socket.SOCK_DGRAM) as listener, Radio():
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(20)
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        with Recorder("port", "-o", "a.edf", "--osc", address, "--duration", 2) as recorder:
            recorder.mark("go")
            messages = [listener.recv(1024) for _ in range(201)]
            listener.close()
            recorder.wait()
    marker, = [m for m in messages if m.startswith(b"/radioeeg/marker\0\0\0\0,is\0")]
    assert marker.endswith(b"go\0\0")
    samples = [struct.unpack(">iff4s", m[28:]) for m in messages
               if m.startswith(b"/radioeeg/sample\0\0\0\0,iffs\0\0\0")]
    first = (round(samples[0][1] / UV) + 16000) // 2
    assert [(k, (round(a / UV), round(b / UV)), status) for k, a, b, status in samples] == \
        [(k, signal(first + k), b"ok\0\0") for k in range(200)]
    assert count(rows("a.edf"), "ok") == 400


def test_a_malformed_osc_address_is_wrong_usage():
    with Radio():
        assert "HOST:PORT" in radioeeg("record", "port", "--osc", "9000", status=2).stderr
    assert os.listdir() == []
