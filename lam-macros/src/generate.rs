//! Constructor calls to Rust.
//!
//! They form one flat array, so a term of any size stays within rustc's recursion limit, and no
//! local variable is declared that an item of the caller could clash with.

use std::fmt::Debug;

use lam_base::syntax::{Op, Program, Signature};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use crate::tokens::Splice;

pub(crate) struct Generator {
    library: TokenStream,
    private: TokenStream,
    ring: TokenStream,
    splices: Vec<Splice>,
    terms: Vec<TokenStream>,
    scalars: Vec<TokenStream>,
}

impl Generator {
    pub(crate) fn new(library: TokenStream, ring: TokenStream, splices: Vec<Splice>) -> Self {
        let private = quote!(#library::syntax::private);
        Self { library, private, ring, splices, terms: Vec::new(), scalars: Vec::new() }
    }

    /// `asides` are statements that are there for the compiler alone.
    pub(crate) fn program(mut self, program: &Program, asides: &TokenStream) -> TokenStream {
        let ops: Vec<_> = program.ops().iter().map(|&op| self.op(op)).collect();
        let (Self { library, private, ring, terms, scalars, .. }, root) = (self, program.term());
        // The constant has a block to itself, so its name hides nothing from a splice.
        let ops = quote!({ #asides const OPS: &[#private::Op<'static>] = &[#(#private::Op::#ops),*]; OPS });
        let term = quote!(#private::expand::<#ring>(#ops, #root, &[#(#terms),*], &[#(#scalars),*]));
        let (name, qubits) = match program.signature {
            None => return term,
            Some(Signature::Ket(qubits)) => (quote!(Ket), qubits),
            Some(Signature::Unitary(qubits)) => (quote!(Unitary), qubits),
        };
        quote!(#library::quantum::#name::<#qubits, #ring>::from_checked(#term))
    }

    fn op(&mut self, op: Op) -> TokenStream {
        let private = &self.private;
        match op {
            Op::Free(name) => quote!(Free(#name)),
            Op::Bound(index) => quote!(Bound(#index)),
            Op::Lam(hint, body) => quote!(Lam(#hint, #body)),
            Op::App(m, n) => quote!(App(#m, #n)),
            Op::Zero => quote!(Zero),
            Op::Scale(scalar, m) => quote!(Scale(#scalar, #m)),
            Op::Sum(m, n) => quote!(Sum(#m, #n)),
            Op::Numeral(number) => quote!(Numeral(#number)),
            Op::Capture(name, m) => quote!(Capture(#name, #m)),
            Op::Fill(m, n) => quote!(Fill(#m, #n)),
            Op::Closed(m) => quote!(Closed(#m)),
            Op::Repeat { joint, start, body, onto } => {
                let joint = variant(joint);
                let onto = onto.map_or_else(|| quote!(None), |onto| quote!(Some(#onto)));
                quote!(Repeat {
                    joint: #private::Joint::#joint,
                    start: #start,
                    body: #body,
                    onto: ::core::option::Option::#onto,
                })
            }
            Op::Number(literal) => quote!(Number(#literal)),
            Op::Constant(name, role) => {
                let role = variant(role);
                quote!(Constant(#name, #private::Role::#role))
            }
            Op::Negate(a) => quote!(Negate(#a)),
            Op::Add(a, b) => quote!(Add(#a, #b)),
            Op::Multiply(a, b) => quote!(Multiply(#a, #b)),
            Op::Divide(a, b) => quote!(Divide(#a, #b)),
            Op::Call(function, a) => {
                let function = variant(function);
                quote!(Call(#private::Function::#function, #a))
            }
            Op::Term(splice) => {
                let (number, ring) = (Literal::usize_suffixed(self.terms.len()), &self.ring);
                let conversions = [
                    quote!(SpliceTerm::<#ring, _>::splice),
                    quote!(repeated_terms::<#ring, _, _, _>),
                ];
                self.terms.push(self.splice(splice, conversions));
                quote!(Term(#number))
            }
            Op::Scalar(splice) => {
                let (number, ring) = (Literal::usize_suffixed(self.scalars.len()), &self.ring);
                let conversions = [
                    quote!(SpliceScalar::<#ring>::splice),
                    quote!(repeated_scalars::<#ring, _, _>),
                ];
                self.scalars.push(self.splice(splice, conversions));
                quote!(Scalar(#number))
            }
            Op::Mistake => quote!(Mistake),
        }
    }

    /// The calls have the span of the splice, so that a type error underlines only that.
    fn splice(&self, number: usize, [single, repeated]: [TokenStream; 2]) -> TokenStream {
        let (private, Splice { tree, repeated_among }) = (&self.private, &self.splices[number]);
        // A fragment from `macro_rules!` has invisible delimiters, which `&` would reach into.
        let operand = match tree {
            TokenTree::Group(group) => {
                let expression = group.stream();
                quote_spanned!(group.span()=> (#expression))
            }
            name => name.to_token_stream(),
        };
        let span = tree.span();
        let call = |function: TokenStream, argument: TokenStream| {
            let function = located_at(quote!(#private::#function), span);
            quote_spanned!(span=> #function(#argument))
        };
        let borrowed = quote_spanned!(span=> &#operand);
        if *repeated_among == 0 {
            let spliced = call(single, borrowed);
            return quote!(#private::Spliced::One(#spliced));
        }
        let list = call(quote!(Repeated::new), borrowed);
        let elements = quote_spanned!(span=> #list.elements());
        call(
            repeated,
            if *repeated_among == 1 { call(quote!(iterating), elements) } else { elements },
        )
    }
}

fn variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

fn located_at(tokens: TokenStream, span: Span) -> TokenStream {
    let located = tokens.into_iter().map(|mut tree| {
        tree.set_span(tree.span().located_at(span));
        tree
    });
    located.collect()
}
