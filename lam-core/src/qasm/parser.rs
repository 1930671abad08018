//! Reading statements, and the blocks of gate definitions, branches and loops.

use std::cmp::Ordering;

use super::fault::Parsed;
use super::keywords::{is_keyword, is_modifier, is_type, refuse_unsupported};
use super::lexer::{Kind, Lexer, Token, Version};
use super::operators::Binary;
use super::syntax::{Block, Definition, Expression, For, Form, Item, Selector, Statement};

/// Where a statement stands, which decides what it may be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    File,
    Block,
    Gate,
}

impl Level {
    fn inner(self) -> Self {
        if self == Self::Gate { Self::Gate } else { Self::Block }
    }

    fn allow(self, word: Token, version: Version) -> Parsed<()> {
        let rule = match (self, word.text) {
            (Self::Block, "OPENQASM" | "include" | "gate" | "opaque")
            | (Self::Block, "qreg" | "qubit" | "input" | "output") => "cannot stand in a block",
            (Self::File | Self::Block, _) | (Self::Gate, "barrier") => return Ok(()),
            (Self::Gate, "for" | "if" | "const" | "break" | "continue")
                if version == Version::Three =>
            {
                return Ok(());
            }
            (Self::Gate, text) if is_modifier(text) || !is_keyword(text, version) => return Ok(()),
            (Self::Gate, _) => "cannot stand in a gate's body, which holds only gates and barriers",
        };
        word.error(format!("`{}` {rule}: put it after the `}}`", word.text))
    }
}

impl<'t> Lexer<'t> {
    pub(super) fn statement(&mut self, level: Level) -> Parsed<Statement<'t>> {
        let (word, is_three) = (self.next, self.version == Version::Three);
        if self.take(";")? {
            return Ok(Statement { word, form: Form::Empty });
        }
        if is_three && self.is_at("{") {
            return Ok(Statement { word, form: Form::Block(self.block(level.inner())?) });
        }
        refuse_unsupported(self)?;
        self.expect_kind(
            Kind::Word,
            if level == Level::File { "a statement" } else { "a statement or `}`" },
        )?;
        level.allow(word, self.version)?;
        let form = match word.text {
            "gate" | "opaque" => self.definition(word.text == "opaque")?,
            "if" if is_three => self.branches(level.inner())?,
            "if" => self.conditional()?,
            "for" if is_three => self.for_loop(level.inner())?,
            "while" if is_three => Form::While(self.condition()?, self.body(level.inner())?),
            "switch" if is_three => self.switch(level.inner())?,
            _ => {
                let form = self.simple(word)?;
                self.expect(";")?;
                form
            }
        };
        Ok(Statement { word, form })
    }

    fn block(&mut self, level: Level) -> Parsed<Block<'t>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.take("}")? {
            statements.push(self.nested(|lexer| lexer.statement(level))?);
        }
        Ok(statements)
    }

    /// A block, or one statement.
    fn body(&mut self, level: Level) -> Parsed<Block<'t>> {
        if self.is_at("{") {
            return self.block(level);
        }
        Ok(vec![self.nested(|lexer| lexer.statement(level))?])
    }

    fn definition(&mut self, is_opaque: bool) -> Parsed<Form<'t>> {
        let name = self.expect_kind(Kind::Word, "the gate's name")?;
        if is_keyword(name.text, self.version) {
            return name.error(format!("`{}` is a keyword, and cannot name a gate", name.text));
        }
        let parameters = self.parenthesized(|lexer| lexer.new_name("a parameter's name"))?;
        let qubit = |lexer: &mut Self| lexer.new_name("a qubit's name");
        // Qiskit writes its gate for a global phase without qubits.
        let qubits = match self.version {
            Version::Two => self.list(qubit)?,
            Version::Three => self.optional_list(qubit)?,
        };
        let body = if is_opaque {
            self.expect(";").map(|()| None)?
        } else {
            Some(self.block(Level::Gate)?)
        };
        Ok(Form::Definition(Definition { name, parameters, qubits, body }))
    }

    fn condition(&mut self) -> Parsed<Expression<'t>> {
        self.between(["(", ")"], Self::expression)
    }

    /// The `if` of version 2, which compares bits with a number and has one operation.
    fn conditional(&mut self) -> Parsed<Form<'t>> {
        let bits = self.between(["(", "=="], Self::bits)?;
        let mut condition = self.literal()?;
        condition.items.extend([Item::Name(bits), Item::Binary(Binary::Is(Ordering::Equal))]);
        self.expect(")")?;
        let word = self.expect_kind(Kind::Word, "a gate, `measure` or `reset`")?;
        let body = vec![Statement { word, form: self.operation(word)? }];
        self.expect(";")?;
        Ok(Form::If(vec![(condition, body)], Vec::new()))
    }

    fn branches(&mut self, level: Level) -> Parsed<Form<'t>> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.condition()?, self.body(level)?));
            if !self.take("else")? {
                return Ok(Form::If(arms, Vec::new()));
            }
            if !self.take("if")? {
                return Ok(Form::If(arms, self.body(level)?));
            }
        }
    }

    fn switch(&mut self, level: Level) -> Parsed<Form<'t>> {
        let (subject, mut cases, mut default) = (self.condition()?, Vec::new(), None);
        self.expect("{")?;
        while !self.take("}")? {
            if self.take("case")? {
                cases.push((self.list(Self::expression)?, self.block(level)?));
            } else if default.is_none() && self.take("default")? {
                default = Some(self.block(level)?);
            } else {
                return self.expected("`case`, one `default` or `}`");
            }
        }
        Ok(Form::Switch(subject, cases, default.unwrap_or_default()))
    }

    /// Older exports leave out the variable's type.
    fn for_loop(&mut self, level: Level) -> Parsed<Form<'t>> {
        refuse_unsupported(self)?;
        let word = is_type(self.next.text).then(|| self.advance()).transpose()?;
        let kind = word.map(|word| self.type_name(word.text)).transpose()?;
        let name = self.new_name("the loop's variable")?;
        self.expect("in")?;
        let first = self.next;
        let values = if self.is_at("{") { Some(self.indices()?) } else { self.selector()? };
        let Some(Selector::Many(values)) = values else {
            return first
                .error("`for` goes over a range such as `[0:3]`, or a set such as `{1, 4}`");
        };
        let before = self.count;
        let body = self.body(level)?;
        Ok(Form::For(For { kind, name, values, body, tokens: self.count - before }))
    }
}
