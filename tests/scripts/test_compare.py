"""The comparison of two builds notices each kind of change when one is planted."""
import subprocess
import sys

import pytest
from programs import ROOT

USUAL = "echo result; echo notice >&2; echo bytes >out.csv"


def compare(folder, todays, earlier=USUAL):
    for build, script in ("earlier", earlier), ("today", todays):
        program = folder / build / "bin" / "radioeeg"
        program.parent.mkdir(parents=True, exist_ok=True)
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
    (folder / "inputs").mkdir(exist_ok=True)
    (folder / "inputs" / "one.txt").write_text("1\n")
    return subprocess.run([sys.executable, "-B", "-m", "tools.compare", folder / "earlier",
                           folder / "today", folder / "inputs"],
                          cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize("change, told", [
    ("exit 2", "exit status"),
    ("echo more", "standard output"),
    ("head -c 5000 /dev/zero >>out.csv", "out.csv"),
    ("echo more >&2", "messages"),
    ("rm out.csv", "out.csv is gone"),
    ("touch other.csv", "other.csv is new"),
])
def test_a_changed_result_fails(tmp_path, change, told):
    result = compare(tmp_path, f"{USUAL}; {change}")
    assert result.returncode == 1 and f"\n  {told}" in result.stdout, result.stderr


def test_the_same_results_pass_and_other_words_are_only_listed(tmp_path):
    result = compare(tmp_path, USUAL)
    assert result.returncode == 0 and result.stdout.endswith(" 0 crashed, 0 only reworded\n")
    result = compare(tmp_path, USUAL.replace("notice", "remark"))
    assert result.returncode == 0 and "reworded: radioeeg info" in result.stdout


def test_another_figure_in_a_message_fails(tmp_path):
    assert compare(tmp_path, "echo 3 lost >&2", "echo 2 lost >&2").returncode == 1


@pytest.mark.parametrize("script", ["exit 1", '[ "$1" = info ] || kill -KILL $$'])
def test_agreeing_in_nothing_but_refusals_or_in_a_crash_fails(tmp_path, script):
    result = compare(tmp_path, script, script)
    assert result.returncode == 1 and " 0 changed" in result.stdout
