//! What must not compile. Warnings are among it, under `#![deny(deprecated)]`.
//!
//! With a case that must pass, trybuild would build each case by itself and not check them all at
//! once. So `renamed.rs` is a test target of its own.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

/// The release whose wording is in `ui/rustc`. `TRYBUILD=overwrite cargo test` records it anew.
const RECORDED_WITH: &str = "rustc 1.95.";

#[test]
fn mistakes_are_compile_errors() {
    // trybuild's manifest is in the target directory, and `use "…"` starts there.
    let libraries = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for file in fs::read_dir("tests/ui/libraries").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), libraries.join(file.file_name())).unwrap();
    }
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/ours/*.rs");

    let version =
        Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into())).arg("--version").output();
    if version.is_ok_and(|version| version.stdout.starts_with(RECORDED_WITH.as_bytes())) {
        cases.compile_fail("tests/ui/rustc/*.rs");
    } else {
        // `eprintln!` would be captured, and this should be seen.
        writeln!(
            std::io::stderr(),
            "skipping tests/ui/rustc, which has the wording of {RECORDED_WITH}x"
        )
        .unwrap();
    }
}
