#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { even = λn. odd n; odd = λn. even n; even };
}
