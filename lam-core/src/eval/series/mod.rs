//! Sums of series that are given by finitely many equations. It knows no terms.
//!
//! The weight with which a state of a loop finishes in a result is an unknown. It equals the weights
//! of the state's own results, plus those that come by way of its calls. For `rec w = y + w/3` that is
//! `x = 1 + x/3`, and the series `1 + 1/3 + 1/9 + …` has the sum `3/2`.
//!
//! **Invariant.** A solution is given only if the series is shown to converge to it. `x = 1 − x` has
//! the solution `1/2`, and `1 − 1 + 1 − …` has no sum.
//!
//! | Module | Job |
//! |---|---|
//! | `graph` | finds the results of each state, and writes the equations |
//! | `equations`, `components` | solve one strongly connected part after another |
//! | `elimination` | solves a sparse linear system, in any field |
//! | `convergence` | decides whether the series of a part has a sum |

mod components;
mod convergence;
mod elimination;
mod equations;
mod graph;

pub(super) use graph::{Graph, Task};
