//! What must not compile, and the ways of reaching the macro that need a crate of their own.

use std::io::Write;
use std::process::Command;

/// The release whose wording is in `ui/rustc`. `TRYBUILD=overwrite cargo test` records it anew.
const RECORDED_WITH: &str = "rustc 1.95.";

#[test]
fn mistakes_are_compile_errors() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/ui/renamed.rs");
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
