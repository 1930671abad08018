//! From a gate to its matrix and back, without listing the basis states.
//!
//! The gate runs once, on a register whose every qubit is `|0⟩ + |1⟩`, and each output qubit is put
//! beside its input qubit. The amplitude of `|x₀ y₀ x₁ y₁ …⟩` in the result is the entry `⟨y|U|x⟩`.

use super::diagram::conjugate;
use super::error::width_within;
use super::operator::{Block, Operators};
use super::{QuantumError, Result, State, bit_string, cons};
use crate::calculus::{Calculus, Lin};
use crate::eval::{Evaluation, Limits};
use crate::scalar::{Complex64, Scalar};
use crate::term::{Term, app};

/// The squared norm of the result is 2ⁿ, which has to be a float.
const MAX_WIDTH: usize = 1000;

/// The matrix of `gate`. It is `Invalid` if a basis state does not go to a state of that width.
pub(super) fn tabulate<S: Scalar>(
    gate: &Term<S>,
    qubits: usize,
    limits: &Limits,
    operators: &mut Operators<S>,
) -> Result<Block<S>> {
    width_within(MAX_WIDTH, qubits, "qubits of a gate's matrix")?;
    expect_registers(gate, qubits, limits)?;
    let table =
        Lin.with_limits(limits.clone()).eval(&Term::app(tabulator(qubits), gate.clone()))?;
    if table.count() == 0 {
        return Ok(Block::zero());
    }
    let table = State::try_from(table)?;
    table.expect_width(2 * qubits)?;
    operators.import(table.diagram())
}

/// `λg. let x₀ = |0⟩ + |1⟩ in … let ⟨y₀, …⟩ = g ⟨x₀, …⟩ in ⟨x₀, y₀, …⟩`
fn tabulator<S: Scalar>(qubits: usize) -> Term<S> {
    let names = |letter| (0..qubits).map(|number| format!("{letter}{number}")).collect();
    let [inputs, outputs]: [Vec<String>; 2] = ["x", "y"].map(names);
    let interleaved = register(inputs.iter().zip(&outputs).flat_map(|(x, y)| [x, y]));
    let last = Term::lam(&outputs[qubits - 1], interleaved);
    let unpack = outputs.iter().rev().skip(1).fold(last, |rest, output| {
        Term::lam("r", Term::app(Term::var("r"), Term::lam(output, rest)))
    });
    let body = Term::app(unpack, Term::app(Term::var("g"), register(inputs.iter())));
    let either = Term::encode(&false) + Term::encode(&true);
    let choose = |body, input: &String| Term::app(Term::lam(input, body), either.clone());
    Term::lam("g", inputs.iter().rev().fold(body, choose))
}

fn register<'n, S: Scalar>(names: impl DoubleEndedIterator<Item = &'n String>) -> Term<S> {
    let qubits = names.rev().map(|name| Term::var(name));
    qubits.reduce(|rest, qubit| Term::pair(qubit, rest)).unwrap_or_else(Term::identity)
}

/// Unpacking would take `⟨X |0⟩, |0⟩⟩` for a register, so the outputs are first looked at as they
/// are. One input does for all: its weights are arbitrary, so that bad outputs do not cancel. If it
/// fails, its qubits are fixed one by one until a basis state is left to blame.
fn expect_registers<S: Scalar>(gate: &Term<S>, qubits: usize, limits: &Limits) -> Result<()> {
    let fault = |input: &[Term<S>]| -> Result<Option<String>> {
        let join = |rest, qubit| app(cons(), [qubit, rest]);
        let input = input.iter().rev().cloned().reduce(join).unwrap_or_else(Term::identity);
        misfit(Lin.with_limits(limits.clone()).eval(&Term::app(gate.clone(), input))?, qubits)
    };
    let mut rng = fastrand::Rng::with_seed(0);
    let mut input: Vec<_> = (0..qubits).map(|_| arbitrary_qubit(&mut rng)).collect();
    let mut bits = vec![false; qubits];
    // Most wrong gates are wrong on every input.
    let mut found = fault(&vec![Term::encode(&false); qubits])?;
    if found.is_none() && fault(&input)?.is_some() {
        for qubit in 0..qubits {
            input[qubit] = Term::encode(&false);
            bits[qubit] = fault(&input)?.is_none();
            input[qubit] = Term::encode(&bits[qubit]);
        }
        found = fault(&input)?.or(Some("something that is no register".to_owned()));
    }
    found.map_or(Ok(()), |what| {
        Err(QuantumError::Invalid(format!("the gate takes |{}⟩ to {what}", bit_string(bits))))
    })
}

fn arbitrary_qubit<S: Scalar>(rng: &mut fastrand::Rng) -> Term<S> {
    let Complex64 { re: cos, im: sin } = Complex64::cis(0.5 + rng.f64() / 2.0);
    let weights = match [cos, sin].map(|weight| S::from_complex(weight.into())) {
        [Some(cos), Some(sin)] if S::ROUNDS => [cos, sin],
        _ => [S::one(), S::from_integer(rng.i64(2..1 << 16))],
    };
    Term::combination(weights.into_iter().zip([false, true].map(|bit| Term::encode(&bit))))
}

/// What `result` is, unless it is null or a state of `qubits` qubits.
pub(super) fn misfit<S: Scalar>(result: Evaluation<S>, qubits: usize) -> Result<Option<String>> {
    if result.count() == 0 {
        return Ok(None);
    }
    Ok(match State::try_from(result).map(|state| state.qubits()) {
        Ok(width) if width == qubits => None,
        Ok(1) => Some(format!("a state of 1 qubit, not {qubits}")),
        Ok(width) => Some(format!("a state of {width} qubits, not {qubits}")),
        Err(QuantumError::NotARegister(why)) => {
            Some(format!("something that is no register: {why}"))
        }
        Err(other) => return Err(other),
    })
}

/// The gate whose matrix is the adjoint of that of `gate`.
///
/// It walks the register with a node of the diagram in hand. A node is a function from a bit to a
/// sum of pairs, each an output bit and the next node.
pub(super) fn adjoint<S: Scalar>(
    gate: &Term<S>,
    qubits: usize,
    limits: &Limits,
) -> Result<Term<S>> {
    let mut operators = Operators::new(limits.clone());
    let matrix = tabulate(gate, qubits, limits, &mut operators)?;
    let (var, lam) = (Term::var, Term::lam);
    let mut nodes = vec![Term::identity()];
    for node in &operators.nodes()[1..] {
        let column = |input: usize| -> Result<Term<S>> {
            let blocks =
                [false, true].map(|output| (output, &node[2 * usize::from(output) + input]));
            let summands =
                blocks.into_iter().filter(|(_, block)| !block.is_zero()).map(|(output, block)| {
                    let pair = Term::pair(Term::encode(&output), nodes[block.node].clone());
                    Ok((conjugate(&block.weight)?, pair))
                });
            Ok(lam("_", Term::combination(summands.collect::<Result<Vec<_>>>()?)))
        };
        nodes.push(lam("b", app(var("b"), [column(1)?, column(0)?, Term::identity()])));
    }
    // `node b (λy next. result)`
    let step = |result| app(var("node"), [var("b"), lam("y", lam("next", result))]);
    let walk = (1..qubits).fold(lam("node", lam("b", step(var("y")))), |rest, _| {
        let result = app(cons(), [var("y"), app(rest, [var("next"), var("t")])]);
        lam("node", lam("r", app(var("r"), [lam("b", lam("t", step(result)))])))
    });
    let body = app(walk, [nodes.swap_remove(matrix.node), var("r")]);
    Ok(lam("r", Term::combination([(conjugate(&matrix.weight)?, body)])))
}
