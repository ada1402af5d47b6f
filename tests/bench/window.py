"""The window's picture at 1280x720: time for a frame, and memory over 12 simulated hours."""
import collections
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from measure import show
from programs import BUILD, sim

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    os.environ["XDG_CACHE_HOME"] = folder
    sim("--seconds", 635, "--loss", 0.001, "-o", "piece.bin")
    Path("hours.bin").write_bytes(Path("piece.bin").read_bytes() * 69)
    figures = collections.defaultdict(list)
    printed = subprocess.check_output([BUILD / "bench/frames", "hours.bin"], text=True)
    for line in printed.splitlines():
        figures[line.split()[0]].append(float(line.split()[1]))

for name in "live", "scroll", "zoom", "review-page", "review-scroll", "review-zoom":
    for share in 50, 99:
        show(f"a {name} frame, {share}th percentile",
             np.percentile(figures[name], share), "ms", under=8)
show("opening 12 h", figures["open"][0], "s")
show("resident after 1 h live", figures["memory-1"][0], "MB")
show("growth from then to 12 h", figures["memory-12"][0] - figures["memory-1"][0], "MB", under=1)
