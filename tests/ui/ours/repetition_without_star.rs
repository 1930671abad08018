fn main() {
    let _ = lam::lam! { #(#terms)+ };
}
