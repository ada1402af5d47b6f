"""Run through `make eyes-model` or `make eyes-study`."""
import argparse
import sys
from pathlib import Path

from . import bridge, model, people, study


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools.eyes", description=__doc__)
    parser.add_argument("job", choices=["fit", "study", "final"])
    parser.add_argument("data", type=Path, help="the folder of public recordings")
    parser.add_argument("output", nargs="?", type=Path, help="the C file that fit writes")
    arguments = parser.parse_args()
    if arguments.job == "fit" and not arguments.output:
        parser.error("fit needs the name of the C file")
    recordings = people.load(arguments.data, bridge.read)
    if not recordings:
        raise ValueError(f"{arguments.data}: has no recordings to fit to; give EYES_DATA=FOLDER")

    others = [one for one in recordings if not one.is_final]
    sequences = model.prepare(recordings if arguments.job == "fit" else others)
    if arguments.job == "study":
        study.cross_validate(others, sequences)
    elif arguments.job == "final":
        study.final_test([one for one in recordings if one.is_final], sequences)
    else:
        count = len({sequence.person for sequence in sequences})
        arguments.output.write_text(model.as_c(model.fit(sequences), count))
        print(f"wrote {arguments.output} from {count} people; run make to build it in")


if __name__ == "__main__":
    try:
        main()
    except (OSError, ValueError) as problem:
        sys.exit(f"tools.eyes: {problem}")
