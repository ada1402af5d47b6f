"""A real night through the simulated board and a lossy link, beside the same night from its file.

The simulation takes minutes. RADIOEEG_NIGHT_CAPTURE may name a file that keeps it between runs.
"""
import json
import os
import subprocess
import tempfile
from pathlib import Path

from measure import show
from nights import rescaled
from programs import DATA, command, radioeeg

MICROVOLTS_A_UNIT = 125  # the file states no unit


def minutes(report):
    seconds = {"sleep time": report["sleep_s"], "sleep latency": report["sleep_latency_s"],
               "wake after onset": report["wake_after_onset_s"]}
    for stage in "N3", "R":
        seconds[f"{stage} latency"] = report["stage_latency_s"][stage]
        seconds[f"time in {stage}"] = report["stage_s"][stage]
    return {name: float("nan" if value is None else value) / 60 for name, value in seconds.items()}


def main(folder):
    if not (DATA / "sleep" / "night.edf").exists():
        print("skipped: no sleep/night.edf under RADIOEEG_DATA")
        return
    path = rescaled(DATA / "sleep" / "night.edf", folder / "night.edf", MICROVOLTS_A_UNIT, "uV")
    capture = Path(os.environ.get("RADIOEEG_NIGHT_CAPTURE", folder / "night.cap"))
    if not capture.exists():
        subprocess.run(command("radioeeg-sim", "--signal", path, "--loss", 0.01, "-o", capture),
                       check=True, capture_output=True)
    stages = folder / "stages.csv"
    direct = json.loads(radioeeg("sleep", path, "--json", "-o", stages).stdout)
    by_radio = json.loads(radioeeg("sleep", capture, "--json", "--compare", stages).stdout)
    show("stages that equal the file's", 100 * by_radio["comparison"]["accuracy"], "%", over=95)
    for (name, before), after in zip(minutes(direct).items(), minutes(by_radio).values()):
        show(f"change in {name}, from {before:.1f} min", abs(after - before), "min", under=10)


with tempfile.TemporaryDirectory() as temporary:
    main(Path(temporary))
