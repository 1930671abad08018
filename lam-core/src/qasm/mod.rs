//! OpenQASM 2 circuits, run as terms of λlin.
//!
//! Phases follow Qiskit. The first declared qubit is the leftmost, and so is the first classical
//! bit.
//!
//! ```
//! use lam::qasm::Program;
//!
//! let program: Program = "qreg q[2]; creg c[2]; h q[0]; cx q[0], q[1]; measure q -> c;".parse()?;
//! assert_eq!(format!("{:.3}", program.state()?), "0.707 * |00⟩ + 0.707 * |11⟩");
//! assert_eq!(program.sample(1000, 1)?.len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod expression;
mod gates;
mod include;
mod lexer;
mod library;
mod parser;
mod program;
mod run;
mod shots;

pub use program::Program;
pub use run::QasmError;

/// The most operations in a circuit once its gate definitions and broadcasts are expanded.
pub const MAX_OPERATIONS: u64 = 4_000_000;

/// The most classical bits in a circuit.
pub const MAX_BITS: usize = 1 << 16;

/// The error is boxed, so that reading a token returns in registers.
type Parsed<T> = Result<T, Box<crate::parse::ParseError>>;
