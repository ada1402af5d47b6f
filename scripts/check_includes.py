"""Holds every #include against the table of folders in docs/architecture.md.

A file may include its own folder, and the folders in the rows below its own. Only the system's
folder may include a system header, and only gui/ the toolkit. Within a folder, the modules (a .c
file with its header) may not include each other in a circle.
"""
import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Iterator

TREES = ["host", "firmware", "sim", "tools"]
SEARCH_PATH = ["host", "firmware", "."]  # as -I gives it to the compiler
SYSTEM_FOLDER = "host/os/"

STANDARD_C = r"(assert|complex|ctype|errno|float|inttypes|limits|locale|math|std\w+|string)\.h"
PORTABLE_LIBRARIES = r"(glib|glib/gstdio|gmodule|cairo|cairo-pdf|cairo-svg|pango/\w+|fftw3)\.h"
ONLY_IN = {
    "host/gui/": r"gtk/gtk\.h",
    "host/os/": r"gio/gio\.h",
    "sim/": r"(gelf|avr_\w+|sim_\w+)\.h",
    "firmware/": r"(avr|util)/\w+\.h",
}


def read_rows(root: Path) -> dict[str, int]:
    """Each folder of the table, and the number of its row."""
    rows = {}
    for number, line in enumerate((root / "docs/architecture.md").read_text("utf-8").splitlines()):
        if line.startswith("| `"):
            rows.update(dict.fromkeys(re.findall(r"`(\S+/)`", line.split("|")[1]), number))
    return rows


def folder_of(path: str, rows: dict[str, int]) -> str:
    """Under host/ every folder needs a row. Elsewhere a row covers the folders inside it."""
    parent = path.rpartition("/")[0] + "/"
    if path.startswith("host/") and not path.startswith(SYSTEM_FOLDER):
        return parent
    return max(filter(parent.startswith, rows), key=len, default=parent)


def judge_system_header(path: str, header: str) -> str | None:
    allowed = [STANDARD_C, PORTABLE_LIBRARIES]
    allowed += [pattern for folder, pattern in ONLY_IN.items() if path.startswith(folder)]
    is_for_one_system = path.startswith(SYSTEM_FOLDER) and path.count("/") > 2
    if is_for_one_system or any(re.fullmatch(pattern, header) for pattern in allowed):
        return None
    return f"<{header}> does not belong here; reach the system through {SYSTEM_FOLDER}"


def find_header(root: Path, path: str, header: str) -> str | None:
    places = [root / folder / header for folder in [str(Path(path).parent), *SEARCH_PATH]]
    found = next((place for place in places if place.exists()), None)
    return found.resolve().relative_to(root.resolve()).as_posix() if found else None


def judge_own_header(root: Path, path: str, header: str, rows: dict[str, int]) -> str | None:
    target = find_header(root, path, header)
    if not target:
        # Shared firmware takes config.h from whichever board it is compiled for.
        is_boards = path.startswith("firmware/common/") and header == "config.h"
        return None if is_boards else f'"{header}" is not in the project'
    ours, theirs = folder_of(path, rows), folder_of(target, rows)
    if theirs == SYSTEM_FOLDER != ours and target.count("/") > 2:
        return f'"{header}" is for one system only'
    if ours == theirs or rows.get(theirs, -1) > rows[ours]:
        return None
    return f"{ours} may not include {theirs}, which is not below it in docs/architecture.md"


def circles(includes: list[tuple[str, str]]) -> Iterator[str]:
    """Takes pairs of a file and a header that it includes."""
    uses: dict[str, list[str]] = {}
    for path, header in includes:
        if Path(path).parent == Path(header).parent and path[:-2] != header[:-2]:
            uses.setdefault(path[:-2], []).append(header[:-2])
    while True:
        try:
            TopologicalSorter(uses).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
        yield f"{circle[0]}: includes itself by way of {', '.join(circle[1:-1])}"
        uses[circle[0]] = [module for module in uses[circle[0]] if module != circle[1]]


def faults(root: Path) -> Iterator[str]:
    rows = read_rows(root)
    includes = []
    for file in sorted(file for tree in TREES for file in (root / tree).rglob("*.[ch]")):
        path = file.relative_to(root).as_posix()
        if folder_of(path, rows) not in rows:
            yield f"{path}: its folder has no row in docs/architecture.md"
            continue
        for number, line in enumerate(file.read_text("utf-8").splitlines(), 1):
            if match := re.match(r'\s*#\s*include\s*([<"])([^>"]+)', line):
                fault = (judge_system_header(path, match[2]) if match[1] == "<"
                         else judge_own_header(root, path, match[2], rows))
                if fault:
                    yield f"{path}:{number}: {fault}"
                elif match[1] == '"' and (target := find_header(root, path, match[2])):
                    includes.append((path, target))
    yield from circles(includes)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
