"""Times random circuits against Qulacs and Qiskit Aer, and checks that the amplitudes agree.

Each of 8 layers has RY and a phase on every qubit, and CNOTs on a random pairing. lam's times are
whole processes: `lam qasm --top 1`, and `lam chart --top 1` of the same circuit as a chain of `let`s.
The peers' times are simulation alone.
"""

import argparse
import math
import random
import subprocess
import tempfile
from pathlib import Path

import qulacs
from circuits import gates_of
from qiskit_aer import AerSimulator
from qulacs.circuit import QuantumCircuitOptimizer
from timing import (
    LAM,
    agree,
    ask,
    best,
    heading,
    least,
    peak_bytes,
    process,
    row,
    seconds,
    summary,
)

# A name, an angle or a control, and a target.
Gate = tuple[str, float, int]


def random_gates(width: int) -> list[Gate]:
    rng = random.Random(1)
    gates: list[Gate] = []
    for _ in range(8):
        for qubit in range(width):
            gates += [("ry", rng.uniform(0, 3), qubit), ("p", rng.uniform(0, 6), qubit)]
        shuffled = rng.sample(range(width), width)
        gates += [("cx", shuffled[k - 1], shuffled[k]) for k in range(1, width, 2)]
    return gates


def as_qasm(width: int, gates: list[Gate]) -> str:
    lines = [f"cx q[{x}],q[{t}];" if g == "cx" else f"{g}({x}) q[{t}];" for g, x, t in gates]
    return f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{width}];\n' + "\n".join(lines)


def as_term(width: int, gates: list[Gate]) -> str:
    def function(name: str, x: float) -> str:
        if name == "cx":
            return f"q{x} X I"
        if name == "p":
            return rf"(\b. {{b [exp(i * {x}) * |1>] [|0>]}})"
        cos, sin = math.cos(x / 2), math.sin(x / 2)
        return rf"(\b. {{b [{cos} * |1> - {sin} * |0>] [{cos} * |0> + {sin} * |1>]}})"

    names = [f"q{k}" for k in range(width)]
    lets = [f"let {name} = |0> in" for name in names]
    lets += [f"let q{t} = {function(g, x)} q{t} in" for g, x, t in gates]
    return "\n".join(["use quantum;", *lets, f"<{', '.join(names)}>"])


def time_qulacs(width: int, gates: list[Gate], bits: str, amplitude: complex) -> float:
    circuit = qulacs.QuantumCircuit(width)
    adders = {"ry": circuit.add_RotY_gate, "p": circuit.add_U1_gate}
    for name, x, target in gates:
        if name == "cx":
            circuit.add_CNOT_gate(int(x), target)
        else:
            adders[name](target, x)
    QuantumCircuitOptimizer().optimize_light(circuit)

    def trial() -> float:
        state = qulacs.QuantumState(width)
        time = seconds(lambda: circuit.update_quantum_state(state))
        agree("Qulacs", amplitude, state.get_amplitude(int(bits[::-1], 2)))
        return time

    return best(trial)


def time_aer(path: Path) -> float:
    circuit, simulator = gates_of(path), AerSimulator(method="statevector")
    circuit.save_amplitudes([0])
    return least(lambda: simulator.run(circuit, shots=1).result())


def compare(width: int, folder: Path) -> float:
    gates, qasm, term = random_gates(width), folder / "dense.qasm", folder / "dense.lam"
    qasm.write_text(as_qasm(width, gates))
    term.write_text(as_term(width, gates))
    [(bits, amplitude)] = ask("qasm", "--top", "1", qasm)["amplitudes"].items()
    ours = process("qasm", "--top", "1", qasm)
    chart = [LAM, "chart", "--top", "1", "-f", str(term)]
    inline = least(lambda: subprocess.run(chart, stdout=subprocess.DEVNULL, check=True))
    peers = [time_qulacs(width, gates, bits, complex(*amplitude)), time_aer(qasm)]
    times = [1000 * time for time in [ours, *peers]]
    memory = peak_bytes("qasm", "--top", "1", qasm)
    row(str(width), *times, ours / min(peers), inline / ours, memory / (16 << width))
    return ours / min(peers)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("widths", type=int, nargs="*", default=[18, 20, 22, 24])
    widths = parser.parse_args().widths
    times = ["lam, ms", "Qulacs, ms", "Aer, ms"]
    heading("Qubits", *times, "lam / faster", "λ-term / OpenQASM", "memory / vector")
    with tempfile.TemporaryDirectory() as folder:
        summary("lam / the faster peer", (compare(width, Path(folder)) for width in widths))


if __name__ == "__main__":
    main()
