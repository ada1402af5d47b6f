"""The check of includes finds each kind of fault when it is planted in a copy of the tree."""
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from programs import ROOT


@pytest.mark.parametrize("path, line, complaint", [
    ("host/base/text.c", '#include "wire/wire.h"', "host/base/ may not include host/wire/"),
    ("host/sleep/model.c", '#include "eyes/blinks.h"', "may not include host/eyes/"),
    ("host/format/edf/read/edf_file.c", '#include "format/writer.h"',
     "may not include host/format/"),
    ("firmware/rover/main.c", '#include "../../host/base/status.h"', "may not include host/base/"),
    ("host/cli/main.c", "#include <unistd.h>", "<unistd.h> does not belong"),
    ("sim/meter.c", " # include <signal.h>", "<signal.h> does not belong"),
    ("host/os/port.h", "#include <termios.h>", "<termios.h> does not belong"),
    ("host/window/model.c", "#include <gtk/gtk.h>", "<gtk/gtk.h> does not belong"),
    ("host/cli/main.c", '#include "unistd.h"', "not in the project"),
    ("host/cli/main.c", '#include "os/windows/win32.h"', "for one system only"),
    ("host/format/new/reader.c", "", "has no row"),
])
def test_a_planted_fault_is_the_only_one(path, line, complaint):
    for tree in "host", "firmware", "sim", "docs":
        shutil.copytree(ROOT / tree, tree)
    Path(path).parent.mkdir(exist_ok=True)
    with open(path, "a") as file:
        file.write(line + "\n")
    done = subprocess.run([sys.executable, ROOT / "scripts/check_includes.py", "."],
                          capture_output=True, text=True)
    fault, = done.stderr.splitlines()
    assert done.returncode == 1 and fault.startswith(path) and complaint in fault


@pytest.mark.parametrize("last, is_circle", [("a.h", True), ("c.h", False)])
def test_a_circle_of_modules_is_refused(last, is_circle):
    Path("docs").mkdir()
    Path("docs/architecture.md").write_text("| `host/x/` | A folder. |\n")
    Path("host/x").mkdir(parents=True)
    for name, header in ("a.h", "b.h"), ("b.c", "c.h"), ("c.c", last), ("b.h", ""), ("c.h", ""):
        Path("host/x", name).write_text(f'#include "x/{header}"\n' if header else "")
    done = subprocess.run([sys.executable, ROOT / "scripts/check_includes.py", "."],
                          capture_output=True, text=True)
    complaint = "host/x/a: includes itself by way of host/x/b, host/x/c\n"
    assert (done.returncode, done.stderr) == ((1, complaint) if is_circle else (0, ""))
