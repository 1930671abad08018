macro_rules! eight_times {
    ([] $($x:tt)*) => { lam::lam! { data T = C $($x)*; y } };
    ([$first:tt $($more:tt)*] $($x:tt)*) => { eight_times!([$($more)*] $($x)* $($x)* $($x)* $($x)* $($x)* $($x)* $($x)* $($x)*) };
}

fn main() {
    let _ = eight_times!([1 2 3] x);
}
