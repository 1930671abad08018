"""Times the whole `lam eval` process on inline programs, against a trial of its design in Python.

The folder has `engine_trial.py` and `conformance/programs.py`. The trial's time is that of its run
and its elimination, as it reports them, or of its sweep where elimination fails. It leaves out
parsing. `cargo bench --bench programs` compares the programs with their translations.
"""

import argparse
import importlib
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import LAM, ask, heading, process, row, summary

# Below this many seconds, the trial's own figures are too coarse to divide by.
SHORTEST = 0.5


def time_trial(folder: Path, pattern: str, way: str) -> dict[str, float]:
    """The programs that it gets right, with their times."""
    command = [sys.executable, "-B", str(folder / "engine_trial.py"), LAM, "1", pattern, way]
    lines = subprocess.run(command, capture_output=True, check=True).stdout.decode().splitlines()
    right = (line for line in lines if line.endswith("right"))
    return {line.split()[0]: sum(map(float, re.findall(r"([\d.]+) s\b", line))) for line in right}


def time_lam(path: Path, text: str, through_cps: bool) -> float:
    path.write_text(text)
    if through_cps:
        path.write_text(ask("cps", "-f", path)["term"])
    return process("eval", "-c", "alg" if through_cps else "lin", "-f", path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--keep", type=Path, help="a folder to leave the programs in")
    args = parser.parse_args()
    sys.path.insert(0, str(args.folder / "conformance"))
    programs = list(importlib.import_module("programs").programs())
    times = time_trial(args.folder, "", "eliminate")
    failed = "|".join(program.name for program in programs if program.name not in times)
    times |= time_trial(args.folder, f"^({failed})$", "sweep")

    heading("Program", "lam, ms", "trial, ms", "trial / lam")
    gains = []
    with tempfile.TemporaryDirectory() as scratch:
        for name, text, _, through_cps in programs:
            ours = time_lam((args.keep or Path(scratch)) / f"{name}.lam", text, through_cps)
            if times[name] > SHORTEST:
                gains.append(times[name] / ours)
                row(name, 1000 * ours, 1000 * times[name], gains[-1])
    summary(f"trial / lam, where the trial takes over {SHORTEST} s", gains)


if __name__ == "__main__":
    main()
