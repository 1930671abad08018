#![deny(deprecated)]

fn main() {
    let _ = lam::lam! { go = λb. b done (go |1>); go |0> };
}
