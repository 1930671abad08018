//! A Rust type as a list of constructors, and the options in its `#[lam(…)]`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, DeriveInput, Error, Fields, Generics, Path, Type, parse_quote};

pub(crate) struct Data {
    pub(super) name: Ident,
    pub(super) generics: Generics,
    pub(super) constructors: Vec<Constructor>,
    /// The path of the crate that the expansion calls.
    pub(super) library: Path,
    /// The one ring to implement the traits for, if not for all.
    pub(super) ring: Option<Type>,
}

pub(super) struct Constructor {
    pub(super) name: String,
    /// `Self::Variant`, or `Self` for a struct.
    pub(super) path: TokenStream,
    pub(super) fields: Fields,
}

impl Parse for Data {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let DeriveInput { attrs, ident: name, generics, data, .. } = input.parse()?;
        let (mut library, mut ring) = (None, None);
        for attribute in attrs.iter().filter(|attribute| is_ours(attribute)) {
            attribute.parse_nested_meta(|option| match &option.path {
                path if path.is_ident("crate") => set(&mut library, &option),
                path if path.is_ident("ring") => set(&mut ring, &option),
                _ => Err(option.error("expected `crate = path` or `ring = Type`")),
            })?;
        }
        let constructors = constructors(&name, data)?;
        let library = library.unwrap_or_else(|| parse_quote!(::lam));
        Ok(Self { name, generics, constructors, library, ring })
    }
}

fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("lam")
}

fn set<T: Parse>(value: &mut Option<T>, option: &ParseNestedMeta) -> syn::Result<()> {
    if value.is_some() {
        return Err(option.error("this option is given twice"));
    }
    *value = Some(option.value()?.parse()?);
    Ok(())
}

fn constructors(name: &Ident, data: syn::Data) -> syn::Result<Vec<Constructor>> {
    match data {
        syn::Data::Struct(data) => Ok(vec![constructor(name, quote!(Self), data.fields)?]),
        syn::Data::Enum(data) if data.variants.is_empty() => {
            Err(Error::new_spanned(name, "data needs a constructor: give this enum a variant"))
        }
        syn::Data::Enum(data) => (data.variants.into_iter())
            .map(|syn::Variant { attrs, ident, fields, .. }| {
                refuse_options(&attrs)?;
                constructor(&ident, quote!(Self::#ident), fields)
            })
            .collect(),
        syn::Data::Union(data) => Err(Error::new_spanned(
            data.union_token,
            "a union does not know which of its fields it holds: use an enum",
        )),
    }
}

fn constructor(name: &Ident, path: TokenStream, fields: Fields) -> syn::Result<Constructor> {
    fields.iter().try_for_each(|field| refuse_options(&field.attrs))?;
    Ok(Constructor { name: name.unraw().to_string(), path, fields })
}

fn refuse_options(attributes: &[Attribute]) -> syn::Result<()> {
    match attributes.iter().find(|attribute| is_ours(attribute)) {
        Some(attribute) => {
            Err(Error::new_spanned(attribute, "`#[lam(…)]` goes on the whole enum or struct"))
        }
        None => Ok(()),
    }
}
