//! Constructor calls to Rust.
//!
//! They form one flat array, so a term of any size stays within rustc's recursion limit, and no
//! local variable is declared that an item of the caller could clash with.

use lam_core::syntax::private::{Fault, Op, Program, Token, compile, lex};
use lam_core::{Complex64, Exact, Symbolic};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Error, LitStr, Result, Type};

use crate::input::{Body, Input};
use crate::tokens::Tokens;

pub(crate) fn expand(Input { library, ring, body }: Input) -> Result<TokenStream> {
    let expand = |tokens: &[Token], splices| {
        let program = compile(tokens)?;
        check(&program, ring.as_ref())?;
        let ring =
            ring.as_ref().map_or_else(|| quote!(#library::Complex64), ToTokens::to_token_stream);
        let private = quote!(#library::syntax::private);
        Ok(Generator { private, ring, splices, terms: Vec::new(), scalars: Vec::new() }
            .program(&program))
    };
    match body {
        Body::Tokens(stream) => {
            let Tokens { tokens, spans, splices, .. } = Tokens::of(stream)?;
            expand(&tokens, splices)
                .map_err(|Fault { token, message }| Error::new(spans[token], message))
        }
        Body::Text(literal) => {
            let (tokens, spans) = lex(&literal.value())
                .map_err(|error| in_string(&literal, error.span().start, error.message()))?;
            expand(&tokens, Vec::new()).map_err(|Fault { token, message }| {
                in_string(&literal, spans[token].start, &message)
            })
        }
    }
}

/// Checks the scalars in a supplied ring. Any other is not compiled yet when the macro runs.
fn check(program: &Program, ring: Option<&Type>) -> std::result::Result<(), Fault> {
    let path =
        ring.map_or_else(|| "Complex64".to_owned(), |ring| ring.to_token_stream().to_string());
    match path.rsplit([':', ' ']).next() {
        Some("Complex64") => program.check::<Complex64>(),
        Some("Exact") => program.check::<Exact>(),
        Some("Symbolic") => program.check::<Symbolic>(),
        _ => Ok(()),
    }
}

/// A span cannot point inside a string, so the message shows the line and a caret.
fn in_string(literal: &LitStr, offset: usize, message: &str) -> Error {
    let text = literal.value().replace('\t', " ");
    let (before, after) = text.split_at(offset);
    let before = before.rsplit('\n').next().unwrap_or_default().trim_start();
    let (after, indent) =
        (after.lines().next().unwrap_or_default(), " ".repeat(before.chars().count()));
    Error::new(literal.span(), format!("{message}\n  {before}{after}\n  {indent}^"))
}

struct Generator {
    private: TokenStream,
    ring: TokenStream,
    splices: Vec<TokenTree>,
    terms: Vec<TokenStream>,
    scalars: Vec<TokenStream>,
}

impl Generator {
    fn program(mut self, program: &Program) -> TokenStream {
        let ops: Vec<_> = program.ops.iter().map(|&op| self.op(op)).collect();
        let (Self { private, ring, terms, scalars, .. }, root) = (self, program.term);
        // The constant has a block to itself, so its name hides nothing from a splice.
        let ops = quote!({ const OPS: &[#private::Op<'static>] = &[#(#private::Op::#ops),*]; OPS });
        quote!(#private::expand::<#ring>(#ops, #root, &[#(#terms),*], &[#(#scalars),*]))
    }

    fn op(&mut self, op: Op) -> TokenStream {
        match op {
            Op::Free(name) => quote!(Free(#name)),
            Op::Bound(index) => quote!(Bound(#index)),
            Op::Lam(hint, body) => quote!(Lam(#hint, #body)),
            Op::App(m, n) => quote!(App(#m, #n)),
            Op::Zero => quote!(Zero),
            Op::Scale(scalar, m) => quote!(Scale(#scalar, #m)),
            Op::Sum(m, n) => quote!(Sum(#m, #n)),
            Op::Number(literal) => quote!(Number(#literal)),
            Op::Constant(name) => quote!(Constant(#name)),
            Op::Negate(a) => quote!(Negate(#a)),
            Op::Add(a, b) => quote!(Add(#a, #b)),
            Op::Multiply(a, b) => quote!(Multiply(#a, #b)),
            Op::Divide(a, b) => quote!(Divide(#a, #b)),
            Op::Call(function, a) => {
                let (private, function) =
                    (&self.private, format_ident!("{}", format!("{function:?}")));
                quote!(Call(#private::Function::#function, #a))
            }
            Op::Term(splice) => {
                let number = Literal::usize_suffixed(self.terms.len());
                self.terms.push(self.splice(splice, &quote!(SpliceTerm)));
                quote!(Term(#number))
            }
            Op::Scalar(splice) => {
                let number = Literal::usize_suffixed(self.scalars.len());
                self.scalars.push(self.splice(splice, &quote!(SpliceScalar)));
                quote!(Scalar(#number))
            }
        }
    }

    /// The borrow has the span of the splice, so that a type error underlines only that.
    fn splice(&self, number: usize, conversion: &TokenStream) -> TokenStream {
        let (Self { private, ring, .. }, splice) = (self, &self.splices[number]);
        // A fragment from `macro_rules!` has invisible delimiters, which `&` would reach into.
        let operand = match splice {
            TokenTree::Group(group) => {
                let expression = group.stream();
                quote_spanned!(group.span()=> (#expression))
            }
            name => name.to_token_stream(),
        };
        let function =
            quote!(#private::#conversion::<#ring>::splice).into_iter().map(|mut tree| {
                tree.set_span(tree.span().located_at(splice.span()));
                tree
            });
        quote_spanned!(splice.span()=> #(#function)*(&#operand))
    }
}
