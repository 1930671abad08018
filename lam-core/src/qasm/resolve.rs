//! Looking up names: expressions become formulas, and operands become wires.

use std::f64::consts::{E, PI, TAU};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::MAX_BITS;
use super::builder::Builder;
use super::expression::is_imaginary_unit;
use super::fault::{Fault, Parsed, fault};
use super::formula::{Formula, Part};
use super::lexer::{Token, Version};
use super::operators::{Arithmetic, Binary, Unary};
use super::scope::{Symbol, Wires};
use super::syntax::{Expression, Item, Operand, Selector, Sequence, TypeName};
use super::value::{Computed, Type, Value, position};
use crate::parse::suggestion;
use crate::stack::grow;

const IMAGINARY: &str = "is imaginary, and a gate's parameters are real numbers";

/// What an expression is for, which decides what it may depend on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A gate's parameter, or a `float`. It may depend on the parameters of the gate being defined.
    Angle,
    /// Anything else. It may depend on bits.
    Logic,
}

/// Places an error of a computation at its expression.
pub(super) fn at<T>(expression: &Expression, computed: Computed<T>) -> Parsed<T> {
    computed.or_else(|cause| fault(expression.span.clone(), format!("this expression {cause}")))
}

impl Builder<'_> {
    pub(super) fn formula(&mut self, expression: &Expression, purpose: Purpose) -> Parsed<Formula> {
        let mut formula = Formula::default();
        for item in &expression.items {
            let part = match item {
                Item::Number(value) => Part::Number(value.clone()),
                Item::Imaginary([digits, unit]) => {
                    return digits.error(format!("`{}{}` {IMAGINARY}", digits.text, unit.text));
                }
                Item::Name(operand) => grow(|| self.named(operand, purpose, &mut formula))?,
                Item::Cast(name) => Part::Unary(Unary::Cast(grow(|| self.kind(name))?)),
                Item::Unary(operator) => Part::Unary(*operator),
                Item::Binary(operator) => Part::Binary(*operator),
            };
            if purpose == Purpose::Angle {
                self.warn_of_whole_numbers(expression, &formula, &part);
                // The error comes again if the gate is used, and then it names the gate.
                let _ = formula.push(part);
                continue;
            }
            at(expression, formula.push(part))?;
            let arithmetic = match formula.parts() {
                [.., Part::Unary(operator)] => operator.arithmetic(),
                [.., Part::Binary(Binary::Arithmetic(operator))] => Some(operator.symbol()),
                _ => None,
            };
            if let Some(symbol) = arithmetic {
                let why = "general classical arithmetic is not run";
                let message = format!("`{symbol}` on measured bits is not supported: {why}");
                return fault(expression.span.clone(), message);
            }
        }
        Ok(formula)
    }

    /// `1/2` and `2^3` are legal in an angle, and seldom mean what they seem to.
    fn warn_of_whole_numbers(&mut self, expression: &Expression, before: &Formula, part: &Part) {
        let [.., Part::Number(Value::Whole(a, _)), Part::Number(Value::Whole(b, _))] =
            before.parts()
        else {
            return;
        };
        let message = match part {
            _ if self.warning.is_some() => return,
            Part::Binary(Binary::Arithmetic(Arithmetic::Divide))
                if !b.is_zero() && !a.is_multiple_of(b) =>
            {
                let quotient = a.div_floor(b);
                format!(
                    "`{a}/{b}` divides whole numbers, and is {quotient}: a fraction is `{a}.0/{b}`"
                )
            }
            Part::Binary(Binary::BitXor) => {
                format!("`{a}^{b}` is an exclusive or, and is {}: a power is `{a}**{b}`", a ^ b)
            }
            _ => return,
        };
        self.warning = Some(Fault { span: self.includes.place(expression.span.clone()), message });
    }

    /// The last part of the value of `operand`. Those before it go to `formula`.
    fn named(
        &mut self,
        operand: &Operand,
        purpose: Purpose,
        formula: &mut Formula,
    ) -> Parsed<Part> {
        let Operand { name, selector } = operand;
        let index = match selector {
            Some(Selector::One(index)) => Some(self.formula(index, Purpose::Logic)?),
            _ => None,
        };
        if purpose == Purpose::Angle && index.as_ref().is_some_and(|at| at.constant().is_none()) {
            return depends_on_bits(*name);
        }
        let whole = match self.value_named(*name, purpose)? {
            Symbol::Bits(wires, kind)
                if index.as_ref().is_none_or(|at| at.constant().is_some()) =>
            {
                let wires = self.select(operand, wires)?.shared();
                let kind = if selector.is_some() { Type::Uint(Some(wires.len())) } else { kind };
                return Ok(Part::Bits(wires, kind));
            }
            Symbol::Bits(wires, kind) => Part::Bits(wires.shared(), kind),
            // Qiskit writes `rx(k/3)` for a third of the loop's variable, and reads it so.
            Symbol::Counter(value) if purpose == Purpose::Angle && selector.is_none() => {
                Part::Number(value.cast(Type::Float).unwrap_or(value))
            }
            Symbol::Counter(value) | Symbol::Constant(value) => Part::Number(value),
            Symbol::Parameter(number) if purpose == Purpose::Angle => Part::Parameter(number),
            Symbol::Parameter(_) => {
                return name
                    .error(format!("`{}` is a gate's parameter, not a constant", name.text));
            }
            Symbol::Qubits(_) => return is_quantum(*name),
        };
        match (selector, index) {
            (None, _) => Ok(whole),
            (_, None) => name.error(format!("`{}` is no register, and has no slices", name.text)),
            (_, Some(index)) => {
                formula.push(whole).or_else(|cause| name.error(cause))?;
                formula.append(&index);
                Ok(Part::Binary(Binary::Index))
            }
        }
    }

    /// In version 2 a register hides no parameter or constant of its name.
    fn value_named(&self, name: Token, purpose: Purpose) -> Parsed<Symbol> {
        let is_three = self.version == Version::Three;
        let meanings = || self.scope.meanings(name.text).map(|(symbol, _)| symbol);
        let found = meanings().find(|symbol| match symbol {
            Symbol::Qubits(_) => false,
            Symbol::Bits(..) => is_three || purpose == Purpose::Logic,
            _ => true,
        });
        let constant = match (found, name.text) {
            (Some(Symbol::Bits(..)), _)
                if purpose == Purpose::Angle || self.definition.is_some() =>
            {
                return depends_on_bits(name);
            }
            (Some(symbol), _) => return Ok(symbol.clone()),
            _ if !is_three && purpose == Purpose::Logic => {
                return self.not_a_register(name, "classical");
            }
            (_, "pi" | "π") => Value::Real(PI),
            (_, "tau" | "τ") if is_three => Value::Real(TAU),
            (_, "euler" | "ℇ") if is_three => Value::Real(E),
            (_, "true" | "false") if is_three => Value::bool(name.text == "true"),
            _ if is_three && meanings().next().is_some() => return is_quantum(name),
            (_, unknown) if is_three => {
                let advice = suggestion(unknown, self.scope.names().chain(["pi"]));
                let advice = advice.unwrap_or_else(|| "declare it before this line".to_owned());
                return name.error(format!("unknown name `{unknown}`: {advice}"));
            }
            (_, unit) if is_imaginary_unit(unit) => {
                return name.error(format!("`{unit}` is no parameter: as a number it {IMAGINARY}"));
            }
            (_, other) => {
                return name.error(format!("`{other}` is no parameter, function or constant"));
            }
        };
        Ok(Symbol::Constant(constant))
    }

    pub(super) fn not_a_register<T>(&self, name: Token, sort: &str) -> Parsed<T> {
        let keyword = match (sort, self.version) {
            ("quantum", Version::Two) => "qreg",
            ("quantum", Version::Three) => "qubit",
            (_, Version::Two) => "creg",
            (_, Version::Three) => "bit",
        };
        let name_text = name.text;
        name.error(format!(
            "`{name_text}` is not a {sort} register: one is declared with `{keyword}`"
        ))
    }

    pub(super) fn constant(&mut self, expression: &Expression, kind: Type) -> Parsed<Value> {
        let purpose = if kind == Type::Float { Purpose::Angle } else { Purpose::Logic };
        let formula = self.formula(expression, purpose)?;
        if formula.parts().iter().any(|part| matches!(part, Part::Bits(..) | Part::Parameter(_))) {
            return at(expression, Err("must be a constant".to_owned()));
        }
        at(expression, formula.value(&[], &[]).and_then(|value| value.fit(kind)))
    }

    pub(super) fn whole(&mut self, expression: &Expression) -> Parsed<BigInt> {
        at(expression, self.constant(expression, Type::Int(None))?.whole())
    }

    /// A number of `what`, of which there may be `limit` with the `used` ones.
    pub(super) fn count(
        &mut self,
        expression: &Expression,
        [used, limit]: [usize; 2],
        what: &str,
    ) -> Parsed<usize> {
        let number = self.whole(expression)?;
        let message = match number.to_usize() {
            Some(count) if count <= limit - used => return Ok(count),
            _ if number.is_negative() => format!("a number of {what} cannot be {number}"),
            _ => format!("the circuit has more {what} than the limit of {limit}"),
        };
        fault(expression.span.clone(), message)
    }

    pub(super) fn kind(&mut self, name: &TypeName) -> Parsed<Type> {
        let count = |width| self.count(width, [0, MAX_BITS], "classical bits");
        let width = name.width.as_ref().map(count).transpose()?;
        Ok(match name.word {
            "bit" => Type::Uint(width.or(Some(1))),
            "bool" => Type::Bool,
            "int" => Type::Int(width),
            "uint" => Type::Uint(width),
            _ => Type::Float,
        })
    }

    /// The part of `wires`, which is what its name stands for, that `operand` selects.
    pub(super) fn select(&mut self, operand: &Operand, wires: Wires) -> Parsed<Wires> {
        let name = operand.name;
        let (selector, all) = match (&operand.selector, &wires) {
            (None, _) => return Ok(wires),
            (Some(selector), Wires::Many(all)) => (selector, all),
            (_, Wires::One(_)) => {
                return name.error(format!("`{}` is no register, and takes no index", name.text));
            }
        };
        let outside = |index: &dyn std::fmt::Display| {
            format!("index {index} is out of range: `{}` has size {}", name.text, all.len())
        };
        let mut place = |index: &Expression| {
            let number = self.whole(index)?;
            position(&number, all.len())
                .map_or_else(|| fault(index.span.clone(), outside(&number)), Ok)
        };
        let chosen: Vec<usize> = match selector {
            Selector::Digits(digits) => {
                let wire = digits.text.parse().ok().and_then(|index: usize| all.get(index));
                return wire.map_or_else(
                    || digits.error(outside(&digits.text)),
                    |&wire| Ok(Wires::One(wire)),
                );
            }
            Selector::One(index) => return Ok(Wires::One(all[place(index)?])),
            Selector::Many(sequence) => match &**sequence {
                Sequence::Set(indices) => indices.iter().map(place).collect::<Parsed<_>>()?,
                Sequence::Range([start, step, end]) => {
                    let start = start.as_ref().map(&mut place).transpose()?;
                    let end = end.as_ref().map(&mut place).transpose()?;
                    let step = self.step(step.as_ref())?;
                    let stride = step.magnitude().to_usize().unwrap_or(usize::MAX);
                    let within = |low: Option<usize>, high: Option<usize>| {
                        low.unwrap_or(0)..high.map_or(all.len(), |high| high + 1)
                    };
                    match step.is_positive() {
                        true => within(start, end).step_by(stride).collect(),
                        false => within(end, start).rev().step_by(stride).collect(),
                    }
                }
            },
        };
        if chosen.is_empty() {
            return name.error(format!(
                "this selects nothing of `{}`: a range is `start:step:end`",
                name.text
            ));
        }
        self.spend(name, chosen.len())?;
        Ok(Wires::Many(chosen.into_iter().map(|place| all[place]).collect()))
    }

    pub(super) fn step(&mut self, step: Option<&Expression>) -> Parsed<BigInt> {
        let Some(expression) = step else { return Ok(1.into()) };
        let step = self.whole(expression)?;
        if step.is_zero() {
            return fault(
                expression.span.clone(),
                "the step of a range `start:step:end` cannot be 0",
            );
        }
        Ok(step)
    }
}

fn depends_on_bits<T>(name: Token) -> Parsed<T> {
    name.error(format!(
        "`{}` is known only while a shot runs, and a gate or a `float` cannot depend on it: use `if` around the gate",
        name.text
    ))
}

fn is_quantum<T>(name: Token) -> Parsed<T> {
    name.error(format!("`{}` is quantum, and has no value: measure it into a bit", name.text))
}
