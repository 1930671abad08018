//! Figure 1, the strategy and the reduction graph.

use std::collections::HashSet;

use lam::prelude::*;
use lam::rewrite::System::{Alg as A, Lin as L, LinRelaxed as R};
use lam::rewrite::{Graph, Position, Rule, System, VertexKind};

use crate::{OMEGA, SYSTEMS, random, term};

#[test]
fn every_rule_fires_in_just_its_calculi() {
    let all = &SYSTEMS[..];
    let figure: [(Rule, &[System], &str, &str); 23] = [
        (Rule::BetaN, &[A], "(λx. x x) (f y)", "f y (f y)"),
        (Rule::AppSum, &[A], "(m + n) (f y)", "m (f y) + n (f y)"),
        (Rule::AppScale, &[A], "(2.m) (f y)", "2.m (f y)"),
        (Rule::AppZero, &[A], "0 (f y)", "0"),
        (Rule::BetaV, &[L, R], "(λx. x x) y", "y y"),
        (Rule::LeftSum, &[L, R], "(m + f n) (2.y)", "m (2.y) + f n (2.y)"),
        (Rule::LeftScale, &[L, R], "(2.m) (y + z)", "2.m (y + z)"),
        (Rule::LeftZero, &[L, R], "0 y", "0"),
        (Rule::RightSum, &[L, R], "b (m + f n)", "b m + b (f n)"),
        (Rule::RightScale, &[L, R], "b (2.m)", "2.b m"),
        (Rule::RightZero, &[L, R], "b 0", "0"),
        (Rule::AssoLeft, all, "m + (n + l)", "m + n + l"),
        (Rule::AssoRight, all, "m + n + l", "m + (n + l)"),
        (Rule::Com, all, "m + n", "n + m"),
        (Rule::FactorBoth, all, "2.(λx. x) + 3.(λy. y)", "5.λx. x"),
        (Rule::FactorLeft, all, "2.m + m", "3.m"),
        (Rule::FactorNone, all, "m + m", "2.m"),
        (Rule::ScaleScale, all, "2.(3.m)", "6.m"),
        (Rule::ScaleSum, all, "2.(m + n)", "2.m + 2.n"),
        (Rule::OneTimes, all, "1.m", "m"),
        (Rule::ZeroTimes, all, "0.m", "0"),
        (Rule::ScaleZero, all, "2 * 0", "0"),
        (Rule::ZeroPlus, all, "0 + m", "m"),
    ];
    assert_eq!(figure.map(|(rule, ..)| rule), Rule::ALL);
    for ((rule, systems, redex, reduct), system) in
        figure.iter().flat_map(|row| SYSTEMS.map(|system| (row, system)))
    {
        let expected = systems.contains(&system).then(|| term(reduct));
        assert_eq!(
            system.rewrite(&term(redex), *rule, &Position::default()),
            expected,
            "{rule} in {system}"
        );
    }
}

#[test]
fn side_conditions_and_context_rules() {
    let steps = |system: System, text| -> Vec<String> {
        system.reducts(&term(text)).map(|step| format!("{} {}", step.rule, step.position)).collect()
    };
    assert_eq!(steps(L, "(2.y) (f w)"), [""; 0]);
    assert_eq!(steps(R, "(2.y) (f w)"), ["left-scale root"]);
    assert_eq!(steps(L, "(λx. x) (f y)"), [""; 0]);
    assert_eq!(steps(L, "f y (1.z)"), [""; 0]);
    assert_eq!(steps(L, "(2.f) (1.z)"), ["left-scale root", "one-times argument"]);
    assert_eq!(steps(A, "f (1.z) + λx. 1.x"), ["com root"]);
    assert_eq!(
        steps(A, "y + 2.(1.f) z"),
        ["com root", "app-scale right.scaled", "one-times right.scaled.function"]
    );
    assert_eq!(steps(A, "m + 2.m"), ["com root"]);
}

#[test]
fn a_trace_takes_real_steps_to_a_term_without_any() {
    random::seeds(300, |rng| {
        let start: Term = random::term(rng, 16);
        for system in SYSTEMS {
            let steps: Vec<_> = system.trace(&start).take(300).collect();
            let mut last = start.clone();
            for step in &steps {
                assert!(system.reducts(&last).any(|reduct| reduct == *step), "{system}: {last}");
                last = step.term.clone();
            }
            assert!(
                steps.len() < 300 || steps.iter().rev().take(100).any(|step| step.rule.is_beta()),
                "{start} cycles"
            );
            assert!(
                steps.len() == 300 || Graph::explore(system, &last, 2).edges().is_empty(),
                "{system}: {last}"
            );
        }
    });
}

#[test]
fn a_trace_finds_like_summands_in_disguise() {
    let last = Lin.trace(&term("u + (y + z) (f w) + v - (z + y) (f w)")).last().unwrap().term;
    assert_eq!(Lin.eval(&last).unwrap().to_term().unwrap().size(), last.size());
    assert_eq!(last.free_variables().into_iter().collect::<Vec<_>>(), ["u", "v"]);
}

#[test]
fn a_trace_is_lazy() {
    assert_eq!(Lin.trace(&term(OMEGA)).nth(1000).unwrap().term, term(OMEGA));
}

#[test]
fn the_graph_is_the_plain_search_modulo_rearrangement() {
    let mut compared = 0;
    random::seeds(300, |rng| {
        let (start, system): (Term, _) = (random::term(rng, 8), random::pick(rng, &SYSTEMS));
        let (mut reached, mut pending) = (HashSet::from([start.clone()]), vec![start.clone()]);
        while let Some(term) = pending.pop() {
            pending.extend(
                system
                    .reducts(&term)
                    .map(|step| step.term)
                    .filter(|reduct| reached.insert(reduct.clone())),
            );
            if reached.len() > 500 {
                return;
            }
        }
        let graph = Graph::explore(system, &start, 1000);
        assert!(reached.iter().all(|term| graph.contains(term)), "{system}: {start}");
        assert!(
            graph.vertices().iter().all(|vertex| reached.contains(&vertex.term)),
            "{system}: {start}"
        );
        compared += 1;
    });
    assert!(compared > 200);
}

#[test]
fn a_graph_shows_its_cut_off_and_its_normal_forms() {
    let yb = "(λx. b + x x) (λx. b + x x)";
    let graph = Graph::explore(L, &term(&format!("{yb} - {yb}")), 200);
    let normal = |text| {
        graph
            .vertices()
            .iter()
            .any(|vertex| vertex.term == term(text) && vertex.kind == VertexKind::Normal)
    };
    assert!(normal("0") && normal("b") && !graph.is_complete());
    assert_eq!(Graph::explore(L, &term(OMEGA), 10).edges().len(), 1);
}
