"""Built from a clone, installed, and used with the clone gone."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from programs import BUILD, ROOT


def shell(*arguments, **options):
    clean = {name: value for name, value in os.environ.items()
             if not name.startswith(("MAKE", "MFLAGS", "BUILD", "CFLAGS"))}
    done = subprocess.run(arguments, capture_output=True, text=True, env=clean,
                          stdin=subprocess.DEVNULL, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def complete(prefix, *words):
    script = (f'PATH="{prefix}/bin:$PATH"; '
              f'. "{prefix}/share/bash-completion/completions/radioeeg"; '
              'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _radioeeg; echo "${COMPREPLY[@]}"')
    return shell("bash", "-c", script, "bash", *words).split()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def broken_links(folder):
    links = [(page, link) for page in folder.rglob("*.md")
             for link in re.findall(r"\]\(([^):]+)\)", page.read_text())]
    assert len(links) > 50
    broken = []
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{page.name}: {link}")
    return broken


def test_every_link_in_the_installed_docs_resolves(tmp_path):
    shell("make", "-C", ROOT, "install-docs", f"DESTDIR={tmp_path}/a b", "PREFIX=/usr")
    folder = Path("a b/usr/share/doc/radioeeg")
    assert broken_links(folder) == []
    (folder / "hardware/radio/parts.csv").unlink()
    assert "building.md: ../hardware/radio/parts.csv" in broken_links(folder)


def test_the_desktop_entry_opens_recordings_and_no_fonts(tmp_path):
    packages = tmp_path / "share/mime/packages"
    packages.mkdir(parents=True)
    shutil.copy(ROOT / "packaging/radioeeg.xml", packages)
    shell("update-mime-database", packages.parent)
    entry = (ROOT / "packaging/radioeeg.desktop").read_text()
    opened = re.search("MimeType=(.*);", entry)[1].split(";")

    def is_opened(name, content):
        Path(name).write_bytes(content)
        answer = shell("env", f"XDG_DATA_HOME={tmp_path}/share", "gio", "info", "-a",
                       "standard::content-type", name)
        return answer.split()[-1] in opened

    assert is_opened("a.edf", b"0       X X X X")
    assert is_opened("a.bdf", b"\xffBIOSEMI")
    assert is_opened("a.cap", b"# radioeeg capture 1\n")
    assert not is_opened("font.bdf", b"STARTFONT 2.1\n")


def test_the_demo_of_a_night_ends_in_a_page_that_says_it_is_synthetic():
    shell(ROOT / "scripts/demo-night", BUILD / "bin", "--seconds", "95")
    page, = Path().glob("synthetic-night-*.pdf")
    assert "subject Synthetic" in shell("pdftotext", page, "-")


def test_demo_install_and_package_from_a_clone(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    shell("git", "clone", "-q", ROOT.as_uri(), "clone")
    quick = ["make", "-C", "clone", "CFLAGS=-O0"]
    assert "The recording is demo-" in shell(*quick, "demo")
    demo, = Path("clone").glob("demo-*.edf")
    shutil.move(demo, "demo.edf")
    shell(*quick, "install", f"DESTDIR={tmp_path}/a b", "PREFIX=/opt/eeg")
    manual = Path("a b/opt/eeg/share/man/man1/radioeeg-record.1").read_text()
    assert "\nradioeeg-record \\- Record" in manual and ".nf\n\\&radioeeg record\n" in manual
    shell(*quick, "install", f"PREFIX={tmp_path}/undone")
    shell(*quick, "uninstall", f"PREFIX={tmp_path}/undone")
    assert not [path for path in Path("undone").rglob("*") if not path.is_dir()]
    shell(*quick, "deb")
    package, = Path("clone/build").glob("radioeeg_*.deb")
    assert "libserialport" in shell("dpkg-deb", "--field", package, "Depends")
    shell("dpkg-deb", "--extract", package, "unpacked")
    shutil.rmtree("clone")

    for prefix in tmp_path / "a b/opt/eeg", tmp_path / "unpacked/usr":
        shell(prefix / "bin/radioeeg-sim", "--seconds", "2", "-o", "a.cap", "--force")
        assert "400 samples, none lost" in shell(prefix / "bin/radioeeg", "info", "a.cap")
        assert "2000 samples, none lost" in shell(prefix / "bin/radioeeg", "info", "demo.edf")
        assert list(prefix.glob("share/man/man1/radioeeg-record.1*"))
        assert (prefix / "share/radioeeg/firmware/radio.hex").exists()
        assert broken_links(prefix / "share/doc/radioeeg") == []
        assert complete(prefix, "radioeeg", "rec") == ["record"]
        assert complete(prefix, "radioeeg", "record", "--du") == ["--duration"]
        assert complete(prefix, "radioeeg-sim", "--pt") == ["--pty"]
