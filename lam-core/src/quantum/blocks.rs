//! The matrix of an operation on a whole register, as blocks within blocks.

use std::rc::Rc;

use super::Operation;
use crate::scalar::Scalar;
use crate::stack::grow;

/// A matrix on the register from some qubit on.
#[derive(Clone)]
pub(super) enum Block<S: Scalar> {
    /// A multiple of the identity.
    Scalar(S),
    /// The identity before this qubit. After it, a block for each of its inputs and then outputs.
    At(usize, Rc<Quarters<S>>),
}

pub(super) struct Quarters<S: Scalar>([[Block<S>; 2]; 2]);

#[derive(Clone, Copy)]
enum Role {
    Control(bool),
    /// With its bit in a row or column number.
    Target(usize),
}

impl<S: Scalar> Block<S> {
    pub(super) fn of(operation: &Operation<S>) -> Self {
        let controls =
            operation.controls.iter().map(|&(qubit, value)| (qubit, Role::Control(value)));
        let targets = operation
            .targets
            .iter()
            .rev()
            .enumerate()
            .map(|(bit, &qubit)| (qubit, Role::Target(1 << bit)));
        let mut roles: Vec<_> = controls.chain(targets).collect();
        roles.sort_unstable_by_key(|&(qubit, _)| qubit);
        Self::within(operation, &roles, 0, 0)
    }

    /// The block where the earlier controls hold, and the earlier targets have chosen these bits of
    /// `row` and `column`.
    fn within(
        operation: &Operation<S>,
        roles: &[(usize, Role)],
        row: usize,
        column: usize,
    ) -> Self {
        let Some((&(qubit, role), later)) = roles.split_first() else {
            return Self::Scalar(operation.matrix[(row, column)].clone());
        };
        let quarter = |input: usize, output: usize| match role {
            Role::Target(bit) => {
                Self::within(operation, later, row + output * bit, column + input * bit)
            }
            Role::Control(value) if [input, output] == [usize::from(value); 2] => {
                Self::within(operation, later, row, column)
            }
            Role::Control(_) => {
                Self::Scalar(if input == output && row == column { S::one() } else { S::zero() })
            }
        };
        match grow(|| [0, 1].map(|input| [0, 1].map(|output| quarter(input, output)))) {
            [[kept, flipped], [flipped_back, kept_too]]
                if flipped.is_zero() && flipped_back.is_zero() && kept.equals(&kept_too) =>
            {
                kept
            }
            quarters => Self::At(qubit, Rc::new(Quarters(quarters))),
        }
    }

    fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Scalar(a), Self::Scalar(b)) => a == b,
            (Self::At(p, a), Self::At(q, b)) => {
                p == q
                    && a.0
                        .iter()
                        .flatten()
                        .zip(b.0.iter().flatten())
                        .all(|(a, b)| grow(|| a.equals(b)))
            }
            _ => false,
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Self::Scalar(factor) if factor.is_zero())
    }

    /// The first qubit that it acts on.
    pub(super) fn first(&self) -> Option<usize> {
        match self {
            Self::Scalar(_) => None,
            Self::At(qubit, _) => Some(*qubit),
        }
    }

    /// The block after `qubit`, which is not later than the first that this one acts on.
    pub(super) fn quarter(&self, qubit: usize, input: usize, output: usize) -> Self {
        match self {
            Self::At(own, quarters) if *own == qubit => quarters.0[input][output].clone(),
            _ if input == output => self.clone(),
            _ => Self::Scalar(S::zero()),
        }
    }
}

/// A gate with thousands of controls nests as deep.
impl<S: Scalar> Drop for Quarters<S> {
    fn drop(&mut self) {
        grow(|| self.0.as_flattened_mut().fill(Block::Scalar(S::zero())));
    }
}
