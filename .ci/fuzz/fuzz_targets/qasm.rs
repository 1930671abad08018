//! Any text is refused with a place, or is a circuit that runs without a panic and keeps its norm.
#![no_main]

use lam_core::Limits;
use lam_core::qasm::{QasmError, Reader};

/// With these declared, a few tokens reach the loops, the modifiers and the conditions.
const VERSION_THREE: &str = "OPENQASM 3; input float a; qubit[3] q; bit[3] c; int v;
    gate g(t) u, w { gphase(t); ctrl @ ry(t) u, w; } h q;";

fn run(reader: &Reader, text: &str) -> Result<(), QasmError> {
    let program = reader.parse(text)?.with_limits(Limits::new().with_fuel(50_000));
    if program.qubits() >= 50 {
        return Ok(());
    }
    if let Ok(state) = program.state() {
        assert!((state.norm()? - 1.0).abs() < 1e-6);
    }
    assert_eq!(program.sample(3, 1)?.values().sum::<usize>(), 3);
    Ok(())
}

fn check(reader: &Reader, text: &str) {
    if let Some(place) = run(reader, text).as_ref().err().and_then(QasmError::place) {
        assert!(text.get(place.span()).is_some());
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check(&Reader::new(), text);
    check(&Reader::new().with_input("a", 0.7), &format!("{VERSION_THREE}{text}"));
    check(&Reader::new().with_input("a", text), VERSION_THREE);
});
