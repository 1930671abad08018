//! A repeat-until-success gate. Two Toffoli gates and an S turn a qubit by an angle with cos θ = 3/5,
//! which no circuit of such gates can do on every run (Nielsen and Chuang, exercise 4.41). It works
//! when two ancillas are measured as 00. Otherwise a Z undoes the damage, and it is tried again.
//!
//! Measured outcomes do not interfere, so the loop runs on a density matrix: the pair `<ket, bra>`
//! with the weight ρ(ket, bra). Both halves go through the circuit, and must have the same outcome.

use lam::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let gate = lam! { <Exact>
        use church;
        use quantum;
        toffoli = λa b q. if and a b then X q else q;
        attempt = λphase q.
            let a = |+>; b = |+>; q = toffoli a b (phase (toffoli a b q)) in <H a, H b, q>;
        conjugate_s = λq. Z (S q);
        rec turn = λket bra.
            let <a, b, ket> = attempt S ket; <c, d, bra> = attempt conjugate_s bra in
            if or (xor a c) (xor b d) then 0
            else if or a b then turn (Z ket) (Z bra)
            else <ket, bra>;
        turn |+> |+>
    };
    let summed = Lin.with_limits(Limits::new()).sum(&gate)?;
    let density = summed.result.distribution::<(bool, bool)>()?;
    for ((ket, bra), entry) in &density {
        println!("ρ({}, {}) = {entry}", u8::from(*ket), u8::from(*bra));
    }

    // It succeeds in the end, and leaves the pure state (|0⟩ + e^(iθ) |1⟩) / √2.
    let expected = [
        ((false, false), "1/2"),
        ((false, true), "3/10 - 2/5 * i"),
        ((true, false), "3/10 + 2/5 * i"),
        ((true, true), "1/2"),
    ];
    for (place, entry) in expected {
        assert_eq!(density[&place], entry.parse()?);
    }
    assert!(!summed.has_endless_path);
    Ok(())
}
