//! How the time and the heap of each operation grow when a term is ten times the size.

use std::hint::black_box;
use std::time::Instant;

use lam::prelude::*;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const SMALL: usize = 20_000;
const OPERATIONS: [&str; 6] = ["parse", "print", "substitute", "CPS", "recognise", "invert"];

fn text(shape: &str, n: usize) -> String {
    match shape {
        "sum" => (0..n).map(|k| format!("2.x{k} y + ")).collect::<String>() + "y",
        "spine" => format!("f{}", " y".repeat(n)),
        "arguments" => format!("{}y{}", "f (".repeat(n), ")".repeat(n)),
        _ => (0..n).map(|k| format!("λx{k}. x{} y ", k / 2)).collect::<String>(),
    }
}

/// The least seconds of several runs, and the peak of the heap above where it started. Each run has
/// a new thread: a reused stack would spare only the smaller term its page faults.
fn measure<T>(operation: impl Fn() -> T + Sync) -> [f64; 2] {
    let run = || {
        HEAP.reset_peak_usage();
        let (before, start) = (HEAP.current_usage(), Instant::now());
        let _result = black_box(operation());
        [start.elapsed().as_secs_f64(), (HEAP.peak_usage() - before) as f64]
    };
    let runs =
        (0..5).map(|_| std::thread::scope(|scope| scope.spawn(run).join().expect("no panic")));
    runs.fold([f64::INFINITY; 2], |best, run| [best[0].min(run[0]), best[1].min(run[1])])
}

fn costs(text: &str) -> [[f64; 2]; 6] {
    let term: Term = text.parse().expect("it parses");
    let (program, replacement) = (Lin.cps(&term), lam! { λx. x });
    [
        measure(|| text.parse::<Term>()),
        measure(|| term.to_string()),
        measure(|| term.substitute("y", &replacement)),
        measure(|| Lin.cps(&term)),
        measure(|| Computation::<Lin>::try_from(Term::clone(&program))),
        measure(|| program.inverse()),
    ]
}

fn main() {
    println!("Time and heap at {} over those at {SMALL}\n", 10 * SMALL);
    println!("| Shape | {} |\n|---|{}", OPERATIONS.join(" | "), "--:|".repeat(OPERATIONS.len()));
    for shape in ["sum", "spine", "arguments", "binders"] {
        let [small, large] = [SMALL, 10 * SMALL].map(|n| costs(&text(shape, n)));
        let cells = small.iter().zip(large).map(|(small, large)| {
            format!("{:.1}, {:.1}", large[0] / small[0], large[1] / small[1])
        });
        println!("| {shape} | {} |", cells.collect::<Vec<_>>().join(" | "));
    }
}
