"""Misplaced samples, gaps and rates of simulated senders; see docs/timing-tests.md."""
import os
import subprocess
import sys

from programs import BUILD

SEEDS = 10
FIRST_SEED = {"open": 1, "kept-back": 1_000_000}  # the test has seed 0

chosen = os.environ.get("SENDER_SEEDS", "open")
if chosen not in FIRST_SEED:
    sys.exit(f"SENDER_SEEDS is '{chosen}'; choose {' or '.join(FIRST_SEED)}")
print(f"Simulated senders, {SEEDS} {chosen} seeds. From 'misplaced' on, 0 is right.",
      flush=True)
subprocess.run([str(BUILD / "bench" / "senders"), str(FIRST_SEED[chosen]), str(SEEDS)], check=True)
