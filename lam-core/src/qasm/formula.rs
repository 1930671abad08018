//! An expression whose names have been looked up. What is constant in it has been computed, and
//! what is left depends on a gate's parameters or on a shot's bits.

use std::sync::Arc;

use smallvec::SmallVec;

use super::operators::{Binary, Unary};
use super::value::{Computed, Type, Value};

/// In postfix order, so that it is evaluated and dropped without recursion.
#[derive(Clone, Debug, Default)]
pub(super) struct Formula(SmallVec<[Part; 1]>);

#[derive(Clone, Debug)]
pub(super) enum Part {
    Number(Value),
    Parameter(usize),
    /// The number that these bits spell, lowest first.
    Bits(Arc<[usize]>, Type),
    Unary(Unary),
    Binary(Binary),
}

impl Formula {
    pub(super) fn zero() -> Self {
        Self([Part::Number(Value::int(0))].into())
    }

    /// Appends `part`. An operator on numbers is applied at once; if that fails, it is appended all
    /// the same, and the error comes again when the formula is evaluated.
    pub(super) fn push(&mut self, part: Part) -> Computed<()> {
        let (operands, result) = match (&part, &*self.0) {
            (Part::Unary(operator), [.., Part::Number(a)]) => (1, operator.apply(a)),
            (Part::Binary(operator), [.., Part::Number(a), Part::Number(b)]) => {
                (2, operator.apply(a, b))
            }
            _ => {
                self.0.push(part);
                return Ok(());
            }
        };
        let value = result.inspect_err(|_| self.0.push(part))?;
        self.0.truncate(self.0.len() - operands);
        self.0.push(Part::Number(value));
        Ok(())
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    pub(super) fn parts(&self) -> &[Part] {
        &self.0
    }

    pub(super) fn constant(&self) -> Option<&Value> {
        match &*self.0 {
            [Part::Number(value)] => Some(value),
            _ => None,
        }
    }

    /// The groups of bits that it reads.
    pub(super) fn bits(&self) -> impl Iterator<Item = &[usize]> {
        self.0.iter().filter_map(|part| match part {
            Part::Bits(bits, _) => Some(&**bits),
            _ => None,
        })
    }

    /// The numbers of the parameters that it reads.
    pub(super) fn parameters(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|part| match part {
            Part::Parameter(number) => Some(*number),
            _ => None,
        })
    }

    /// A measure of the work of evaluating it.
    pub(super) fn size(&self) -> usize {
        self.0.len() + self.bits().map(<[_]>::len).sum::<usize>()
    }

    pub(super) fn value(&self, parameters: &[f64], bits: &[bool]) -> Computed {
        let mut stack = SmallVec::<[Value; 4]>::new();
        let pop = |stack: &mut SmallVec<_>| stack.pop().expect("operands come first");
        for part in &self.0 {
            let value = match part {
                Part::Number(value) => value.clone(),
                Part::Parameter(number) => Value::Real(parameters[*number]),
                Part::Bits(own, kind) => Value::of_bits(own.iter().map(|&bit| bits[bit]), *kind),
                Part::Unary(operator) => operator.apply(&pop(&mut stack))?,
                Part::Binary(operator) => {
                    let right = pop(&mut stack);
                    operator.apply(&pop(&mut stack), &right)?
                }
            };
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }
}
