//! What `count`, `size`, `when`, `tag_from` and `assert` say.

use alloc::boxed::Box;
use alloc::string::String;

use serde::{Deserialize, Serialize};

use super::Int;

/// An expression over the earlier fields of a struct, with Rust's meaning. Overflow is an error.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Expr {
    /// A number, which takes the type of what it is combined with.
    Number(i128),
    /// `true` or `false`.
    Bool(bool),
    /// The value of a field that is an integer or a `bool`.
    Field(String),
    /// `value as Int`.
    Cast(Box<Expr>, Int),
    /// `!value`.
    Not(Box<Expr>),
    /// `left Operator right`.
    Binary(Box<Expr>, Operator, Box<Expr>),
    /// `if condition { first } else { second }`.
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// Code that none of these can hold, as it was written.
    Opaque(String),
}

impl Expr {
    /// `self operator right`.
    #[must_use]
    pub fn then(self, operator: Operator, right: Self) -> Self {
        Self::Binary(self.into(), operator, right.into())
    }
}

macro_rules! operators {
    ($($name:ident $sign:literal)*) => {
        /// What joins two [`Expr`]s. In JSON it is spelt as in Rust.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Operator {
            $(#[doc = concat!("`", $sign, "`")] #[serde(rename = $sign)] $name,)*
        }
    };
}

operators! {
    Add "+" Sub "-" Mul "*" Div "/" Rem "%" Shl "<<" Shr ">>" BitAnd "&" BitOr "|" BitXor "^"
    Eq "==" Ne "!=" Lt "<" Le "<=" Gt ">" Ge ">=" And "&&" Or "||" Min "min" Max "max"
}
