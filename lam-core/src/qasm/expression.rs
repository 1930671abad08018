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
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

impl Expression {
    pub(super) fn parse(lexer: &mut Lexer, parameters: &Formals) -> Parsed<Self> {
        let mut parser = Parser { lexer, parameters, items: Vec::new() };
        parser.operand_of(0)?;
        Ok(Self(parser.items))
    }

    pub(super) fn size(&self) -> usize {
        self.0.len()
    }

    /// `None` if any part of it is infinite or NaN.
    pub(super) fn value(&self, parameters: &[f64]) -> Option<f64> {
        let mut stack = smallvec::SmallVec::<[f64; 8]>::new();
        for &item in &self.0 {
            let value = match item {
                Item::Number(value) => value,
                Item::Parameter(number) => parameters[number],
                Item::Unary(function) => function(stack.pop()?),
                Item::Binary(operator) => {
                    let right = stack.pop()?;
                    operator(stack.pop()?, right)
                }
            };
            stack.push(value.is_finite().then_some(value)?);
        }
        stack.pop()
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
            let (own, right, operator): (u8, u8, fn(f64, f64) -> f64) = match self.lexer.next.text {
                "+" => (1, 1, |a, b| a + b),
                "-" => (1, 1, |a, b| a - b),
                "*" => (2, 2, |a, b| a * b),
                "/" => (2, 2, |a, b| a / b),
                "^" => (4, SIGN, f64::powf),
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
            Item::Unary(|x| -x)
        } else if self.lexer.next.kind == Kind::Number {
            let token = self.lexer.advance()?;
            let number = token.text.replace('−', "-").parse();
            Item::Number(number.or_else(|_| {
                self.lexer.error(token, format!("`{}` is not a number", token.text))
            })?)
        } else {
            self.named()?
        };
        self.items.push(item);
        Ok(())
    }

    fn named(&mut self) -> Parsed<Item> {
        let token = self.lexer.expect_kind(Kind::Word, "a number")?;
        if let Some(&number) = self.parameters.get(token.text) {
            return Ok(Item::Parameter(number));
        }
        let function = match token.text {
            "pi" | "π" => return Ok(Item::Number(PI)),
            "sin" => f64::sin,
            "cos" => f64::cos,
            "tan" => f64::tan,
            "asin" => f64::asin,
            "acos" => f64::acos,
            "atan" => f64::atan,
            "exp" => f64::exp,
            "ln" => f64::ln,
            "sqrt" => f64::sqrt,
            name => {
                return self
                    .lexer
                    .error(token, format!("`{name}` is no parameter, function or constant"));
            }
        };
        self.group()?;
        Ok(Item::Unary(function))
    }

    fn group(&mut self) -> Parsed<()> {
        self.lexer.expect("(")?;
        self.operand_of(0)?;
        self.lexer.expect(")")
    }
}
