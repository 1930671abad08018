//! Names the binders of a layout. A binder keeps its own name unless that would capture a variable.

use std::borrow::Cow;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pieces::{Layout, Piece};

/// A binder in scope, and what to restore when it ends.
struct Open<'t> {
    variable: usize,
    shadowed: Option<usize>,
    /// If it was renamed, its own name and the last suffix of that before.
    renamed: Option<(Cow<'t, str>, u32)>,
}

pub(super) fn name_binders(layout: &mut Layout) {
    let Layout { pieces, variables, .. } = layout;
    let free = variables.iter().enumerate().filter(|(_, variable)| variable.scope_end.is_none());
    let mut visible = FxHashMap::with_capacity_and_hasher(variables.len(), FxBuildHasher);
    visible.extend(free.map(|(number, variable)| (variable.name.clone(), number)));
    // Numbering goes on from the enclosing binders, so n nested namesakes do not take n² tries.
    let mut suffixes = FxHashMap::<_, u32>::default();
    let mut open: Vec<Open> = Vec::new();
    for (place, piece) in pieces.iter().enumerate() {
        let &Piece::Binder(variable) = piece else { continue };
        while let Some(ended) =
            open.pop_if(|binder| variables[binder.variable].scope_end <= Some(place))
        {
            let name = &variables[ended.variable].name;
            match ended.shadowed {
                Some(shadowed) => visible.insert(name.clone(), shadowed),
                None => visible.remove(name),
            };
            suffixes.extend(ended.renamed);
        }
        let variable = variable as usize;
        let (hint, end) = (variables[variable].name.clone(), variables[variable].scope_end);
        let captures = |name: &str| {
            visible.get(name).is_some_and(|&other| {
                let uses = &variables[other].uses;
                uses.get(uses.partition_point(|&at| at < place)).is_some_and(|&at| Some(at) < end)
            })
        };
        let (mut name, mut renamed) = (hint.clone(), None);
        while captures(&name) {
            let suffix = suffixes.entry(hint.clone()).or_default();
            renamed.get_or_insert_with(|| (hint.clone(), *suffix));
            *suffix += 1;
            name = format!("{hint}{suffix}").into();
        }
        open.push(Open { variable, shadowed: visible.insert(name.clone(), variable), renamed });
        variables[variable].name = name;
    }
}
