"""The commands that two builds are compared on."""
import hashlib
import random
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

LARGEST_INPUT = 32 << 20  # a night fits; larger fixtures are sparse files that test a limit
PAGE_EVERY = 10  # pages and nonlinear measures are slow, so one input in so many gets them
SIMULATOR_EVERY = 10  # likewise, of the captures that both simulators make
NO_INPUTS = {".npz", ".png", ".pdf", ".svg", ".md", ".py", ".so", ".o", ".elf", ".hex", ".vcd"}


@dataclass(frozen=True)
class Case:
    program: str
    arguments: tuple[str, ...]
    content: str = ""  # the input's hash, so that a changed input is never answered from the cache
    copied: Optional[Path] = None  # for a command that changes its input

    def __str__(self) -> str:
        copying = f"cp {self.copied} . && " if self.copied else ""
        return copying + " ".join((self.program, *self.arguments))


def distinct_files(folders: list[Path]) -> Iterator[tuple[Path, str]]:
    seen = set()
    for folder in folders:
        for path in sorted(folder.resolve().rglob("*")):
            if (path.is_symlink() or not path.is_file() or path.suffix in NO_INPUTS
                    or path.stat().st_size > LARGEST_INPUT):
                continue
            content = hashlib.sha256(path.read_bytes()).hexdigest()
            if content not in seen:
                seen.add(content)
                yield path, content


def of_file(path: Path, content: str) -> Iterator[Case]:
    name = str(path)
    commands = [("info", name, "--json"), ("convert", name, "out.edf", "--json"),
                ("convert", name, "out.csv"), ("sleep", name, "--json", "-o", "out.csv"),
                ("blinks", name), ("eyes", name),
                ("analyze", name, "--json", "--duration", "20")]
    if int(content, 16) % PAGE_EVERY == 0:
        commands += [("info", name), ("sleep", name, "-o", "out.png", "-o", "out.edf"),
                     ("analyze", name, "--duration", "120", "-o", "out.png", "-o", "out.csv"),
                     ("convert", name, "out.bdf", "--start", "1", "--band", "1-30"),
                     ("spell", name), ("link", name, "--json"), ("trim", name, "--noise")]
    for command in commands:
        yield Case("radioeeg", command, content)
    if path.suffix in (".edf", ".bdf"):
        yield Case("radioeeg", ("repair", path.name, "--json"), content, path)


def simulation(seed: int) -> tuple[str, ...]:
    """The simulator's options for one capture. A seed always gives the same."""
    chance = random.Random(seed)
    board = chance.choices(["radio", "radio-protected", "ad8232", "analyser"], [48, 48, 3, 1])[0]
    seconds = chance.randint(5, 30) if board.startswith("radio") else 5
    options = ["--board", board, "--seed", str(seed), "--seconds", str(seconds)]
    if not board.startswith("radio"):
        return tuple(options)
    faults = {"--radio": chance.choice(["hc-12", "sik"]),
              "--loss": f"{10 ** chance.uniform(-3, -0.5):.4f}",
              "--bit-errors": f"{10 ** chance.uniform(-6, -2.5):.7f}",
              "--outage": f"{chance.uniform(0, seconds):.2f},{10 ** chance.uniform(-1.5, 1):.3f}",
              "--random-outages": f"{chance.uniform(1, 8):.1f},{chance.uniform(0.05, 1.5):.2f}",
              "--crystal-ppm": str(chance.randint(-500, 500)),
              "--hang-at": f"{chance.uniform(1, seconds):.2f}"}
    for flag in chance.sample(sorted(faults), chance.randint(0, 4)):
        options += [flag, faults[flag]]
    return tuple(options)


def of_capture(path: Path, seed: int) -> Iterator[Case]:
    name = str(path)
    yield Case("radioeeg", ("convert", name, "out.csv", "--json"))
    yield Case("radioeeg", ("convert", name, "out.edf"))
    yield Case("radioeeg", ("link", name, "--json"))
    if seed % SIMULATOR_EVERY == 0:
        yield Case("radioeeg-sim", (*simulation(seed), "--json", "-o", "out.cap"))
