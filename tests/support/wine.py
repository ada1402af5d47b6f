"""A Wine of our own, whose only COM ports are pseudo-terminals that the tests made."""
import contextlib
import os
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol
from live import Radio, Recorder
from programs import BUILD

PROGRAMS = BUILD / "windows"
PORT_LIST = r"HKLM\HARDWARE\DEVICEMAP\SERIALCOMM"
PORT_CLASS = "{4d36e978-e325-11ce-bfc1-08002be10318}"
DEVICES = r"HKLM\System\CurrentControlSet\Enum\USB\VID_1A86&PID_7523"

# Wine kills a process that is still there a quarter of a second after its program has ended, which
# happens now and then on a busy computer. Nobody can then tell what its exit status was.
STATUS_LOST = -signal.SIGKILL
TRIES = 3
WHY_SKIPPED = f"Wine lost an exit status in each of {TRIES} tries"


def give_up_this_try():
    pytest.skip(WHY_SKIPPED)


def expect_status(found, expected, said=""):
    if found == STATUS_LOST:
        give_up_this_try()
    assert found == expected, said


def pytest_runtest_protocol(item, nextitem):
    """Runs a test again, whole and in a new folder, since its program may have changed files."""
    item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
    for _ in range(TRIES):
        reports = runtestprotocol(item, log=False, nextitem=nextitem)
        is_lost = any(one.skipped and WHY_SKIPPED in str(one.longrepr) for one in reports)
        if not is_lost or any(one.failed for one in reports):
            break
    for report in reports:
        item.ihook.pytest_runtest_logreport(report=report)
    item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)
    return True


class WineRecorder(Recorder):
    def wait(self, status=0):
        expect_status(self.process.wait(timeout=60), status, self.said())


class Wine:
    def __init__(self, display):
        self.prefix = (PROGRAMS / "wine").resolve()
        self.user = self.prefix / "drive_c/users/wearer"
        self.prefix.mkdir(exist_ok=True)
        self.environment = dict(
            PATH=os.environ["PATH"], LANG="C.UTF-8", HOME=str(self.prefix), USER="wearer",
            DISPLAY=display, WINEPREFIX=str(self.prefix), WINEDEBUG="-all",
            WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=")
        # Wine links COM1 and the rest to the computer's real ports whenever it starts afresh, so
        # one program is kept running.
        self.keeper = subprocess.Popen(["wine", "cmd"], env=self.environment, stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert self.keeper.stdout.read(1)  # its greeting
        self.set(r"HKCU\Software\Wine\WineDbg", "ShowCrashDialog", 0)
        self.set(r"HKCU\Control Panel\Desktop", "LogPixels", 96)
        self.remove_ports()

    def close(self):
        subprocess.run(["wineserver", "-k"], env=self.environment)
        self.keeper.wait()

    def command(self, program, *arguments):
        return ["wine", str(PROGRAMS / program), *map(str, arguments)]

    def call(self, *arguments):
        return subprocess.run(["wine", *arguments], env=self.environment, stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=60)

    def run(self, program, *arguments, status=0, **options):
        options = options if "input" in options else {"stdin": subprocess.DEVNULL, **options}
        # Wine's own services inherit standard error, and would hold a pipe open.
        with tempfile.TemporaryFile() as said:
            result = subprocess.run(self.command(program, *arguments), env=self.environment,
                                    stdout=subprocess.PIPE, stderr=said, timeout=60, **options)
            said.seek(0)
            result.said = said.read().decode()
        expect_status(result.returncode, status,
                      result.stdout.decode(errors="replace") + result.said)
        return result

    def radioeeg(self, *arguments, **options):
        return self.run("radioeeg.exe", *arguments, **options)

    def set(self, key, name, value, kind="REG_SZ"):
        kind = "REG_DWORD" if isinstance(value, int) else kind
        # Tried here, as the whole session's Wine is set up with it and that is done only once.
        for _ in range(TRIES):
            done = self.call("reg", "add", key, "/v", name, "/t", kind, "/d", str(value), "/f")
            if done.returncode != STATUS_LOST:
                break
        expect_status(done.returncode, 0)

    def links(self):
        return list((self.prefix / "dosdevices").glob("com*"))

    def remove_ports(self):
        self.call("reg", "delete", PORT_LIST, "/va", "/f")
        self.call("reg", "delete", DEVICES, "/f")
        for link in self.links():
            link.unlink()

    def list_adapter(self, port):
        """Enters a port as the driver of a CH340 would."""
        device = rf"{DEVICES}\{port}"
        self.set(PORT_LIST, rf"\Device\Serial{port[3:]}", port)
        self.set(device, "ClassGUID", PORT_CLASS)
        self.set(device, "FriendlyName", f"USB-SERIAL CH340 ({port})")
        self.set(device, "HardwareID", r"USB\VID_1A86&PID_7523", "REG_MULTI_SZ")
        self.set(device + r"\Device Parameters", "PortName", port)

    def link_of(self, port):
        return self.prefix / "dosdevices" / port.lower()

    @contextlib.contextmanager
    def radio(self, port="COM12", **options):
        assert self.keeper.poll() is None and not self.links()
        with Radio(link=self.link_of(port), **options) as radio:
            assert [Path(os.readlink(link)) for link in self.links()] == \
                [Path(os.ttyname(radio.slave))]
            yield radio

    def recorder(self, *arguments, **options):
        return WineRecorder(*arguments, program=self.command("radioeeg.exe"), env=self.environment,
                            **options)
