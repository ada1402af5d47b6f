"""Files whose header and size disagree."""
import os
import resource
import shutil
import subprocess
from pathlib import Path

import pytest
from edf_files import notes, signal, write
from judges import edflib
from live import write_capture
from programs import command, data, info, radioeeg

HEADER, RECORD = 1024, 1040


@pytest.fixture
def whole():
    radioeeg("convert", write_capture("in.cap", 2000), "whole.edf")
    return Path("whole.edf").read_bytes()


def with_count(content, count):
    return content[:236] + count.ljust(8).encode() + content[244:]


@pytest.mark.parametrize("damage, seconds, tail", [
    (lambda file: with_count(file, "-1"), 10, 0),
    (lambda file: with_count(file, "99"), 10, 0),
    (lambda file: with_count(file, "3"), 10, 0),
    (lambda file: file[:-500], 9, RECORD - 500),
    (lambda file: file + b"x", 10, 1),
    (lambda file: with_count(file, "13") + bytes(3 * RECORD), 10, 3 * RECORD),
])
def test_reads_with_a_warning_and_mends_without_loss(whole, damage, seconds, tail):
    damaged = damage(whole)
    Path("a.edf").write_bytes(damaged)
    assert edflib("a.edf") is None
    assert f"found {len(damaged)} bytes" in radioeeg("info", "a.edf").stderr
    assert info("a.edf")["duration_s"] == seconds

    radioeeg("repair", "a.edf")
    assert len(edflib("a.edf")[0][0]) == 200 * seconds
    kept = Path("a.edf.tail").read_bytes() if tail else b""
    assert len(kept) == tail
    assert Path("a.edf").read_bytes() + kept == with_count(damaged, str(seconds))


def test_a_sound_file_and_an_older_tail_are_left_alone(whole):
    assert "needs no repair" in radioeeg("repair", "whole.edf").stderr
    assert Path("whole.edf").read_bytes() == whole
    Path("whole.edf.tail").write_text("older")
    Path("whole.edf").write_bytes(whole + b"new")
    radioeeg("repair", "whole.edf")
    assert Path("whole.edf.tail").read_text() + Path("whole.edf.tail2").read_text() == "oldernew"


@pytest.mark.parametrize("size", [100, 600, HEADER + 10])
def test_a_file_with_no_whole_record_is_refused_unchanged(whole, size):
    Path("a.edf").write_bytes(whole[:size])
    assert f"found {size}" in radioeeg("repair", "a.edf", status=1).stderr
    assert Path("a.edf").read_bytes() == whole[:size]


def test_an_old_file_is_mended_too_and_stays_whole_if_that_fails():
    old = (Path(__file__).parents[2] / "released/0.2/simulated.edf").read_bytes()
    Path("a.edf").write_bytes(old)
    full = subprocess.run(
        [*command("radioeeg"), "repair", "a.edf"], capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)))
    assert full.returncode != 0 and Path("a.edf").read_bytes() == old

    Path("a.edf").write_bytes(old[:-20] + b"torn text" + old[-11:])
    assert "damaged" in radioeeg("repair", "a.edf", status=1).stderr
    assert b"torn text" in Path("a.edf").read_bytes()

    Path("a.edf").write_bytes(old + b"x")
    radioeeg("repair", "a.edf")
    assert edflib("a.edf") and Path("a.edf.tail").read_text() == "x"


def test_an_interrupted_repair_leaves_the_old_file_and_no_other():
    old = (Path(__file__).parents[2] / "released/0.2/simulated.edf").read_bytes()
    old = old[:236] + b"30000   " + old[244:HEADER] + b"".join(
        bytes(800) + (b"+%d\x14\x14" % k).ljust(RECORD - 800, b"\0") for k in range(30000))
    Path("a.edf").write_bytes(old)
    with subprocess.Popen([*command("radioeeg"), "repair", "a.edf"]) as process:
        while process.poll() is None and not list(Path().glob(".*.part")):
            pass
        process.terminate()
    assert not list(Path().glob(".*.part"))
    if process.returncode == 0:
        pytest.skip("the repair was over before it could be interrupted")
    assert process.returncode == 1 and Path("a.edf").read_bytes() == old


@pytest.mark.skipif(os.geteuid() != 0, reason="only root may give a file away")
def test_an_old_file_keeps_its_owner_and_its_link():
    shutil.copy(Path(__file__).parents[2] / "released/0.2/simulated.edf", "a.edf")
    os.chown("a.edf", 1234, 567)
    os.chmod("a.edf", 0o640)
    os.symlink("a.edf", "link.edf")
    radioeeg("repair", "link.edf")
    found = os.stat("a.edf")
    assert (found.st_uid, found.st_gid, found.st_mode & 0o777) == (1234, 567, 0o640)
    assert edflib("a.edf") and os.path.islink("link.edf")


def test_an_old_files_logarithms_are_kept():
    power = signal("theta", unit="Filtered", low=-32767, high=32767, least=-32767, most=32767,
                   prefilter="sign*LN[sign*(uV^2    )/(0.5     )]/(0.000529)", note="lost=-1")
    write(signal(note="fill=0"), power, notes(*(f"+{k}\x14\x14" for k in range(4))),
          variant="EDF+C", recording="Startdate 02-MAR-2004 X X radioeeg")
    before = radioeeg("convert", "in.edf", "-").stdout
    assert "mended" in radioeeg("repair", "in.edf").stderr
    assert radioeeg("convert", "in.edf", "-").stdout == before and edflib("in.edf")


def test_mends_another_programs_file():
    original = data("edf/pyedflib-test_generator.bdf")
    shutil.copyfile(original, "a.bdf")
    os.truncate("a.bdf", original.stat().st_size - 7)
    radioeeg("repair", "a.bdf")
    mended, expected = edflib("a.bdf")[0][0], edflib(original)[0][0]
    assert len(mended) > 0.9 * len(expected) and mended == expected[:len(mended)]
