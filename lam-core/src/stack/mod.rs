//! Stack safety, in one place, so that recursive functions can read like the paper's equations.

// The targets where corosensei switches stacks, as in Cargo.toml. `--cfg lam_fixed_stack` tests the
// way of the others on any machine.
#[cfg_attr(
    not(all(
        not(lam_fixed_stack),
        any(
            windows,
            target_vendor = "apple",
            target_os = "linux",
            target_os = "android",
            target_os = "freebsd",
            target_os = "netbsd",
            target_os = "openbsd",
            target_os = "illumos"
        ),
        any(
            target_arch = "x86",
            all(target_arch = "x86_64", target_pointer_width = "64"),
            all(unix, target_arch = "aarch64", target_pointer_width = "64"),
            all(unix, target_arch = "arm", not(target_vendor = "apple")),
            all(
                unix,
                any(target_arch = "riscv32", target_arch = "riscv64", target_arch = "loongarch64")
            ),
            all(unix, target_arch = "powerpc64", target_abi = "elfv2")
        )
    )),
    path = "fixed.rs"
)]
mod segments;

pub(crate) use segments::grow;
