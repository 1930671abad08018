//! Matrices on many qubits, as diagrams.
//!
//! A matrix on `n` qubits is a [register](super::register) of `2n`, in which each output bit follows
//! its input bit: the value at `x₀ y₀ x₁ y₁ …` is `⟨y|U|x⟩`. So `H ⊗ … ⊗ H` takes three nodes a qubit.

use std::sync::Arc;

use smallvec::smallvec;

use super::Result;
use super::register::{Role, indices, largest, overlap};
use crate::eval::{Diagram, END, Edge, Forest, Meter};
use crate::scalar::Scalar;

/// The input bits and the output bits of one entry.
pub(super) type Place = [Vec<bool>; 2];

pub(super) struct Operator<S> {
    pub(super) qubits: usize,
    pub(super) diagram: Arc<Diagram<S>>,
}

impl<S: Scalar> Operator<S> {
    pub(super) fn identity(qubits: usize, meter: &Meter) -> Result<Self> {
        let (mut forest, mut rest) = (Forest::new(indices(2 * qubits), meter), Edge::to(END));
        for qubit in (0..qubits).rev() {
            let mut column = |bit| forest.node(2 * qubit + 1, smallvec![(bit, rest.clone())]);
            let columns = smallvec![(0, column(0)?), (1, column(1)?)];
            rest = forest.node(2 * qubit, columns)?;
        }
        Ok(Self { qubits, diagram: forest.finish(rest).into() })
    }

    /// The inner products of its columns: `⟨U a|U b⟩` is at the place `[a, b]`.
    pub(super) fn gram(&self, meter: &Meter) -> Result<Self> {
        let role = |bit: usize| [Role::Open, Role::Traced][bit % 2];
        Ok(Self { diagram: overlap([&self.diagram; 2], role, meter)?.into(), ..*self })
    }

    /// `p · self - q · other`
    pub(super) fn difference(&self, other: &Self, [p, q]: [&S; 2], meter: &Meter) -> Result<Self> {
        self.combined(other, meter, |forest, [a, b]| {
            Ok(forest
                .sum(smallvec![(0, a.scaled(p, meter)?), (1, b.scaled(&q.negated(), meter)?)])?)
        })
    }

    /// The same with zeros off the diagonal.
    pub(super) fn diagonal(&self, meter: &Meter) -> Result<Self> {
        let identity = Self::identity(self.qubits, meter)?;
        self.combined(&identity, meter, |forest, [a, b]| Ok(forest.multiply(&a, &b, &[])?))
    }

    fn combined(
        &self,
        other: &Self,
        meter: &Meter,
        combine: impl FnOnce(&mut Forest<S>, [Edge<S>; 2]) -> Result<Edge<S>>,
    ) -> Result<Self> {
        let mut forest = Forest::new(indices(2 * self.qubits), meter);
        let both = [forest.import(&self.diagram)?, forest.import(&other.diagram)?];
        let root = combine(&mut forest, both)?;
        Ok(Self { diagram: forest.finish(root).without_null_paths(meter)?.into(), ..*self })
    }

    /// With floats, the length of its longest column or a bound on that. Otherwise 1, unless it is 0.
    pub(super) fn size(&self) -> f64 {
        let diagram = &*self.diagram;
        let sizes = diagram.fold(1.0, |node, sizes| {
            let parts = diagram.branches(node).iter().map(|b| size(&b.1.weight) * sizes[b.1.node]);
            parts.fold(
                0.0,
                if S::ROUNDS && diagram.level(node) % 2 == 1 { f64::hypot } else { f64::max },
            )
        });
        size(&diagram.root.weight) * sizes[diagram.root.node]
    }

    pub(super) fn entry(&self, place: &Place) -> S {
        self.diagram.at(|index| place[index.number() % 2][index.number() / 2].into())
    }

    /// The place of the largest entry. `None` if all are zero.
    pub(super) fn largest(&self) -> Option<Place> {
        let bits = largest(&self.diagram, 1).pop()?;
        Some([0, 1].map(|side| bits.iter().copied().skip(side).step_by(2).collect()))
    }
}

/// In an exact ring, all that matters is whether a scalar is zero.
pub(super) fn size<S: Scalar>(scalar: &S) -> f64 {
    let modulus = scalar.to_complex().filter(|_| S::ROUNDS).map(|z| z.norm());
    modulus.unwrap_or_else(|| f64::from(!scalar.is_zero()))
}
