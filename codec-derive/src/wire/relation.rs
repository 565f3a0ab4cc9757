//! Expressions over earlier fields, such as that of `count = ...`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, UnOp};

use crate::syntax::ungroup_expr;

/// The names in `expr` that could be those of variables.
pub fn variables(expr: &Expr) -> Vec<Ident> {
    let mut found = Variables(Vec::new());
    found.visit_expr_mut(&mut expr.clone());
    found.0
}

struct Variables(Vec<Ident>);

impl Variables {
    /// Nothing is known of a macro's arguments but that a name after a dot or a colon is a member.
    fn visit_tokens(&mut self, tokens: TokenStream) {
        let mut is_member = false;
        for token in tokens {
            match &token {
                TokenTree::Ident(ident) if !is_member => self.0.push(ident.clone()),
                TokenTree::Group(group) => self.visit_tokens(group.stream()),
                _ => {}
            }
            is_member =
                matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), '.' | ':'));
        }
    }
}

impl VisitMut for Variables {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(path) if path.qself.is_none() => {
                self.0.extend(path.path.get_ident().cloned())
            }
            Expr::Macro(call) => self.visit_tokens(call.mac.tokens.clone()),
            // A function may have the name of a field.
            Expr::Call(call) if matches!(ungroup_expr(&call.func), Expr::Path(_)) => {
                call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}

/// `expr` with each operator that could overflow on a field's value turned into a call from
/// `module`, followed by `?`. Fields hold what the input says, so it must neither panic nor wrap.
pub fn checked(expr: &Expr, module: &TokenStream, is_field: impl Fn(&Ident) -> bool) -> Expr {
    let mut expr = expr.clone();
    Checked { module, is_field: &is_field, has_field: false }.visit_expr_mut(&mut expr);
    expr
}

struct Checked<'a> {
    module: &'a TokenStream,
    is_field: &'a dyn Fn(&Ident) -> bool,
    /// Whether the expression that was visited last depends on a field.
    has_field: bool,
}

impl VisitMut for Checked<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let before = std::mem::take(&mut self.has_field);
        match expr {
            // Inside these, `?` would mean something else.
            Expr::Path(_) | Expr::Macro(_) | Expr::Closure(_) | Expr::Const(_) | Expr::Async(_) => {
                self.has_field = variables(expr).iter().any(self.is_field);
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        if self.has_field
            && let Some(call) = call_for(expr)
        {
            let module = self.module;
            *expr = Expr::Verbatim(quote!(#module::#call?));
        }
        self.has_field |= before;
    }
}

fn call_for(expr: &Expr) -> Option<TokenStream> {
    let binary = match expr {
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            let operand = ungroup_expr(&unary.expr);
            return Some(quote!(neg(#operand)));
        }
        Expr::Binary(binary) => binary,
        _ => return None,
    };
    let function = match binary.op {
        BinOp::Add(_) => quote!(add),
        BinOp::Sub(_) => quote!(sub),
        BinOp::Mul(_) => quote!(mul),
        BinOp::Div(_) => quote!(div),
        BinOp::Rem(_) => quote!(rem),
        BinOp::Shl(_) => quote!(shl),
        BinOp::Shr(_) => quote!(shr),
        _ => return None,
    };
    let (left, right) = (ungroup_expr(&binary.left), ungroup_expr(&binary.right));
    Some(quote!(#function(#left, #right)))
}
