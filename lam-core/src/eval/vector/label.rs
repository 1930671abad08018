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
    if let Kind::Var(_) = term.kind() {
        return (term.clone(), slots);
    }
    match cut_within(term, &Template::hole(0), &mut slots, &mut budget) {
        Some(shape) => (shape, slots),
        None => (term.clone(), Slots::new()),
    }
}

fn cut_within<'t, S: Scalar>(
    term: &'t Term<S>,
    hole: &Term<S>,
    slots: &mut Slots<'t, S>,
    budget: &mut u32,
) -> Option<Term<S>> {
    *budget = budget.checked_sub(1)?;
    let (before, mut children) = (slots.len(), SmallVec::<[Term<S>; 2]>::new());
    for child in term.kind().children() {
        if child.reach() == 0 {
            slots.push(child);
            children.push(hole.clone());
        } else {
            children.push(grow(|| cut_within(child, hole, slots, budget))?);
        }
    }
    children.reverse();
    let rebuilt =
        || Term::new(term.kind().map(|old| children.pop().unwrap_or_else(|| old.clone())));
    Some((slots.len() > before).then(rebuilt).unwrap_or_else(|| term.clone()))
}

/// Cuts terms, and makes no new shape for one that is like the last.
pub(super) struct Cutter<S> {
    last: Option<Term<S>>,
}

impl<S: Scalar> Cutter<S> {
    pub(super) fn new() -> Self {
        Self { last: None }
    }

    pub(super) fn cut<'t>(&mut self, term: &'t Term<S>) -> (Term<S>, Slots<'t, S>) {
        let mut slots = Slots::new();
        match self.last.as_ref().filter(|shape| fits(term, shape, &mut slots)) {
            Some(shape) => (shape.clone(), slots),
            None => {
                let (shape, slots) = cut(term);
                self.last = (shape.size() < 64 && shape.holes() > 0).then(|| shape.clone());
                (shape, slots)
            }
        }
    }
}

/// Whether `term` has `shape`, with the same names for its binders.
fn fits<'t, S: Scalar>(term: &'t Term<S>, shape: &Term<S>, slots: &mut Slots<'t, S>) -> bool {
    let mut part = |child: &'t Term<S>, own: &Term<S>| match own.as_hole() {
        Some(_) => (child.reach() == 0).then(|| slots.push(child)).is_some(),
        None => child.reach() > 0 && fits(child, own, slots),
    };
    match (term.kind(), shape.kind()) {
        (Kind::Lam(x, m), Kind::Lam(y, n)) => x == y && part(m, n),
        (Kind::App(f, m), Kind::App(g, n)) => part(f, g) && part(m, n),
        _ => term.as_index().is_some() && term.as_index() == shape.as_index(),
    }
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
