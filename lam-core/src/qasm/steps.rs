//! A circuit as a flat list: stretches of gates, between the steps that depend on chance.

use std::sync::Arc;

use super::fault::Span;
use super::formula::Formula;
use super::value::Type;
use crate::quantum::Operation;
use crate::scalar::Complex64;

/// Where a jump leads. Labels are numbered from 0.
pub(super) type Label = usize;

#[derive(Clone, Debug)]
pub(super) enum Step {
    Gates(Vec<Operation<Complex64>>),
    Label(Label),
    Act(Action, Origin),
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    Measure { qubit: usize, bit: usize },
    Reset { qubit: usize },
    Assign { bits: Arc<[usize]>, kind: Type, value: Box<Formula> },
    Jump { unless: Option<Box<Formula>>, to: Label },
}

/// The statement that an action comes from.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub(super) keyword: &'static str,
    /// In the circuit's own text: the statement, or the name of the file that has it.
    pub(super) span: Span,
}

/// The qubits that some steps may change, and the bits that they read or write.
struct Touched {
    qubits: Vec<bool>,
    bits: Vec<bool>,
}

impl Touched {
    fn none(qubits: usize, bits: usize) -> Self {
        Self { qubits: vec![false; qubits], bits: vec![false; bits] }
    }

    fn add(&mut self, step: &Step) {
        let mut mark = |bits: &[usize]| bits.iter().for_each(|&bit| self.bits[bit] = true);
        match step {
            Step::Gates(gates) => {
                gates.iter().flat_map(Operation::qubits).for_each(|at| self.qubits[at] = true);
            }
            Step::Label(_) => {}
            Step::Act(Action::Reset { qubit }, _) => self.qubits[*qubit] = true,
            Step::Act(Action::Measure { bit, .. }, _) => mark(&[*bit]),
            Step::Act(Action::Assign { bits, value, .. }, _) => {
                value.bits().chain([&**bits]).for_each(mark);
            }
            Step::Act(Action::Jump { unless, .. }, _) => {
                unless.iter().flat_map(|condition| condition.bits()).for_each(mark);
            }
        }
    }
}

/// For each label, the number of its step.
pub(super) fn places(steps: &[Step]) -> Vec<usize> {
    let mut places = Vec::new();
    for (place, step) in steps.iter().enumerate() {
        if let Step::Label(label) = *step {
            places.resize(places.len().max(label + 1), 0);
            places[label] = place;
        }
    }
    places
}

/// For each step, whether every shot takes it exactly once: no jump passes over it.
fn certain(steps: &[Step]) -> Vec<bool> {
    let (places, mut changes) = (places(steps), vec![0isize; steps.len()]);
    for (place, step) in steps.iter().enumerate() {
        if let Step::Act(Action::Jump { to, .. }, _) = *step {
            changes[place.min(places[to])] += 1;
            changes[place.max(places[to])] -= 1;
        }
    }
    let mut open = 0;
    let is_certain = |change| {
        open += change;
        open == 0
    };
    changes.into_iter().map(is_certain).collect()
}

/// Resetting a qubit that is still `|0⟩` does nothing.
pub(super) fn drop_leading_resets(steps: &mut Vec<Step>, qubits: usize, bits: usize) {
    if !steps.iter().any(|step| matches!(step, Step::Act(Action::Reset { .. }, _))) {
        return;
    }
    let (mut before, mut certain) = (Touched::none(qubits, bits), certain(steps).into_iter());
    steps.retain(|step| match (step, certain.next()) {
        (Step::Act(Action::Reset { qubit }, _), Some(true)) if !before.qubits[*qubit] => false,
        _ => {
            before.add(step);
            true
        }
    });
}

/// Takes out the measurements whose qubit and bit nothing later depends on.
pub(super) fn take_readout(
    steps: &mut Vec<Step>,
    qubits: usize,
    bits: usize,
) -> Vec<(usize, usize)> {
    let (mut after, mut certain) = (Touched::none(qubits, bits), certain(steps));
    let mut readout = Vec::new();
    steps.reverse();
    steps.retain(|step| match (step, certain.pop()) {
        (&Step::Act(Action::Measure { qubit, bit }, _), Some(true))
            if !after.qubits[qubit] && !after.bits[bit] =>
        {
            readout.push((qubit, bit));
            false
        }
        _ => {
            after.add(step);
            true
        }
    });
    steps.reverse();
    readout.reverse();
    readout
}

/// Joins stretches of gates that follow each other.
pub(super) fn join_gates(steps: &mut Vec<Step>) {
    steps.dedup_by(|later, earlier| match (later, earlier) {
        (Step::Gates(later), Step::Gates(earlier)) => {
            earlier.append(later);
            true
        }
        _ => false,
    });
}
