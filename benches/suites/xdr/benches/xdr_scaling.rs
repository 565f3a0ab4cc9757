//! Ten times the `.x` file takes about ten times the time and the memory.

use codec_xdrgen::Builder;
use harness::{Race, at_most, targets};
use test_support::{CountingAllocator, measure};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The file is `before`, a `part` for each number, and `after`.
fn compare(name: &str, before: &str, part: impl Fn(usize) -> String, after: &str) {
    let file = |count: usize| {
        let parts: String = (100_000..100_000 + count).map(&part).collect();
        Builder::new().source("scaling.x", format!("{before}{parts}{after}"))
    };
    let run = |builder: &Builder| drop(builder.generate().unwrap());

    // The small file runs ten times, so that noise has as long to fall on it.
    let (small, large) = (file(500), file(5000));
    let times = Race::new()
        .add("small", || (0..10).for_each(|_| run(&small)))
        .add("large", || run(&large))
        .run();
    at_most(&format!("time: {name}"), 10.0 * times.ratio("large", "small"), 13.0);

    // Vectors grow by doubling, so the sizes are spread over one doubling.
    let peak = |count| {
        let file = file(count);
        measure(|| run(&file)).1.peak as f64
    };
    let ratios = [500, 595, 707, 841].map(|count| peak(10 * count) / peak(count));
    at_most(&format!("peak memory: {name}"), harness::geometric_mean(ratios), 11.0);
}

fn main() {
    harness::keep_freed_memory();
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
