"""make on a system without apt, imitated by a PATH that holds only chosen programs."""
import os
import re
import shutil
from pathlib import Path

import pytest
from board import make
from programs import ROOT

BASIC = "make sh echo uname dirname grep sed sort cat find nproc mkdir cmp".split()
TOOLS = "cc pkg-config avr-gcc avr-objcopy".split()


@pytest.fixture
def programs(monkeypatch):
    folder = Path("bin").resolve()
    folder.mkdir()
    for name in BASIC + TOOLS:
        (folder / name).symlink_to(shutil.which(name, path=os.defpath) or shutil.which(name))
    monkeypatch.setenv("PATH", str(folder))
    for name in "NO_INSTALL", "CC":
        monkeypatch.delenv(name, raising=False)
    return folder


def named(printed):
    assert not Path("build").exists()
    return re.findall(r"^  (\S.*)", printed, re.MULTILINE)


def test_only_what_is_missing_is_named_and_nothing_is_built(programs, monkeypatch):
    (programs / "avr-gcc").unlink()
    Path("fftw3.pc").write_text("Name: a\nDescription: a\nVersion: 3\n")
    Path("gtk4.pc").write_text("Name: a\nDescription: a\nVersion: 4.6\n")
    monkeypatch.setenv("PKG_CONFIG_LIBDIR", os.getcwd())
    assert named(make(succeeds=False)) == [
        "GCC and binutils for AVR", "GLib", "GTK 4.8 or later", "libelf, of elfutils",
        "libserialport", "Pango, with Cairo", "simavr"]


def test_a_missing_tool_is_not_taken_for_missing_libraries(programs):
    for name in "cc", "pkg-config":
        (programs / name).unlink()
    assert named(make(succeeds=False)) == ["a C compiler, such as GCC", "pkgconf or pkg-config"]


def test_it_goes_on_when_nothing_is_missing(programs):
    assert "no apt" not in make("all", "rerun=echo went on")
    make("firmware", "FIRMWARE=$(BUILD)/firmware/radio.hex")
    assert Path("build/firmware/radio.hex").exists()


def test_macos_is_told_that_it_is_not_supported(programs):
    (programs / "uname").unlink()
    (programs / "uname").write_text("#!/bin/sh\necho Darwin\n")
    (programs / "uname").chmod(0o755)
    assert "Darwin is not supported" in make(succeeds=False)


def test_every_package_has_an_upstream_name():
    listed = make("-s", "--eval", "list: ; @echo $(foreach name,$(filter PACKAGES_%,"
                  "$(.VARIABLES)),$($(name)))", "list").split()
    known = re.findall(r"^(\S+) +\|", (ROOT / "scripts/upstream-names").read_text(), re.MULTILINE)
    assert "libedf-dev" in listed and set(listed) <= set(known)
