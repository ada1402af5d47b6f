"""A private D-Bus with mock services on it."""
import contextlib
import os
import subprocess

import dbus
from programs import wait_for

LOGIN = "org.freedesktop.login1"


@contextlib.contextmanager
def mock_service(environment, kind, name, path, interface, template=None):
    """Makes a SYSTEM or SESSION bus, names it in the environment, and gives the mock's object."""
    with subprocess.Popen(["dbus-daemon", "--session", "--nofork", "--print-address"],
                          stdout=subprocess.PIPE, text=True) as daemon:
        address = environment[f"DBUS_{kind}_BUS_ADDRESS"] = daemon.stdout.readline().strip()
        what = ["--template", template] if template else [name, path, interface]
        mock = subprocess.Popen(["/usr/bin/python3", "-m", "dbusmock", *what],
                                env={**os.environ, **environment}, stdout=subprocess.DEVNULL)
        bus = dbus.bus.BusConnection(address)
        try:
            wait_for(lambda: bus.name_has_owner(name))
            yield bus.get_object(name, path)
        finally:
            mock.terminate()
            daemon.terminate()


@contextlib.contextmanager
def mock_logind(environment):
    with mock_service(environment, "SYSTEM", LOGIN, "/org/freedesktop/login1", None,
                      template="logind") as manager:
        yield dbus.Interface(manager, LOGIN + ".Manager")
