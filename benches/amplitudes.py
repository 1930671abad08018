"""Times the whole `lam qasm --amplitude` process against opt_einsum's greedy contraction.

The peer's time is the search for an order and the contraction, with the tensors already made.
"""

import argparse
import itertools
from pathlib import Path

import numpy
import opt_einsum
from circuits import gates_of
from qiskit.quantum_info import Operator
from timing import agree, ask, heading, least, process, row, summary


def compare(path: Path) -> float:
    circuit = gates_of(path)
    bits = ("0110" * circuit.num_qubits)[: circuit.num_qubits]
    fresh = itertools.count()
    wires = [next(fresh) for _ in bits]
    operands: list[object] = []
    for wire in wires:
        operands += [numpy.array([1, 0], complex), [wire]]
    for step in circuit.data:
        # Qiskit's first qubit is the lowest bit of a row or a column.
        qubits = [circuit.find_bit(qubit).index for qubit in reversed(step.qubits)]
        inputs = [wires[qubit] for qubit in qubits]
        for qubit in qubits:
            wires[qubit] = next(fresh)
        tensor = Operator(step.operation).data.reshape([2] * 2 * len(qubits))
        operands += [tensor, [wires[qubit] for qubit in qubits] + inputs]
    for wire, bit in zip(wires, bits, strict=True):
        operands += [numpy.eye(2, dtype=complex)[int(bit)], [wire]]

    def contract() -> complex:
        return complex(opt_einsum.contract(*operands, [], optimize="greedy"))

    arguments = ["qasm", "--amplitude", bits, str(path)]
    agree(path.stem, complex(*ask(*arguments)["amplitudes"][bits]), contract())
    ours, theirs = process(*arguments), least(contract)
    row(path.stem, 1000 * ours, 1000 * theirs, ours / theirs)
    return ours / theirs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("circuits", type=Path, nargs="+", help="OpenQASM 2 files")
    paths = parser.parse_args().circuits
    heading("Circuit", "lam, ms", "opt_einsum, ms", "lam / opt_einsum")
    summary("lam / opt_einsum", map(compare, paths))


if __name__ == "__main__":
    main()
