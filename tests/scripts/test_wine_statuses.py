"""What the tests for Windows make of a killed Wine, with a script in Wine's place."""
import os
import re
import subprocess
import sys
from pathlib import Path

from programs import ROOT

# It ends in the ways that a file lists, one for each run.
WINE = """#!/bin/sh
echo >>"$PLAN.runs"
status=$(sed -n "$(wc -l <"$PLAN.runs")p" "$PLAN")
[ "$status" != killed ] || kill -KILL $$
exit "$status"
"""

TESTS = """
import os
from pathlib import Path

import pytest
from wine import Wine

ACTIONS = dict(run=lambda wine: wine.radioeeg("info", status=1),
               record=lambda wine: wine.recorder().wait(1),
               set=lambda wine: wine.set("key", "name", 1))


@pytest.mark.parametrize("case", os.environ["CASES"].split())
def test(case, tmp_path, monkeypatch):
    action, plan = case.split(":")
    Path(case).write_text(plan.replace(",", "\\n"))
    wine = Wine.__new__(Wine)
    wine.environment = dict(os.environ, PLAN=os.path.abspath(case))
    monkeypatch.chdir(tmp_path)
    assert os.listdir() == []
    Path("left by this try").touch()
    ACTIONS[action](wine)
"""

OUTCOMES = {
    "run:1": "PASSED", "run:0,1": "FAILED", "run:killed,killed,1": "PASSED",
    "run:killed,0": "FAILED", "run:killed,killed,killed,1": "SKIPPED",
    "record:killed,1": "PASSED", "record:killed,0": "FAILED",
    "record:killed,killed,killed,1": "SKIPPED", "set:killed,0": "PASSED", "set:killed,1": "FAILED"}


def test_a_lost_status_is_tried_again_and_never_passes():
    Path("wine").write_text(WINE)
    Path("wine").chmod(0o755)
    Path("conftest.py").write_text("from wine import pytest_runtest_protocol\n")
    Path("test_mock.py").write_text(TESTS)
    printed = subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-v", "--basetemp=tries", "test_mock.py"], text=True,
        env=dict(os.environ, PATH=f"{Path.cwd()}:{os.environ['PATH']}", CASES=" ".join(OUTCOMES),
                 PYTHONPATH=ROOT / "tests/support"), capture_output=True).stdout
    assert re.findall(r"::test\[(\S+)\] ([A-Z]+)", printed) == list(OUTCOMES.items()), printed
