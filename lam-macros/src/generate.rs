//! Constructor calls to Rust.
//!
//! They form one flat array, so a term of any size stays within rustc's recursion limit, and no
//! local variable is declared that an item of the caller could clash with.

use lam_core::syntax::private::{Op, Program, Signature};
use proc_macro::{Span, TokenStream, TokenTree};

use crate::template::{code, code_at, parsed};
use crate::tokens::Splice;

/// The functions that convert a splice on its own, and one in a repetition.
type Conversions = [&'static str; 2];

const TO_TERM: Conversions = ["SpliceTerm::<$, _>::splice", "repeated_terms::<$, _, _, _>"];
const TO_SCALAR: Conversions = ["SpliceScalar::<$>::splice", "repeated_scalars::<$, _, _>"];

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
        let private = code("$::syntax::private", &[&library]);
        Self { library, private, ring, splices, terms: Vec::new(), scalars: Vec::new() }
    }

    /// `asides` are statements that are there for the compiler alone.
    pub(crate) fn program(mut self, program: &Program, asides: &TokenStream) -> TokenStream {
        let mut ops = String::new();
        for &op in program.ops() {
            ops += &format!("p::Op::{}, ", self.op(op));
        }
        let Self { library, private, ring, terms, scalars, .. } = &self;
        // The constant has a block to itself, so its names hide nothing from a splice.
        let block = "{ $ use $ as p; const OPS: &[p::Op<'static>] = &[$]; OPS }";
        let ops = code(block, &[asides, private, &parsed(&ops)]);
        let root = parsed(&format!("{}usize", program.term().unwrap_or_default()));
        let parts = [private, ring, &ops, &root, &listed(terms), &listed(scalars)];
        let term = code("$::expand::<$>($, $, &[$], &[$])", &parts);
        let class = match program.signature {
            None => return term,
            Some(Signature::Ket(qubits)) => format!("Ket::<{qubits}usize, $>"),
            Some(Signature::Unitary(qubits)) => format!("Unitary::<{qubits}usize, $>"),
        };
        code(&format!("$::quantum::{class}::from_checked($)"), &[library, ring, &term])
    }

    fn op(&mut self, op: Op) -> String {
        match op {
            Op::Repeat { joint, start, body, onto } => format!(
                "Repeat {{ joint: p::Joint::{joint:?}, start: {start}, body: {body}, \
                onto: ::core::option::Option::{onto:?} }}"
            ),
            Op::Constant(name, role) => format!("Constant({name:?}, p::Role::{role:?})"),
            Op::Call(function, a) => format!("Call(p::Function::{function:?}, {a})"),
            Op::Term(splice) => {
                self.terms.push(self.splice(splice, TO_TERM));
                format!("Term({})", self.terms.len() - 1)
            }
            Op::Scalar(splice) => {
                self.scalars.push(self.splice(splice, TO_SCALAR));
                format!("Scalar({})", self.scalars.len() - 1)
            }
            // These hold only strings and numbers, which `Debug` writes as literals.
            _ => format!("{op:?}"),
        }
    }

    /// The calls have the span of the splice, so that a type error underlines only that.
    fn splice(&self, number: usize, [single, repeated]: Conversions) -> TokenStream {
        let Splice { tree, repeated_among } = &self.splices[number];
        let span = tree.span();
        // A fragment from `macro_rules!` has invisible delimiters, which `&` would reach into.
        let borrowed = match tree {
            TokenTree::Group(group) => code_at(span, "&($)", &[&group.stream()]),
            name => code_at(span, "&$", &[&name.clone().into()]),
        };
        let call = |function: &str, argument: &TokenStream| {
            let function = code(&format!("$::{function}"), &[&self.private, &self.ring]);
            code_at(span, "$($)", &[&located_at(function, span), argument])
        };
        if *repeated_among == 0 {
            return code("$::Spliced::One($)", &[&self.private, &call(single, &borrowed)]);
        }
        let mut elements = code_at(span, "$.elements()", &[&call("Repeated::new", &borrowed)]);
        if *repeated_among == 1 {
            elements = call("iterating", &elements);
        }
        call(repeated, &elements)
    }
}

fn listed(items: &[TokenStream]) -> TokenStream {
    items.iter().map(|item| code("$,", &[item])).collect()
}

fn located_at(tokens: TokenStream, span: Span) -> TokenStream {
    let located = tokens.into_iter().map(|mut tree| {
        tree.set_span(tree.span().located_at(span));
        tree
    });
    located.collect()
}
