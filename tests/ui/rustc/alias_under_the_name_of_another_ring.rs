type Complex64 = lam::Exact;

fn main() {
    let _ = lam::lam! { <Complex64> 1.000000000001 * |0> : Ket<1> };
}
