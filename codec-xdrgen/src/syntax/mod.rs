//! From text to a syntax tree: the C preprocessor, then the RPC language as rpcgen takes it.

pub mod ast;
mod comments;
mod cursor;
mod depth;
mod expression;
mod lexer;
mod library;
mod macros;
mod parser;
mod preprocessor;
mod program;

pub use ast::Specification;
pub use expression::{Expression, Radix};
pub use library::{add_library, uses_library};
pub use parser::parse;
pub use preprocessor::Preprocessor;
