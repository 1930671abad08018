"""Times Bayesian networks written as terms against pyAgrum's exact inference.

The question is the probability of one sampled value at every leaf. lam's time is parsing and
evaluation, from `cargo bench --bench programs`. pyAgrum's is inference on a loaded network.
"""

import argparse
import random
import tempfile
from pathlib import Path

import pyagrum
from timing import agree, ask, heading, in_process, least, row, summary


def evidence_of(network: pyagrum.BayesNet) -> dict[int, int]:
    rng = random.Random(1)
    values: dict[int, int] = {}
    for node in network.topologicalOrder():
        given = {network.variable(p).name(): values[p] for p in network.parents(node)}
        chances = list(network.cpt(node)[given])
        [values[node]] = rng.choices(range(len(chances)), chances)
    return {node: value for node, value in values.items() if not network.children(node)}


def as_term(network: pyagrum.BayesNet, evidence: dict[int, int]) -> str:
    """A value of a variable with n values is a function that picks one of n arguments."""

    def size(node: int) -> int:
        return int(network.variable(node).domainSize())

    def table(node: int, parents: list[int], given: dict[str, int]) -> str:
        if not parents:
            chances = enumerate(network.cpt(node)[given])
            return " + ".join(f"{float(p)!r} * is{k}of{size(node)}" for k, p in chances if p)
        name, values = network.variable(parents[0]).name(), range(size(parents[0]))
        arms = (f"[{table(node, parents[1:], given | {name: k})}]" for k in values)
        return f"{{v{parents[0]} {' '.join(arms)}}}"

    lines = []
    for n in sorted(set(map(size, network.nodes()))):
        binders = " ".join(f"x{k}" for k in range(n))
        lines += [f"is{k}of{n} = \\{binders}. x{k};" for k in range(n)]
    for node in network.topologicalOrder():
        lines.append(f"let v{node} = {table(node, sorted(network.parents(node)), {})} in")
    for node, value in evidence.items():
        arms = " ".join("[|1>]" if k == value else "[0]" for k in range(size(node)))
        lines.append(f"let _ = {{v{node} {arms}}} in")
    return "\n".join([*lines, r"\u. u"])


def compare(path: Path, folder: Path) -> float:
    network = pyagrum.loadBN(str(path))
    evidence, term = evidence_of(network), folder / f"{path.stem}.lam"
    term.write_text(as_term(network, evidence))

    def infer() -> float:
        inference = pyagrum.LazyPropagation(network)
        inference.setEvidence(evidence)
        return float(inference.evidenceProbability())

    [summand] = ask("eval", "-f", term)["summands"]
    agree(path.stem, summand["re"], infer(), tolerance=1e-4)
    parsing, evaluation = in_process(term)[:2]
    ours, theirs = parsing + evaluation, least(infer)
    row(path.stem, network.size(), 1000 * ours, 1000 * theirs, ours / theirs)
    return ours / theirs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, nargs="+", help="BIF files")
    parser.add_argument("--keep", type=Path, help="a folder to leave the terms in")
    args = parser.parse_args()
    heading("Network", "Variables", "lam, ms", "pyAgrum, ms", "lam / pyAgrum")
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        summary("lam / pyAgrum", (compare(path, folder) for path in args.networks))


if __name__ == "__main__":
    main()
