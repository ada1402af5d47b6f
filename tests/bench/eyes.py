"""The eyes switch as whole programs, on the people that tools/eyes sets aside, and through the
simulated board. The built-in model has since been fitted to these people too, so its figures here
are not held out: those come from `make eyes-study`. Arguments choose among the PARTS."""
import csv
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import mne
import numpy as np

from measure import show, timed
from programs import DATA, ROOT, command, radioeeg, sim

sys.path.append(str(ROOT))
from tools.eyes import judging, people  # noqa: E402


def read(path, channel):
    raw = mne.io.read_raw_edf(path, include=[channel], verbose="error")
    return raw.get_data()[0] * (1 if "mindwave" in str(path) else 1e6), raw.info["sfreq"]


def as_file(name, recording, values):
    Path(name + ".csv").write_text("\n".join([f"{recording.site}_uV",
                                              *map("{:.2f}".format, values.tolist()), ""]))
    return name + ".csv"


def through_board(name, recording, values):
    sim("--signal", as_file(name, recording, values - values[0]), "--rate", recording.rate,
        "-o", name + ".cap", "--force")
    return name + ".cap"


def switch(save, options, trial):
    """With no options, it calibrates."""
    recording = trial.recording
    rate = ["--rate", recording.rate] if save is as_file else []

    def follow(values):
        text = radioeeg("eyes", save("in", recording, values), *rate,
                        *(options or ["--profile", "p.ini"])).stdout
        return np.array([["?", "open", "closed"].index(row["state"]) - 1
                         for row in csv.DictReader(text.splitlines())])

    if options:
        return follow
    opened, closed = (save(name, recording, values) for name, values in zip("ab", trial.samples))
    result = subprocess.run(command("radioeeg", "calibrate", "--open", opened, "--closed", closed,
                                    *rate, "-o", "p.ini", "--force"),
                            capture_output=True, text=True)
    assert result.returncode == 0 or "eyes" in result.stderr, result.stderr
    return follow if result.returncode == 0 else None


PARTS = {
    "Fp1": ("Fp1", as_file, []),
    "O1": ("O1", as_file, []),
    "board": ("Fp1", through_board, []),
    "published": ("Fp1", as_file, ["--rule", "published"]),
}

RECORDINGS = [one for one in people.load(DATA / "eyes", read) if one.is_final]
if not RECORDINGS:
    print("skipped: no eyes/ under RADIOEEG_DATA")
    sys.exit()
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for part in sys.argv[1:] or PARTS:
        site, save, options = PARTS[part]
        trials = people.trials([one for one in RECORDINGS if one.site == site])
        judging.report(part, judging.judge(trials, partial(switch, save, options)))
    if not sys.argv[1:] and (DATA / "sleep/night.edf").exists():
        seconds, memory = timed(
            command("radioeeg", "eyes", DATA / "sleep/night.edf", "--rule", "population"))
        show("a night of 6.8 h", seconds, "s")
        show("resident", memory, "MB")
