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

use super::{Matrix, Operation, bits_of};
use crate::scalar::{Charset, Scalar};
use crate::syntax::{Printer, TooLarge};
use crate::term::{Name, Term, app, mix};

/// The variables of the qubits, as more and more binders are passed.
struct Scope {
    names: Vec<Name>,
    /// For each qubit, the number of binders outside its latest one.
    levels: Vec<u32>,
    depth: u32,
    rest: Name,
}

impl Scope {
    fn new(qubits: usize) -> Self {
        let names = (0..qubits).map(|qubit| format!("q{qubit}").into()).collect();
        Self { names, levels: vec![0; qubits], depth: 0, rest: "r".into() }
    }

    fn var<S: Scalar>(&self, qubit: usize) -> Term<S> {
        Term::bound(self.depth - 1 - self.levels[qubit])
    }

    /// `⟨q₁, …, qₙ⟩`. Each pair is one more binder for the variables in it.
    fn register<S: Scalar>(&self, qubits: &[usize]) -> Term<S> {
        let var = |place: usize, pairs: usize| {
            Term::bound(self.depth + pairs as u32 - 1 - self.levels[qubits[place]])
        };
        let last = qubits.len() - 1;
        (0..last).rfold(var(last, last), |rest, place| {
            Term::binder("f", app(Term::bound(0), [var(place, place + 1), rest]))
        })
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
    fn wrap<S: Scalar>(&self, qubits: &[usize], value: Term<S>, body: Term<S>) -> Term<S> {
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
    fn function<S: Scalar>(mut self, body: impl FnOnce(&mut Self) -> Term<S>) -> Term<S> {
        let all: Vec<usize> = (0..self.names.len()).collect();
        self.bind(&all);
        let body = body(&mut self);
        match *all {
            [_] => Term::binder(self.names[0].clone(), body),
            _ => Term::binder(self.rest.clone(), self.wrap(&all, Term::bound(0), body)),
        }
    }
}

/// The gate that does `operations` in turn, on a register of `qubits`.
pub(crate) fn sequence<S: Scalar>(qubits: usize, operations: &[Operation<S>]) -> Term<S> {
    let (mut gates, identity) = (Gates::new(), Term::identity());
    Scope::new(qubits).function(|scope| {
        let mut values = Vec::with_capacity(operations.len());
        for Operation { matrix, controls, targets } in operations {
            let gate = controls.iter().fold(gates.term(matrix).clone(), |gate, &(qubit, value)| {
                let (taken, skipped) = (gate, identity.clone());
                app(scope.var(qubit), if value { [taken, skipped] } else { [skipped, taken] })
            });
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

/// The terms of matrices. Equal matrices share one.
pub(super) struct Gates<S> {
    known: FxHashMap<u64, (Matrix<S>, Term<S>)>,
    bits: [Term<S>; 2],
    identity: Term<S>,
    unused: Name,
}

impl<S: Scalar> Gates<S> {
    pub(super) fn new() -> Self {
        let bits = [false, true].map(|bit| Term::encode(&bit));
        Self { known: FxHashMap::default(), bits, identity: Term::identity(), unused: "_".into() }
    }

    pub(super) fn term(&mut self, matrix: &Matrix<S>) -> &Term<S> {
        let hash = matrix.entries().iter().map(S::fingerprint).fold(0, mix);
        if self.known.get(&hash).is_none_or(|(known, _)| known != matrix) {
            let term =
                Scope::new(matrix.qubits()).function(|scope| self.columns(matrix, scope, 0, 0));
            self.known.insert(hash, (matrix.clone(), term));
        }
        &self.known[&hash].1
    }

    /// Chooses a column by the qubits from `qubit` on, where those before have spelled `number`.
    fn columns(
        &self,
        matrix: &Matrix<S>,
        scope: &mut Scope,
        qubit: usize,
        number: usize,
    ) -> Term<S> {
        let width = matrix.qubits();
        if qubit == width {
            let rows = (0..1 << width).filter(|&row| !matrix[(row, number)].is_zero());
            let ket = |row| {
                let bits = bits_of(row, width)
                    .into_iter()
                    .rev()
                    .map(|bit| self.bits[usize::from(bit)].clone());
                bits.reduce(|rest, bit| Term::pair(bit, rest)).unwrap_or_else(Term::identity)
            };
            return Term::combination(rows.map(|row| (matrix[(row, number)].clone(), ket(row))));
        }
        // The columns are delayed, so that only the chosen one is made.
        scope.depth += 1;
        let sides = [1, 0].map(|bit| self.columns(matrix, scope, qubit + 1, 2 * number + bit));
        scope.depth -= 1;
        if sides.iter().all(Term::is_base_value) {
            return app(scope.var(qubit), sides);
        }
        let [one, zero] = sides.map(|side| Term::binder(self.unused.clone(), side));
        app(scope.var(qubit), [one, zero, self.identity.clone()])
    }
}
