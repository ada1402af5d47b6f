"""make flash, make fuses and the commands in the docs, with avrdude and a simulated programmer."""
import re
import shlex
import subprocess
import termios
import time
from pathlib import Path

import pytest
from board import make, packets_for, simulate
from programs import BUILD, ROOT
from stk500 import ERASE, GET_SYNC, WRITE_FUSE, Bootloader, Programmer

MANUAL = (ROOT / "docs/firmware.md").read_text()
DOCUMENTED = [shlex.split(line) for line in
              re.findall(r"^    (avrdude .*)", MANUAL.replace("\\\n", ""), re.MULTILINE)]


def program(target, programmer, *settings, **options):
    return make(target, "PROGRAMMER=stk500v1", f"PORT={programmer.port}", *settings, **options)


def image(path):
    """The bytes of an Intel HEX file. Debian 13's avr-objcopy cannot read one."""
    content = b""
    for line in Path(path).read_text().split():
        record = bytes.fromhex(line[1:])  # length, address, type, data and checksum
        if record[3] == 0:
            assert int.from_bytes(record[1:3], "big") == len(content)
            content += record[4:-1]
    assert content
    return content


def test_what_was_flashed_boots():
    with Programmer() as programmer:
        program("flash", programmer)
    assert programmer.fuses == Programmer().fuses

    # The ELF lends only its chip and its clock: the code is what the programmer received.
    Path("flash.bin").write_bytes(programmer.flash)
    subprocess.run(["avr-objcopy", "--update-section", ".text=flash.bin",
                    "build/firmware/radio.elf", "flashed.elf"], check=True)
    run = simulate("--firmware", "flashed.elf", "--seconds", 1)
    assert run.summary["flash_bytes"] == 2048
    assert len(run.codes) == 200 and run.stream == packets_for(run.codes)


class SlowToStart(Programmer):
    """As on a busy computer."""

    def answer(self, command, arguments):
        time.sleep(0.3 * (command == GET_SYNC))
        return super().answer(command, arguments)


def test_fuses_select_the_crystal_and_keep_isp():
    with SlowToStart() as programmer:
        program("fuses", programmer)
    assert programmer.fuses == {"low": 0xFD, "high": 0xDB, "extended": 0xFF}


def test_another_chip_than_was_built_for_is_left_alone():
    with Programmer() as programmer:
        assert "signature" in program("flash", programmer, "MCU=attiny4313", succeeds=False)
    assert programmer.flash == Programmer().flash


def test_a_nano_is_flashed_through_its_bootloader_which_stays():
    with Bootloader() as nano:
        make("flash", "BOARD=ad8232", f"PORT={nano.port}")
    assert nano.flash.startswith(image("build/firmware/ad8232.hex"))
    assert nano.flash[nano.START:] == Bootloader().flash[nano.START:]
    assert not {ERASE, *WRITE_FUSE} & set(nano.instructions)


def test_a_nanos_fuses_are_left_alone_and_its_port_is_not_guessed():
    with Programmer() as programmer:
        assert "bootloader" in program("fuses", programmer, "BOARD=rover", succeeds=False)
    assert programmer.fuses == Programmer().fuses
    assert "PORT=" in make("-n", "flash", "BOARD=rover", succeeds=False)


def test_an_arduino_as_isp_gets_its_baud_rate_and_no_clock_and_the_chip_is_erased():
    with Programmer() as programmer:
        make("flash", "PROGRAMMER=arduino", f"PORT={programmer.port}")
    assert programmer.flash.startswith(image("build/firmware/radio.hex"))
    assert programmer.speed == termios.B19200
    for name in "stk500v1", "avrisp", "arduino", "arduino_as_isp":
        planned = make("-n", "flash", "fuses", f"PROGRAMMER={name}", "PORT=port")
        assert planned.count(" -b 19200 ") == 2 and " -B " not in planned and " -D " not in planned
    assert "-c usbasp  -p attiny2313 -B 8" in make("-n", "flash")


def run_documented(words, programmer):
    """On the programmer's own pseudo-terminal, in a folder of images like the installed one."""
    assert words[words.index("-c") + 1] in ("stk500v1", "arduino")
    words = words.copy()
    words[words.index("-P") + 1] = programmer.port
    subprocess.run(words, cwd=BUILD / "firmware", check=True, capture_output=True)


@pytest.mark.parametrize("board", ["radio", "radio-protected", "ad8232", "analyser", "rover"])
def test_the_documented_command_flashes_each_board(board):
    words, = (words for words in DOCUMENTED if f"flash:w:{board}.hex:i" in words)
    is_radio = board.startswith("radio")
    with Programmer() if is_radio else Bootloader() as chip:
        run_documented(words, chip)
    assert chip.flash.startswith(image(BUILD / f"firmware/{board}.hex"))
    assert chip.speed == (termios.B19200 if is_radio else termios.B115200)
    assert is_radio or (chip.flash.endswith(b"BOOT" * 128) and ERASE not in chip.instructions)


def test_the_documented_fuses_are_those_of_make_fuses():
    words, = (words for words in DOCUMENTED if any("fuse" in word for word in words))
    with Programmer() as documented, Programmer() as made:
        run_documented(words, documented)
        program("fuses", made)
    assert documented.fuses == made.fuses != Programmer().fuses
