//! The macro from end to end: reads the source and its files, checks it, and says where a mistake
//! is.

use std::env;
use std::path::{Path, PathBuf};

use lam_core::syntax::private::{Directory, Fault, Program, Sources, compile, lex_source};
use lam_core::syntax::private::{check_in, check_syntax};
use lam_core::{Limits, Symbolic};
use proc_macro::{Ident, Literal, Span, TokenStream, TokenTree};

use crate::generate::Generator;
use crate::input::{Body, Input};
use crate::ring::Number;
use crate::template::{code, code_at};
use crate::tokens::Tokens;

/// The fuel for a signature. Cargo compiles a macro without optimisation, and then this much takes
/// some seconds.
const FUEL: u64 = 20_000_000;

/// The code for a call of the macro with this input, or a compile error.
pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let Input { library, ring, body } = Input::of(input);
    let (tokens, origin, splices) = match body {
        Body::Tokens(stream) => {
            let Tokens { tokens, spans, splices, .. } = Tokens::of(stream);
            (tokens, Origin::Tokens(spans), splices)
        }
        Body::Text(text, span) => (lex_source(&text), Origin::Text(text, span), Vec::new()),
    };
    let manifest = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let manifest = manifest.or_else(|| env::current_dir().ok()).unwrap_or_default();
    let sources = Sources::new(tokens, Some(Directory { hidden: &manifest, shown: Path::new("") }));
    let program = compile(&sources.tokens);
    let ring = ring.unwrap_or_else(|| code("$::Complex64", &[&library]));
    if let Err(fault) = check(&program, &ring) {
        return error(origin.locate(&fault, &sources));
    }
    let warnings = program.warnings.iter().map(|fault| warning(origin.locate(fault, &sources)));
    let asides = warnings.chain(sources.paths().map(|path| dependency(&manifest.join(path))));
    Generator::new(library, ring, splices).program(&program, &asides.collect())
}

/// Checks scalars and signatures in a supplied ring. Any other is not compiled yet when the macro
/// runs.
fn check(program: &Program, ring: &TokenStream) -> Result<(), Fault> {
    let path = ring.to_string();
    let limits = Limits::new().with_fuel(FUEL);
    let name = path.rsplit([':', ' ']).next().unwrap_or_default();
    Number::set_rounding(matches!(name, "Complex64" | "f64"));
    match name {
        "Complex64" => check_in(program, Number::Rounded, &limits),
        "f64" => check_in(program, |x: f64| Number::Rounded(x.into()), &limits),
        "Exact" => check_in(program, Number::Exact, &limits),
        "Symbolic" => {
            let convert = |z: Symbolic| z.instantiate(&[]).map_or(Number::UNKNOWN, Number::Exact);
            check_in(program, convert, &limits)
        }
        _ => check_syntax(program),
    }
}

fn error((span, message): (Span, String)) -> TokenStream {
    code_at(span, "::core::compile_error! { $ }", &[&string(&message, span)])
}

/// On stable Rust a macro can warn only by using something that is deprecated.
fn warning((span, message): (Span, String)) -> TokenStream {
    let name = TokenTree::from(Ident::new("LikelyMistake", span)).into();
    let note = string(&message, Span::call_site());
    code("{ #[deprecated(note = $)] struct $; let _ = $; }", &[&note, &name, &name])
}

/// Makes cargo rebuild the crate when the file changes.
fn dependency(path: &Path) -> TokenStream {
    let path = string(&path.to_string_lossy(), Span::call_site());
    code("const _: &[::core::primitive::u8] = ::core::include_bytes!($);", &[&path])
}

fn string(text: &str, span: Span) -> TokenStream {
    let mut literal = Literal::string(text);
    literal.set_span(span);
    TokenTree::from(literal).into()
}

/// What the source's own tokens were made from.
enum Origin {
    Tokens(Vec<Span>),
    Text(String, Span),
}

impl Origin {
    /// A place in a file is named in the message, and the span is that of the `use` that led there.
    fn locate(&self, fault: &Fault, sources: &Sources) -> (Span, String) {
        let token = &sources.tokens[fault.token];
        let own =
            sources.tokens[..=fault.token].iter().rfind(|token| token.file == 0).unwrap_or(token);
        let span = match self {
            Self::Tokens(spans) => spans[own.span.start],
            Self::Text(_, span) => *span,
        };
        let message = match self {
            _ if token.file != 0 => {
                let error = sources.locate(fault, "");
                with_caret(
                    &error.to_string(),
                    error.file_text().unwrap_or_default(),
                    token.span.start,
                )
            }
            Self::Text(text, _) => with_caret(&fault.message, text, token.span.start),
            Self::Tokens(_) => fault.message.clone(),
        };
        (span, message)
    }
}

/// A span cannot point into a string or another file, so the message shows the line.
fn with_caret(message: &str, text: &str, offset: usize) -> String {
    let text = text.replace('\t', " ");
    let (before, after) = text.split_at(offset);
    let before = before.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start();
    let after = after.split(['\n', '\r']).next().unwrap_or_default();
    format!("{message}\n  {before}{after}\n  {}^", " ".repeat(before.chars().count()))
}
