fn main() {
    let _ = lam::lam! { data Maybe = Nothing | Just x; match m { Nothing => y, Just a b => z } };
}
