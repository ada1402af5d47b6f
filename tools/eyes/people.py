"""The public recordings by person and channel, who is kept for the final test, and how all are
judged. It needs no C code, so that tests/bench/eyes.py can judge whole programs in the same way."""
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Reader = Callable[[Path, str], tuple[Array, float]]  # gives a channel's values and its rate

OPEN, CLOSED = 0, 1
CALIBRATION_S = 20
LEAST_S = 5
STRETCH_S, LEAST_STRETCH_S = 20, 10


@dataclass
class Source:
    """One public set. The last three describe its amplifier, for adding simulated lid movements."""
    patterns: tuple[str, str]  # of the files with open and with closed eyes
    name_length: int  # of the part of a file's name that names the recording, in words
    forehead: list[str]  # Fp1 first
    back: list[str]  # O1 first
    polarity: int
    high_pass_hz: float
    high_pass_order: int


SOURCES = {
    "mumtaz": Source(("mumtaz/*-open.edf", "mumtaz/*-closed.edf"), 1, ["Fp1"], ["O1"], 1, 1, 4),
    "luab": Source(("luab/*-open.edf", "luab/*-closed.edf"), 2, ["Fp1", "Fp2"], [], -1, 0, 0),
    "physionet": Source(("S*R01.edf", "S*R02.edf"), 1, ["Fp1.", "Fp2.", "Fpz.", "Af7.", "Af8."],
                        ["O1..", "Oz..", "O2.."], 1, 0.3, 1),
    "mindwave": Source(("mindwave/open.edf", "mindwave/closed.edf"), 0, ["Fp1"], [], 1, 3, 1),
}


@dataclass
class Recording:
    """One channel of one person, with the electrode left in place."""
    source: str
    person: str
    channel: str
    rate: float
    takes: list[list[Array]]  # with open and with closed eyes
    is_final: bool

    @property
    def is_forehead(self) -> bool:
        return self.channel in SOURCES[self.source].forehead

    @property
    def site(self) -> str:
        return self.channel.rstrip(".")


def recording_of(path: Path, source: Source) -> list[str]:
    return path.stem.replace("R0", "-").split("-")[:source.name_length]


def load(folder: Path, read: Reader) -> list[Recording]:
    """Every third person of each set is kept for the final test, and so is a set of one."""
    recordings = []
    for name, source in SOURCES.items():
        opened, closed = ({tuple(key): list(paths) for key, paths in groupby(
            sorted(folder.glob(pattern)), lambda path: recording_of(path, source))}
            for pattern in source.patterns)
        persons = sorted({key[:1] for key in opened})
        for key in sorted(opened.keys() & closed.keys()):
            for channel in source.forehead + source.back:
                takes = [[read(path, channel) for path in paths[key]] for paths in (opened, closed)]
                recordings.append(Recording(
                    name, " ".join([name, *key[:1]]), channel, takes[OPEN][0][1],
                    [[values for values, _ in of_state] for of_state in takes],
                    key[:1] in persons[2::3] or len(persons) == 1))
    return recordings


def cut_out(takes: list[Array], which: int, start: int, length: int,
            least: int) -> tuple[Array, list[Array]]:
    """A part of one take, and all that is left."""
    take = takes[which]
    rest = [*takes[:which], take[:start], take[start + length:], *takes[which + 1:]]
    return take[start:start + length], [part for part in rest if len(part) >= least]


@dataclass
class Trial:
    """A calibration, and other signal of the same recording."""
    recording: Recording
    samples: list[Array]
    rest: list[list[Array]]

    def stretches(self) -> Iterator[tuple[int, Array]]:
        """Open and closed by turns, each in whole seconds, for as long as both last."""
        second = round(self.recording.rate)
        parts = [[take[at:min(at + STRETCH_S * second, len(take) // second * second)]
                  for take in takes
                  for at in range(0, len(take) - LEAST_STRETCH_S * second + 1, STRETCH_S * second)]
                 for takes in self.rest]
        for pair in zip(*parts):
            yield from enumerate(pair)


def trials(recordings: list[Recording]) -> Iterator[Trial]:
    """Each calibrates on the start of the first take that nearly fills 20 s, or of the longest."""
    for recording in recordings:
        second = round(recording.rate)
        cuts = [cut_out(takes, int(np.argmax([min(len(take), 15 * second) for take in takes])), 0,
                        CALIBRATION_S * second, LEAST_S * second) for takes in recording.takes]
        if all(rest for _, rest in cuts):
            yield Trial(recording, [sample for sample, _ in cuts], [rest for _, rest in cuts])
