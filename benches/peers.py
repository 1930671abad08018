"""Times `lam qasm --top 1` against MQT DDSIM and Qiskit Aer, and checks that they agree.

Run it through `benches/peers`, which installs what it needs. Without files it makes its own circuits.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from mqt.core import load
from mqt.ddsim import CircuitSimulator
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit_aer import AerSimulator

# A state vector of more qubits takes gigabytes.
MAX_VECTOR_QUBITS = 26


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


def dense(n: int) -> Iterator[str]:
    rng = random.Random(1)
    for layer in range(12):
        yield from (f"u3({rng.random()},{rng.random()},1) q[{k}];" for k in range(n))
        yield from (f"cx q[{k}],q[{k + 1}];" for k in range(layer % 2, n - 1, 2))


def generate(folder: Path) -> Iterator[Path]:
    families: list[tuple[Callable[[int], Iterator[str]], int]] = [
        (ghz, 200),
        (qft, 40),
        (bernstein_vazirani, 200),
        (toffolis, 100),
        (dense, 10),
        (dense, 14),
    ]
    for family, n in families:
        path = folder / f"{family.__name__}_n{n}.qasm"
        header = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{n}];\n'
        path.write_text(header + "\n".join(family(n)) + "\n")
        yield path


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


def time_ddsim(circuit: QuantumCircuit) -> float:
    """Simulation alone: the circuit is loaded and the simulator made beforehand."""
    computation = load(circuit)

    def trial() -> float:
        simulator = CircuitSimulator(computation)
        return seconds(lambda: simulator.simulate(0))

    return best(trial)


def time_aer(circuit: QuantumCircuit, bits: str, amplitude: complex) -> float:
    """Simulation alone, of a state vector. It also checks the amplitude that lam gave."""
    simulator = AerSimulator(method="statevector")
    compiled = transpile(circuit, simulator, optimization_level=0)
    compiled.save_amplitudes([int(bits[::-1], 2)])
    expected = simulator.run(compiled, shots=1).result().data()["amplitudes"][0]
    if abs(expected - amplitude) > 1e-9:
        raise SystemExit(f"lam gives {amplitude} for {bits}, and Aer {expected}")
    return best(lambda: seconds(lambda: simulator.run(compiled, shots=1).result()))


def compare(lam: Path, path: Path) -> float:
    """Prints a row, and returns the time of lam over that of DDSIM."""
    command = [str(lam), "qasm", "--top", "1", "--json", str(path)]
    answer = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    if "error" in answer:
        raise SystemExit(f"{path}: {answer['error']['message']}")
    [(bits, amplitude)] = answer["amplitudes"].items()
    ours = best(lambda: seconds(lambda: subprocess.run(command, capture_output=True, check=True)))

    circuit = qasm2.load(path, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    circuit.data = [step for step in circuit.data if step.name not in ("measure", "barrier")]
    ddsim = time_ddsim(circuit)
    fits = circuit.num_qubits <= MAX_VECTOR_QUBITS
    aer = f"{1000 * time_aer(circuit, bits, complex(*amplitude)):.1f}" if fits else "-"
    cells = [path.stem, f"{1000 * ours:.1f}", f"{1000 * ddsim:.1f}", f"{ours / ddsim:.2f}", aer]
    print(f"| {' | '.join(cells)} |", flush=True)
    return ours / ddsim


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lam", type=Path, required=True, help="the release binary")
    parser.add_argument("circuits", type=Path, nargs="*", help="OpenQASM 2 files")
    args = parser.parse_args()
    print("| Circuit | lam, ms | DDSIM, ms | lam / DDSIM | Aer, ms |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        ratios = [compare(args.lam, path) for path in args.circuits or generate(Path(folder))]
    mean = math.exp(statistics.fmean(map(math.log, ratios)))
    print(f"\nlam / DDSIM: geometric mean {mean:.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    main()
