//! Every small term, by number.

use crate::scalar::Scalar;
use crate::term::Term;

/// All terms up to a size, over the free variables `y` and `z`, the scalars 2 and -1, and `0`.
///
/// A variable, `0`, λ, application, sum or scaling is one node. Smaller terms come first.
///
/// ```
/// use lam::theorems::SmallTerms;
///
/// assert_eq!(SmallTerms::up_to(5).map(|terms| terms.count()), Some(2221));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SmallTerms {
    /// By size, and then by the number of enclosing binders.
    counts: Vec<Vec<u64>>,
}

const FREE: [&str; 2] = ["y", "z"];
const SCALARS: [i64; 2] = [2, -1];

impl SmallTerms {
    /// The largest size. Checking far fewer terms already takes days.
    pub const MAX_SIZE: usize = 14;

    /// The terms of at most `size` nodes, unless that is above [`MAX_SIZE`](Self::MAX_SIZE).
    pub fn up_to(size: usize) -> Option<Self> {
        let mut counts: Vec<Vec<u64>> = vec![Vec::new()];
        for nodes in (size <= Self::MAX_SIZE).then_some(1..=size)? {
            let count = |binders: usize| match nodes {
                1 => (FREE.len() + 1 + binders) as u64,
                _ => {
                    let of = |nodes: usize, binders: usize| counts[nodes][binders];
                    let pairs: u64 = (1..nodes - 1)
                        .map(|left| of(left, binders) * of(nodes - 1 - left, binders))
                        .sum();
                    of(nodes - 1, binders + 1)
                        + SCALARS.len() as u64 * of(nodes - 1, binders)
                        + 2 * pairs
                }
            };
            counts.push((0..=size - nodes).map(count).collect());
        }
        Some(Self { counts })
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        self.counts.iter().filter_map(|by_binders| by_binders.first()).sum()
    }

    /// The term with this number, from 0.
    pub fn get<S: Scalar>(&self, mut number: u64) -> Option<Term<S>> {
        let size =
            (1..self.counts.len()).find(|&size| falls_in(&mut number, self.counts[size][0]))?;
        Some(self.term(size, 0, number))
    }

    fn term<S: Scalar>(&self, size: usize, binders: usize, mut number: u64) -> Term<S> {
        if size == 1 {
            return match (number as usize).checked_sub(FREE.len()) {
                None => Term::var(FREE[number as usize]),
                Some(0) => Term::zero(),
                Some(past_zero) => Term::bound(past_zero as u32 - 1),
            };
        }
        if falls_in(&mut number, self.counts[size - 1][binders + 1]) {
            return Term::binder("x", self.term(size - 1, binders + 1, number));
        }
        for scalar in SCALARS {
            if falls_in(&mut number, self.counts[size - 1][binders]) {
                return Term::scale(S::from_integer(scalar), self.term(size - 1, binders, number));
            }
        }
        for (left, join) in
            (1..size - 1).flat_map(|left| [Term::app, Term::sum].map(|join| (left, join)))
        {
            let rights = self.counts[size - 1 - left][binders];
            if falls_in(&mut number, self.counts[left][binders] * rights) {
                return join(
                    self.term(left, binders, number / rights),
                    self.term(size - 1 - left, binders, number % rights),
                );
            }
        }
        unreachable!("the number is below the count for this size")
    }
}

/// Whether `number` is among the next `count`. If not, it is moved past them.
fn falls_in(number: &mut u64, count: u64) -> bool {
    number.checked_sub(count).map(|rest| *number = rest).is_none()
}
