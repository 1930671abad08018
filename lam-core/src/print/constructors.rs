//! Recognises the constructors of declared types.
//!
//! `Heads`, the first of any other two constructors, and `|1⟩` are all `λx y. x`. But the binders of
//! a constructor are named after its type's constructors, and evaluation keeps names. So the name
//! of the binder that is selected says which of them was written.

use rustc_hash::FxHashMap;

use crate::scalar::Scalar;
use crate::term::{Kind, LooseIndices, Term};

/// The most binders and fields that a guess looks at, as it looks again at each binder.
const GUESSED_BINDERS: usize = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Constructors {
    by_name: FxHashMap<String, Layout>,
    is_guessed: bool,
    /// No constructor starts with more binders.
    most_binders: usize,
}

/// A constructor is the one with this `number` `among` so many.
#[derive(Clone, Copy, Debug)]
struct Layout {
    number: usize,
    among: usize,
    fields: usize,
}

/// A constructor, with base values in its first fields.
pub(super) struct Constructed<'t, S> {
    pub(super) name: &'t str,
    pub(super) fields: Vec<&'t Term<S>>,
    /// How many binders are around those.
    pub(super) binders: usize,
    pub(super) lacks_fields: bool,
}

impl Constructors {
    /// For where the declarations are not at hand: several binders that all start with a capital
    /// letter are taken for those of a type.
    pub(super) fn guessed() -> Self {
        Self { is_guessed: true, most_binders: GUESSED_BINDERS, ..Self::default() }
    }

    fn guess(&self, hints: &[&str], selected: usize, fields: usize) -> Option<Layout> {
        let (among, is_capitalized) = (hints.len(), |it: &&str| it.starts_with(char::is_uppercase));
        (self.is_guessed && among > 1 && hints.iter().all(is_capitalized)).then(|| Layout {
            number: among - 1 - selected,
            among,
            fields,
        })
    }

    pub(crate) fn insert(&mut self, name: &str, number: usize, among: usize, fields: usize) {
        self.by_name.insert(name.to_owned(), Layout { number, among, fields });
        self.most_binders = self.most_binders.max(among + fields);
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// What to write for `term`, if that reads back as just this term.
    pub(super) fn recognize<'t, S: Scalar>(
        &self,
        mut term: &'t Term<S>,
        loose: &mut LooseIndices,
    ) -> Option<Constructed<'t, S>> {
        let (mut hints, mut fields) = (Vec::new(), Vec::new());
        while let Kind::Lam(hint, body) = term.kind()
            && hints.len() < self.most_binders
        {
            hints.push(&**hint);
            term = body;
        }
        while let Kind::App(function, field) = term.kind()
            && !hints.is_empty()
            && fields.len() < self.most_binders
        {
            fields.push(field);
            term = function;
        }
        let selected = term.as_index()? as usize;
        let name = *hints.iter().rev().nth(selected)?;
        let declared = self.by_name.get(name).copied();
        let layout = declared.or_else(|| self.guess(&hints, selected, fields.len()))?;
        let missing = hints.len().checked_sub(layout.among)?;
        if selected != layout.among - 1 - layout.number || fields.len() != layout.fields {
            return None;
        }
        // The fields are listed from the last, and so are the binders of those that are missing.
        let (parameters, given) = fields.split_at_checked(missing)?;
        let binders = hints.len();
        let is_parameter = |(index, field): (u32, &&Term<S>)| field.as_index() == Some(index);
        let mut is_given = |field: &&Term<S>| {
            field.is_base_value() && !loose.mentions_any_below(field, binders as u32)
        };
        ((layout.among as u32..).zip(parameters).all(is_parameter)
            && given.iter().all(&mut is_given))
        .then(|| Constructed {
            name,
            fields: given.iter().rev().copied().collect(),
            binders,
            lacks_fields: missing > 0,
        })
    }
}
