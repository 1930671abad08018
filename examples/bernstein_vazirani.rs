//! Bernstein and Vazirani's algorithm on 64 qubits, with a `let` for each. It runs in λlin, and then
//! in λalg after the CPS translation. Halfway, the state has 2⁶⁴ summands.

use lam::prelude::*;
use lam::quantum::State;

const SECRET: u64 = 0x5eed_cafe_f00d_1e55;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let secret: Vec<bool> = (0..63).rev().map(|place| SECRET >> place & 1 == 1).collect();

    // Given the answer qubit, `query` asks about the remaining bits of the secret.
    let query = secret.iter().rfold(lam! { use quantum; H }, |rest, bit| {
        lam! {
            use quantum;
            λanswer.
                let q = H |0> in
                let answer = #bit (q X I) I answer in
                let others = #rest answer in
                let q = H q in
                <q, others>
        }
    });
    let program = lam! { use quantum; #query (H |1>) };

    let direct = State::of(&program)?;
    let answer = Lin.cps(&program).run(Limits::new())?;
    let translated = State::try_from(answer.inverse()?)?;
    println!("directly:    {direct:.6}\nthrough CPS: {translated:.6}");

    for state in [direct, translated] {
        assert!((state.amplitude(&format!("{SECRET:063b}1"))? - 1.0).norm() < 1e-12);
    }
    Ok(())
}
