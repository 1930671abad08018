//! Makes the plan, by always testing what the first arm that may still fit asks for next.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::missing::missing_value;
use super::patterns::{Arm, Pattern, Patterns, Places};
use super::plan::{Join, Plan, Step};
use crate::parse::data::{Constructor, Data};
use crate::parse::limits::Budget;
use crate::parse::token::Fault;
use crate::stack::grow;

type Planned<T> = Result<T, Box<Fault>>;

/// An arm that may still fit, with its names and its untested patterns in the places reached so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Row {
    arm: usize,
    patterns: Vec<usize>,
}

/// The plan of the `match` at `token`. It is a mistake if some value fits no arm.
pub(crate) fn plan<'a>(
    patterns: &Patterns<'a>,
    arms: &[Arm],
    types: &[Data<&str>],
    budget: &mut Budget,
    token: usize,
) -> Planned<Plan<'a>> {
    let places = Places::new(patterns, arms, types)?;
    let plan = Plan { places, steps: Vec::new(), is_reached: vec![false; arms.len()] };
    let (known, way) = Default::default();
    let mut planner = Planner { patterns, types, budget, token, plan, known, way };
    let rows = arms.iter().enumerate().map(|(arm, Arm { pattern, .. })| Row {
        arm,
        patterns: planner.telling(&[*pattern]).collect(),
    });
    planner.step(rows.collect())?;
    Ok(planner.plan)
}

struct Planner<'s, 'a> {
    patterns: &'s Patterns<'a>,
    types: &'s [Data<&'s str>],
    budget: &'s mut Budget,
    token: usize,
    plan: Plan<'a>,
    /// The step for each question that has come up.
    known: FxHashMap<Vec<Row>, usize>,
    /// What the tests that led here have found.
    way: Vec<(usize, Constructor)>,
}

impl Planner<'_, '_> {
    fn step(&mut self, mut rows: Vec<Row>) -> Planned<usize> {
        if let Some(sure) = rows.iter().position(|row| self.tests(row).next().is_none()) {
            rows.truncate(sure + 1);
        }
        if let Some(&step) = self.known.get(&rows) {
            if self.plan.steps[step].1.is_none() {
                self.plan.steps[step].1 = Some(self.join(&rows)?);
            }
            return Ok(step);
        }
        let Some(first) = rows.first() else {
            let value = missing_value(&self.plan.places, &self.way, self.types);
            let message = format!(
                "this `match` has no arm for `{value}`: add one, or end with `_ => …` for all the rest"
            );
            return Fault::at(self.token, message);
        };
        let test = self.tests(first).next();
        let step = match test {
            Some((place, Constructor { data, .. })) => self.test(&rows, place, data)?,
            None => {
                self.plan.is_reached[first.arm] = true;
                Step::Arm(first.arm)
            }
        };
        self.known.insert(rows, self.plan.steps.len());
        self.plan.steps.push((step, None));
        Ok(self.plan.steps.len() - 1)
    }

    fn test(&mut self, rows: &[Row], place: usize, data: usize) -> Planned<Step> {
        self.plan.places.open_all(place, data, self.types);
        let variants = &self.types[data].variants;
        // Each row goes to the branch of its constructor here, or to all if it has none.
        let mut left = vec![Vec::new(); variants.len()];
        for row in rows {
            let (branches, row) = self.opened(row, place);
            let branches = branches.map_or(0..variants.len(), |number| number..number + 1);
            self.budget.spend(branches.len() * (1 + row.patterns.len()), self.token)?;
            left[branches].iter_mut().for_each(|rows| rows.push(row.clone()));
        }
        let mut branches = Vec::with_capacity(left.len());
        for (number, rows) in left.into_iter().enumerate() {
            self.budget.spend(variants[number].fields.len(), self.token)?;
            self.way.push((place, Constructor { data, number }));
            branches.push(grow(|| self.step(rows))?);
            self.way.pop();
        }
        Ok(Step::Test { place, data, branches })
    }

    /// The number of the constructor that `row` wants at `place`, and the row with its fields there.
    fn opened(&self, row: &Row, place: usize) -> (Option<usize>, Row) {
        let (mut number, mut patterns) = (None, Vec::new());
        for &pattern in &row.patterns {
            match &self.patterns[pattern].0 {
                Pattern::Constructed(wanted, fields) if self.plan.places.of(pattern) == place => {
                    number = Some(wanted.number);
                    patterns.extend(self.telling(fields));
                }
                _ => patterns.push(pattern),
            }
        }
        (number, Row { arm: row.arm, patterns })
    }

    /// All but `_`.
    fn telling(&self, patterns: &[usize]) -> impl Iterator<Item = usize> {
        patterns.iter().copied().filter(|&part| !matches!(self.patterns[part].0, Pattern::Any))
    }

    /// The constructors that `row` still asks for, from left to right, and their places.
    fn tests(&self, row: &Row) -> impl Iterator<Item = (usize, Constructor)> {
        row.patterns.iter().filter_map(|&pattern| match self.patterns[pattern].0 {
            Pattern::Constructed(wanted, _) => Some((self.plan.places.of(pattern), wanted)),
            _ => None,
        })
    }

    fn join(&mut self, rows: &[Row]) -> Planned<Join> {
        let (places, mut known) = (&self.plan.places, FxHashMap::default());
        for (mut place, _) in rows.iter().flat_map(|row| self.tests(row)) {
            while let Some((parent, constructor)) = places.parent(place)
                && known.insert(parent, constructor).is_none()
            {
                place = parent;
            }
        }
        // A name for a known place is rebuilt from the fields, so it is those that are needed.
        let (mut seen, mut parameters) = (BTreeSet::new(), Vec::new());
        let mut pending: Vec<_> =
            rows.iter().flat_map(|row| &row.patterns).map(|&pattern| places.of(pattern)).collect();
        while let Some(place) = pending.pop() {
            match known.get(&place) {
                _ if !seen.insert(place) => {}
                Some(&constructor) => pending.extend(places.fields(place, constructor)),
                None => parameters.push(place),
            }
        }
        parameters.sort_unstable();
        self.budget.spend(known.len() + seen.len(), self.token)?;
        Ok(Join { known: known.into_iter().collect(), parameters })
    }
}
