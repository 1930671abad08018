//! The real expressions that parametrise gates.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use super::Parsed;
use super::lexer::{Kind, Lexer};
use crate::stack::grow;

/// The parameters or the qubits of the gate being defined, by name.
pub(super) type Formals<'t> = FxHashMap<&'t str, usize>;

/// In postfix order, so that it is evaluated and dropped without recursion.
#[derive(Clone, Debug)]
pub(super) struct Expression(Vec<Item>);

#[derive(Clone, Copy, Debug)]
enum Item {
    Number(f64),
    Parameter(usize),
    Negate,
    Function(&'static Function),
    Binary(Operator),
}

#[derive(Clone, Copy, Debug)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

type Function = (&'static str, fn(f64) -> f64);

static FUNCTIONS: [Function; 9] = [
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("sqrt", f64::sqrt),
];

const IMAGINARY: &str = "is imaginary, and a gate's parameters are real numbers";

impl Expression {
    pub(super) fn parse(lexer: &mut Lexer, parameters: &Formals) -> Parsed<Self> {
        let mut parser = Parser { lexer, parameters, items: Vec::with_capacity(4) };
        parser.operand_of(0)?;
        Ok(Self(parser.items))
    }

    pub(super) fn size(&self) -> usize {
        self.0.len()
    }

    /// The error completes "a parameter …", for the first part that has no real, finite value.
    pub(super) fn value(&self, parameters: &[f64]) -> Result<f64, String> {
        let mut stack = smallvec::SmallVec::<[f64; 8]>::new();
        for &item in &self.0 {
            let mut pop = || stack.pop().unwrap_or_default();
            let value = match item {
                Item::Number(value) => value,
                Item::Parameter(number) => parameters[number],
                Item::Negate => -pop(),
                Item::Function((name, function)) => {
                    let argument = pop();
                    real(function(argument), || format!("{name}({argument:?})"))?
                }
                Item::Binary(operator) => {
                    let right = pop();
                    operator.apply(pop(), right)?
                }
            };
            stack.push(value);
        }
        Ok(stack[0])
    }
}

impl Operator {
    fn apply(self, a: f64, b: f64) -> Result<f64, String> {
        let (value, symbol) = match self {
            Self::Add => (a + b, '+'),
            Self::Subtract => (a - b, '-'),
            Self::Multiply => (a * b, '*'),
            Self::Divide if b == 0.0 => {
                return Err("is not a finite number: it divides by zero".to_owned());
            }
            Self::Divide => (a / b, '/'),
            Self::Power => (a.powf(b), '^'),
        };
        real(value, || format!("({a:?}) {symbol} ({b:?})"))
    }
}

fn real(value: f64, part: impl FnOnce() -> String) -> Result<f64, String> {
    match value {
        _ if value.is_finite() => Ok(value),
        _ if value.is_nan() => Err(format!("is not a real number: `{}` has no real value", part())),
        _ => Err(format!("is not a finite number: `{}` is beyond the floats", part())),
    }
}

struct Parser<'a, 't> {
    lexer: &'a mut Lexer<'t>,
    parameters: &'a Formals<'a>,
    items: Vec<Item>,
}

/// A sign binds tighter than `*`, and less tightly than `^`.
const SIGN: u8 = 3;

impl Parser<'_, '_> {
    /// An expression whose operators all bind tighter than `level`.
    fn operand_of(&mut self, level: u8) -> Parsed<()> {
        grow(|| self.primary())?;
        loop {
            let (own, right, operator) = match self.lexer.next.text {
                "+" => (1, 1, Operator::Add),
                "-" => (1, 1, Operator::Subtract),
                "*" => (2, 2, Operator::Multiply),
                "/" => (2, 2, Operator::Divide),
                "^" => (4, SIGN, Operator::Power),
                _ => return Ok(()),
            };
            if own <= level || self.lexer.next.kind != Kind::Symbol {
                return Ok(());
            }
            self.lexer.advance()?;
            grow(|| self.operand_of(right))?;
            self.items.push(Item::Binary(operator));
        }
    }

    fn primary(&mut self) -> Parsed<()> {
        if self.lexer.take("+")? {
            return self.operand_of(SIGN);
        }
        if self.lexer.is_at("(") {
            return self.group();
        }
        let item = if self.lexer.take("-")? {
            self.operand_of(SIGN)?;
            Item::Negate
        } else if self.lexer.next.kind == Kind::Number {
            Item::Number(self.number()?)
        } else {
            self.named()?
        };
        self.items.push(item);
        Ok(())
    }

    fn number(&mut self) -> Parsed<f64> {
        let token = self.lexer.advance()?;
        let (digits, next) = (token.text, self.lexer.next);
        let is_suffixed = next.kind == Kind::Word && next.span().start == token.span().end;
        let number = digits.parse().or_else(|_| digits.replace('−', "-").parse::<f64>());
        let message = match number {
            _ if is_suffixed && self.is_imaginary_unit(next.text) => {
                format!("`{digits}{}` {IMAGINARY}", next.text)
            }
            _ if is_suffixed => format!("a product needs `*`, as in `{digits}*{}`", next.text),
            Ok(number) if number.is_finite() => return Ok(number),
            Ok(_) => format!("`{digits}` is not a finite number: it is beyond the floats"),
            Err(_) => format!("`{digits}` is not a number"),
        };
        self.lexer.error(token, message)
    }

    fn is_imaginary_unit(&self, name: &str) -> bool {
        matches!(name, "i" | "j" | "I" | "J" | "im") && !self.parameters.contains_key(name)
    }

    fn named(&mut self) -> Parsed<Item> {
        let token = self.lexer.expect_kind(Kind::Word, "a number")?;
        if let Some(&number) = self.parameters.get(token.text) {
            return Ok(Item::Parameter(number));
        }
        let name = token.text;
        if matches!(name, "pi" | "π") {
            Ok(Item::Number(PI))
        } else if let Some(function) = FUNCTIONS.iter().find(|function| function.0 == name) {
            self.group().map(|()| Item::Function(function))
        } else if self.is_imaginary_unit(name) {
            self.lexer.error(token, format!("`{name}` is no parameter: as a number it {IMAGINARY}"))
        } else {
            self.lexer.error(token, format!("`{name}` is no parameter, function or constant"))
        }
    }

    fn group(&mut self) -> Parsed<()> {
        self.lexer.expect("(")?;
        self.operand_of(0)?;
        self.lexer.expect(")")
    }
}
