//! A Markov chain on numerals takes work by its steps times its states, however a step is written.

use std::collections::BTreeMap;

use lam::prelude::*;

use crate::{fuel, parse, random, term};

/// The weight of each state after so many `steps` from each of `starts`.
fn chain<T: Ord, const N: usize>(
    starts: impl IntoIterator<Item = T>,
    steps: usize,
    step: impl Fn(&T) -> [(f64, T); N],
) -> BTreeMap<T, f64> {
    (0..steps).fold(starts.into_iter().map(|start| (start, 1.0)).collect(), |before, _| {
        let mut after = BTreeMap::new();
        for (state, weight) in &before {
            for (own, next) in step(state) {
                *after.entry(next).or_default() += weight * own;
            }
        }
        after
    })
}

#[track_caller]
fn assert_chance(result: Result<Evaluation, lam::EvalError>, of: &Term, expected: f64) {
    let weight = result.unwrap().amplitude(of);
    assert!((weight / expected - 1.0).norm() < 1e-9, "{weight}, and not {expected}");
}

#[test]
fn a_step_may_take_several_operations_on_hundreds_of_states() {
    let program = term(r"use church; is_zero (150n (\q. 0.6 * succ q + 0.4 * pred (pred q)) 0n)");
    let queue = chain([0usize], 150, |q| [(0.6, q + 1), (0.4, q.saturating_sub(2))]);
    assert_chance(Lin.eval_within(&program, fuel(6_000_000)), &term("|1>"), queue[&0]);
}

#[test]
fn a_counter_that_is_reset_stays_one_choice() {
    let program = term(
        r"use church; rec go = \n run best. if is_zero n then best
            else let next = if 0.5 * true + 0.5 * false then succ run else 0n in
                go (pred n) next (max best next);
        less (go 30n 0n 0n) 5n",
    );
    let runs =
        chain([(0, 0)], 30, |&(run, best)| [(0.5, (run + 1, best.max(run + 1))), (0.5, (0, best))]);
    let short = runs.iter().filter(|((_, best), _)| *best < 5).map(|(_, weight)| weight).sum();
    assert_chance(Lin.eval_within(&program, fuel(3_000_000)), &term("|1>"), short);
    let translated = Alg.eval_within(&Lin.cps(&program), fuel(10_000_000));
    assert_chance(translated, &Lin.colon(&term("|1>")), short);
}

fn sum(summands: impl IntoIterator<Item = (f64, String)>) -> String {
    let scaled = summands.into_iter().map(|(weight, summand)| format!("({weight}) * {summand}"));
    Vec::from_iter(scaled).join(" + ")
}

type Move = fn(usize) -> usize;

#[test]
fn random_chains_agree_with_machine_integers() {
    let moves: [(&str, Move); 7] = [
        ("q", |q| q),
        ("0n", |_| 0),
        ("succ q", |q| q + 1),
        ("pred (pred q)", |q| q.saturating_sub(2)),
        ("sub 40n q", |q| 40usize.saturating_sub(q)),
        ("min (add q 7n) 150n", |q| (q + 7).min(150)),
        (
            "(if is_even q then succ (succ q) else pred q)",
            |q| if q % 2 == 0 { q + 2 } else { q - 1 },
        ),
    ];
    random::seeds(6, |rng| {
        // With over 128 states, the factor of a move is a diagram.
        let (states, least) = (random::pick(rng, &[3, 40, 140]), random::pick(rng, &[1, -2]));
        let chosen = [(); 3].map(|()| (rng.i32(least..4), random::pick(rng, &moves)));
        let weights =
            chain(0..states, 3, |&q| chosen.map(|(weight, (_, next))| (weight.into(), next(q))));
        let start = sum((0..states).map(|q| (1.0, format!("{q}n"))));
        let step = sum(chosen.map(|(weight, (code, _))| (weight.into(), code.into())));
        let text = format!(r"use church; 3n (\q. {step}) ({start})");
        let expected = sum(weights.into_iter().map(|(q, weight)| (weight, format!("{q}n"))));
        assert_eq!(Lin.eval(&term(&text)), Lin.eval(&term(&expected)), "{text}");
        assert_eq!(Lin.eval(&parse::<Exact>(&text)), Lin.eval(&parse(&expected)), "{text}");
    });
}
