//! Rust code with gaps. `quote` does the same, and adds half a second to every user's build.

use proc_macro::{Group, Span, TokenStream, TokenTree};

/// The tokens of `template`, with the next of `parts` for each `$`.
pub(crate) fn code(template: &str, parts: &[&TokenStream]) -> TokenStream {
    code_at(Span::call_site(), template, parts)
}

/// The same, where the template's own tokens have `span`.
pub(crate) fn code_at(span: Span, template: &str, parts: &[&TokenStream]) -> TokenStream {
    // With a space before it, no sign is joined to what fills a gap.
    fill(parsed(&template.replace('$', " $ ")), span, &mut parts.iter().copied())
}

pub(crate) fn parsed(text: &str) -> TokenStream {
    text.parse().expect("the macro writes valid tokens")
}

fn fill<'p>(
    template: TokenStream,
    span: Span,
    parts: &mut impl Iterator<Item = &'p TokenStream>,
) -> TokenStream {
    let mut filled = TokenStream::new();
    for tree in template {
        let mut tree = match tree {
            TokenTree::Punct(gap) if gap == '$' => {
                filled.extend(parts.next().cloned());
                continue;
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), fill(group.stream(), span, parts)).into()
            }
            other => other,
        };
        tree.set_span(span);
        filled.extend(Some(TokenStream::from(tree)));
    }
    filled
}
