fn main() {
    let _ = lam::lam! { data Tree = Leaf | Node l r; Node(Leaf, Leaf) };
}
