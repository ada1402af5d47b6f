"""Speed and memory of reading our own CSV (simulated board), and a sketch's labelled lines."""
import os
import tempfile
from pathlib import Path

from measure import show, timed
from programs import command, radioeeg, sim

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    sim("--seconds", 127, "-o", "turns.bin")  # whole counter turns, so that it joins to itself
    for hours in (1, 8):
        Path("in.bin").write_bytes(Path("turns.bin").read_bytes() * round(hours * 3600 / 127))
        radioeeg("convert", "in.bin", "in.csv", "--force")
        seconds, memory = timed(command("radioeeg", "convert", "in.csv", "out.edf", "--force"))
        show(f"{hours} h from CSV to EDF", seconds, "s")
        show("resident memory", memory, "MB", under=16)
    minute = "".join(f"Fp1:{k * 37 % 101}.25,Fp2:{k * 53 % 97}.5\n" for k in range(250 * 60))
    Path("log.txt").write_text(minute * 60)
    seconds, memory = timed(command("radioeeg", "convert", "log.txt", "log.edf", "--rate", 250))
    show("1 h of labelled lines to EDF", seconds, "s")
    show("resident memory", memory, "MB", under=16)
