//! What must not compile. Warnings are among it, under `#![deny(deprecated)]`.
//!
//! trybuild would build this package again, in a target directory of its own. So it is shown a
//! package that holds only the cases, and rustc is given the library that `cargo test` has built.
//! `TRYBUILD=overwrite cargo test` records the messages anew.
//!
//! With a case that must pass, trybuild would build each case by itself and not check them all at
//! once. So `tests/renamed.rs` is a test target of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::Value;

/// The release whose wording is in `tests/ui/rustc`.
const RECORDED_WITH: &str = "rustc 1.95.";

/// trybuild's own flags, which ours replace.
const TRYBUILD_FLAGS: &[&str] = &["--verbose", "--diagnostic-width=140", "-Adead_code"];

#[test]
fn mistakes_are_compile_errors() {
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    // `record_messages` runs this test again, in that package.
    if env::var_os("CARGO_MANIFEST_DIR").is_some_and(|current| current == package) {
        return trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
    }
    let cases = cases();
    write_package(&package, &cases);
    record_messages(&package);

    let mut changes = String::new();
    for snapshot in cases.iter().map(|case| case.with_extension("stderr")) {
        let actual = without_library_lines(&fs::read_to_string(package.join(&snapshot)).unwrap());
        let expected = fs::read_to_string(&snapshot).unwrap_or_default();
        if env::var_os("TRYBUILD").is_some_and(|mode| mode == "overwrite") {
            fs::write(snapshot, actual).unwrap();
        } else if actual.lines().ne(expected.lines()) {
            changes += &format!("{} has\n{expected}but rustc says\n{actual}\n", snapshot.display());
        }
    }
    assert!(changes.is_empty(), "{changes}");
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|file| file.unwrap().path())
}

fn cases() -> Vec<PathBuf> {
    let mut cases: Vec<_> = files("tests/ui/ours").collect();
    let version =
        Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("--version").output();
    if version.is_ok_and(|version| version.stdout.starts_with(RECORDED_WITH.as_bytes())) {
        cases.extend(files("tests/ui/rustc"));
    } else {
        let note = format!("skipping tests/ui/rustc, which has the wording of {RECORDED_WITH}x\n");
        // `eprintln!` would be captured, and this should be seen.
        std::io::stderr().write_all(note.as_bytes()).unwrap();
    }
    cases.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    cases
}

fn write_package(package: &Path, cases: &[PathBuf]) {
    if package.exists() {
        fs::remove_dir_all(package).unwrap();
    }
    let copy = |from: &Path, to: PathBuf| {
        fs::create_dir_all(to.parent().unwrap()).unwrap();
        fs::copy(from, to).unwrap();
    };
    for case in cases {
        copy(case, package.join(case));
    }
    // `use "…"` starts at trybuild's manifest, which is in target/tests/trybuild/ui.
    for library in files("tests/ui/libraries") {
        copy(&library, package.join("target/tmp").join(library.file_name().unwrap()));
    }
    let manifest = "package = { name = 'ui', edition = '2024' }\nlib.path = 'lib.rs'\n[workspace]";
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::write(package.join("lib.rs"), "").unwrap();
}

/// Writes each case's messages beside it, and fails if a case compiles. trybuild is set up by the
/// environment, which safe code can set only for a new process.
fn record_messages(package: &Path) {
    let library = built_library();
    let lam = format!("--extern=lam={}", library.display());
    let dependencies = format!("-Ldependency={}", library.parent().unwrap().display());
    let flags = [&[lam.as_str(), &dependencies], TRYBUILD_FLAGS].concat();
    output(
        Command::new(env::current_exe().unwrap())
            .args(["--exact", "compile::mistakes_are_compile_errors"])
            .current_dir(package)
            .env("CARGO_MANIFEST_DIR", package)
            .env("CARGO_TARGET_DIR", package.join("target"))
            .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"))
            .env("TRYBUILD", "overwrite"),
    );
}

/// After a plain `cargo test` this builds nothing: Cargo only says where the file is.
fn built_library() -> PathBuf {
    let build = ["test", "--no-run", "--test=library", "--message-format=json"];
    let library = output(Command::new(env!("CARGO")).args(build))
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
        .find(|line| line["reason"] == "compiler-artifact" && line["target"]["name"] == "lam");
    library.unwrap()["filenames"][0].as_str().unwrap().into()
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A note that points into the library keeps its file and loses its line, which any edit moves.
fn without_library_lines(messages: &str) -> String {
    let lines = messages.lines().map(|line| match line.split_once(".rs:") {
        Some((file, _)) if file.contains(" lam-") => format!("{file}.rs\n"),
        _ => format!("{line}\n"),
    });
    lines.collect()
}
