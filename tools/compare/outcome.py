"""Running one case, and telling how two runs of it differ."""
import hashlib
import os
import re
import shutil
import subprocess
import tempfile
from itertools import zip_longest
from pathlib import Path
from typing import Optional

from .cases import Case

Outcome = dict[str, str]  # by part: the status, each stream, each file

STATUS, MESSAGES = "exit status", "messages"
LONGEST_KEPT = 4000  # longer output is kept as its hash
TIMEOUT_S = 300

# These depend on the machine's load.
PROGRESS = re.compile(rb"^radioeeg(-sim)?: \d+ %\n", re.MULTILINE)
SPEED = re.compile(rb'"times_real_time": [^,}]*')


def kept(output: bytes) -> str:
    if len(output) <= LONGEST_KEPT and b"\0" not in output:
        return output.decode(errors="backslashreplace")
    return f"{len(output)} bytes with hash {hashlib.sha256(output).hexdigest()}"


def run(build: Path, case: Case) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        if case.copied:
            shutil.copyfile(case.copied, Path(folder, case.copied.name))
        no_settings = dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"], "/nonexistent")
        result = subprocess.run([build / "bin" / case.program, *case.arguments], cwd=folder,
                                env=os.environ | no_settings, stdin=subprocess.DEVNULL,
                                capture_output=True, timeout=TIMEOUT_S)
        files = {path.name: kept(path.read_bytes()) for path in Path(folder).iterdir()}
    return {STATUS: str(result.returncode), "standard output": kept(SPEED.sub(b"", result.stdout)),
            MESSAGES: PROGRESS.sub(b"", result.stderr).decode(errors="backslashreplace"), **files}


def first_difference(old: Optional[str], new: Optional[str]) -> str:
    if old is None or new is None:
        return "is new" if old is None else "is gone"
    lines = zip_longest(old.splitlines(True), new.splitlines(True), fillvalue="")
    return next(f"\n    was {one!r}\n    is  {other!r}" for one, other in lines if one != other)


def differences(old: Outcome, new: Outcome) -> dict[str, str]:
    return {part: first_difference(old.get(part), new.get(part))
            for part in sorted(old.keys() | new.keys()) if old.get(part) != new.get(part)}


def is_only_reworded(old: Outcome, new: Outcome) -> bool:
    """Messages may change their words, but none may come, go or change a figure."""
    def figures(outcome: Outcome) -> list[list[str]]:
        return [re.findall(r"\d+", line) for line in outcome[MESSAGES].splitlines()]

    return list(differences(old, new)) == [MESSAGES] and figures(old) == figures(new)
