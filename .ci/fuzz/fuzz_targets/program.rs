//! Programs drawn from the grammar, which random text seldom fits: types, patterns, conditionals,
//! scalars and recursion, with few names, so that these often hide each other.
//!
//! Read item by item, as at a prompt, a program is the same term as when read whole. That term and
//! its results print so that they read back.
#![no_main]

use lam_core::syntax::{Definitions, Printer};
use lam_core::{Alg, Calculus, Charset, Limits, Lin, Term};

/// `T` is a term, `S` a scalar, `P` a pattern and `N` a name. Words are set apart by spaces.
const ITEMS: &[&str] = &[
    "N = T",
    "s = S",
    "mix ( s , t ) = T",
    "half ( s ) = S",
    "rec N = T",
    "rec N = T , N = T",
    "data Maybe = Nothing | Just x",
    "data Other = Heads | N | Just x y",
];

const TERMS: &[&str] = &[
    "N",
    "|0>",
    "|1+>",
    "2n",
    "Heads",
    "Nothing",
    "( Just ( T ) )",
    "( Node ( T ) N )",
    "< T , T >",
    "T ( T )",
    "T + T",
    "( T ) ^ ( T )",
    "( ( S ) * ( T ) )",
    "λ N . T",
    "{ T }",
    "if T then T else T",
    "match T { P => T , _ => T }",
    "match T { P => T , P => T , P => T , N => T , }",
    "let N = T in T",
    "let rec N = T , N = T in T",
    "mix ( S , S )",
    "RY ( S )",
    "RY ( T )",
];

const SCALARS: &[&str] = &["2", "s", "pi", "i", "0", "S + S", "S / 2", "cos ( S )", "half ( S )"];

const PATTERNS: &[&str] =
    &["_", "N", "|0>", "|10>", "Heads", "( Just P )", "( Node P P P )", "< P , P >"];

const NAMES: &[&str] =
    &["x", "y", "z", "f", "s", "Tails", "nil", "if", "then", "else", "match", "data", "RY"];

const START: &str =
    "use quantum; use church; s = 0.5; half(s) = s / 2; mix(s, t) = s * |0> + t * |1>;
    data Coin = Heads | Tails; data Maybe = Nothing | Just x; data Tree = Leaf | Node l x r;";

/// Each byte chooses a form. When they run out, the first is chosen, which ends the text.
fn draw(forms: &[&str], bytes: &mut impl Iterator<Item = u8>) -> String {
    let form = forms[usize::from(bytes.next().unwrap_or(0)) % forms.len()];
    let words = form.split(' ').map(|word| match word {
        "T" => draw(TERMS, bytes),
        "S" => draw(SCALARS, bytes),
        "P" => draw(PATTERNS, bytes),
        "N" => draw(NAMES, bytes),
        word => word.to_owned(),
    });
    words.collect::<Vec<_>>().join(" ")
}

fn reads_back(term: &Term, definitions: &Definitions) {
    // A name that was free where it stood, and is defined by now, has no spelling.
    let is_defined = |name: &str| definitions.names().any(|defined| defined == name);
    if term.size() < 10_000 && !term.free_variables().into_iter().any(is_defined) {
        let printer = Printer::new(Charset::Unicode).with_notation(definitions);
        for printed in [printer.print(term), printer.print_shared(term)].map(Result::unwrap) {
            assert_eq!(definitions.clone().read_term(&printed).as_ref(), Ok(term), "{printed}");
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let bytes = &mut bytes.iter().copied().take(200);
    let mut texts = vec![START.to_owned()];
    texts.extend((0..bytes.next().unwrap_or(0) % 4).map(|_| draw(ITEMS, bytes) + ";"));
    texts.push(draw(TERMS, bytes));
    let (text, mut definitions) = (texts.join(" "), Definitions::new());
    let in_turn = texts.iter().try_fold(None, |_, text| definitions.read(text));
    let term: Term = match text.parse() {
        Ok(term) => term,
        Err(error) => {
            return assert!(text.get(error.span()).is_some() && in_turn.is_err(), "{text}");
        }
    };
    assert_eq!(in_turn, Ok(Some(term.clone())), "{text}");
    reads_back(&term, &definitions);
    let limits = Limits::new().with_fuel(5000);
    let results =
        [Lin.with_limits(limits.clone()).eval(&term), Alg.with_limits(limits).eval(&term)];
    for result in results.into_iter().flatten().filter(|result| result.count() < 100) {
        result.to_term().iter().for_each(|result| reads_back(result, &definitions));
    }
});
