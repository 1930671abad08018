//! Full normal forms in λalg: evaluation again under every λ and in every argument, outermost
//! first.

use rustc_hash::FxHashMap;

use super::{Engine, finite};
use crate::eval::meter::{Price, Result};
use crate::eval::vector::{Outcome, Sum};
use crate::eval::{EvalError, Evaluation};
use crate::scalar::Scalar;
use crate::term::{Kind, Name, Term, Var};

/// The state of one normalisation.
struct Normalizer<S> {
    /// What the names of opened binders start with. No free variable of the term does.
    prefix: String,
    opened: usize,
    done: FxHashMap<Term<S>, Term<S>>,
}

impl<S: Scalar> Engine<S> {
    pub(in crate::eval) fn normalize(
        &mut self,
        term: &Term<S>,
    ) -> Result<Evaluation<S>, EvalError> {
        let marks = term
            .free_variables()
            .iter()
            .map(|name| name.bytes().take_while(|&b| b == b'#').count())
            .max();
        let mut normalizer = Normalizer {
            prefix: "#".repeat(marks.unwrap_or(0) + 1),
            opened: 0,
            done: FxHashMap::default(),
        };
        let outcome = self.normal_form(finite(term)?, &mut normalizer)?;
        self.export(outcome)
    }

    fn normal_form(
        &mut self,
        term: &Term<S>,
        normalizer: &mut Normalizer<S>,
    ) -> Result<Outcome<S>> {
        let mut sum = Sum::new();
        if let Some(heads) = self.evaluate(term)?.vector {
            for (weight, head) in self.store.list(&heads)? {
                let normal = self.nested(|engine| engine.normal_summand(&head, normalizer))?;
                let outcome = self.store.lone(&normal)?;
                self.store.gather(&mut sum, &weight, outcome)?;
            }
        }
        let outcome = self.store.finish(sum)?;
        self.store.pruned(outcome)
    }

    fn normal_term(&mut self, term: &Term<S>, normalizer: &mut Normalizer<S>) -> Result<Term<S>> {
        if term.is_inert() {
            return Ok(term.clone());
        }
        if let Some(known) = normalizer.done.get(term) {
            return Ok(known.clone());
        }
        let outcome = self.normal_form(term, normalizer)?;
        let normal = self.store.reify(&outcome)?;
        normalizer.done.insert(term.clone(), normal.clone());
        Ok(normal)
    }

    /// Normalises inside `λx.M` or `x M … N`.
    fn normal_summand(
        &mut self,
        term: &Term<S>,
        normalizer: &mut Normalizer<S>,
    ) -> Result<Term<S>> {
        match term.kind() {
            _ if term.is_inert() => Ok(term.clone()),
            Kind::App(m, n) => {
                let m = self.nested(|engine| engine.normal_summand(m, normalizer))?;
                let n = self.normal_term(n, normalizer)?;
                self.store.term(Kind::App(m, n))
            }
            _ => self.normal_abstraction(term, normalizer),
        }
    }

    /// Opens a whole run of binders in one pass, as one pass for each would be quadratic.
    fn normal_abstraction(
        &mut self,
        mut body: &Term<S>,
        normalizer: &mut Normalizer<S>,
    ) -> Result<Term<S>> {
        let mut hints = Vec::new();
        while let Kind::Lam(hint, inner) = body.kind() {
            hints.push(hint.clone());
            body = inner;
        }
        // Padded, the names sort as their binders nest, so sums get one order at every depth.
        let name = |number: usize| Name::from(format!("{}{number:020}", normalizer.prefix));
        let names: Vec<Name> =
            (normalizer.opened..normalizer.opened + hints.len()).rev().map(name).collect();
        let opened = self.metered_replace(
            body,
            |term, depth| term.reach() > depth,
            |var, depth| match var {
                Var::Bound(index) => {
                    Some(Term::new(Kind::Var(Var::Free(names[(index - depth) as usize].clone()))))
                }
                _ => None,
            },
        )?;
        normalizer.opened += hints.len();
        let normal = self.normal_term(&opened, normalizer)?;
        normalizer.opened -= hints.len();
        let closed = self.metered_replace(
            &normal,
            |term, _| {
                !term.is_closed()
                    && (names.len() > 32 || names.iter().any(|name| term.may_mention(name)))
            },
            |var, depth| match var {
                Var::Free(name) => names
                    .binary_search_by(|other| name.cmp(other))
                    .ok()
                    .map(|index| Term::bound(index as u32 + depth)),
                _ => None,
            },
        )?;
        self.store.meter.pay(Price::TERM, hints.len())?;
        Ok(hints.into_iter().rfold(closed, |body, hint| Term::binder(hint, body)))
    }
}
