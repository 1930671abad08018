//! The paper's intermediate lemmas, on random members of the grammars, in both directions.

use fastrand::Rng;
use lam::cps::Direction;
use lam::prelude::*;
use lam::rewrite::{Graph, System};

use crate::random::{self, seeds};

fn source(rng: &mut Rng, size: usize) -> Term {
    random::term_with(rng, size, &["x", "y", "b"], &|rng| Complex64::from(f64::from(rng.i8(-1..3))))
}

fn abstraction(rng: &mut Rng) -> Term {
    Term::lam("y", source(rng, 4))
}

/// A `C` that a translation reduces to.
fn base_computation<D: Direction<Direction = D>>(rng: &mut Rng) -> Computation<D> {
    let program = D::default().cps(&source(rng, 10));
    let is_base = |term: &Term| matches!(term.view(), lam::term::View::App(..));
    let reducts = program.trace().take(rng.usize(..12)).map(|(_, reduct)| reduct);
    reducts.filter(|reduct| is_base(reduct)).last().unwrap_or(program.clone())
}

fn continuation<D: Direction<Direction = D>>(rng: &mut Rng) -> Continuation<D> {
    let frames = (0..rng.u8(..4)).fold(lam! { k }, |k, _| {
        let (t, b) = (D::default().translate(&source(rng, 4)), cps_value::<D>(rng));
        match D::SYSTEM {
            System::Alg => lam! { λb. b #t #k },
            _ if rng.bool() => lam! { λb. #b b #k },
            _ => lam! { λb1. #t (λb2. b1 b2 #k) },
        }
    });
    frames.try_into().unwrap()
}

fn cps_value<D: Direction>(rng: &mut Rng) -> CpsValue<D> {
    let value = BaseValue::try_from(abstraction(rng)).unwrap();
    let translated: Term = if D::SYSTEM == System::Alg {
        Alg.phi(&value).unwrap().into()
    } else {
        Lin.psi(&value).into()
    };
    translated.try_into().unwrap()
}

/// What β substitutes in the target, and its inverse: a `B` by value and an `S` by name.
fn argument<D: Direction<Direction = D>>(rng: &mut Rng) -> (Term, Term) {
    if D::SYSTEM == System::Alg {
        let suspension = D::default().translate(&source(rng, 4));
        (Term::clone(&suspension), suspension.inverse())
    } else {
        let value = cps_value::<D>(rng);
        (Term::clone(&value), value.inverse())
    }
}

fn substitution<D: Direction<Direction = D>>(rng: &mut Rng) {
    let (target, inverse) = argument::<D>(rng);
    let (up, down) =
        (|term: &Term| term.substitute("x", &target), |term: Term| term.substitute("x", &inverse));
    let (b, t) = (cps_value::<D>(rng), D::default().translate(&source(rng, 8)));
    let (c, k, m) = (base_computation::<D>(rng), continuation::<D>(rng), source(rng, 4));
    assert_eq!(down(b.inverse()), CpsValue::<D>::try_from(up(&b)).unwrap().inverse());
    assert_eq!(down(t.inverse()), Suspension::<D>::try_from(up(&t)).unwrap().inverse());
    assert_eq!(down(c.inverse()), Computation::<D>::try_from(up(&c)).unwrap().inverse());
    assert_eq!(down(k.inverse(&m)), Continuation::<D>::try_from(up(&k)).unwrap().inverse(&down(m)));
}

fn continuation_composition<D: Direction<Direction = D>>(rng: &mut Rng) {
    let (k1, k2, m) = (continuation::<D>(rng), continuation::<D>(rng), source(rng, 4));
    assert_eq!(
        k1.inverse(&k2.inverse(&m)),
        Continuation::<D>::try_from(k2.substitute("k", &k1)).unwrap().inverse(&m)
    );
}

fn continuation_substitution<D: Direction<Direction = D>>(rng: &mut Rng) {
    let (k, c) = (continuation::<D>(rng), base_computation::<D>(rng));
    assert_eq!(
        k.inverse(&c.inverse()),
        Computation::<D>::try_from(c.substitute("k", &k)).unwrap().inverse()
    );
}

fn continuation_step<D: Direction<Direction = D>>(rng: &mut Rng) {
    let (k, m) = (continuation::<D>(rng), source(rng, 8));
    for step in D::SYSTEM.reducts(&m) {
        assert!(D::SYSTEM.reducts(&k.inverse(&m)).any(|outer| outer.term == k.inverse(&step.term)));
    }
}

fn continuation_linearity<D: Direction<Direction = D>>(rng: &mut Rng) {
    let system = if D::SYSTEM == System::Alg { System::Alg } else { System::LinRelaxed };
    let (k, m, n) = (continuation::<D>(rng), source(rng, 3), source(rng, 3));
    let cases = [
        (&m + &n, k.inverse(&m) + k.inverse(&n)),
        (2.0 * &m, 2.0 * k.inverse(&m)),
        (Term::zero(), Term::zero()),
    ];
    for (hole, distributed) in cases {
        // Each step moves the combination out of the innermost frame left.
        let (mut term, mut depth) = (k.inverse(&hole), 4);
        while term != distributed {
            let is_linearity =
                |step: &lam::rewrite::Step| !step.rule.is_beta() && !step.rule.is_vector_space();
            let marked = k.inverse(&lam! { hole });
            let on_the_way = |step: &lam::rewrite::Step| {
                step.position.path().len() < depth
                    && step.position.subterm(&marked).is_some_and(|frame| {
                        frame.free_variables().contains("hole") && !frame.is_base_value()
                    })
            };
            let step = system
                .reducts(&term)
                .filter(|step| is_linearity(step) && on_the_way(step))
                .last()
                .unwrap();
            (term, depth) = (step.term, step.position.path().len());
        }
    }
}

fn suspension_step<D: Direction<Direction = D>>(rng: &mut Rng) {
    let leaves = [0, 1].map(|_| Term::from(D::default().translate(&source(rng, 3))));
    let combination = random::pick(
        rng,
        &["p + p", "2.p + (p + q)", "1.(0 + 2.q)", "0.(2 * 0) + 3.(p + q) + (2.q + 3.q)"],
    );
    let t = Suspension::<D>::try_from(
        crate::term(combination).substitute("p", &leaves[0]).substitute("q", &leaves[1]),
    )
    .unwrap();
    for step in <D::Target as Calculus>::SYSTEM.reducts(&t) {
        let inverse = Suspension::<D>::try_from(step.term).unwrap().inverse();
        assert_eq!(D::SYSTEM.rewrite(&t.inverse(), step.rule, &step.position), Some(inverse));
    }
}

macro_rules! in_both_directions {
    ($($lemma:ident),*) => {
        mod holds {
            $(#[test]
            fn $lemma() {
                super::seeds(150, super::$lemma::<lam::Lin>);
                super::seeds(150, super::$lemma::<lam::Alg>);
            })*
        }
    };
}

in_both_directions!(
    substitution,
    continuation_composition,
    continuation_substitution,
    continuation_step,
    continuation_linearity,
    suspension_step
);

#[test]
fn continuation_linearity_fails_in_lin_as_printed() {
    let k =
        Continuation::<Lin>::try_from(lam! { λb1. #(Lin.translate(&lam! { y z })) (λb2. b1 b2 k) })
            .unwrap();
    assert!(System::Lin.is_normal(&k.inverse(&lam! { m + n })));
}

#[test]
fn the_translations_are_no_galois_connection() {
    fn witness<D: Direction<Direction = D>>(calculus: D) {
        let n = calculus.cps(&lam! { λx. x });
        let graph =
            Graph::explore(<D::Target as Calculus>::SYSTEM, &calculus.colon(&n.inverse()), 100);
        assert!(graph.is_complete() && !graph.contains(&n));
    }
    witness(Lin);
    witness(Alg);
}
