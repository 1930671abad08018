//! Prints lam's reducts, translations and inverses of many terms, as a Coq file. It compiles only
//! if the definitions that the theorems are about give the same answers: see `Compare.v`.
//!
//! Coq numbers the free variables, so each term comes with a scope that lists them, newest first.

use fastrand::Rng;
use lam_core::cps::Translation;
use lam_core::rewrite::System;
use lam_core::term::View;
use lam_core::theorems::SmallTerms;
use lam_core::{Exact, Scalar};

type Term = lam_core::Term<Exact>;

const SEEDS: u64 = 300;
/// Among them are the names that the translations use, which must not capture.
const NAMES: [&str; 4] = ["y", "k", "b", "b1"];
const SYSTEMS: [System; 3] = [System::Lin, System::Alg, System::LinRelaxed];

fn main() {
    println!("From Lam Require Import Comparison.Compare.\nGoal True.");
    let small = SmallTerms::up_to(5).expect("5 is a small size");
    for term in (0..).map_while(|number| small.get(number)) {
        as_source(&term, &["y", "z"]);
    }
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(6..=16);
        let term = random(rng, size);
        as_source(&term, &NAMES);
        for source in [System::Lin, System::Alg] {
            as_target(rng, Translation::from_source(source), &term);
        }
    }
    println!("Abort.");
}

/// Asks every question about `term`, and for the inverses of its translations.
fn as_source(term: &Term, scope: &[&str]) {
    let by_name = Translation::from_source(System::Alg);
    let mut answers = Vec::from(SYSTEMS.map(|system| reducts(system, term, scope)));
    answers.extend(inverses(term, scope));
    for (name, translation) in [
        ("ByValue", Translation::from_source(System::Lin)),
        ("ByName", by_name),
        ("AsPrinted", by_name.as_printed()),
    ] {
        for (kind, (result, k)) in
            [("Cps", translation.cps(term)), ("Colon", translation.colon(term))]
        {
            let scope = [&[&*k], scope].concat();
            answers.extend(
                inverses(&result, &scope)
                    .map(|(inverse, terms)| (format!("Then {kind}{name} {inverse}"), terms)),
            );
            answers.push((format!("{kind}{name}"), list([result], &scope)));
        }
    }
    ask(term, scope, &answers);
}

/// Follows a random reduction of the translation of `term`. Each term on the way is inverted, and
/// so is a copy with one leaf changed, which is most often just outside the grammar.
fn as_target(rng: &mut Rng, translation: Translation, term: &Term) {
    let (mut term, k) = translation.cps(term);
    let scope = [&[&*k][..], &NAMES].concat();
    for _ in 0..3 {
        for _ in 0..rng.usize(1..=5) {
            let mut steps: Vec<_> = translation.target().reducts(&term).collect();
            rng.shuffle(&mut steps);
            let Some(step) = steps.pop() else { break };
            term = step.term;
        }
        let mut answers = Vec::from(inverses(&term, &scope));
        answers.push(reducts(translation.target(), &term, &scope));
        ask(&term, &scope, &answers);
        let changed = with_another_leaf(rng, &term, &scope);
        ask(&changed, &scope, &inverses(&changed, &scope));
    }
}

/// A `question` of `Compare.v`, and the list of terms that lam answers.
type Answer = (String, String);

fn reducts(system: System, term: &Term, scope: &[&str]) -> Answer {
    (format!("Reducts {system:?}"), list(system.reducts(term).map(|step| step.term), scope))
}

/// The newest variable stands for `k`. A term outside a grammar has the empty answer.
fn inverses(term: &Term, scope: &[&str]) -> [Answer; 2] {
    [("InverseByValue", System::Lin), ("InverseByName", System::Alg)].map(|(question, source)| {
        let inverse = Translation::from_source(source).uncps(term, scope[0]);
        (question.to_owned(), list(inverse, &scope[1..]))
    })
}

fn ask(term: &Term, scope: &[&str], answers: &[Answer]) {
    let answers: Vec<_> =
        answers.iter().map(|(question, terms)| format!("({question}, {terms})")).collect();
    println!("agree {} [{}].", coq(term, scope), answers.join("; "));
}

fn list(terms: impl IntoIterator<Item = Term>, scope: &[&str]) -> String {
    format!("[{}]", Vec::from_iter(terms.into_iter().map(|term| coq(&term, scope))).join("; "))
}

fn coq(term: &Term, scope: &[&str]) -> String {
    match term.view() {
        View::Var(name) => {
            let index = scope.iter().position(|&known| known == name);
            format!("(v {})", index.expect("an answer has no new free variable"))
        }
        View::Lam(abstraction) => {
            let (name, body) = abstraction.open();
            format!("(l {})", coq(&body, &[&[&*name], scope].concat()))
        }
        View::App(m, n) => format!("(a {} {})", coq(m, scope), coq(n, scope)),
        View::Zero => "o".to_owned(),
        View::Scale(scalar, m) => format!("(s ({scalar})%Z {})", coq(m, scope)),
        View::Sum(m, n) => format!("(p {} {})", coq(m, scope), coq(n, scope)),
    }
}

/// A term of about `size` nodes. Redexes of β and of the factorisation rules are made on purpose.
fn random(rng: &mut Rng, size: usize) -> Term {
    let name = NAMES[rng.usize(..NAMES.len())];
    let scaled = |rng: &mut Rng, term| Term::scale(Exact::from_integer(rng.i64(-1..=3)), term);
    if size <= 1 {
        return if rng.u8(..8) == 0 { Term::zero() } else { Term::var(name) };
    }
    let left = rng.usize(1..size);
    let halves = |rng: &mut Rng| (random(rng, left), random(rng, size - left - 1));
    match rng.u8(..12) {
        0..=2 => Term::lam(name, random(rng, size - 1)),
        3 => {
            let m = random(rng, size - 1);
            scaled(rng, m)
        }
        4 => {
            let m = random(rng, size / 2);
            let mut side = || if rng.bool() { scaled(rng, m.clone()) } else { m.clone() };
            side() + side()
        }
        form => match (form, halves(rng)) {
            (5 | 6, (m, n)) => m + n,
            (7..=9, (m, n)) => Term::app(Term::lam(name, m), n),
            (_, (m, n)) => Term::app(m, n),
        },
    }
}

fn with_another_leaf(rng: &mut Rng, term: &Term, scope: &[&str]) -> Term {
    let goes_left = rng.bool();
    let mut change = |part| with_another_leaf(rng, part, scope);
    match term.view() {
        View::Var(_) | View::Zero => {
            scope.get(rng.usize(..=scope.len())).map_or_else(Term::zero, |name| Term::var(name))
        }
        View::Lam(abstraction) => {
            // A name of its own, so that it hides no outer `k`.
            let name = format!("v{}", scope.len());
            let body = abstraction.instantiate(&Term::var(&name));
            Term::lam(&name, with_another_leaf(rng, &body, &[&[&*name], scope].concat()))
        }
        View::Scale(scalar, m) => Term::scale(scalar.clone(), change(m)),
        View::App(m, n) if goes_left => Term::app(change(m), n.clone()),
        View::App(m, n) => Term::app(m.clone(), change(n)),
        View::Sum(m, n) if goes_left => change(m) + n,
        View::Sum(m, n) => m + change(n),
    }
}
