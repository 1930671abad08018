//! The time to parse a program, to evaluate it in λlin, and to evaluate its translation in λalg.
//!
//! `cargo bench --bench programs -- FILE...` takes `.lam` files. Without any, it runs a layer of
//! gates written with `let`s.

use std::hint::black_box;
use std::time::{Duration, Instant};

use lam::prelude::*;

/// The least time of `job` in milliseconds, over about a third of a second.
fn least<T>(job: impl Fn() -> T) -> f64 {
    let (start, mut best) = (Instant::now(), f64::INFINITY);
    while start.elapsed() < Duration::from_millis(300) {
        let before = Instant::now();
        let _result = black_box(job());
        best = best.min(1e3 * before.elapsed().as_secs_f64());
    }
    best
}

fn measure(name: &str, text: &str) {
    let parse = || text.parse::<Term>().unwrap_or_else(|error| panic!("{name}: {error}"));
    let (term, parsing) = (parse(), least(parse));
    let source = least(|| Lin.eval(&term).expect("it ends"));
    let program = Lin.cps(&term);
    let run = || program.run(Limits::new());
    let translated = if run().is_ok() { least(run) } else { f64::INFINITY };
    let ratio = translated / source;
    println!("| {name} | {parsing:.3} | {source:.3} | {translated:.3} | {ratio:.1} |");
}

fn cluster_state(qubits: usize) -> String {
    let names: Vec<_> = (0..qubits).map(|qubit| format!("q{qubit}")).collect();
    let plus = names.iter().map(|q| format!("let {q} = H |0> in "));
    let edges = names.windows(2).map(|q| format!("let {1} = {0} Z I {1} in ", q[0], q[1]));
    format!("use quantum; {} <{}>", plus.chain(edges).collect::<String>(), names.join(", "))
}

fn main() {
    let paths: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    println!("| Program | parse, ms | source, ms | after CPS, ms | after CPS / source |");
    println!("|---|--:|--:|--:|--:|");
    for path in &paths {
        let text = std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"));
        measure(path.rsplit('/').next().unwrap_or(path), &text);
    }
    if paths.is_empty() {
        measure("cluster state of 64 qubits", &cluster_state(64));
    }
}
