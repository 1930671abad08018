fn main() {
    let _ = lam::lam! { data Maybe = Nothing | Just x; match m { Jsut x => x } };
}
