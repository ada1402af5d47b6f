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
    ("host/format/edf/read/edf_file.c", '#include "format/writer.h"', "may not include host/format/"),
    ("firmware/rover/main.c", '#include "../../host/base/status.h"', "may not include host/base/"),
    ("host/cli/main.c", "#include <unistd.h>", "<unistd.h> does not belong"),
    ("sim/meter.c", " # include <signal.h>", "<signal.h> does not belong"),
    ("host/os/port.h", "#include <termios.h>", "<termios.h> does not belong"),
    ("host/window/model.c", "#include <gtk/gtk.h>", "<gtk/gtk.h> does not belong"),
    ("host/cli/main.c", '#include "unistd.h"', "not in the project"),
    ("host/cli/main.c", '#include "os/linux/port_names.h"', "for one system only"),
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
