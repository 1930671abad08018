//! The two implementations. They only take a value apart and put it together: the encoding is in
//! `lam-core`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Type, parse_quote};

use super::parse::{Constructor, Data};

pub(crate) fn encode(data: &Data) -> TokenStream {
    let (library, ring) = (&data.library, ring(data));
    let private = quote!(#library::syntax::private);
    let names = data.constructors.iter().map(|constructor| &constructor.name);
    let constructors = local("constructors");
    let arms = data.constructors.iter().enumerate().map(|(chosen, constructor)| {
        let Constructor { path, fields, .. } = constructor;
        let members = fields.members();
        let values: Vec<_> = (0..fields.len())
            .map(|place| local(&format!("field{place}")))
            .collect();
        let terms = fields.iter().zip(&values).map(|(field, value)| {
            let ty = &field.ty;
            quote!(#private::encode_field::<#ring, _, #ty>(#value))
        });
        quote! {
            #path { #(#members: #values),* } => #private::construct(#constructors, #chosen, &[#(#terms),*])
        }
    });
    let method = quote! {
        fn encode(&self) -> #library::Term<#ring> {
            let #constructors = &[#(#names),*];
            match self {
                #(#arms,)*
            }
        }
    };
    implementation(data, &quote!(#library::term::Encode<#ring>), &method)
}

pub(crate) fn decode(data: &Data) -> TokenStream {
    let (library, ring) = (&data.library, ring(data));
    let private = quote!(#library::syntax::private);
    let [term, terms] = ["term", "fields"].map(local);
    let arities = data.constructors.iter().map(|constructor| constructor.fields.len());
    let expected = format!("a value of `{}`", data.name.unraw());
    let names: Vec<_> = data.constructors.iter().map(|constructor| &*constructor.name).collect();
    let in_order = format!("{expected}, declared in the order `{}`", names.join(" | "));
    let arms = data.constructors.iter().enumerate().map(|(chosen, constructor)| {
        let Constructor { path, fields, .. } = constructor;
        let members = fields.members();
        let values = fields.iter().enumerate().map(|(place, field)| {
            let ty = &field.ty;
            quote!(#private::decode_field::<#ring, _, #ty>(#terms[#place])?)
        });
        quote!((#chosen, #terms) => ::core::result::Result::Ok(#path { #(#members: #values),* }))
    });
    let method = quote! {
        fn decode(
            #term: &#library::Term<#ring>,
        ) -> ::core::result::Result<Self, #library::term::ClassError<#ring>> {
            match #private::deconstruct(#term, &[#(#names),*], &[#(#arities),*], [#expected, #in_order])? {
                #(#arms,)*
                _ => ::core::unreachable!("there is an arm for each constructor"),
            }
        }
    };
    implementation(data, &quote!(#library::term::Decode<#ring>), &method)
}

/// A variable. The underscores keep it from being read as a constant of the caller's.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

fn ring(data: &Data) -> Type {
    data.ring.clone().unwrap_or_else(|| parse_quote!(__Ring))
}

/// Each type parameter but the ring has to implement the trait too.
fn implementation(data: &Data, the_trait: &TokenStream, method: &TokenStream) -> TokenStream {
    let (Data { name, library, .. }, ring) = (data, ring(data));
    let mut generics = data.generics.clone();
    if data.ring.is_none() {
        generics.params.push(parse_quote!(#ring));
    }
    let bounds = &mut generics.make_where_clause().predicates;
    bounds.push(parse_quote!(#ring: #library::Scalar));
    for parameter in data.generics.type_params().map(|parameter| &parameter.ident) {
        if *parameter != ring.to_token_stream().to_string() {
            bounds.push(parse_quote!(#parameter: #the_trait));
        }
    }
    let ((parameters, _, bounds), (_, arguments, _)) =
        (generics.split_for_impl(), data.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        impl #parameters #the_trait for #name #arguments #bounds {
            #method
        }
    }
}
