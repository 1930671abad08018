"""What the comparisons share: timing, the lam binary, and Markdown tables."""

import json
import math
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LAM = os.environ.get("LAM", str(ROOT / "target" / "release" / "lam"))


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def best(trial: Callable[[], float]) -> float:
    """The least of up to 15 trials: fewer once they have taken two seconds."""
    times = [trial()]
    while len(times) < 15 and sum(times) < 2:
        times.append(trial())
    return min(times)


def least(action: Callable[[], object]) -> float:
    return best(lambda: seconds(action))


def ask(*arguments: str | Path) -> Any:
    """What `lam ARGUMENTS --json` answers."""
    command = [LAM, *map(str, arguments), "--json"]
    answer = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    if "error" in answer:
        raise SystemExit(f"{' '.join(command)}: {answer['error']['message']}")
    return answer


def process(*arguments: str | Path) -> float:
    """The time of the whole process, from start to exit."""
    command = [LAM, *map(str, arguments), "--json"]
    return least(lambda: subprocess.run(command, capture_output=True, check=True))


def peak_bytes(*arguments: str | Path) -> int:
    command = ["/usr/bin/time", "-f", "%M", LAM, *map(str, arguments)]
    return 1024 * int(subprocess.run(command, capture_output=True, check=True).stderr)


def in_process(program: Path) -> list[float]:
    """The times to parse it, to evaluate it, and to evaluate its translation."""
    bench = ["cargo", "bench", "--quiet", "--bench", "programs", "--", str(program)]
    table = subprocess.run(bench, cwd=ROOT, capture_output=True, check=True).stdout.decode()
    return [float(cell) / 1000 for cell in table.splitlines()[-1].split("|")[2:5]]


def agree(name: str, ours: complex, theirs: complex, tolerance: float = 1e-6) -> None:
    if abs(ours - theirs) > tolerance * abs(theirs):
        raise SystemExit(f"{name}: lam gives {ours}, and the peer {theirs}")


def heading(*titles: str) -> None:
    print(f"| {' | '.join(titles)} |\n|---|{'--:|' * (len(titles) - 1)}")


def row(name: str, *cells: float) -> None:
    texts = (f"{cell:.0f}" if cell >= 100 else f"{cell:.3g}" for cell in cells)
    print(f"| {name} | {' | '.join(texts)} |", flush=True)


def summary(title: str, ratios: Iterable[float]) -> None:
    values = list(ratios)
    mean = math.exp(statistics.fmean(map(math.log, values)))
    print(f"\n{title}: geometric mean {mean:.3g}, from {min(values):.3g} to {max(values):.3g}")
