//! One symbolic run of the machine, with a table of its calls.
//!
//! The machine's state, with the list of factors so far, which is the *ledger*, stands for a linear combination:
//!
//! ```text
//! Σ over assignments of the indices   (product of the factors) · (the state under the assignment)
//! ```
//!
//! **Invariant.** Every step keeps that sum equal to a term that the rules can reach.
//!
//! The machine halts at a *fork*: a sum, or a choice that is used. There the run *splits*: it runs
//! each option, and merges what they end with into one value with choices in it. So
//! `let a = |+⟩ in let b = |+⟩ in M` runs `M` once, with two choices and two factors, and not four
//! times. Before it splits, it looks the call up in the table.
//!
//! | Module | Job |
//! |---|---|
//! | `job`, `state` | what a run is given and leaves, and what it keeps meanwhile |
//! | `follow` | the main loop, and what is tried at a fork |
//! | `split`, `columns` | run the options and merge them, or read off what that would give |
//! | `cps` | finds out whether the program passes continuations |
//! | `table`, `calls`, `sites`, `numerals` | remember calls, where that pays |
//! | `strategy`, `recursion`, `share`, `levels` | recursion that the table alone does not tame |
//! | `loops`, `endless` | calls that come back to themselves |
//! | `null`, `stuck` | paths whose weight is zero, and paths that stick |
//! | `upkeep`, `blame` | frees memory, and finds out why a limit was hit |

mod blame;
mod calls;
mod columns;
mod cps;
mod endless;
mod follow;
mod job;
mod levels;
mod loops;
mod null;
mod numerals;
mod recursion;
mod share;
mod sites;
mod split;
mod state;
mod strategy;
mod stuck;
mod table;
mod upkeep;

pub(super) use follow::run;
pub(super) use job::{Findings, Job, OnLoop};
