"""The checks that lie beside the public data, and that were written without our code.

"make test-outside" runs them. "make test" has tests of our own for each kind of input in them.
"""
import subprocess
import sys

import pytest
from programs import DATA, command


def outside(name, *arguments):
    tool = DATA.parent / name
    if not tool.exists():
        pytest.skip(f"no {name} beside RADIOEEG_DATA")
    return subprocess.run([sys.executable, tool, *arguments], capture_output=True, text=True).stdout


def test_faults_of_the_radio():
    printed = outside("tools/radio-faults", "check", *command("radioeeg"))
    assert printed.count(": ok\n") == 12, printed


def test_what_sketches_and_apps_produce():
    printed = outside("cases/check", *command("radioeeg"))
    assert printed.endswith("55 passed, 0 failed\n"), printed
