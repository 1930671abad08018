//! Any text is refused with a place, or is a circuit that runs without a panic.
#![no_main]

use lam_core::Limits;
use lam_core::qasm::Program;

libfuzzer_sys::fuzz_target!(|text: &str| match text.parse::<Program>() {
    Ok(program) if program.qubits() < 50 =>
        drop(program.with_limits(Limits::new().with_fuel(50_000)).sample(3, 1)),
    Ok(_) => {}
    Err(error) => assert!(text.get(error.span()).is_some()),
});
