"""Finding and opening ports, and the messages when that fails."""
import json
import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from live import Radio, Recorder, assert_in_place, count
from programs import command, radioeeg, rows

USB_ADAPTER = """P: /devices/usb1/1-{n}/1-{n}:1.0/ttyUSB{n}/tty/ttyUSB{n}
N: ttyUSB{n}
E: DEVNAME=/dev/ttyUSB{n}
E: SUBSYSTEM=tty
A: dev=188:{n}
L: device=../../../ttyUSB{n}

P: /devices/usb1/1-{n}
E: SUBSYSTEM=usb
A: busnum=1
A: devnum={n}
A: idVendor=0403
A: idProduct=6001
A: product=Test UART {n}

"""


def with_adapters(numbers, *arguments, script='exec "$@"'):
    """Runs radioeeg on a mock system that has these USB adapters and no other device."""
    subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", "modem_lines.so",
                    Path(__file__).with_name("modem_lines.c")], check=True)
    Path("system").write_text("".join(USB_ADAPTER.format(n=n) for n in numbers))
    setup = 'mkdir -p "$UMOCKDEV_DIR/sys/class/tty"; LD_PRELOAD="$PWD/modem_lines.so $LD_PRELOAD"; '
    return subprocess.run(
        ["umockdev-run", *(["-d", "system"] if numbers else []), "--", "sh", "-c", setup + script,
         "sh", *command("radioeeg", *arguments)],
        env=dict(os.environ, ASAN_OPTIONS="verify_asan_link_order=0:detect_leaks=0",
                 LIBSERIALPORT_DEBUG="1"),
        stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60)


def test_ports_are_listed():
    listed = json.loads(with_adapters([7, 12], "ports", "--json").stdout)["ports"]
    assert [port["name"] for port in listed] == ["/dev/ttyUSB7", "/dev/ttyUSB12"]
    assert "Test UART 7" in with_adapters([7], "ports").stdout


def test_with_no_port_named_none_or_several_is_an_error():
    none, several = with_adapters([], "record"), with_adapters([7, 8], "record")
    assert none.returncode == 1 and "no serial port found" in none.stderr
    assert several.returncode == 2 and "\n  /dev/ttyUSB7" in several.stderr


def test_the_only_adapter_is_recorded_through_libserialport():
    with Radio():
        result = with_adapters([7], "record", "-o", "a.edf", "--duration", 1,
                               script='ln -sf "$(readlink port)" "$UMOCKDEV_DIR/dev/ttyUSB7"; '
                                      'exec "$@"')
    assert result.returncode == 0, result.stderr[-2000:]
    assert "sp: sp_set_baudrate returning SP_OK" in result.stderr
    assert count(rows("a.edf"), "ok") == 200
    assert_in_place(rows("a.edf"))


@pytest.mark.parametrize("port, message", [("absent", "no such port"), (".", "is a directory"),
                                           ("file", "is a file")])
def test_what_is_no_port_gets_its_own_message(port, message):
    Path("file").touch()
    assert f"{port}: {message}" in radioeeg("record", port, status=1).stderr
    assert os.listdir() == ["file"]


def test_no_permission_names_the_group(tmp_path):
    with Radio() as radio:
        os.fchmod(radio.slave, 0)
        shutil.copy(*command("radioeeg"), tmp_path)
        tmp_path.chmod(0o755)
        result = subprocess.run(["./radioeeg", "record", os.ttyname(radio.slave)], text=True,
                                user=65534 if os.geteuid() == 0 else None, capture_output=True)
    assert result.returncode == 1 and "permission denied; join the group" in result.stderr


def test_a_port_in_use_is_refused_and_the_first_recording_unharmed():
    with Radio(), Recorder("port", "-o", "a.edf", "--duration", 2) as first:
        first.wait_to_say("recording")
        assert "port: the port is in use" in radioeeg("record", "port", status=1).stderr
        first.wait()
    assert count(rows("a.edf"), "ok") == 400


def test_bytes_that_never_frame_point_at_the_baud_rate():
    noise = random.Random(1)
    Path("a.edf").write_text("last night")
    with Radio(lambda _: noise.randbytes(6)), \
            Recorder("port", "-o", "a.edf", "--force", "--capture", "a.cap") as recorder:
        recorder.wait_to_say("bytes arrive but form no packets; check the baud rate (now 19200)")
        recorder.process.terminate()
        recorder.wait(status=1)
    assert Path("a.edf").read_text() == "last night" and Path("a.cap").stat().st_size > 1000
