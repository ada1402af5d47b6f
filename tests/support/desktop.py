"""A private X server with the window on it."""
import os
import subprocess
from pathlib import Path

import numpy as np
from programs import command, wait_for


class Desktop:
    def __init__(self, width=1024, height=600):
        self.size = width, height
        reading, writing = os.pipe()
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writing), "-screen", "0", f"{width}x{height}x24",
             "-nolisten", "tcp", "-noreset"], pass_fds=[writing], stderr=subprocess.DEVNULL)
        os.close(writing)
        with open(reading) as number:
            display = ":" + number.readline().strip()
        # GTK keeps much until exit, so leaks are not looked for. No outside bus is reachable.
        self.environment = dict(
            os.environ, DISPLAY=display, GDK_BACKEND="x11", GTK_A11Y="none", HOME=os.getcwd(),
            GSETTINGS_BACKEND="memory", G_DEBUG="fatal-criticals",
            DBUS_SESSION_BUS_ADDRESS="disabled:", DBUS_SYSTEM_BUS_ADDRESS="disabled:",
            XDG_CACHE_HOME=str(Path(".cache").resolve()), ASAN_OPTIONS="detect_leaks=0:exitcode=99")
        self.program = None

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self.environment,
                              capture_output=True, text=True).stdout.strip()

    def open(self, *arguments, under=()):
        self.program = subprocess.Popen([*under, *command("radioeeg-gui", *arguments)],
                                        env=self.environment)
        self.window = self.find("radioeeg$")
        self.xdotool("windowsize", self.window, *self.size)
        self.focus(self.window)

    def find(self, title):
        return wait_for(lambda: self.xdotool("search", "--onlyvisible", "--name", title))

    def focus(self, window):
        """There is no window manager to do it."""
        self.xdotool("windowfocus", "--sync", window)

    def wait_for_popup(self):
        """A dialog, a menu or a popover."""
        def other():
            return set(self.xdotool("search", "--onlyvisible", "--class", "radioeeg").split()) \
                - {self.window}
        return wait_for(other).pop()

    def dialog(self):
        self.focus(self.wait_for_popup())

    def keys(self, *keys):
        self.xdotool("key", "--delay", 150, *keys)

    def click(self, x, y, button=1, times=1):
        self.xdotool("mousemove", x, y, "sleep", 0.1,
                     "click", "--repeat", times, "--delay", 20, button)

    def wait_for_title(self, start):
        wait_for(lambda: self.xdotool("getwindowname", self.window).startswith(start))

    def save(self, path):
        return subprocess.check_output(["import", "-silent", "-window", "root", "-depth", "8",
                                        path], env=self.environment)

    def pixels(self):
        return np.frombuffer(self.save("rgb:-"), np.uint8).reshape(*self.size[::-1], 3).astype(int)

    def area_of(self, colour):
        """How many pixels are near this 0xRRGGBB."""
        return (abs(self.pixels() - list(colour.to_bytes(3, "big"))).max(axis=2) < 12).sum()

    def wait_for_exit(self):
        assert self.program.wait(timeout=30) == 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in filter(None, [self.program, self.server]):
            process.kill() if process is self.program else process.terminate()
            process.wait()
