fn main() {
    let _ = lam::lam! { f(p) = #(p * #xs)+*; #(f(#xs))+* };
}
