//! Links a release build statically, on systems with glibc where that works.
//!
//! Loading three shared libraries takes about 0.6 ms, which is longer than a small circuit runs.
//! The usual flag, `+crt-static`, cannot be set for one package, and stops macros from building.
//! So the linker is given scripts under the names of those libraries, which lead to the static ones.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const SHARED: [&str; 3] = ["libc.so", "libm.so", "libgcc_s.so"];
const SCRIPT: &str = "GROUP(-l:libm.a -l:libc.a -l:libgcc_eh.a -l:libgcc.a)";

/// At a fixed address, no page has to be relocated at the start.
const LINK_ARGUMENTS: [&str; 2] = ["-static", "-no-pie"];

/// Uses threads and the mathematics library, as the command does.
const PROBE: &str = "fn main() {
    let power = || std::hint::black_box(2f64).powf(std::hint::black_box(3.0));
    assert!(std::thread::spawn(power).join().unwrap() > 7.0);
}";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=LAM_LINK_DYNAMICALLY");
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    if is_wanted() {
        SHARED.iter().try_for_each(|name| fs::write(folder.join(name), SCRIPT))?;
        fs::write(folder.join("probe.rs"), PROBE)?;
        if probe_runs(&folder) {
            println!("cargo::rustc-link-search=native={}", folder.display());
            LINK_ARGUMENTS.iter().for_each(|argument| println!("cargo::rustc-link-arg={argument}"));
        }
    }
    Ok(())
}

fn is_wanted() -> bool {
    let setting = |name| env::var(name).unwrap_or_default();
    // For another target, linker or flags, the probe would say nothing about the real build.
    let is_plain = setting("TARGET") == setting("HOST")
        && setting("RUSTC_LINKER").is_empty()
        && setting("CARGO_ENCODED_RUSTFLAGS").is_empty();
    is_plain
        && setting("TARGET").ends_with("linux-gnu")
        && setting("PROFILE") == "release"
        && setting("LAM_LINK_DYNAMICALLY").is_empty()
}

/// Whether a small program links in the same way, and runs. Not every system has the libraries.
fn probe_runs(folder: &Path) -> bool {
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.arg(source).arg("-o").arg(&program).arg("-L").arg(folder);
    rustc.args(LINK_ARGUMENTS.map(|argument| format!("-Clink-arg={argument}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|end| end.status.success());
    succeeds(&mut rustc) && succeeds(&mut Command::new(program))
}
