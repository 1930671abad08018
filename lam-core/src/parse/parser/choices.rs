//! `if`, `match` and patterns.

use rustc_hash::FxHashSet;

use super::mistakes::ARMS;
use super::state::{Local, Parsed, Parser};
use crate::parse::data::Constructor;
use crate::parse::limits::MAX_PATTERN_DEPTH;
use crate::parse::matching::{Arm, Pattern, Patterns, plan};
use crate::parse::sort::Sort;
use crate::parse::suggestion::suggestion;
use crate::parse::token::Fault;
use crate::parse::token::TokenKind::{End, Number, Numeral, Quoted, Symbol, Word};
use crate::parse::tree::{Id, Match};
use crate::stack::grow;

const WHOLE_IF: &str = "as in `if b then x else y`";

const PATTERNS: &str = "a pattern: a constructor, a ket of bits, a pair, a name or `_`";

/// The patterns of a `match`, and the names of the arm that is being read.
#[derive(Default)]
struct Reading<'a> {
    patterns: Patterns<'a>,
    names: Vec<(&'a str, usize)>,
    taken: FxHashSet<&'a str>,
}

impl<'a> Reading<'a> {
    fn add(&mut self, pattern: Pattern<'a>, token: usize) -> usize {
        self.patterns.push((pattern, token));
        self.patterns.len() - 1
    }

    /// Nests `components` to the right. There is at least one.
    fn tuple(&mut self, components: Vec<usize>, token: usize) -> usize {
        let pair = |rest, first| {
            self.add(Pattern::Constructed(Constructor::PAIR, vec![first, rest]), token)
        };
        components.into_iter().rev().reduce(pair).unwrap_or_default()
    }
}

impl<'a> Parser<'a> {
    /// Whether the `if` at `token` starts a conditional, and is no variable.
    pub(super) fn is_conditional(&self, token: usize) -> bool {
        self.outline.conditions.contains_key(&token)
            && ["if", "then", "else"].into_iter().all(|word| self.is_free(word))
    }

    /// `if B then M else N`
    pub(super) fn conditional(&mut self, token: usize) -> Parsed<Id> {
        let (then, otherwise) = self.outline.conditions[&token];
        self.stops.extend(otherwise.into_iter().chain([then]));
        let condition = self.bracketed(Self::sum)?;
        self.keyword(Some(then), "then")?;
        let yes = self.bracketed(Self::sum)?;
        self.keyword(otherwise, "else")?;
        let no = self.sum()?;
        Ok(self.at(token).conditional(condition, yes, no))
    }

    fn keyword(&mut self, token: Option<usize>, word: &str) -> Parsed<()> {
        if token != Some(self.next) {
            return self.expected(&format!("`{word}`, {WHOLE_IF}"));
        }
        self.next += 1;
        Ok(())
    }

    /// `match M { pattern => N, … }`
    pub(super) fn matching(&mut self, token: usize) -> Parsed<Id> {
        let opening = self.outline.matches[&token];
        self.stops.insert(opening);
        let value = self.sum()?;
        self.expect('{', "`{` and the arms of the `match`")?;
        let (mut reading, mut arms) = (Reading::default(), Vec::new());
        while arms.is_empty() || (self.take(',').is_some() && !self.peek(0).is_symbol('}')) {
            arms.push(self.arm(&mut reading)?);
        }
        if !matches!(self.peek(0), Symbol('}') | End) {
            return self.expected_with("`,` or `}`", Some(ARMS));
        }
        self.close(opening, '}')?;
        let (patterns, source) = (reading.patterns, &mut self.source);
        let plan = plan(&patterns, &arms, &source.tree.types, &mut source.budget, token)?;
        Ok(source.tree.add_match(Match { value, patterns, arms, plan }, token))
    }

    fn arm(&mut self, reading: &mut Reading<'a>) -> Parsed<Arm<'a>> {
        let (token, pattern) = (self.next, self.pattern(reading, 0)?);
        if !self.ahead(0).is_arrow() {
            let advice = match self.peek(0) {
                Symbol('|') => Some("give each pattern an arm of its own"),
                Symbol('^') => Some("a tensor gives pairs, so write `<P, Q>`"),
                Word(word) if word == "if" => Some("an arm has no guard, so put `if` after `=>`"),
                _ => None,
            };
            return self.expected_with("`=>` after the pattern", advice);
        }
        self.next += 2;
        reading.taken.clear();
        let names = std::mem::take(&mut reading.names);
        let locals = names.iter().map(|&(name, _)| (name, Local::Variable));
        let body = self.under(locals, |parser| parser.bracketed(Self::sum))?;
        Ok(Arm { token, pattern, names, body })
    }

    fn pattern(&mut self, reading: &mut Reading<'a>, depth: usize) -> Parsed<usize> {
        let (Word(name) | Quoted(name)) = self.peek(0) else {
            return self.simple_pattern(reading, depth);
        };
        let token = self.next;
        let Some(constructor) = self.constructor(name) else {
            let pattern = self.simple_pattern(reading, depth)?;
            return if self.has_field(false) {
                self.no_constructor(name, token)
            } else {
                Ok(pattern)
            };
        };
        self.next += 1;
        let (count, mut fields) =
            (constructor.variant(&self.tree().types).fields.len(), Vec::new());
        while self.has_field(fields.len() < count) {
            fields.push(grow(|| self.simple_pattern(reading, depth + 1))?);
        }
        self.constructed(reading, constructor, fields, token)
    }

    /// Whether a field is next. Where none `is_due`, an `if` is meant as a guard.
    fn has_field(&self, is_due: bool) -> bool {
        match self.peek(0) {
            Word(word) => is_due || word != "if",
            Quoted(_) | Numeral(_) | Symbol('(' | '<') => true,
            _ => self.ahead(0).is_ket(),
        }
    }

    fn simple_pattern(&mut self, reading: &mut Reading<'a>, depth: usize) -> Parsed<usize> {
        let token = self.next;
        within_depth(depth, token)?;
        match self.peek(0) {
            Word(name) if name == "_" => Ok(reading.add(Pattern::Any, self.advance())),
            Word(name) | Quoted(name) => match self.constructor(name) {
                Some(constructor) => {
                    self.next += 1;
                    self.constructed(reading, constructor, Vec::new(), token)
                }
                None if matches!(&**name, "true" | "false") && reading.taken.contains(&**name) => {
                    let advice = "write `|1>` for true and `|0>` for false";
                    Fault::at(
                        token,
                        format!("`{name}` is no constructor, and is named twice: {advice}"),
                    )
                }
                None => {
                    let name = self.new_name(&mut reading.taken, "pattern")?;
                    reading.names.push((name, reading.patterns.len()));
                    Ok(reading.add(Pattern::Name(name), token))
                }
            },
            Symbol('(') => {
                self.next += 1;
                let inner = grow(|| self.pattern(reading, depth))?;
                self.close(token, ')').map(|()| inner)
            }
            Symbol('<') => self.tuple_pattern(reading, depth),
            _ if self.ahead(0).is_ket() => self.ket_pattern(reading, depth),
            Numeral(_) | Number(_) => Fault::at(
                token,
                "a number is no pattern: test a numeral with `if is_zero n then … else …`, from \
                `use church;`, and a qubit with `|0>` and `|1>`",
            ),
            _ => self.expected(PATTERNS),
        }
    }

    fn tuple_pattern(&mut self, reading: &mut Reading<'a>, depth: usize) -> Parsed<usize> {
        let (token, mut components) = (self.advance(), Vec::new());
        while components.is_empty() || self.take(',').is_some() {
            components.push(grow(|| self.pattern(reading, depth + components.len() + 1))?);
        }
        if components.len() == 1 {
            return self.expected("`,` and a second component, as in `<a, b>`");
        }
        self.close(token, '>')?;
        self.source.has_sugar = true;
        Ok(reading.tuple(components, token))
    }

    fn ket_pattern(&mut self, reading: &mut Reading<'a>, depth: usize) -> Parsed<usize> {
        let token = self.advance();
        let labels = self.ket_labels()?;
        within_depth(depth + labels.len(), token)?;
        if labels.contains(|label| !matches!(label, '0' | '1')) {
            let advice = "a ket in a pattern holds only `0` and `1`: a `match` is linear, so it \
                takes a sum apart by itself";
            return Fault::at(token + 1, advice);
        }
        let bit = |label| Pattern::Constructed(Constructor::bit(label == '1'), Vec::new());
        let bits = labels.chars().map(|label| reading.add(bit(label), token)).collect();
        Ok(reading.tuple(bits, token))
    }

    fn constructed(
        &self,
        reading: &mut Reading<'a>,
        constructor: Constructor,
        fields: Vec<usize>,
        token: usize,
    ) -> Parsed<usize> {
        let variant = constructor.variant(&self.tree().types);
        let (count, given) = (variant.fields.len(), fields.len());
        if count == given {
            return Ok(reading.add(Pattern::Constructed(constructor, fields), token));
        }
        let (name, plural) = (variant.name.escape_debug(), if count == 1 { "" } else { "s" });
        let within = if given == 0 { ", in parentheses within another constructor" } else { "" };
        let message = format!(
            "`{name}` has {count} field{plural}, and this pattern gives it {given}: write `{name}{}`{within}",
            " _".repeat(count)
        );
        Fault::at(token, message)
    }

    fn no_constructor<T>(&self, name: &str, token: usize) -> Parsed<T> {
        let constructors = self.scope.names.iter().filter_map(|(&other, sort)| {
            (matches!(sort, Sort::Constructor(_)) && other != name).then_some(other)
        });
        let advice = suggestion(name, constructors).unwrap_or_else(|| {
            "declare it first, as in `data Maybe = Nothing | Just x;`".to_owned()
        });
        let name = name.escape_debug();
        Fault::at(token, format!("`{name}` is no constructor here, so it has no fields: {advice}"))
    }
}

fn within_depth(depth: usize, token: usize) -> Parsed<()> {
    if depth <= MAX_PATTERN_DEPTH {
        return Ok(());
    }
    let message = format!(
        "this pattern is nested too deeply: the limit is {MAX_PATTERN_DEPTH} levels, and each bit \
        of a ket or component of a tuple is one"
    );
    Fault::at(token, message)
}
