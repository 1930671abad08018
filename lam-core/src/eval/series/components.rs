//! The strongly connected components of a graph, by Tarjan's algorithm.
//!
//! With the edges 0 → 1, 1 → 0 and 1 → 2 they are `[2]` and then `[0, 1]`.
//!
//! **Invariant.** A component comes after all those that it leads to.

use crate::eval::meter::{Meter, Price, Result};

const UNSEEN: usize = usize::MAX - 1;
const DONE: usize = usize::MAX;

/// `successors` has a list for each vertex.
pub(super) fn components(successors: &[Vec<usize>], meter: &Meter) -> Result<Vec<Vec<usize>>> {
    let lowest = vec![UNSEEN; successors.len()];
    let mut search = Search { successors, lowest, stack: Vec::new(), found: Vec::new(), meter };
    (0..successors.len()).try_for_each(|vertex| search.visit(vertex).map(drop))?;
    Ok(search.found)
}

struct Search<'a> {
    successors: &'a [Vec<usize>],
    /// For each vertex on the stack, the lowest place there that it is known to reach.
    lowest: Vec<usize>,
    stack: Vec<usize>,
    found: Vec<Vec<usize>>,
    meter: &'a Meter<'a>,
}

impl Search<'_> {
    fn visit(&mut self, vertex: usize) -> Result<usize> {
        if self.lowest[vertex] == UNSEEN {
            let place = self.stack.len();
            self.lowest[vertex] = place;
            self.stack.push(vertex);
            for &next in &self.successors[vertex] {
                let reached = self.meter.nested(Price::VISIT, || self.visit(next))?;
                self.lowest[vertex] = self.lowest[vertex].min(reached);
            }
            if self.lowest[vertex] == place {
                let component = self.stack.split_off(place);
                component.iter().for_each(|&member| self.lowest[member] = DONE);
                self.found.push(component);
            }
        }
        Ok(self.lowest[vertex])
    }
}
