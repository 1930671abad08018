//! Runs every `console` block of the manual, and compares what it prints.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn the_output_shown_is_the_output_given() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let binaries = Path::new(env!("CARGO_BIN_EXE_lam")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in docs
        .filter(|page| page.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
    {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(&root);
            let given = shell.env("PATH", &path).env("NO_COLOR", "1").output().unwrap().stdout;
            assert_eq!(
                String::from_utf8(given).unwrap().trim_end(),
                shown.trim_end(),
                "{}: {command}",
                page.display()
            );
            commands += 1;
        }
    }
    assert!(commands > 15);
}

#[test]
fn the_chart_shown_is_the_chart_drawn() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut lam = Command::new(env!("CARGO_BIN_EXE_lam"));
    let drawn = lam.args(["qasm", "examples/fourier.qasm", "--svg"]).current_dir(&root).output();
    let shown = fs::read_to_string(root.join("docs/amplitudes.svg")).unwrap();
    assert_eq!(String::from_utf8(drawn.unwrap().stdout).unwrap(), shown);
}
