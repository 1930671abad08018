//! The arms of a `match` that no value takes, and names that were meant to fit less than everything.

use super::state::Linter;
use crate::parse::data::Data;
use crate::parse::matching::{Arm, Pattern};
use crate::parse::suggestion::suggestion;
use crate::parse::tree::Match;

/// A suggestion looks at every constructor, so only this many names get one.
const SUSPECTS: usize = 16;

impl Linter<'_, '_> {
    pub(super) fn arms(&mut self, matching: &Match) {
        let Match { arms, plan, .. } = matching;
        if !plan.is_reached.contains(&false) {
            return self.doubtful_names(matching);
        }
        for number in (0..arms.len()).filter(|&number| !plan.is_reached[number]) {
            if self.can_warn() {
                let reason = self.suspect(matching, number).unwrap_or_else(|| {
                    "the arms before it take all that it fits, so remove it or move it up"
                        .to_owned()
                });
                self.warn(arms[number].token, format!("this arm is never reached: {reason}"));
            }
        }
    }

    /// A mistaken name hides no arm if it is in the last one. With less to go by, a name must be a
    /// defined one, or look more like a constructor.
    fn doubtful_names(&mut self, Match { arms, patterns, .. }: &Match) {
        for (name, pattern) in names(arms).take(SUSPECTS) {
            let is_doubtful = match name {
                "true" | "false" | "nil" => !self.is_free(name),
                _ => is_capitalized(name) && name.chars().count() > 2,
            };
            if is_doubtful && let Some(advice) = self.intention(name) {
                self.warn(patterns[pattern].1, fits_everything(name, &advice));
            }
        }
    }

    /// A name in an arm up to `last` that was probably meant to fit less than everything.
    fn suspect(&self, Match { arms, patterns, .. }: &Match, last: usize) -> Option<String> {
        let names = || names(&arms[..=last]).map(|(name, _)| name);
        let misspelt = names().take(SUSPECTS).find_map(|name| Some((name, self.intention(name)?)));
        let (name, advice) = misspelt.or_else(|| {
            let undeclared = names().find(|name| is_capitalized(name));
            let whole = arms[..last].iter().find_map(|arm| match patterns[arm.pattern].0 {
                Pattern::Name(name) => Some((name, "put its arm last".to_owned())),
                _ => None,
            });
            undeclared.map(|name| (name, "declare it with `data` first".to_owned())).or(whole)
        })?;
        Some(fits_everything(name, &advice))
    }

    /// What to write instead of the pattern `name`, if it looks like something else.
    fn intention(&self, name: &str) -> Option<String> {
        let declared = self.tree.types[Data::BUILT_IN..].iter().flat_map(|data| &data.variants);
        match name {
            "true" | "false" => Some("write `|1>` for true and `|0>` for false".to_owned()),
            "nil" => Some("test a list with `if is_nil l then … else …`".to_owned()),
            _ if name.chars().count() == 1 => None,
            _ => suggestion(name, declared.map(|it| it.name).filter(|&it| it != name)),
        }
    }
}

/// What `arms` bind, and the patterns that do so.
fn names<'a>(arms: &[Arm<'a>]) -> impl Iterator<Item = (&'a str, usize)> {
    arms.iter().flat_map(|arm| &arm.names).copied()
}

fn fits_everything(name: &str, advice: &str) -> String {
    format!("`{name}` is no constructor, so it is a name that fits every value: {advice}")
}

fn is_capitalized(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
