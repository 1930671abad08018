fn main() {
    let _ = lam::lam! { <lam::Exact> λb. {b [|0> - |1>] [|0> + |1>]} : Unitary<1> };
}
