fn main() {
    let _ = lam::lam! { twice f x = f (f x); twice };
}
