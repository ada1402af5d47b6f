"""Files, names, pipes and the console."""
import json
import os
import re
import select
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from live import write_capture
from programs import DATA, ROOT, data, info, radioeeg, sim, wait_for
from wine import PROGRAMS, STATUS_LOST, give_up_this_try

SYSTEM_DLLS = set("""advapi32 comctl32 comdlg32 crypt32 dnsapi dwmapi dwrite gdi32 hid imm32
    iphlpapi kernel32 msimg32 msvcrt ole32 opengl32 powrprof setupapi shell32 shlwapi user32 winmm
    winspool ws2_32""".split())
RELEASED = sorted(str(path.relative_to(ROOT)) for path in ROOT.glob("tests/released/*/*")
                  if path.suffixes in ([".cap"], [".edf"], [".bdf"], [".csv"]))


def files_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def assert_converts_alike(wine, source, *options):
    for folder, program in ("linux", radioeeg), ("windows", wine.radioeeg):
        os.mkdir(folder)
        for name in "a.edf", "b.bdf", "c.csv":
            program("convert", source, f"{folder}/{name}", *options)
    assert files_in("linux").keys() == files_in("windows").keys()
    assert [name for name, found in files_in("windows").items()
            if found != files_in("linux")[name]] == []


@pytest.mark.parametrize("program, subsystem", [("radioeeg", "CUI"), ("radioeeg-gui", "GUI")])
def test_a_program_needs_only_windows(program, subsystem):
    path = PROGRAMS / f"{program}.exe"
    headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", path], text=True)
    needed = {name.lower() for name in re.findall(r"DLL Name: (\w+)", headers)}
    assert "kernel32" in needed and needed <= SYSTEM_DLLS
    assert f"(Windows {subsystem})" in headers
    resources = subprocess.check_output(["wrestool", "-l", path], text=True)
    assert "type=group_icon" in resources and "--type=24" in resources
    version = subprocess.check_output(["wrestool", "-xR", "--type=version", path]).decode("utf-16")
    assert radioeeg("--version").stdout.split()[1] in version


def test_the_zip_holds_what_a_user_needs():
    archive = zipfile.ZipFile(max(PROGRAMS.glob("*.zip"), key=os.path.getmtime))
    inside = {name.partition("/")[2]: name for name in archive.namelist()}
    assert {"radioeeg.exe", "radioeeg-gui.exe", "README.txt", "firmware/radio.hex",
            "firmware/radio.elf", "manual/docs/windows.md", "manual/docs/images/window.png"} \
        <= inside.keys()
    sources = archive.read(inside["licences/SOURCES.txt"]).decode()
    listed = re.findall(r"^(\w+) [\d.]+$", sources, re.M)
    assert {"gtk", "glib", "cairo", "fftw"} <= set(listed)
    assert all(len(archive.read(inside[f"licences/{name}.txt"])) > 500 for name in listed)


@pytest.mark.parametrize("name", RELEASED)
def test_released_files_convert_as_on_linux(wine, name):
    assert_converts_alike(wine, ROOT / name)


@pytest.mark.parametrize("options", [[], ["--notch", "50", "--band", "0.5-35"]])
def test_a_lossy_capture_converts_as_on_linux(wine, options):
    sim("--seconds", 120, "--loss", 0.02, "-o", "in.cap")
    assert_converts_alike(wine, "in.cap", *options)


@pytest.mark.parametrize("name", ["edf/edfReader-edfPlusD.edf", "edf/pyedflib-test_utf8.edf",
                                  "streams/muse.csv", "streams/openbci-v6.txt",
                                  "streams/p2-olimex.bin", "streams/thinkgear-mindwave.bin"])
def test_other_peoples_files_convert_as_on_linux(wine, name):
    assert_converts_alike(wine, data(name))


def test_a_night_gets_the_same_stages(wine):
    night = data("sleep/night.edf")
    assert wine.radioeeg("sleep", night, "-o", "-").stdout.decode() == \
        radioeeg("sleep", night, "-o", "-").stdout


@pytest.mark.parametrize("profile", ROOT.glob("tests/released/*/*.profile"),
                         ids=lambda path: path.parent.name)
def test_released_profiles_open(wine, profile):
    sim("--seconds", 20, "-o", "in.cap")
    assert wine.radioeeg("eyes", "in.cap", "--profile", profile).stdout.decode() == \
        radioeeg("eyes", "in.cap", "--profile", profile).stdout


def test_faults_of_the_radio(wine):
    tool = DATA.parent / "tools/radio-faults"
    if not tool.exists():
        pytest.skip("no tools/radio-faults beside RADIOEEG_DATA")
    Path("program").write_text('#!/bin/sh\nexec wine "$PROGRAM" "$@"\n')
    os.chmod("program", 0o755)
    printed = subprocess.run([sys.executable, tool, "check", os.path.abspath("program")], text=True,
                             env=dict(wine.environment, PROGRAM=PROGRAMS / "radioeeg.exe"),
                             capture_output=True).stdout
    lost = printed.count(f": exit {STATUS_LOST}:")
    assert printed.count(": ok\n") + lost == 12, printed
    if lost:
        give_up_this_try()


def test_pipes_carry_bytes_unchanged(wine):
    sim("--seconds", 20, "-o", "in.bin")
    sent = Path("in.bin").read_bytes()
    assert b"\r" in sent and b"\x1a" in sent  # text mode would drop the one and end at the other
    assert wine.radioeeg("convert", "-", "-", input=sent).stdout.decode() == \
        radioeeg("convert", "in.bin", "-").stdout


def test_names_and_arguments_may_be_in_any_script(wine):
    os.mkdir("ночь 夜")
    source = write_capture("ночь 夜/é 🌙.cap", 600)
    wine.radioeeg("convert", source, "ночь 夜\\α.csv", "--labels", "Лоб,顎")
    assert Path("ночь 夜/α.csv").read_text().startswith("time_s,Лоб_uV,顎_uV,status\n")
    assert "ночь 夜\\α.csv: already exists" in \
        wine.radioeeg("convert", source, "ночь 夜\\α.csv", status=1).said


def test_a_path_may_be_long(wine):
    folder = Path(*["a rather long name for a folder"] * 10)
    folder.mkdir(parents=True)
    wine.radioeeg("convert", write_capture("in.cap", 600), folder / "a.edf")
    assert info(folder / "a.edf")["duration_s"] == 3


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1251"])
def test_text_in_windows_encodings(wine, encoding):
    rows = "".join(f"{k / 100:.2f},{k % 17}\r\n" for k in range(300))
    Path("in.csv").write_bytes(("time_s,Затылок_uV\r\n" + rows).encode(encoding))
    found = json.loads(wine.radioeeg("info", "in.csv", "--json").stdout)
    assert found["channels"] == info("in.csv")["channels"]
    assert found["channels"][0]["label"] == "Затылок"


@pytest.mark.parametrize("name", ["night 22:30.edf", "nul.edf", "Com1.csv", "dot./a.edf"])
def test_a_forbidden_name_is_refused(wine, name):
    assert "Windows forbids" in wine.radioeeg("convert", write_capture("in.cap", 600), name,
                                              status=1).said
    assert os.listdir() == ["in.cap"]


def test_nothing_is_overwritten_under_another_spelling(wine):
    radioeeg("convert", write_capture("in.cap", 600), "night.edf")
    before = files_in(".")
    assert "already exists" in wine.radioeeg("convert", "in.cap", "NIGHT.edf", status=1).said
    assert "is the input too" in wine.radioeeg("convert", "night.edf", "NIGHT.EDF", "--force",
                                               status=1).said
    assert files_in(".") == before
    wine.radioeeg("convert", "in.cap", "night.edf", "--force", "--duration", 1)
    assert info("night.edf")["duration_s"] == 1 and files_in(".").keys() == before.keys()


def test_a_page_has_its_text(wine):
    sim("--seconds", 60, "-o", "мозг.cap")
    wine.radioeeg("analyze", "мозг.cap", "-o", "page.pdf")
    text = subprocess.check_output(["pdftotext", "page.pdf", "-"], text=True)
    assert "мозг.cap" in text and "alpha" in text.lower()


def test_a_console_shows_unicode_and_takes_keys(wine):
    ours, theirs = os.openpty()
    shown = bytearray()

    def shows(text):
        while select.select([ours], [], [], 0)[0]:
            shown.extend(os.read(ours, 4096))
        return text.encode() in re.sub(rb"\x1b\[\?25[hl]", b"", shown)  # Wine blinks the cursor

    with wine.recorder("simulated", "-o", "ночь.edf", stdin=theirs, stdout=theirs, stderr=theirs,
                       start_new_session=True) as recorder:
        wait_for(lambda: shows("ночь.edf") and shows("rms"))
        os.write(ours, "свет\r".encode())
        wait_for(lambda: shows("свет") and "свет" in str(info("ночь.edf")["annotations"]))
        recorder.process.send_signal(signal.SIGINT)
        wait_for(lambda: shows("") and recorder.process.poll() is not None)
        recorder.wait()
    os.close(ours)
    os.close(theirs)
