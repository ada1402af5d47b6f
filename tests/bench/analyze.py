"""Band powers beside MNE, and the nonlinear measures, on a public night. Whole processes."""
import os
import sys
import tempfile
from pathlib import Path

from measure import show, timed
from programs import DATA, command

NIGHT = DATA / "sleep/night.edf"
BY_MNE = """
import sys, mne
raw = mne.io.read_raw_edf(sys.argv[1], preload=True, verbose="error")
length = int(4 * raw.info["sfreq"])
power, hz = mne.time_frequency.psd_array_welch(
    raw.get_data(), raw.info["sfreq"], n_fft=length, n_overlap=length // 2, window="hann")
for low, high in (0.5, 4), (4, 8), (8, 13), (13, 30), (30, 45):
    print(power[:, (hz >= low) & (hz < high)].sum(axis=1) * hz[1])
"""


def write_ten_times(path):
    night = NIGHT.read_bytes()
    header, records = int(night[184:192]), int(night[236:244])
    Path(path).write_bytes(night[:236] + b"%-8d" % (10 * records) + night[244:header]
                           + 10 * night[header:])


if not NIGHT.exists():
    print("skipped: no sleep/night.edf under RADIOEEG_DATA")
    sys.exit()
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    write_ten_times("ten.edf")
    ours, memory = timed(command("radioeeg", "analyze", NIGHT))
    theirs, _ = timed([sys.executable, "-c", BY_MNE, NIGHT])
    longer, more_memory = timed(command("radioeeg", "analyze", "ten.edf"))
    show("band powers", ours, "s")
    show("band powers by MNE", theirs, "s")
    show("times faster", theirs / ours, "", over=5)
    show("cost of ten times the length", longer / ours, "times", under=10)
    show("resident, one night", memory, "MB")
    show("resident, ten nights", more_memory, "MB")
    nonlinear = command("radioeeg", "analyze", "--nonlinear")
    whole, _ = timed([*nonlinear, NIGHT], runs=1)
    tenth, _ = timed([*nonlinear, NIGHT, "--duration", "2466"], runs=1)
    show("all nonlinear measures", whole, "s", under=5)
    show("cost over that of the first tenth", whole / tenth, "times", under=10)
