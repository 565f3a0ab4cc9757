//! Derived code is quiet under every lint that a user can forbid. CI runs clippy on this too.
//!
//! The lints that are left out are those that these definitions would draw with no derive at all.

#![forbid(
    absolute_paths_not_starting_with_crate,
    ambiguous_negative_literals,
    closure_returning_async_block,
    dead_code,
    deprecated_in_future,
    deref_into_dyn_supertrait,
    elided_lifetimes_in_paths,
    explicit_outlives_requirements,
    if_let_rescope,
    impl_trait_redundant_captures,
    let_underscore_drop,
    macro_use_extern_crate,
    meta_variable_misuse,
    missing_debug_implementations,
    missing_docs,
    non_camel_case_types,
    non_local_definitions,
    non_snake_case,
    non_upper_case_globals,
    private_bounds,
    private_interfaces,
    redundant_imports,
    redundant_lifetimes,
    single_use_lifetimes,
    tail_expr_drop_order,
    trivial_casts,
    trivial_numeric_casts,
    unit_bindings,
    unnameable_types,
    unreachable_code,
    unreachable_patterns,
    unreachable_pub,
    unsafe_code,
    unused_braces,
    unused_lifetimes,
    unused_mut,
    unused_parens,
    unused_qualifications,
    unused_results,
    unused_variables,
    clippy::correctness,
    clippy::perf,
    clippy::style,
    clippy::nursery,
    clippy::pedantic
)]
#![deny(warnings, clippy::restriction)]
#![expect(
    clippy::allow_attributes,
    clippy::arbitrary_source_item_ordering,
    clippy::blanket_clippy_restriction_lints,
    clippy::exhaustive_enums,
    clippy::exhaustive_structs,
    clippy::std_instead_of_alloc,
    clippy::tests_outside_test_module,
    reason = "they are about this file, and not about the derives"
)]

use core::marker::PhantomData;
use std::borrow::Cow;

use codec::adapter::Plain;
use codec::{Action, Api, Decode, Dispatch, Encode, Key, MaxSize, Schema};

/// Plain, and large enough to be built in place.
#[derive(Encode, Decode, Schema, MaxSize, Debug)]
pub struct Point([f32; 1024], f32);

/// Nothing.
#[derive(Encode, Decode, Schema, MaxSize, Key, Action, Debug)]
pub enum Never {}

/// Cannot be built.
#[derive(Encode, Decode, Schema, MaxSize, Key, Debug)]
pub struct Impossible(Never, u8);

/// Has attributes of every kind.
#[allow(clippy::implicit_return, reason = "the closure is the user's")]
#[derive(Encode, Decode, Schema, MaxSize, Debug)]
#[codec(extensible, pad = 4, validate = |_: &Self| Ok::<(), u8>(()))]
pub enum Shape<'text, T, const N: usize> {
    /// Skips a field.
    Dot(Box<Point>, #[codec(skip)] PhantomData<T>, #[codec(skip)] String),
    /// Has limits.
    #[codec(tag = -1)]
    Label(#[codec(max_len = N)] Cow<'text, str>, #[codec(default, max_len = 2)] Vec<T>),
    /// Is not written.
    #[codec(skip)]
    Local,
}

/// Takes its limit from a private context.
#[allow(clippy::implicit_return, reason = "the closure is the user's")]
#[derive(Encode, Decode, Schema, Debug)]
pub struct Bounded<T>(#[codec(with = Vec<Plain>, max_len = |most: &Most| most.0)] Vec<T>);

/// A context.
#[derive(Clone)]
struct Most(usize);

/// Holds what clippy would not have as parameters, and has names that it would not have for methods.
#[derive(Dispatch, Debug)]
pub enum Request {
    /// Would be `ptr_arg` and `borrowed_box`.
    #[dispatch(custom)]
    IntoList(Vec<u8>, String, Box<Point>),
    /// Would be `too_many_arguments`.
    #[dispatch(simple = Verb::Read)]
    New(u8, u8, u8, u8, u8, u8, u8, u8),
}

/// An action.
#[derive(Action, Debug)]
pub enum Verb {
    /// The only one.
    Read,
}

/// Everything that can be deprecated.
#[forbid(deprecated)]
pub mod old {
    use super::{Action, Api, Decode, Dispatch, Encode, Key, MaxSize, Schema};

    /// A struct.
    #[derive(Encode, Decode, Schema, MaxSize, Key, Api, Debug)]
    #[api(name = "old", response = u8)]
    #[deprecated = "it is old"]
    pub struct Named {
        /// A field.
        #[deprecated = "it is old"]
        pub field: [u32; 999],
    }

    /// A tuple struct.
    #[derive(Encode, Decode, Schema, MaxSize, Key, Debug)]
    pub struct Numbered(#[deprecated = "it is old"] pub u8);

    /// An enum.
    #[derive(Encode, Decode, Schema, Key, Dispatch, Debug)]
    #[deprecated = "it is old"]
    pub enum Choice {
        /// A variant.
        #[deprecated = "it is old"]
        #[dispatch(none)]
        Full {
            /// A field.
            #[deprecated = "it is old"]
            field: String,
        },
    }

    /// An enum without fields.
    #[derive(Encode, Decode, Schema, MaxSize, Key, Action, Debug)]
    pub enum Unit {
        /// A variant.
        #[deprecated = "it is old"]
        Only = 4,
    }
}

/// Names a deprecated type, where its author has allowed that.
#[derive(Encode, Decode, Schema, MaxSize, Key, Debug)]
pub struct Holder(#[expect(deprecated, reason = "it is the test")] old::Named);

#[test]
fn the_derives_work_all_the_same() {
    let shape = Shape::<'_, u8, 1>::Label(Cow::Borrowed("a"), Vec::new());
    let codec = <codec::Codec>::new().with_context(&Most(1));
    assert_eq!(
        codec.encoded_len(&shape),
        Ok(16),
        "a tag of 10 bytes, a length, 3 bytes and padding"
    );
    assert_eq!(codec.encode(&Bounded(vec![true])), Ok(vec![1, 1]), "a count and a flag");
}
