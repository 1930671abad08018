"""Times the whole `lam qasm --top 1` process against MQT DDSIM's simulation alone.

Without files it makes its own circuits.
"""

import argparse
import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from mqt.core import load
from mqt.ddsim import CircuitSimulator
from qiskit import QuantumCircuit, qasm2
from timing import best, heading, process, row, seconds, summary


def ghz(n: int) -> Iterator[str]:
    yield "h q[0];"
    yield from (f"cx q[{k}],q[{k + 1}];" for k in range(n - 1))


def qft(n: int) -> Iterator[str]:
    yield from (f"x q[{k}];" for k in range(0, n, 3))
    for k in range(n):
        yield f"h q[{k}];"
        yield from (f"cu1(pi/{2 ** (j - k)}) q[{j}],q[{k}];" for j in range(k + 1, n))


def bernstein_vazirani(n: int) -> Iterator[str]:
    yield f"x q[{n - 1}]; h q;"
    yield from (f"cx q[{k}],q[{n - 1}];" for k in range(0, n - 1, 2))
    yield "h q;"


def toffolis(n: int) -> Iterator[str]:
    rng = random.Random(1)
    yield "h q[0]; h q[1];"
    yield from (f"x q[{k}];" for k in range(2, n, 2))
    for _ in range(5 * n):
        a, b, c = rng.sample(range(n), 3)
        yield f"ccx q[{a}],q[{b}],q[{c}];"


def multiplier(n: int) -> Iterator[str]:
    """Adds each partial product of two numbers to a third, by increments with a chain of carries."""
    width = n // 6
    a, b, total, carry = 0, width, 2 * width, 4 * width
    yield from (f"x q[{k}];" for k in range(2 * width) if k % 3)
    for i in range(width):
        for j in range(width):
            places = range(i + j, 2 * width - 1)
            first = f"ccx q[{a + i}],q[{b + j}],q[{carry + i + j}];"
            links = [f"ccx q[{carry + k}],q[{total + k}],q[{carry + k + 1}];" for k in places]
            yield from (first, *links)
            for k, link in zip(places[::-1], links[::-1], strict=True):
                yield from (f"cx q[{carry + k + 1}],q[{total + k + 1}];", link)
            yield from (f"cx q[{carry + i + j}],q[{total + i + j}];", first)


def ising(n: int) -> Iterator[str]:
    rng = random.Random(1)
    yield "h q;"
    for k in [*range(0, n - 1, 2), *range(1, n - 1, 2)]:
        yield f"cx q[{k}],q[{k + 1}]; rz({rng.random()}) q[{k + 1}]; cx q[{k}],q[{k + 1}];"
    yield from (f"rz({rng.random()}) q[{k}];" for k in range(n))


def adder(n: int) -> Iterator[str]:
    """A ripple-carry adder on a number in superposition."""
    yield from (f"h q[{k}];" for k in range(2, n, 2))
    yield from (f"x q[{k}];" for k in range(1, n, 6))
    triples = [(f"q[{k}]", f"q[{k + 1}]", f"q[{k + 2}]") for k in range(0, n - 2, 2)]
    yield from (f"cx {z},{y}; cx {z},{x}; ccx {x},{y},{z};" for x, y, z in triples)
    yield from (f"ccx {x},{y},{z}; cx {z},{x}; cx {x},{y};" for x, y, z in triples[::-1])


def generate(folder: Path) -> Iterator[Path]:
    families: list[tuple[Callable[[int], Iterator[str]], int]] = [
        (ghz, 200),
        (qft, 40),
        (bernstein_vazirani, 200),
        (toffolis, 100),
        (multiplier, 72),
        (ising, 60),
        (adder, 65),
    ]
    for family, n in families:
        path = folder / f"{family.__name__}_n{n}.qasm"
        header = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{n}];\n'
        path.write_text(header + "\n".join(family(n)) + "\n")
        yield path


def gates_of(path: Path) -> QuantumCircuit:
    circuit = qasm2.load(path, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    circuit.data = [step for step in circuit.data if step.name not in ("measure", "barrier")]
    return circuit


def time_ddsim(circuit: QuantumCircuit) -> float:
    """Simulation alone: the circuit is loaded and the simulator made beforehand."""
    computation = load(circuit)

    def trial() -> float:
        simulator = CircuitSimulator(computation)
        return seconds(lambda: simulator.simulate(0))

    return best(trial)


def compare(path: Path) -> float:
    ours, theirs = process("qasm", "--top", "1", path), time_ddsim(gates_of(path))
    row(path.stem, 1000 * ours, 1000 * theirs, ours / theirs)
    return ours / theirs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuits", type=Path, nargs="*", help="OpenQASM 2 files")
    paths = parser.parse_args().circuits
    heading("Circuit", "lam, ms", "DDSIM, ms", "lam / DDSIM")
    with tempfile.TemporaryDirectory() as folder:
        summary("lam / DDSIM", map(compare, paths or generate(Path(folder))))


if __name__ == "__main__":
    main()
