"""Every live command keeps the computer awake, or says once that it cannot."""
import os
import socket
import subprocess

import dbus
import pytest
from buses import mock_logind, mock_service
from live import Radio
from programs import command, info, radioeeg, wait_for

COMPLAINT = "cannot keep this computer awake"


def test_logind_is_asked_for_as_long_as_the_port_is_open():
    environment = dict(os.environ)
    with mock_logind(environment) as logind, Radio():
        for arguments in ["record"], ["trim"], ["blinks"], ["eyes"], ["spell"], ["analyze"]:
            with subprocess.Popen(command("radioeeg", *arguments, "port"), env=environment,
                                  stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                                  stderr=subprocess.PIPE, text=True) as program:
                lock, = wait_for(logind.ListInhibitors)
                program.kill()
                assert COMPLAINT not in program.stderr.read()
            assert (lock[0], lock[1], lock[3]) == ("sleep", "radioeeg", "block")
            wait_for(lambda: not logind.ListInhibitors())


@pytest.mark.parametrize("name, path, interface, signature, arguments", [
    ("org.gnome.SessionManager", "/org/gnome/SessionManager", "org.gnome.SessionManager", "susu",
     ["radioeeg", 0, "Recording EEG", 5]),
    ("org.freedesktop.PowerManagement", "/org/freedesktop/PowerManagement/Inhibit",
     "org.freedesktop.PowerManagement.Inhibit", "ss", ["radioeeg", "Recording EEG"])])
def test_the_desktop_is_asked_by_name(name, path, interface, signature, arguments):
    environment = dict(os.environ)
    with mock_service(environment, "SESSION", name, path, interface) as desktop, Radio():
        mock = dbus.Interface(desktop, "org.freedesktop.DBus.Mock")
        mock.AddMethod("", "Inhibit", signature, "u", "ret = 1")
        said = radioeeg("record", "port", "--duration", 0.3, env=environment).stderr
        assert [list(call[1]) for call in mock.GetMethodCalls("Inhibit")] == [arguments]
    assert COMPLAINT not in said


def test_a_bus_that_hangs_is_given_up_and_told_once():
    with socket.socket(socket.AF_UNIX) as deaf, Radio():
        deaf.bind("bus")
        deaf.listen()
        said = radioeeg("record", "port", "-o", "a.edf", "--duration", 1,
                        env=dict(os.environ, DBUS_SYSTEM_BUS_ADDRESS="unix:path=bus")).stderr
    assert said.count(COMPLAINT) == 1 and info("a.edf")["lost_samples"] == 0
    assert COMPLAINT not in radioeeg("info", "a.edf").stderr
