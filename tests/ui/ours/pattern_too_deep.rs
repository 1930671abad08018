macro_rules! four_times {
    ([] $($bits:tt)*) => { lam::lam! { match r { |$($bits)*> => y, _ => z } } };
    ([$done:tt $($left:tt)*] $($bits:tt)*) => { four_times!([$($left)*] $($bits)* $($bits)* $($bits)* $($bits)*) };
}

fn main() {
    let _ = four_times!([1 2 3 4 5] 0000000000);
}
