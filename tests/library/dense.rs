//! Arrays, diagrams and lazy questions agree with each other, and with plain linear algebra.

use fastrand::Rng;
use lam::EvalError;
use lam::prelude::*;
use lam::qasm::Program;
use lam::quantum::{Circuit, Gate, LazyState, Matrix, QuantumError, State, ket};

use crate::{random, term};

/// Controls, a matrix and its targets.
type Step = (Vec<usize>, Matrix, Vec<usize>);

fn any_step(rng: &mut Rng, qubits: usize) -> Step {
    let mut shuffled: Vec<usize> = (0..qubits).collect();
    rng.shuffle(&mut shuffled);
    let turn = Matrix::u3(3.0 * rng.f64(), 6.0 * rng.f64(), 6.0 * rng.f64());
    let (controls, matrix) = match rng.u8(..8) {
        0 => (1, Matrix::phase(6.0 * rng.f64())),
        1 | 2 => (rng.usize(1..=2), Gate::X.matrix().unwrap()),
        3 => (rng.usize(..=1), Gate::Swap.matrix().unwrap()),
        4 => (
            0,
            turn.tensor(&Matrix::rx(1.0)).unwrap().times(&Gate::Cnot.matrix().unwrap()).unwrap(),
        ),
        5 => (1, turn),
        _ => (0, turn),
    };
    let targets = shuffled[controls..][..matrix.qubits()].to_vec();
    (shuffled[..controls].to_vec(), matrix, targets)
}

fn any_steps(rng: &mut Rng, qubits: usize, count: usize) -> Vec<Step> {
    let layer: Vec<Step> =
        (0..qubits).map(|qubit| (vec![], Matrix::ry(0.5 + rng.f64()), vec![qubit])).collect();
    layer.into_iter().chain((0..count).map(|_| any_step(rng, qubits))).collect()
}

fn circuit(qubits: usize, steps: &[Step]) -> Circuit {
    let mut circuit = Circuit::new(qubits);
    for (controls, matrix, targets) in steps {
        circuit.controlled(controls, matrix, targets);
    }
    circuit
}

fn applied(qubits: usize, steps: &[Step]) -> Term {
    Term::app(circuit(qubits, steps).term().unwrap(), ket(&"0".repeat(qubits)).unwrap())
}

/// Qubit 0 is the highest bit of a place.
fn state_vector(qubits: usize, steps: &[Step]) -> Vec<Complex64> {
    let mask = |qubit: &usize| 1 << (qubits - 1 - qubit);
    let mut vector = vec![Complex64::ZERO; 1 << qubits];
    vector[0] = Complex64::ONE;
    for (controls, matrix, targets) in steps {
        let spread = |local: usize| -> usize {
            targets
                .iter()
                .rev()
                .enumerate()
                .map(|(bit, qubit)| (local >> bit & 1) * mask(qubit))
                .sum()
        };
        let places: Vec<usize> = (0..1 << targets.len()).map(spread).collect();
        let (ones, before): (usize, _) = (controls.iter().map(mask).sum(), vector.clone());
        let fixed = ones | places[places.len() - 1];
        for start in (0..vector.len()).filter(|start| start & fixed == ones) {
            for (row, place) in places.iter().enumerate() {
                let terms = places
                    .iter()
                    .enumerate()
                    .map(|(column, at)| matrix[(row, column)] * before[start + at]);
                vector[start + place] = terms.sum();
            }
        }
    }
    vector
}

#[test]
fn every_way_gives_the_state_vector() {
    random::seeds(12, |rng| {
        let qubits = rng.usize(4..=12);
        let count = rng.usize(..6 * qubits);
        let steps = any_steps(rng, qubits, count);
        let (expected, program) = (state_vector(qubits, &steps), applied(qubits, &steps));
        let bits = |place: usize| format!("{place:0qubits$b}");
        let (state, lazy) = (State::of(&program).unwrap(), LazyState::of(&program).unwrap());
        for (place, amplitude) in expected.iter().enumerate() {
            assert!((state.amplitude(&bits(place)).unwrap() - amplitude).norm() < 1e-12);
        }
        let place = rng.usize(..expected.len());
        assert!((lazy.amplitude(&bits(place)).unwrap() - expected[place]).norm() < 1e-12);
        let register = ket(&bits(place)).unwrap();
        assert!((state.evaluation().amplitude(&register) - expected[place]).norm() < 1e-12);

        let shown = [qubits - 1, 1];
        let is_shown =
            |&(place, _): &(usize, &Complex64)| place & 1 == 1 && place >> (qubits - 2) & 1 == 0;
        let chance: f64 =
            expected.iter().enumerate().filter(is_shown).map(|(_, z)| z.norm_sqr()).sum();
        for marginal in [state.marginal(&shown), lazy.marginal(&shown)] {
            assert!((marginal.unwrap()["10"] - chance).abs() < 1e-12);
        }
        let observable = Circuit::new(qubits).y(0).x(2).term().unwrap();
        assert!(
            (lazy.expectation(&observable).unwrap() - state.expectation(&observable).unwrap())
                .norm()
                < 1e-12
        );

        let greatest = expected.iter().map(Complex64::norm_sqr).fold(0.0, f64::max);
        let top = state.most_probable(3).unwrap();
        assert!(
            (top[0].probability - greatest).abs() < 1e-12
                && top[1].probability >= top[2].probability - 1e-12
        );
        assert_eq!(
            state.evaluation().count(),
            expected.iter().filter(|z| z.norm() > 1e-15).count() as u64
        );
    });
}

#[test]
fn an_array_is_read_as_a_diagram_is() {
    let steps = any_steps(&mut Rng::with_seed(1), 11, 60);
    let array = State::of(&applied(11, &steps)).unwrap();
    // As a sum of registers the same state is a diagram.
    let diagram = State::of(&array.evaluation().to_term().unwrap()).unwrap();
    let terms =
        |state: &State| state.evaluation().summands().map(|(_, term)| term).collect::<Vec<_>>();
    assert_eq!(terms(&array), terms(&diagram));
    assert!(array.evaluation().approx_eq(diagram.evaluation(), 1e-12));
    assert!((array.inner(&diagram).unwrap() - 1.0).norm() < 1e-12);
    assert!(
        array
            .density_matrix(&[3, 9])
            .unwrap()
            .approx_eq(&diagram.density_matrix(&[3, 9]).unwrap(), 1e-12)
    );
    let bits = |state: &State| {
        state.most_probable(5).unwrap().into_iter().map(|o| o.bits).collect::<Vec<_>>()
    };
    assert_eq!(bits(&array), bits(&diagram));

    let counts = array.sample(4000, 1).unwrap();
    let ones: usize = counts.iter().filter(|(bits, _)| bits.ends_with('1')).map(|(_, n)| n).sum();
    assert_eq!(counts.values().sum::<usize>(), 4000);
    assert!((ones as f64 / 4000.0 - array.marginal(&[10]).unwrap()["1"]).abs() < 0.03);
    let flipped = array.apply(&Circuit::new(11).x(4).term().unwrap()).unwrap();
    assert!(
        flipped != array && flipped.apply(&Circuit::new(11).x(4).term().unwrap()).unwrap() == array
    );
}

#[test]
fn a_dense_state_thins_out_again() {
    let there = any_steps(&mut Rng::with_seed(2), 15, 50);
    let back: Vec<Step> =
        there.iter().rev().map(|(c, m, t)| (c.clone(), m.adjoint().unwrap(), t.clone())).collect();
    let state = circuit(15, &there).run().unwrap();
    assert_eq!(state.evaluation().count(), 1 << 15);
    assert_eq!(
        format!("{:.6}", state.run(&circuit(15, &back)).unwrap()),
        format!("|{}⟩", "0".repeat(15))
    );
}

#[test]
fn exact_rings_agree_with_floats() {
    fn scrambled<S: Scalar>(seed: u64) -> Evaluation<S> {
        let (mut rng, mut circuit) = (Rng::with_seed(seed), Circuit::over(7));
        for qubit in (0..7).cycle().take(21) {
            circuit.h(qubit).t(qubit).cnot(qubit, (qubit + rng.usize(1..7)) % 7);
        }
        circuit.run().unwrap().evaluation().clone()
    }
    random::seeds(3, |rng| {
        let seed = rng.u64(..);
        let (exact, rounded) = (scrambled::<Exact>(seed), scrambled::<Complex64>(seed));
        assert!(exact.to_complex().unwrap().approx_eq(&rounded, 1e-12));
        assert_eq!(exact.count(), rounded.count());
    });
}

#[test]
fn a_question_needs_only_what_can_affect_it() {
    let mut rng = Rng::with_seed(3);
    let brick = |qubit: usize| {
        [
            (vec![], Matrix::ry(rng.f64() * 3.0), vec![qubit]),
            (vec![qubit], Matrix::rx(1.0), vec![qubit + 1]),
        ]
    };
    let steps: Vec<Step> =
        (0..3).flat_map(|layer| (layer % 2..79).step_by(2)).flat_map(brick).collect();
    let near: Vec<Step> = steps.iter().filter(|(_, _, targets)| targets[0] < 8).cloned().collect();
    let (wide, narrow) =
        (LazyState::of(&applied(80, &steps)).unwrap(), circuit(8, &near).run().unwrap());
    assert!(
        (wide.marginal(&[1, 2]).unwrap()["01"] - narrow.marginal(&[1, 2]).unwrap()["01"]).abs()
            < 1e-12
    );
    let observable = |qubits| Circuit::new(qubits).z(1).x(2).term().unwrap();
    assert!(
        (wide.expectation(&observable(80)).unwrap() - narrow.expectation(&observable(8)).unwrap())
            .norm()
            < 1e-12
    );
}

#[test]
fn a_question_that_is_too_wide_is_refused() {
    let program = applied(60, &any_steps(&mut Rng::with_seed(4), 60, 900));
    let state = LazyState::within(&program, Limits::new().with_memory(8 << 20)).unwrap();
    assert_eq!(state.amplitude(&"0".repeat(60)), Err(EvalError::StateMemory(8 << 20).into()));
}

#[test]
fn a_lazy_state_refuses_what_a_state_does() {
    assert!(matches!(LazyState::of(&term("|0> + |01>")), Err(QuantumError::NotARegister(_))));
    let long = LazyState::of(&term("(3.|0> + 4.|1>) ^ |+>")).unwrap();
    assert!(
        matches!(long.marginal(&[0]), Err(QuantumError::NotNormalized(n)) if (n - 5.0).abs() < 1e-12)
    );
    assert!(long.amplitude("0").is_err() && long.marginal(&[2]).is_err());
    assert!(LazyState::of(&term("|+0>")).unwrap().expectation(&term("λr. |0>")).is_err());
}

#[test]
fn a_swap_test_is_sampled_without_its_state() {
    let pair =
        |n: usize| format!("ry({n}) a[{n}]; ry({n} + 0.2) b[{n}]; cswap t[0], a[{n}], b[{n}];");
    let pairs: String = (0..40).map(pair).collect();
    let text =
        format!("qreg t[1]; qreg a[40]; qreg b[40]; creg c[1]; h t; {pairs} h t; measure t -> c;");
    let program = text.parse::<Program>().unwrap().with_limits(Limits::new().with_memory(16 << 20));
    let same = (1.0 + 0.1f64.cos().powi(80)) / 2.0;
    assert!((program.sample(4000, 1).unwrap()["0"] as f64 / 4000.0 - same).abs() < 0.02);
}

#[test]
fn a_certain_outcome_costs_no_evaluation() {
    let text = format!(
        "qreg q[2]; creg c[1]; h q[0]; {} x q;",
        "measure q[0] -> c[0]; reset q[1];".repeat(3000)
    );
    let program = text.parse::<Program>().unwrap().with_limits(Limits::new().with_fuel(20_000));
    assert_eq!(program.sample(100, 1).unwrap().len(), 2);
}

#[test]
fn the_text_of_a_circuit_is_its_term() {
    let body = "h q[0]; ccx q[0], q[1], q[2]; cswap q[3], q[2], q[0]; rzz(0.3) q[1], q[3]; s q[1];";
    for text in
        [format!("qreg q[4]; {body}"), "qreg q[1]; h q;".to_owned(), "qreg q[2];".to_owned()]
    {
        let program: Program = text.parse().unwrap();
        for charset in [lam::Charset::Ascii, lam::Charset::Unicode] {
            assert_eq!(term(&program.to_text(charset).unwrap()), program.term().unwrap());
        }
    }
}

#[test]
fn a_projector_may_annihilate_a_state() {
    let state = State::of(&term("|0+>")).unwrap();
    let projector = term("use quantum; head (λb. {b [|1>] [0]})");
    let null = state.apply(&projector).unwrap();
    assert_eq!((state.inner(&null), null.inner(&state)), (Ok(0.0.into()), Ok(0.0.into())));
    assert_eq!((null.qubits(), null.norm(), null.to_string()), (2, Ok(0.0), "0".to_owned()));
    assert_eq!(null.sample(1, 1), Err(QuantumError::NotNormalized(0.0)));
    assert!(null.normalized().is_err() && null.table(4).is_ok());
}

#[test]
fn a_last_gate_that_ends_all_sharing_is_done_on_an_array() {
    // A swap test: two products until the last gate adds them. The array takes 2 MiB.
    let turns: String = (1..17).map(|k| format!("ry({k}) q[{k}];")).collect();
    let swaps: String = (1..9).map(|k| format!("cswap q[0], q[{k}], q[{}];", k + 8)).collect();
    let program: Program = format!("qreg q[17]; {turns} h q[0]; {swaps} h q[0];").parse().unwrap();
    let state = program.with_limits(Limits::new().with_memory(6 << 20)).state().unwrap();
    let overlap = (8.0f64 / 2.0).cos().powi(8);
    assert!((state.marginal(&[0]).unwrap()["0"] - (1.0 + overlap * overlap) / 2.0).abs() < 1e-12);
}
