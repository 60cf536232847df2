//! Blackbox terms, their handles, and the list that lends the host's functions to the interpreter.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::docs::docs;
use super::names::{Namer, ident, snake};
use super::types::{cast, literal, raw_int};
use super::{Generator, Scope};
use crate::ir::{Blackbox, Handle, Parameter, Repr, Target, Type, Unit};

const HANDLE_METHODS: &[&str] = &["input", "span", "write_to", "parse_output", "clone"];

fn numbered(prefix: &str, values: &[Parameter]) -> Vec<Ident> {
    (0..values.len()).map(|index| format_ident!("{prefix}_{index}")).collect()
}

/// The values that a handle keeps, each with its field.
struct Fields<'p> {
    blackbox: &'p Blackbox,
    arguments: Vec<Ident>,
    attributes: Vec<Ident>,
    /// The parameters of the rule after `into`.
    passed: &'p [Parameter],
    passed_names: Vec<Ident>,
}

impl Generator<'_> {
    fn handle_fields(&self, handle: Handle) -> Fields<'_> {
        let blackbox = &self.program.blackboxes[handle.blackbox];
        let passed = handle.into.map_or(&[][..], |rule| &self.program.rules[rule].parameters);
        let attributes =
            numbered("attribute", if handle.deferred { &[] } else { &blackbox.attributes });
        Fields {
            blackbox,
            arguments: numbered("argument", &blackbox.parameters),
            attributes,
            passed,
            passed_names: numbered("passed", passed),
        }
    }

    pub fn handle_attribute(&self, handle: Handle, name: &str) -> (Ident, Type) {
        let fields = self.handle_fields(handle);
        let mut attributes = fields.attributes.into_iter().zip(&fields.blackbox.attributes);
        let (field, attribute) = attributes
            .find(|(_, attribute)| attribute.name == name)
            .expect("the attribute is declared");
        (field, attribute.ty.clone())
    }

    /// Calls the host's function, and makes its result a tuple of the length and the raw attributes.
    fn host_call(
        &self,
        blackbox: &Blackbox,
        input: &TokenStream,
        arguments: &[TokenStream],
        output: &TokenStream,
    ) -> TokenStream {
        let function = ident(&blackbox.name);
        let arguments = arguments
            .iter()
            .zip(&blackbox.parameters)
            .map(|(raw, parameter)| self.present(raw.clone(), &parameter.ty));
        let names = numbered("attribute", &blackbox.attributes);
        let raw = names
            .iter()
            .zip(&blackbox.attributes)
            .map(|(name, attribute)| raw_int(quote!(#name), &attribute.ty));
        let types = blackbox.attributes.iter().map(|attribute| self.presented_type(&attribute.ty));
        let returned = if names.is_empty() {
            quote!(read: usize)
        } else {
            quote!((read, #(#names),*): (usize, #(#types),*))
        };
        quote!(super::blackboxes::#function(#input, #(#arguments,)* #output).map(|#returned| (read, #(#raw,)*)))
    }

    pub fn blackboxes(&self) -> TokenStream {
        let handles =
            self.names.handles.iter().map(|(&handle, name)| self.handle_type(handle, name));
        let adapters = self.program.blackboxes.iter().map(|blackbox| self.adapter(blackbox));
        quote! {
            #(#handles)*

            /// The grammar's blackboxes, for the interpreter.
            pub const BLACKBOXES: &[ipg::Blackbox] = &[#(#adapters),*];
        }
    }

    fn adapter(&self, blackbox: &Blackbox) -> TokenStream {
        let (names, results) = (
            numbered("argument", &blackbox.parameters),
            numbered("attribute", &blackbox.attributes),
        );
        let (patterns, arguments): (Vec<_>, Vec<_>) = names
            .iter()
            .zip(&blackbox.parameters)
            .map(|(name, parameter)| match parameter.ty.range() {
                Some(range) => {
                    let (min, max) =
                        (literal(range.min, Repr::I128), literal(range.max, Repr::I128));
                    let checked =
                        quote!(rt::between(#name, #min, #max).ok_or(rt::WRONG_SIGNATURE)?);
                    (quote!(ipg::Argument::Int(#name)), cast(checked, Repr::I128, range.repr()))
                }
                None => (quote!(ipg::Argument::Bytes(#name)), quote!(ipg::Input::new(#name))),
            })
            .unzip();
        let (name, count) = (&blackbox.name, results.len());
        let call = self.host_call(blackbox, &quote!(input), &arguments, &quote!(output));
        quote! {
            ipg::Blackbox::new(#name, |input, arguments, attributes, output| {
                let (&[#(#patterns),*], #count) = (arguments, attributes.len()) else {
                    return Err(rt::WRONG_SIGNATURE);
                };
                let (read, #(#results,)*) = #call?;
                attributes.copy_from_slice(&[#(#results as i128),*]);
                Ok(read)
            })
        }
    }

    fn handle_type(&self, handle: Handle, name: &Ident) -> TokenStream {
        let Fields { blackbox, arguments, attributes, passed, passed_names } =
            self.handle_fields(handle);
        let shown = || {
            arguments
                .iter()
                .zip(&blackbox.parameters)
                .chain(attributes.iter().zip(&blackbox.attributes))
        };
        let fields = shown().chain(passed_names.iter().zip(passed)).map(|(field, value)| {
            let ty = self.raw_type(&value.ty);
            quote!(#field: #ty)
        });
        let mut namer = Namer::new(HANDLE_METHODS);
        let accessors = shown().map(|(field, value)| {
            let (method, summary) = (
                namer.take(&snake(&value.name)),
                docs("", || format!("The grammar's `{}`.", value.name)),
            );
            let (ty, value) =
                (self.presented_type(&value.ty), self.present(quote!(self.#field), &value.ty));
            quote!(#summary #[inline] pub fn #method(&self) -> #ty { #value })
        });
        let own_arguments: Vec<_> = arguments.iter().map(|field| quote!(self.#field)).collect();
        let run =
            self.host_call(blackbox, &quote!(self.input.bytes()), &own_arguments, &quote!(output));
        let parse_output = handle.into.map(|rule| {
            let (ty, function) = (&self.names.rules[rule].ty, &self.names.rules[rule].function);
            quote! {
                /// Parses what `write_to` has written. Spans count from the start of that.
                #[inline]
                pub fn parse_output<'b>(&self, output: &'b [u8]) -> ::core::result::Result<#ty<'b>, ipg::Error> where 'a: 'b {
                    let cx = &mut rt::Context::new(ipg::Limits::new());
                    cx.cover(output.len());
                    self::#function(ipg::Input::new(output), #(self.#passed_names,)* cx)
                }
            }
        });
        let keys = blackbox.attributes.iter().map(|attribute| &attribute.name);
        let walk = self.walk_impl(
            &quote!(#name<'a>),
            &quote! {
                visitor.event(rt::Event::Node(self.span()));
                #(visitor.event(rt::Event::Field(#keys)); self.#attributes.walk(cx, visitor)?;)*
                visitor.event(rt::Event::End);
                Ok(())
            },
        );
        let (summary, text) = (
            docs(&blackbox.docs, || format!("A use of the blackbox `{}`.", blackbox.name)),
            name.to_string(),
        );
        quote! {
            #summary
            #[derive(Clone, Copy)]
            pub struct #name<'a> {
                input: ipg::Input<'a>,
                read: usize,
                #(#fields,)*
            }

            impl<'a> #name<'a> {
                /// The interval that the blackbox sees.
                #[inline]
                pub fn input(&self) -> &'a [u8] {
                    self.input.bytes()
                }

                /// The file offsets of the bytes that this has touched, if there are any.
                #[inline]
                pub fn span(&self) -> ::core::option::Option<::core::ops::Range<usize>> {
                    rt::Extent::prefix(self.read, 0).shifted(self.input.offset()).span()
                }

                /// Runs the blackbox, and gives how many bytes it has read.
                #[inline]
                pub fn write_to(&self, output: &mut dyn ipg::Sink) -> ::core::result::Result<usize, ipg::BlackboxError> {
                    Ok(#run?.0)
                }

                #parse_output
                #(#accessors)*
            }

            impl ::core::fmt::Debug for #name<'_> {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct(#text).field("input", &self.input).finish_non_exhaustive()
                }
            }

            #walk
        }
    }
}

impl Scope<'_> {
    /// Statements that bind `value` and `read`.
    pub fn blackbox(&self, unit: &Unit, failure: &dyn Fn() -> Ident) -> TokenStream {
        let (Target::Blackbox { arguments, into, .. }, Type::Blackbox(handle)) =
            (&unit.target, &unit.ty)
        else {
            unreachable!("the unit is a blackbox")
        };
        let (name, fields) = (&self.g.names.handles[handle], self.g.handle_fields(*handle));
        let Fields { blackbox, arguments: argument_names, attributes, passed_names, .. } = &fields;
        let arguments = arguments
            .iter()
            .zip(&blackbox.parameters)
            .map(|(argument, parameter)| self.fitted(argument, &parameter.ty));
        let passed = into.iter().flat_map(|call| self.arguments(call));
        let made = quote! {
            let mut value = #name {
                input: part, read: part.len(), #(#argument_names: #arguments,)* #(#passed_names: #passed,)* #(#attributes: 0,)*
            };
        };
        if handle.deferred {
            return quote!(#made let read = part.len(););
        }
        let own_arguments: Vec<_> =
            argument_names.iter().map(|field| quote!(value.#field)).collect();
        let (site, run) = (
            failure(),
            self.g.host_call(
                blackbox,
                &quote!(part.bytes()),
                &own_arguments,
                &quote!(&mut rt::discard),
            ),
        );
        let owned = if unit.place.owns && unit.search.is_none() {
            quote!(part.len())
        } else {
            quote!(read)
        };
        quote! {
            #made
            (value.read, #(value.#attributes,)*) = #run.map_err(|_| #site.at(part.offset()))?;
            let read = value.read.min(part.len());
            value.read = #owned;
            cx.scan(read, part.offset())?;
        }
    }
}
