fn main() {
    let _ = lam::lam! { match r { <a, b> if a => y, _ => z } };
}
