"""The commands that two builds are compared on."""
import glob
import hashlib
import random
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Optional

LARGEST_INPUT = 32 << 20  # a night fits; larger fixtures are sparse files that test a limit
RARE_COMMANDS_EACH = 2  # drawn for each input, since all of them on all would take hours
SIMULATOR_EVERY = 10  # one capture in so many is made by both simulators
NO_INPUTS = {".npz", ".png", ".pdf", ".svg", ".md", ".py", ".so", ".o", ".elf", ".hex", ".vcd"}

USUAL_COMMANDS = ["info IN --json", "convert IN out.edf --json", "convert IN out.csv",
                  "sleep IN --json -o out.csv", "blinks IN", "eyes IN"]
RARE_COMMANDS = [
    "info IN", "info IN --channel 2,1 --labels A,B --json", "info IN --channel fp1",
    "info IN --electrodes Fpz-M1 --json", "info IN --columns skip,signal --rate 250",
    "info IN --device text --rate 250", "info IN --device thinkgear", "info IN --device p2",
    "convert IN out.bdf --start 1 --band 1-30", "convert IN out.edf --anonymize --notch 50",
    "convert IN out.csv --channel 1 --calibration 2", "convert IN - --units counts --duration 2",
    "analyze IN --duration 20 --json", "analyze IN --duration 20",
    "analyze IN --duration 60 -o out.png -o out.csv", "sleep IN", "sleep IN -o out.png -o out.edf",
    "sleep IN --stages IN --json", "spell IN", "link IN --json", "trim IN", "trim IN --noise"]


@dataclass(frozen=True)
class Case:
    program: str
    arguments: tuple[str, ...]
    content: str = ""  # the input's hash, so that a changed input is never answered from the cache
    copied: Optional[Path] = None  # for a command that changes its input

    def __str__(self) -> str:
        copying = f"cp {self.copied} . && " if self.copied else ""
        return copying + " ".join((self.program, *self.arguments))


def fingerprint(path: Path) -> str:
    """Of the file's ending and content, and of its companions, such as its review or markers."""
    digest = hashlib.sha256(path.suffix.encode() + path.read_bytes())
    for companion in sorted(path.parent.glob(glob.escape(path.stem) + "[.-]*")):
        if companion != path and is_input(companion):
            digest.update(companion.suffix.encode() + companion.read_bytes())
    return digest.hexdigest()


def is_input(path: Path) -> bool:
    return (path.is_file() and not path.is_symlink() and path.suffix not in NO_INPUTS
            and path.stat().st_size <= LARGEST_INPUT)


def distinct_files(folders: list[Path]) -> dict[str, Path]:
    """By fingerprint."""
    files: dict[str, Path] = {}
    for folder in folders:
        found = [path for path in sorted(folder.resolve().rglob("*")) if path.is_file()]
        inputs = list(filter(is_input, found))
        print(f"{folder}: {len(inputs)} inputs; {len(found) - len(inputs)} other or larger files")
        for path in inputs:
            files.setdefault(fingerprint(path), path)
    return files


def of_file(path: Path, content: str) -> Iterator[Case]:
    chance = random.Random(content)
    commands = [*USUAL_COMMANDS, *chance.sample(RARE_COMMANDS, RARE_COMMANDS_EACH)]
    if path.suffix in (".bin", ".csv", ".txt", ".log"):
        commands.append("convert IN out.csv --rate 128")  # many state no rate
    stages = path.with_name(f"{path.stem}-stages.csv")
    for command in commands:
        words = [str(path) if word == "IN" else word for word in command.split()]
        if words[0] == "sleep" and stages.exists():
            words += ["--compare", str(stages)]
        yield Case("radioeeg", tuple(words), content)
    if path.suffix in (".edf", ".bdf"):
        yield Case("radioeeg", ("repair", path.name, "--json"), content, path)
    closed = path.with_name(path.name.replace("open", "closed"))
    if closed != path and closed.exists():
        yield Case("radioeeg", ("calibrate", "--open", str(path), "--closed", str(closed),
                                "-o", "out.profile"), content)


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
