"""Runs two builds on the same inputs. Fails if a file, a result or an exit status differs.

A message in other words is listed, but is no failure, since wording is not promised.
"""
import argparse
import json
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import cases, outcome


class Baseline:
    """The earlier build. What it gives cannot change, so it is kept in that build's folder."""

    def __init__(self, build: Path) -> None:
        self.build = build
        self.cache = build / "outcomes.json"
        self.outcomes: dict[str, outcome.Outcome] = (
            json.loads(self.cache.read_text()) if self.cache.exists() else {})

    def capture(self, seed: int) -> Path:
        options = cases.simulation(seed)
        path = self.build / "captures" / ("".join(options).lstrip("-") + ".cap")
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            subprocess.run([self.build / "bin" / "radioeeg-sim", *options, "-o", path],
                           check=True, capture_output=True)
        return path

    def run(self, case: cases.Case) -> outcome.Outcome:
        key = f"{case.content} {case}"
        if key not in self.outcomes:
            self.outcomes[key] = outcome.run(self.build, case)
        return self.outcomes[key]

    def save(self) -> None:
        partial = self.cache.with_suffix(".new")
        partial.write_text(json.dumps(self.outcomes))
        partial.replace(self.cache)


def judge(old: outcome.Outcome, new: outcome.Outcome) -> str:
    if int(new[outcome.STATUS]) < 0:
        return "CRASHED"
    if old == new:
        return "same"
    return "reworded" if outcome.is_only_reworded(old, new) else "CHANGED"


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools.compare", description=__doc__)
    parser.add_argument("earlier", type=Path, help="the earlier commit's build folder")
    parser.add_argument("today", type=Path, help="today's build folder")
    parser.add_argument("folders", type=Path, nargs="*", help="every file in these is an input")
    parser.add_argument("--captures", type=int, default=0, help="how many to simulate")
    options = parser.parse_intermixed_args()
    for folder in options.folders:
        if not folder.is_dir():
            parser.error(f"{folder}: is no folder")
    baseline, today = Baseline(options.earlier.resolve()), options.today.resolve()

    def run_both(case: cases.Case) -> tuple[outcome.Outcome, outcome.Outcome]:
        return baseline.run(case), outcome.run(today, case)

    files = cases.distinct_files(options.folders)
    verdicts: Counter[str] = Counter()
    successes: Counter[str] = Counter()
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        chosen = [case for content, path in files.items() for case in cases.of_file(path, content)]
        for seed, path in enumerate(pool.map(baseline.capture, range(options.captures))):
            chosen += cases.of_capture(path, seed)
        for case, (old, new) in zip(chosen, pool.map(run_both, chosen)):
            verdict = judge(old, new)
            verdicts[verdict] += 1
            command = case.arguments[0] if case.program == "radioeeg" else case.program
            successes[command] += new[outcome.STATUS] == "0"
            if verdict != "same":
                print(f"{verdict}: {case}", flush=True)
            for part, difference in outcome.differences(old, new).items():
                print(f"  {part} {difference}")
    finally:
        pool.shutdown(cancel_futures=True)
        baseline.save()
    print("Succeeded:", ", ".join(f"{name} {count}" for name, count in sorted(successes.items())))
    print(f"{len(chosen)} commands on {len(files)} files "
          f"and {options.captures} simulated captures: "
          f"{verdicts['CHANGED']} changed, {verdicts['CRASHED']} crashed, "
          f"{verdicts['reworded']} only reworded")
    return 1 if verdicts["CHANGED"] or verdicts["CRASHED"] or not any(successes.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
