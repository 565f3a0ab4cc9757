//! Ten times the `.x` file takes about ten times the time and the memory.

use codec_xdrgen::Builder;
use harness::{Race, at_most, targets};
use test_support::{CountingAllocator, measure};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The file is `before`, a `part` for each number, and `after`.
fn compare(name: &str, before: &str, part: impl Fn(usize) -> String, after: &str) {
    let [small, large] = [1000, 10_000].map(|count| {
        let parts: String = (100_000..100_000 + count).map(&part).collect();
        Builder::new().source("scaling.x", format!("{before}{parts}{after}"))
    });
    let run = |builder: &Builder| builder.generate().unwrap();
    let times = Race::new().add("small", || run(&small)).add("large", || run(&large)).run();
    at_most(&format!("time: {name}"), times.ratio("large", "small"), 13.0);
    let peak = |builder| measure(|| run(builder)).1.peak as f64;
    at_most(&format!("peak memory: {name}"), peak(&large) / peak(&small), 11.0);
}

fn main() {
    targets("A `.x` file 10 times the size, compiled to Rust");
    let definitions = |n: usize| {
        format!(
            "/* Number {n}. */\nconst MAX{n} = 8;\nenum kind{n} {{ K{n}_A, K{n}_B }};\n\
             struct item{n} {{ string name<MAX{n}>; choice{} inner<>; item{n} *next; }};\n\
             union choice{n} switch (kind{n} k) {{ case K{n}_A: item{n} *items; default: void; }};\n",
            (n - 1).max(100_000)
        )
    };
    compare("definitions that lean on each other", "", definitions, "");
    compare("one enum", "enum e {\n", |n| format!("MEMBER_{n}, // Number {n}.\n"), "};");
    let arm = |n| format!("#define CASE{n} {n}\ncase CASE{n}: int a{n};\n");
    compare("one union, with macros", "union u switch (int i) {\n", arm, "};");
    let procedure = |n| format!("int CALL_N{n}(int, string) = {n};\n");
    compare("one program", "program P { version V {\n", procedure, "} = 1; } = 1;");
}
