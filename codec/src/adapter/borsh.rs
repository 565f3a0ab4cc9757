//! Fields that travel through their type's borsh impls.
