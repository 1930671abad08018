//! Random patterns, against trying the arms in turn on every value.

use fastrand::Rng;
use lam::prelude::*;
use lam::syntax::Definitions;

use super::gives;
use crate::random::{pick, seeds};

const TYPES: &str = "data Trit = A | B | C; data Either = Left x | Right x y | Neither;";

/// A value, or with `_` and names a pattern.
#[derive(Clone)]
struct Tree(String, Vec<Tree>);

/// Each constructor, with the types of its fields.
struct Type(Vec<(&'static str, Vec<Type>)>);

impl Type {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let kind = rng.usize(..if depth == 0 { 2 } else { 5 });
        let mut fields = |count| (0..count).map(|_| Self::random(rng, depth - 1)).collect();
        Self(match kind {
            0 => vec![("|0>", vec![]), ("|1>", vec![])],
            1 => vec![("A", vec![]), ("B", vec![]), ("C", vec![])],
            2 => vec![("Left", fields(1)), ("Right", fields(2)), ("Neither", vec![])],
            _ => vec![("pair", fields(2))],
        })
    }

    fn values(&self) -> Vec<Tree> {
        let mut all = Vec::new();
        for (name, fields) in &self.0 {
            let mut trees = vec![Tree((*name).to_owned(), Vec::new())];
            for values in fields.iter().map(Self::values) {
                let longer = |Tree(name, fields): &Tree, value: &Tree| {
                    Tree(name.clone(), [fields, std::slice::from_ref(value)].concat())
                };
                trees = trees
                    .iter()
                    .flat_map(|tree| values.iter().map(move |value| longer(tree, value)))
                    .collect();
            }
            all.extend(trees);
        }
        all
    }
}

impl Tree {
    /// `self`, with some parts replaced by `_` or by a name, which is added to `names`.
    fn blurred(&self, rng: &mut Rng, names: &mut Vec<String>) -> Self {
        match rng.usize(..7) {
            0 => Self("_".to_owned(), Vec::new()),
            1 => {
                names.push(format!("v{}", names.len()));
                Self(names[names.len() - 1].clone(), Vec::new())
            }
            _ => {
                Self(self.0.clone(), self.1.iter().map(|field| field.blurred(rng, names)).collect())
            }
        }
    }

    /// The texts of what the names of this pattern stand for, if `value` fits it.
    fn fit(&self, value: &Self) -> Option<Vec<String>> {
        match &*self.0 {
            "_" => Some(Vec::new()),
            name if name.starts_with('v') => Some(vec![value.text()]),
            name if name == value.0 => {
                let parts = self.1.iter().zip(&value.1).map(|(pattern, value)| pattern.fit(value));
                Some(parts.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    fn text(&self) -> String {
        let fields: Vec<_> = self.1.iter().map(Self::text).collect();
        match &*self.0 {
            "pair" => format!("<{}>", fields.join(", ")),
            name => format!("({name} {})", fields.join(" ")),
        }
    }
}

#[test]
fn the_first_arm_that_fits_is_taken() {
    let (mut complete, mut incomplete) = (0, 0);
    seeds(300, |rng| {
        let values = Type::random(rng, 3).values();
        if values.len() > 200 {
            return;
        }
        let (mut patterns, mut arms) = (Vec::new(), String::new());
        for number in 0..rng.usize(1..9) {
            let mut names = Vec::new();
            patterns.push(pick(rng, &values).blurred(rng, &mut names));
            names.push("end".to_owned());
            arms += &format!("{} => <y{number}, {}>, ", patterns[number].text(), names.join(", "));
        }
        let first = |value: &Tree| {
            patterns
                .iter()
                .enumerate()
                .find_map(|(number, pattern)| Some((number, pattern.fit(value)?)))
        };
        let mut definitions: Definitions = Definitions::new();
        let function = format!("{TYPES} f = λm. match m {{ {arms} }};");
        let read = definitions.read(&function);
        let Some(taken) = values.iter().map(first).collect::<Option<Vec<_>>>() else {
            incomplete += 1;
            return assert!(read.unwrap_err().message().contains("no arm for"), "{function}");
        };
        complete += 1;
        let unreached = (0..patterns.len()).filter(|&arm| taken.iter().all(|it| it.0 != arm));
        assert_eq!(definitions.warnings().len(), unreached.count(), "{function}");

        let mut sums = [String::from("0"), String::from("0")];
        for (weight, (value, (number, parts))) in (1..).zip(values.iter().zip(taken)) {
            sums[0] += &format!(" + {weight} * {}", value.text());
            sums[1] += &format!(
                " + {weight} * <y{number}, {} end>",
                parts.join(", ") + if parts.is_empty() { "" } else { "," }
            );
        }
        let [program, expected] =
            [format!("{function} f ({})", sums[0]), format!("{TYPES} {}", sums[1])];
        // Only a test makes λalg take a sum apart.
        if patterns[0].0 == "_" || patterns[0].0 == "v0" {
            let [result, expected] = [program, expected].map(|text| Lin.eval(&crate::term(&text)));
            assert_eq!(result, expected);
        } else {
            gives(&program, &expected);
        }
    });
    assert!(complete > 50 && incomplete > 50, "{complete} and {incomplete}");
}

#[test]
fn a_match_on_a_long_sum_of_nested_values_fits_the_memory() {
    let bits = ["|0>", "|1>"];
    let pairs = ["A", "B", "C"].map(|trit| bits.map(|bit| format!("<{trit}, {bit}>"))).concat();
    let mut values = Vec::from(bits.map(|bit| format!("Left {bit}")));
    values.extend(pairs.iter().flat_map(|a| pairs.iter().map(move |b| format!("Right {a} {b}"))));
    values.push("Neither".into());
    let values = bits.iter().flat_map(|bit| values.iter().map(move |v| format!("<{bit}, {v}>")));
    let summands = Vec::from_iter((1..).zip(values));
    let f = "f = λm. match m {
        <|0>, v> => <y0, v, end>,
        <_, Right <C, _> v> => <y2, v, end>,
        <v, Right <B, w> <B, |0>>> => <y3, v, w, end>,
        v => <y5, v, end>,
    };";
    let sum = |each: &str| {
        Vec::from_iter(summands.iter().map(|(weight, v)| format!("{weight} * {each} {v}")))
            .join(" + ")
    };
    let eval = |program: String| Lin.eval(&crate::term(&format!("{TYPES} {f} {program}"))).unwrap();
    assert_eq!(eval(format!("f ({})", sum(""))), eval(sum("f")));
}
