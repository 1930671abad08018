#[derive(lam::Encode)]
union Either {
    left: bool,
    right: u32,
}

fn main() {}
