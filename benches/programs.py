"""Times inline programs: against a trial of the evaluator in Python, and after CPS.

The folder has `engine_trial.py` and `conformance/programs.py`. The trial's time is its run and the
quicker of its two ways to multiply, as it reports them. lam's is the whole `lam eval` process.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import LAM, heading, in_process, process, row, summary

# Below this many seconds, the trial's own figures are too coarse to divide by.
SHORTEST = 0.5


def output(*command: str | Path) -> str:
    run = subprocess.run([sys.executable, "-B", *command], capture_output=True, check=True)
    return run.stdout.decode()


def time_trial(folder: Path, name: str) -> float:
    """Its second way is tried only if the first is slow, or fails."""
    times: list[float] = []
    for way in ["eliminate", "sweep"]:
        line = output(folder / "engine_trial.py", LAM, "1", f"^{name}$", way)
        if line.strip().endswith("right"):
            times.append(sum(map(float, re.findall(r"([\d.]+) s\b", line))))
        if times and min(times) <= SHORTEST:
            break
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    generator = folder / "conformance" / "programs.py"
    names = [name for name in output(generator).split() if not name.endswith("-cps")]
    gains, slowdowns = [], []
    heading("Program", "lam, ms", "trial, ms", "trial / lam", "after CPS / source")
    with tempfile.TemporaryDirectory() as scratch:
        for name in names:
            path = Path(scratch) / "program.lam"
            path.write_text(output(generator, name))
            ours, theirs = process("eval", "-f", path), time_trial(folder, name)
            _, source, translated = in_process(path)
            gains += [theirs / ours] if theirs > SHORTEST else []
            slowdowns.append(translated / source)
            row(name, 1000 * ours, 1000 * theirs, theirs / ours, translated / source)
    summary(f"trial / lam, where the trial takes over {SHORTEST} s", gains)
    summary("after CPS / source", slowdowns)


if __name__ == "__main__":
    main()
