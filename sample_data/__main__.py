"""Solve the samples again and store their results: `make samples`, or `make samples ARGS=town`."""

import sys

from engine.cli import app
from sample_data import samples

GENERATIONS = 5


def main() -> None:
    known = {sample.key: sample for sample in samples()}
    for key in sys.argv[1:] or known:
        if key not in known:
            sys.exit(f"There is no sample '{key}'; choose from {', '.join(known)}.")
        sample = known[key]
        arguments = ["solve", sample.folder, "--out", sample.result, "--generations", GENERATIONS]
        if status := app(list(map(str, arguments)), standalone_mode=False):
            sys.exit(status)


if __name__ == "__main__":
    main()
