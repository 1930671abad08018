//! A term as a sequence of shapes.
//!
//! The *slots* of a term are its largest proper subterms that mention no binder around them, and
//! its *shape* is what is left: `⟨a, b⟩` has the shape `λf. f □ □`. A term is its shape followed by
//! the sequences of its slots, from left to right. So each term has one sequence, however it was
//! built, and terms that begin alike share the beginning.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::eval::template::Template;
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Kind, Term};

/// The most nodes of a shape. A term with a larger one, which sharing can make astronomical, has no
/// slots.
const MAX_SHAPE: u32 = 1 << 16;

pub(crate) type Slots<'t, S> = SmallVec<[&'t Term<S>; 2]>;

/// The shape of `term`, and its slots.
pub(crate) fn cut<S: Scalar>(term: &Term<S>) -> (Term<S>, Slots<'_, S>) {
    let (mut slots, mut budget) = (Slots::new(), MAX_SHAPE);
    match cut_within(term, &mut slots, &mut budget) {
        Some(shape) => (shape, slots),
        None => (term.clone(), Slots::new()),
    }
}

fn cut_within<'t, S: Scalar>(
    term: &'t Term<S>,
    slots: &mut Slots<'t, S>,
    budget: &mut u32,
) -> Option<Term<S>> {
    *budget = budget.checked_sub(1)?;
    let (before, mut children) = (slots.len(), SmallVec::<[Term<S>; 2]>::new());
    for child in term.kind().children() {
        if child.reach() == 0 {
            slots.push(child);
            children.push(Template::hole(0));
        } else {
            children.push(grow(|| cut_within(child, slots, budget))?);
        }
    }
    children.reverse();
    let rebuilt =
        || Term::new(term.kind().map(|old| children.pop().unwrap_or_else(|| old.clone())));
    Some((slots.len() > before).then(rebuilt).unwrap_or_else(|| term.clone()))
}

/// `shape` with the terms on top of `stack` in its slots, the leftmost on top.
pub(super) fn fill<S: Scalar>(shape: &Term<S>, stack: &mut Vec<Term<S>>) -> Term<S> {
    match shape.kind() {
        _ if shape.holes() == 0 => shape.clone(),
        Kind::Var(_) => stack.pop().expect("a sequence has a term for each slot"),
        kind => Term::new(grow(|| kind.map(|child| fill(child, stack)))),
    }
}

/// The order of summands: by shape, and then slot by slot. It has `y` before `z`, and `|0⟩` before
/// `|1⟩`.
pub(in crate::eval) fn order<S: Scalar>(a: &Term<S>, b: &Term<S>) -> Ordering {
    let mut pending = vec![(a, b)];
    while let Some((a, b)) = pending.pop() {
        if a != b {
            let ((a_shape, a_slots), (b_shape, b_slots)) = (cut(a), cut(b));
            match shape_order(&a_shape, &b_shape) {
                Ordering::Equal => pending.extend(a_slots.into_iter().zip(b_slots).rev()),
                unequal => return unequal,
            }
        }
    }
    Ordering::Equal
}

#[inline]
pub(super) fn shape_order<S: Scalar>(a: &Term<S>, b: &Term<S>) -> Ordering {
    if a.address() == b.address() { Ordering::Equal } else { a.order(b) }
}

/// One step of a sequence, or all the steps of one subterm at once.
#[derive(Clone)]
pub(crate) struct Label<S> {
    pub(crate) shape: Term<S>,
    /// The whole subterm, if the label has it. Otherwise its slots come next.
    pub(crate) whole: Option<Term<S>>,
    /// How many subterms come next because of it.
    pub(in crate::eval) arity: u32,
}

impl<S: Scalar> PartialEq for Label<S> {
    fn eq(&self, other: &Self) -> bool {
        self.whole == other.whole && (self.whole.is_some() || self.shape == other.shape)
    }
}

impl<S: Scalar> Label<S> {
    pub(in crate::eval) fn whole(term: &Term<S>) -> Self {
        Self { shape: cut(term).0, whole: Some(term.clone()), arity: 0 }
    }

    /// The label of a shape that has slots.
    pub(in crate::eval) fn open(shape: Term<S>, arity: usize) -> Self {
        Self { shape, whole: None, arity: arity as u32 }
    }

    pub(super) fn fingerprint(&self) -> u64 {
        self.whole.as_ref().unwrap_or(&self.shape).fingerprint()
    }
}
