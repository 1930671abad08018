fn main() {
    let _ = lam::lam! { id = λx. ; id & y };
}
