//! Tells the crate what the build is optimised for, which no built-in `cfg` does.
//!
//! | `cfg` | Set | Effect |
//! |---|---|---|
//! | `shortcuts` | at opt-levels 1 to 3 | fast paths that are more code, and slower unless optimised |
//! | `for_speed` | the same, without debug assertions | the code for a field is inlined by force |
//! | `for_size` | at opt-levels `s` and `z` | the code for a type of field is there once |
//! | `on_demand` | at opt-level 0 | large functions that few programs call are compiled by those |
//!
//! None changes a byte, a limit or an error. Our own tests are unoptimised, so they ask for
//! `shortcuts` with a feature.

use std::env;

fn main() {
    let level = env::var("OPT_LEVEL").unwrap_or_default();
    let is_fast = matches!(level.as_str(), "1" | "2" | "3");
    let is_set = |variable| env::var_os(variable).is_some();
    let has_shortcuts = is_fast || level == "0" && is_set("CARGO_FEATURE__SHORTCUTS");
    let flags = [
        ("shortcuts", has_shortcuts),
        // A debug build may optimise only its dependencies, and generic code is built by its user.
        // Forced inlining would then only add up stack frames.
        ("for_speed", is_fast && !is_set("CARGO_CFG_DEBUG_ASSERTIONS")),
        ("for_size", matches!(level.as_str(), "s" | "z")),
        ("on_demand", level == "0" && !has_shortcuts),
    ];
    for (name, is_on) in flags {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_on {
            println!("cargo::rustc-cfg={name}");
        }
    }
    println!("cargo::rerun-if-changed=build.rs");
}
