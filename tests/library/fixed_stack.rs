//! The depth that the manual promises where stacks cannot grow. To test it as on such a target,
//! build with `RUSTFLAGS="--cfg lam_fixed_stack"`.

use lam::prelude::*;
use lam::quantum::Circuit;

use crate::term;

const STACK: usize = 1 << 20;

const DEPTH: usize = 100;

fn at_depth(depth: usize) {
    let nested =
        |open: &str, close: &str| format!("{}y{}", open.repeat(depth), close.repeat(depth));
    let shapes = [
        ("(", ")"),
        (r"\x. ", ""),
        ("", " y"),
        ("f (", ")"),
        ("<y, ", ">"),
        ("z + (", ")"),
        ("2 * (", ")"),
        (r"(\x. x) (", ")"),
    ];
    for (open, close) in shapes {
        let deep = term(&nested(open, close));
        assert!(term(&deep.to_string()) == deep);
        assert!(Lin.eval(&deep).unwrap().count() > 0 && Alg.normalize(&deep).unwrap().count() > 0);
        assert!(Lin.cps(&deep).inverse() == deep && Alg.colon(&deep).inverse() == deep);
        assert!(Lin.trace(&deep).take(2).all(|step| step.term != deep));
    }
    let state = Circuit::new(depth).h(0).cnot(0, depth - 1).run().unwrap();
    assert_eq!(state.most_probable(3).unwrap().len(), 2);
}

#[test]
fn a_mebibyte_holds_the_promised_depth() {
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(|| at_depth(DEPTH));
    thread.unwrap().join().unwrap();
}
