fn main() {
    let _ = lam::lam! { twice(f) = λx. f (f x); y };
}
