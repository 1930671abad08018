//! The macro from end to end.

use std::env;
use std::path::{Path, PathBuf};

use lam_core::syntax::private::{Directory, Fault, Ring, Sources, compile};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::check::{self, Verdicts};
use crate::generate::Generator;
use crate::lex::Lexed;
use crate::parse::{Body, Input, has_placeholder};
use crate::report::{self, Origin};

pub(crate) fn expand(Input { library, ring, body }: Input) -> syn::Result<TokenStream> {
    let (Lexed { tokens, spans, splices, unspaced, .. }, text) = match body {
        Body::Tokens(stream) => (Lexed::of(stream), None),
        Body::Text(text) => (Lexed::of_text(&text), Some(text)),
    };
    let origin = text.map_or(Origin::Tokens(spans), Origin::Text);
    let manifest = manifest_directory();
    let sources = Sources::new(tokens, Some(Directory { hidden: &manifest, shown: Path::new("") }));
    let program = compile(&sources.tokens);
    let locate = |fault: &Fault| origin.locate(fault, &sources);

    let verdicts = match ring {
        Some(_) => check::in_every_ring(&program).map(Some),
        None => check::in_ring(&program, Ring::Complex).map(|()| None),
    };
    let verdicts = verdicts.map_err(|fault| locate(&fault))?;

    let ring = ring.map_or_else(|| ring_type(Ring::Complex, &library), |ty| ty.to_token_stream());
    let private = quote!(#library::syntax::private);
    let mut asides = TokenStream::new();
    // A type with `_` in it would be inferred anew for each comparison.
    if let Some(Verdicts { refused, .. }) = &verdicts
        && !has_placeholder(ring.clone())
    {
        asides.extend(refused.iter().map(|(refuser, fault)| {
            report::error_if_same(&locate(fault), &private, &ring, &ring_type(*refuser, &library))
        }));
    }
    let spacing = check::spacing(&program, &sources.tokens, &unspaced);
    let warnings = program.warnings.iter().chain(&spacing);
    asides.extend(warnings.map(|fault| report::warning(&locate(fault))));
    asides.extend(sources.paths().map(|path| dependency(&manifest.join(path))));

    let proved = verdicts.as_ref().map(|verdicts| &verdicts.accepted[..]);
    Ok(Generator::new(library, private, ring, splices).program(&program, proved, &asides))
}

/// Where the path of a file starts.
fn manifest_directory() -> PathBuf {
    let manifest = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    manifest.or_else(|| env::current_dir().ok()).unwrap_or_default()
}

fn ring_type(ring: Ring, library: &TokenStream) -> TokenStream {
    match ring {
        Ring::Complex => quote!(#library::Complex64),
        Ring::Real => quote!(::core::primitive::f64),
        Ring::Exact => quote!(#library::Exact),
        Ring::Symbolic => quote!(#library::Symbolic),
    }
}

/// Makes cargo rebuild the crate when the file changes.
fn dependency(path: &Path) -> TokenStream {
    let path = path.to_string_lossy();
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}

#[cfg(test)]
mod tests {
    use proc_macro2::{Span, TokenTree};

    use super::*;

    fn expanded(tokens: TokenStream) -> String {
        expand(syn::parse2(tokens).unwrap()).unwrap().to_string()
    }

    fn written(text: &str) -> String {
        expanded(text.parse().unwrap())
    }

    /// With one empty span for all tokens, as from an editor that keeps no positions.
    fn unplaced(text: &str) -> String {
        let tokens = text.parse::<TokenStream>().unwrap().into_iter().map(|mut tree: TokenTree| {
            tree.set_span(Span::call_site());
            tree
        });
        expanded(tokens.collect())
    }

    #[test]
    fn a_space_tells_an_application_from_a_scaling() {
        assert_eq!(written("i|1>"), written("i * |1>"));
        assert!(written("i |1>").contains("Op :: App"));
    }

    #[test]
    fn lost_positions_change_nothing_where_spaces_do_not_matter() {
        for text in ["f |0> |1>", "f (x) (y + z)", "0.8i |1>", "λi. i|1>", "|0> ^ (2 * x)"] {
            assert_eq!(unplaced(text), written(text), "{text}");
        }
    }

    #[test]
    fn a_guess_at_a_space_is_never_silent() {
        for text in ["i|1>", "i |1>", "i (x + y)", "(-i)|1>"] {
            assert!(unplaced(text).contains("have lost theirs"), "{text}");
            assert!(!written(text).contains("have lost theirs"), "{text}");
        }
    }

    #[test]
    fn a_deep_tuple_is_not_parsed_as_a_type() {
        let deep = format!("{}x{}", "<".repeat(5000), ", x>".repeat(5000));
        assert!(written(&deep).contains("Complex64"));
    }
}
