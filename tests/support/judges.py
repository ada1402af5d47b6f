"""Other people's EDF readers."""
import array
import functools
import os
import subprocess
import warnings

import pytest
from programs import BUILD

# Debian 13's, and the one in today's EDFbrowser. It refuses files that earlier ones accept.
CURRENT_EDFLIB = 127


def mne_raw(path):
    import mne
    read = mne.io.read_raw_bdf if str(path).endswith(".bdf") else mne.io.read_raw_edf
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return read(path, preload=True, stim_channel=None, verbose="error")


def mne_annotations(annotations):
    return [(note["onset"], note["duration"], note["description"]) for note in annotations]


@functools.cache
def edflib_judges():
    """The builds of tests/edflib/judge.c, by the version of their EDFlib."""
    programs = [BUILD / "edflib/system"]
    if (BUILD / "edflib/fetched").exists():
        programs.append(BUILD / "edflib/fetched")
    return {int(subprocess.check_output([program])): program for program in programs}


def need_current_edflib():
    if max(edflib_judges()) < CURRENT_EDFLIB:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("EDFlib 1.27 could not be fetched, so only an older one judges the files")


def ask_judge(program, path):
    """The items that it prints, as a list of values for each name."""
    printed, items, at = subprocess.check_output([program, path]), {}, 0
    while at < len(printed):
        start = printed.index(b"\n", at) + 1
        name, size = printed[at:start].decode().split()
        at = start + int(size)
        items.setdefault(name, []).append(printed[start:at])
    return items


def edflib_refusals(path):
    """The versions that refuse the file, such as [127]."""
    return [version for version, program in edflib_judges().items()
            if "refused" in ask_judge(program, path)]


def agreed_reading(path):
    """What every version reads, or None if any of them refuses the file."""
    readings = []
    for version, program in edflib_judges().items():
        readings.append(ask_judge(program, path))
        if "refused" in readings[-1]:
            print(f"EDFlib {version / 100} refuses {path}: error {int(*readings[-1]['refused'])}")
            return None
    differing = {name for one in readings for name in one
                 if any(other.get(name) != one[name] for other in readings)}
    assert not differing, f"the versions of EDFlib read {path} differently: {differing}"
    return readings[0]


def edflib_header(path):
    """The start, the subfields, and each signal's label and transducer, as EDFlib reads them."""
    items = agreed_reading(path)
    assert items, f"EDFlib refuses {path}"
    header = {f"{name}s": [text.decode().rstrip() for text in items.pop(name, [])]
              for name in ("label", "transducer")}
    return header | {name: texts[0].decode() for name, texts in items.items()
                     if name not in ("values", "onset", "duration", "text")}


def edflib(path):
    """(signals, annotations) as every EDFlib reads them, or None if one refuses the file."""
    if not (items := agreed_reading(path)):
        return None
    notes = zip(*(items.get(name, []) for name in ("onset", "duration", "text")))
    return ([array.array("d", values).tolist() for values in items.get("values", [])],
            [(int(onset) / 1e7, float(duration or 0), text.decode())
             for onset, duration, text in notes])
