//! A list of operations as the term that one would write by hand: a variable for each qubit, and a
//! `let` for each gate.
//!
//! ```text
//! λr. let ⟨q0, q1⟩ = r in
//!     let q0 = H q0 in
//!     let q1 = q0 X I q1 in
//!     ⟨q0, q1⟩
//! ```
//!
//! A control is a boolean, so it chooses between the gate and the identity.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Matrix, Operation};
use crate::print::{Printer, TooLarge};
use crate::scalar::{Charset, Scalar};
use crate::term::{Name, Term, mix};

/// The variables of the qubits, as more and more binders are passed.
struct Scope<S> {
    names: Vec<Name>,
    /// For each qubit, the number of binders outside its latest one.
    levels: Vec<u32>,
    depth: u32,
    rest: Name,
    pair: Name,
    /// By index, the variables made so far. Sharing them saves a third of the nodes.
    variables: Vec<Option<Term<S>>>,
}

impl<S: Scalar> Scope<S> {
    fn new(qubits: usize) -> Self {
        let names = (0..qubits).map(|qubit| format!("q{qubit}").into()).collect();
        let (levels, rest, pair) = (vec![0; qubits], "r".into(), "f".into());
        Self { names, levels, depth: 0, rest, pair, variables: Vec::new() }
    }

    fn bound(&mut self, index: u32) -> Term<S> {
        if self.variables.len() <= index as usize {
            self.variables.resize(index as usize + 1, None);
        }
        self.variables[index as usize].get_or_insert_with(|| Term::bound(index)).clone()
    }

    /// The variable of `qubit`, under so many more `binders`.
    fn var(&mut self, qubit: usize, binders: usize) -> Term<S> {
        self.bound(self.depth + binders as u32 - 1 - self.levels[qubit])
    }

    /// `⟨q₁, …, qₙ⟩`. Each pair is one more binder for the variables in it.
    fn register(&mut self, qubits: &[usize]) -> Term<S> {
        let last = qubits.len() - 1;
        let mut rest = self.var(qubits[last], last);
        for place in (0..last).rev() {
            let first = Term::app(self.bound(0), self.var(qubits[place], place + 1));
            rest = Term::binder(self.pair.clone(), Term::app(first, rest));
        }
        rest
    }

    /// `q M N`, which is `M` where the qubit is 1.
    fn choose(&mut self, qubit: usize, one: Term<S>, zero: Term<S>) -> Term<S> {
        Term::app(Term::app(self.var(qubit, 0), one), zero)
    }

    /// Passes the binders of `let ⟨qubits⟩ = …`: one for each qubit, and one between two for the
    /// rest of the register.
    fn bind(&mut self, qubits: &[usize]) {
        for (place, &qubit) in qubits.iter().enumerate() {
            self.depth += u32::from((1..qubits.len() - 1).contains(&place));
            self.levels[qubit] = self.depth;
            self.depth += 1;
        }
    }

    /// `let ⟨qubits⟩ = value in body`
    fn wrap(&self, qubits: &[usize], value: Term<S>, body: Term<S>) -> Term<S> {
        let lam = |qubit: usize, body| Term::binder(self.names[qubit].clone(), body);
        let (&last, before) = qubits.split_last().expect("a gate has a target");
        let Some((&first, between)) = before.split_first() else {
            return Term::app(lam(last, body), value);
        };
        let rest = between.iter().rfold(lam(last, body), |inner, &qubit| {
            Term::binder(self.rest.clone(), Term::app(Term::bound(0), lam(qubit, inner)))
        });
        Term::app(value, lam(first, rest))
    }

    /// `λr. let ⟨q₀, …⟩ = r in body`, where `body` is made once the qubits are bound.
    fn function(&mut self, qubits: usize, body: impl FnOnce(&mut Self) -> Term<S>) -> Term<S> {
        let all: SmallVec<[usize; 2]> = (0..qubits).collect();
        self.depth = 0;
        self.bind(&all);
        let body = body(self);
        match *all {
            [_] => Term::binder(self.names[0].clone(), body),
            _ => Term::binder(self.rest.clone(), self.wrap(&all, Term::bound(0), body)),
        }
    }
}

/// The gate that does `operations` in turn, on a register of `qubits`.
pub(crate) fn sequence<S: Scalar>(qubits: usize, operations: &[Operation<S>]) -> Term<S> {
    let (mut gates, identity) = (Gates::new(), Term::identity());
    Scope::new(qubits).function(qubits, |scope| {
        let mut values = Vec::with_capacity(operations.len());
        for Operation { matrix, controls, targets } in operations {
            let mut gate = gates.term(matrix).clone();
            for &(qubit, value) in controls {
                gate = match value {
                    true => scope.choose(qubit, gate, identity.clone()),
                    false => scope.choose(qubit, identity.clone(), gate),
                };
            }
            values.push(Term::app(gate, scope.register(targets)));
            scope.bind(targets);
        }
        let result = scope.register(&Vec::from_iter(0..qubits));
        let lets = operations.iter().zip(values);
        lets.rfold(result, |body, (operation, value)| scope.wrap(&operation.targets, value, body))
    })
}

/// The text of [`sequence`] as the definition `circuit`, after a definition for each gate that is
/// not among the `standard` ones.
pub(crate) fn source<S: Scalar>(
    qubits: usize,
    operations: &[Operation<S>],
    standard: &[(&str, Term<S>)],
    charset: Charset,
) -> Result<String, TooLarge> {
    let (lambda, [open, close]) = match charset {
        Charset::Unicode => ('λ', ['⟨', '⟩']),
        Charset::Ascii => ('\\', ['<', '>']),
    };
    let register = |qubits: &[usize]| {
        let names = qubits.iter().map(|qubit| format!("q{qubit}")).collect::<Vec<_>>().join(", ");
        if qubits.len() == 1 { names } else { format!("{open}{names}{close}") }
    };
    let (mut gates, printer) = (Gates::new(), Printer::new(charset).with_sugar(true));
    let mut names: FxHashMap<Term<S>, String> =
        standard.iter().map(|(name, term)| (term.clone(), (*name).to_owned())).collect();
    let (mut definitions, mut lets) = (String::new(), String::new());
    for Operation { matrix, controls, targets } in operations {
        let term = gates.term(matrix);
        if !names.contains_key(term) {
            let name = format!("g{}", names.len() + 1 - standard.len());
            let _ = writeln!(definitions, "{name} = {};", printer.print(term)?);
            names.insert(term.clone(), name);
        }
        let mut gate = names[term].clone();
        for (number, &(qubit, value)) in controls.iter().enumerate() {
            let inner = if number == 0 { gate } else { format!("({gate})") };
            gate =
                if value { format!("q{qubit} {inner} I") } else { format!("q{qubit} I {inner}") };
        }
        let targets = register(targets);
        let _ = writeln!(lets, "    let {targets} = {gate} {targets} in");
    }
    let all = register(&Vec::from_iter(0..qubits));
    let head =
        if qubits == 1 { format!("{lambda}q0.") } else { format!("{lambda}r. let {all} = r in") };
    Ok(format!("{definitions}circuit = {head}\n{lets}    {all};\n"))
}

impl<S: Scalar> Matrix<S> {
    /// The gate on registers of its own width.
    pub fn to_term(&self) -> Term<S> {
        Gates::new().term(self).clone()
    }
}

/// The terms of matrices. Equal matrices share one.
pub(super) struct Gates<S> {
    known: FxHashMap<u64, (Matrix<S>, Term<S>)>,
    scope: Scope<S>,
    parts: Parts<S>,
}

/// What all the terms of matrices are made of.
struct Parts<S> {
    bits: [Term<S>; 2],
    identity: Term<S>,
    unused: Name,
}

impl<S: Scalar> Gates<S> {
    pub(super) fn new() -> Self {
        let bits = [Term::encode(&false), Term::encode(&true)];
        let parts = Parts { bits, identity: Term::identity(), unused: "_".into() };
        Self { known: FxHashMap::default(), scope: Scope::new(0), parts }
    }

    pub(super) fn term(&mut self, matrix: &Matrix<S>) -> &Term<S> {
        let Self { known, scope, parts } = self;
        let hash = matrix.entries().iter().map(S::fingerprint).fold(0, mix);
        let mut make = || {
            if scope.names.len() < matrix.qubits() {
                *scope = Scope::new(matrix.qubits());
            }
            let term = scope.function(matrix.qubits(), |scope| parts.columns(matrix, scope, 0, 0));
            (matrix.clone(), term)
        };
        let entry = known.entry(hash).or_insert_with(&mut make);
        if entry.0 != *matrix {
            *entry = make();
        }
        &entry.1
    }
}

impl<S: Scalar> Parts<S> {
    /// Chooses a column by the qubits from `qubit` on, where those before have spelled `number`.
    fn columns(
        &self,
        matrix: &Matrix<S>,
        scope: &mut Scope<S>,
        qubit: usize,
        number: usize,
    ) -> Term<S> {
        let width = matrix.qubits();
        if qubit == width {
            let rows = (0..1 << width).filter(|&row| !matrix[(row, number)].is_zero());
            let summand = |row| (matrix[(row, number)].clone(), self.ket(row, width));
            return Term::combination(rows.map(summand));
        }
        // The columns are delayed, so that only the chosen one is made.
        scope.depth += 1;
        let one = self.columns(matrix, scope, qubit + 1, 2 * number + 1);
        let zero = self.columns(matrix, scope, qubit + 1, 2 * number);
        scope.depth -= 1;
        if one.is_base_value() && zero.is_base_value() {
            return scope.choose(qubit, one, zero);
        }
        let delayed = |side| Term::binder(self.unused.clone(), side);
        Term::app(scope.choose(qubit, delayed(one), delayed(zero)), self.identity.clone())
    }

    /// The register that spells `number`.
    fn ket(&self, number: usize, width: usize) -> Term<S> {
        let bit = |place: usize| self.bits[number >> place & 1].clone();
        (1..width).fold(bit(0), |rest, place| Term::pair(bit(place), rest))
    }
}
