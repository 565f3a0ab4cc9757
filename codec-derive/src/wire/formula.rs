//! A field's expression as a schema's `Expr`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{BinOp, Block, Expr, Lit, Pat, Stmt, Token, Type, UnOp};

use super::expand::Expander;
use super::model::{Field, Record, last_part};
use super::row::{Derive, Layer};
use super::table::{DESCRIBED_AS, VARINT};
use crate::syntax::{literal, ungroup, ungroup_expr};

/// The expressions of one field.
pub struct Formula<'a> {
    pub expander: &'a Expander<'a>,
    pub record: &'a Record<'a>,
    pub field: &'a Field<'a>,
}

impl Formula<'_> {
    /// Code that builds the `Expr`, which is opaque if a part of `expr` has no place in one.
    pub fn of(&self, expr: &Expr) -> TokenStream {
        self.part(expr).unwrap_or_else(|| self.with_text(quote!(Opaque), &spelling(expr)))
    }

    fn node(&self, variant: TokenStream) -> TokenStream {
        let krate = self.expander.krate;
        quote!(#krate::schema::Expr::#variant)
    }

    fn with_text(&self, variant: TokenStream, text: &str) -> TokenStream {
        let private = &self.expander.private;
        self.node(quote!(#variant(#private::schema::text(#text))))
    }

    fn boxed(&self, expr: &Expr) -> Option<TokenStream> {
        let (private, part) = (&self.expander.private, self.part(expr)?);
        Some(quote!(#private::schema::boxed(#part)))
    }

    fn joined(&self, left: TokenStream, operator: &str, right: TokenStream) -> TokenStream {
        let (krate, operator) = (self.expander.krate, Ident::new(operator, Span::call_site()));
        quote!(#left.then(#krate::schema::Operator::#operator, #right))
    }

    fn cast(&self, expr: &Expr, to: &Ident) -> Option<TokenStream> {
        let (krate, int) = (self.expander.krate, integer(to)?);
        let value = self.boxed(expr)?;
        Some(self.node(quote!(Cast(#value, #krate::schema::Int::#int))))
    }

    fn part(&self, expr: &Expr) -> Option<TokenStream> {
        if let Some(number) = literal(expr) {
            let number = i128::try_from(number).ok()?;
            return Some(self.node(quote!(Number(#number))));
        }
        match ungroup_expr(expr) {
            Expr::Lit(lit) => match &lit.lit {
                Lit::Bool(value) => Some(self.node(quote!(Bool(#value)))),
                Lit::Byte(byte) => Some(self.node(quote!(Number(#byte as _)))),
                _ => None,
            },
            Expr::Path(path) => self.name(path),
            Expr::Paren(inner) => self.part(&inner.expr),
            Expr::Reference(inner) => self.part(&inner.expr),
            Expr::Block(inner) => self.part(value_of(&inner.block)?),
            Expr::Unary(unary) => match unary.op {
                UnOp::Deref(_) => self.part(&unary.expr),
                UnOp::Not(_) => self.boxed(&unary.expr).map(|value| self.node(quote!(Not(#value)))),
                _ => {
                    Some(self.joined(self.node(quote!(Number(0))), "Sub", self.part(&unary.expr)?))
                }
            },
            Expr::Binary(binary) => {
                let (left, right) = (self.part(&binary.left)?, self.part(&binary.right)?);
                Some(self.joined(left, operator(&binary.op)?, right))
            }
            Expr::Cast(cast) => self.cast(&cast.expr, bare_name(&cast.ty)?),
            Expr::Call(call) => {
                let Expr::Path(function) = ungroup_expr(&call.func) else { return None };
                match Vec::from_iter(&function.path.segments)[..] {
                    [ty, from] if from.ident == "from" => self.cast(call.args.first()?, &ty.ident),
                    _ => None,
                }
            }
            Expr::MethodCall(call) => {
                let operator =
                    ["Min", "Max"].into_iter().find(|name| call.method == name.to_lowercase())?;
                Some(self.joined(
                    self.part(&call.receiver)?,
                    operator,
                    self.part(call.args.first()?)?,
                ))
            }
            Expr::If(choice) => {
                let (condition, first) =
                    (self.boxed(&choice.cond)?, self.boxed(value_of(&choice.then_branch)?)?);
                let second = self.boxed(&choice.else_branch.as_ref()?.1)?;
                Some(self.node(quote!(If(#condition, #first, #second))))
            }
            Expr::Macro(call) if call.mac.path.is_ident("matches") => {
                let arguments = |input: ParseStream| {
                    let (value, _) = (input.parse::<Expr>()?, input.parse::<Token![,]>()?);
                    Ok((value, Pat::parse_multi(input)?))
                };
                let (value, pattern) = call.mac.parse_body_with(arguments).ok()?;
                self.matches(&value, &pattern)
            }
            _ => None,
        }
    }

    /// A field, or else a constant.
    fn name(&self, path: &syn::ExprPath) -> Option<TokenStream> {
        let named = &self.field.ties.named;
        let Some((_, index)) = named.iter().find(|(ident, _)| path.path.is_ident(ident)) else {
            // `None` and its like have no type of their own.
            let last = path.path.segments.last()?.ident.to_string();
            let (private, text) = (&self.expander.private, spelling(path));
            let path = self.expander.user(path);
            return (last == last.to_uppercase())
                .then(|| quote!(#private::schema::Constant(&#path).describe(#text)));
        };
        // The value of an adapted field need not be the number that is on the wire.
        let Field { name, attrs, ty, .. } = &self.record.fields[*index];
        let is_integer = |ty| bare_name(ty).and_then(integer).is_some();
        let is_adapted = attrs.has(&DESCRIBED_AS)
            || attrs
                .stand_in(Derive::Schema)
                .is_some_and(|wire| !is_integer(wire) || !is_integer(ty))
            || attrs.in_layer(Layer::Encoding).is_some_and(|attr| attr.row != &VARINT);
        (!is_adapted).then(|| self.with_text(quote!(Field), last_part(name)))
    }

    fn matches(&self, value: &Expr, pattern: &Pat) -> Option<TokenStream> {
        let constant = match pattern {
            Pat::Or(or) => {
                let each = or.cases.iter().map(|case| self.matches(value, case));
                return each.reduce(|one, other| Some(self.joined(one?, "Or", other?)))?;
            }
            Pat::Lit(_) | Pat::Path(_) | Pat::Ident(_) => syn::parse2(pattern.to_token_stream()),
            _ => return None,
        };
        Some(self.joined(self.part(value)?, "Eq", self.part(&constant.ok()?)?))
    }
}

fn bare_name(ty: &Type) -> Option<&Ident> {
    if let Type::Path(ty) = ungroup(ty) { ty.path.get_ident() } else { None }
}

/// The variant of `Int` for the type that has `name`.
fn integer(name: &Ident) -> Option<Ident> {
    let variant = match name.to_string().as_str() {
        "isize" => "I64".to_owned(),
        "usize" => "Usize".to_owned(),
        name @ ("u8" | "u16" | "u32" | "u64" | "u128" | "i8" | "i16" | "i32" | "i64" | "i128") => {
            name.to_uppercase()
        }
        _ => return None,
    };
    Some(Ident::new(&variant, Span::call_site()))
}

fn value_of(block: &Block) -> Option<&Expr> {
    if let [Stmt::Expr(expr, None)] = &block.stmts[..] { Some(expr) } else { None }
}

/// The tokens with no spaces, which compilers place differently.
fn spelling(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string().split_whitespace().collect()
}

fn operator(operator: &BinOp) -> Option<&'static str> {
    macro_rules! same_names {
        ($($name:ident)*) => {
            match operator {
                $(BinOp::$name(_) => Some(stringify!($name)),)*
                _ => None,
            }
        };
    }
    same_names!(Add Sub Mul Div Rem Shl Shr BitAnd BitOr BitXor Eq Ne Lt Le Gt Ge And Or)
}
