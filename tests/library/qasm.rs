//! OpenQASM 2.

use lam::qasm::{Program, QasmError};
use lam::quantum::State;

use crate::random;

pub(crate) fn program(text: &str) -> Program {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub(crate) fn kets(text: &str) -> String {
    format!("{:.4}", program(text).state().unwrap())
}

pub(crate) fn outcomes(text: &str) -> Vec<String> {
    program(text).sample(200, 1).unwrap().into_keys().collect()
}

#[test]
fn registers_broadcasts_definitions_and_expressions() {
    assert_eq!(kets("qreg w[1]; qreg a[2]; x w; x a[1];"), "|101⟩");
    assert_eq!(
        kets("qreg a[2]; qreg b[2]; x a[0]; cx a, b; cx b[0], a; barrier a, b[0];"),
        "|0110⟩"
    );
    assert_eq!(
        kets(
            "gate g(t) p, q { barrier p; U(t, 0, 0) q; CX q, p; } gate f() p, q { g(pi) q, p; } qreg r[2]; f r[0], r[1];"
        ),
        "|11⟩"
    );
    assert_eq!(kets("gate x a { h a; } gate nothing a { } qreg q[1]; x q; nothing q; h q;"), "|0⟩");
    for angle in [
        "pi/2",
        "-pi/4+3*pi/4",
        "2^-1*pi",
        "-2^2*-pi/8",
        "2^3^0*pi/4",
        "pi-pi/4-pi/4",
        ".5*acos(-1.)",
        "ln(exp(5e-1))*pi*sqrt(cos(0))",
        "π*(1−.5)",
    ] {
        assert_eq!(kets(&format!("qreg q[1]; x q; u1({angle}) q;")), "i * |1⟩", "{angle}");
    }
}

#[test]
fn phases_are_qiskits() {
    assert_eq!(kets("qreg q[1]; rz(pi/2) q;"), "(0.7071-0.7071i) * |0⟩");
    assert_eq!(kets("qreg q[1]; rx(pi) q;"), "-i * |1⟩");
    assert_eq!(kets("qreg q[1]; u3(pi/2, pi/2, 1) q;"), "0.7071 * |0⟩ + 0.7071i * |1⟩");
    assert_eq!(kets("qreg q[1]; sx q;"), "(0.5+0.5i) * |0⟩ + (0.5-0.5i) * |1⟩");
    assert_eq!(kets("qreg q[2]; h q[1]; crz(pi) q[1], q[0];"), "0.7071 * |00⟩ - 0.7071i * |01⟩");
    assert_eq!(kets("qreg q[1]; ry(2e-14) q;"), "|0⟩ + 1e-14 * |1⟩");
}

#[test]
fn composite_gates_equal_their_decompositions() {
    let equations = [
        ("swap a, c;", "cx a, c; cx c, a; cx a, c;"),
        ("cswap b, c, a;", "cx a, c; ccx b, c, a; cx a, c;"),
        ("cy c, a;", "sdg a; cx c, a; s a;"),
        ("ch c, a;", "ry(pi/4) a; cx c, a; ry(-pi/4) a;"),
        ("rzz(1) a, c;", "cx a, c; rz(1) c; cx a, c;"),
        ("rxx(1) a, c;", "h a; h c; rzz(1) a, c; h a; h c;"),
        ("ryy(1) a, c;", "sx a; sx c; rzz(1) a, c; sxdg a; sxdg c;"),
        ("cu(1, 2, 3, 4) b, a;", "p(4) b; cu3(1, 2, 3) b, a;"),
        ("csx a, b; csx a, b;", "cx a, b;"),
        ("rccx a, b, c;", "h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c;"),
    ];
    let prepared = |gates| {
        let text = format!(
            "qreg a[1]; qreg b[1]; qreg c[1]; u3(1, 2, 3) a; u3(2, 1, 0) b; u2(1, 1) c; {gates}"
        );
        program(&text).state().unwrap().evaluation().clone()
    };
    for (gate, decomposition) in equations {
        assert!(prepared(gate).approx_eq(&prepared(decomposition), 1e-12), "{gate}");
    }
}

#[test]
fn the_term_has_the_same_amplitudes() {
    let circuit = program(
        "qreg q[5]; creg c[1]; h q; t q; ccx q[4], q[2], q[0]; measure q[4] -> c[0]; crx(1) q[3], q[1];",
    );
    let reread = crate::term(&circuit.term().unwrap().to_string());
    assert!(
        State::of(&reread)
            .unwrap()
            .evaluation()
            .approx_eq(circuit.state().unwrap().evaluation(), 1e-12)
    );
}

#[test]
fn measurement_reset_and_conditions_in_mid_circuit() {
    let header = "qreg q[2]; creg c[2]; creg d[1];";
    let cases: [(&str, &[&str]); 6] = [
        (
            "h q[0]; measure q[0] -> c[0]; if (c == 1) x q[1]; measure q[1] -> c[1];",
            &["000", "110"],
        ),
        ("x q[1]; measure q -> c; if (c == 2) measure q[1] -> d[0];", &["011"]),
        ("h q[0]; cx q[0], q[1]; reset q[0]; measure q -> c;", &["000", "010"]),
        (
            "h q[0]; measure q[0] -> d[0]; h q[0]; measure q[0] -> c[0];",
            &["000", "001", "100", "101"],
        ),
        ("x q[0]; measure q[0] -> c[0]; measure q[1] -> c[0]; x q[1];", &["000"]),
        (
            "x q; if (c == 0) measure q -> c; if (c == 100000000000000000003) reset q; measure q[0] -> d[0];",
            &["111"],
        ),
    ];
    for (body, expected) in cases {
        let text = format!("{header}\n{body}");
        assert_eq!(outcomes(&text), expected, "{body}");
        let error = program(&text).state().unwrap_err();
        assert!(
            matches!(&error, QasmError::NeedsShots(place) if place.line() == 2 && place.message().contains("sample"))
        );
    }
    assert_eq!(kets("qreg q[1]; reset q; x q;"), "|1⟩");
    assert_eq!(program("qreg q[1];").sample(1, 1), Err(QasmError::NoBits));
}

#[test]
fn mistakes_name_their_line() {
    let doubling: String =
        (1..70).map(|n| format!("gate g{n} a {{ g{0} a; g{0} a; }} ", n - 1)).collect();
    let mistakes = [
        ("OPENQASM 3.0;", "OpenQASM 3"),
        ("qubit[2] r;", "OpenQASM 3"),
        ("include \"mine.inc\";", "mine.inc"),
        ("opaque magic a; magic q[0];", "opaque gate `magic`"),
        ("cx q[0], q[2];", "out of range"),
        ("cx q[0], q;", "same qubit twice"),
        ("qreg r[3]; cx q, r;", "differ in size"),
        ("swpa q;", "did you mean `swap`"),
        ("rx(0,5) q;", "decimal comma"),
        ("rx(1/0) q;", "not a finite number"),
        ("rx(theta) q;", "`theta`"),
        ("h q\nh q;", "expected `;`"),
        ("qreg q[1];", "already declared"),
        ("measure q -> q;", "not a classical register"),
        ("gate g a { g a; }", "unknown gate `g`"),
        ("gate g a, a { }", "declared twice"),
        ("qreg r[99999999999999999999999];", "limit of 65536"),
        (&format!("gate g0 a {{ }} {doubling} g69 q[0];"), "limit of 4000000"),
    ];
    for (statement, cause) in mistakes {
        let error = format!("qreg q[2];\n{statement}").parse::<Program>().unwrap_err();
        assert!(error.line() == 2 && error.message().contains(cause), "{statement}: {error}");
    }
    assert!("".parse::<Program>().is_err());
}

#[test]
fn deep_expressions_and_definitions() {
    let nested: String = (1..20_000).map(|n| format!("gate g{n} a {{ g{} a; }}", n - 1)).collect();
    let angle = format!("{}pi{}", "-(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(
        kets(&format!("qreg q[1]; gate g0 a {{ ry({angle}) a; }} {nested} g19999 q;")),
        "|1⟩"
    );
}

#[test]
fn token_soup_never_panics() {
    let tokens: Vec<_> = "q c q[0] q[1] , ; ; ; ( ) [ ] { } -> == 0 1 .e - ^ pi h cx rx( gate if( measure reset qreg \" é".split(' ').collect();
    let mut accepted = 0;
    random::seeds(10_000, |rng| {
        let soup: Vec<_> = (0..rng.usize(1..7)).map(|_| random::pick(rng, &tokens)).collect();
        let text = format!("qreg q[2]; creg c[2]; {};", soup.join(" "));
        match text.parse::<Program>() {
            Ok(program) => accepted += program.sample(1, 1).unwrap().len(),
            Err(error) => assert!(text.get(error.span()).is_some(), "{text}"),
        }
    });
    assert!(accepted > 100);
}
