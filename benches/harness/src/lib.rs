//! Times contenders in turn in one process, and prints Markdown tables of their ratios.

pub mod chart;
mod vectors;

use std::fmt::Display;
use std::hint::black_box;
use std::time::{Duration, Instant};

pub use fastrand::Rng;
pub use vectors::{Vectors, without};

/// The generator of all benchmark data, the same in every run.
pub fn rng() -> Rng {
    Rng::with_seed(0xc0dec)
}

/// Makes glibc keep freed memory, as it does once a program has freed one large block.
///
/// Until then it hands back all but small amounts, and only large values pay for new pages each turn.
pub fn keep_freed_memory() {
    drop(black_box(Vec::<u8>::with_capacity(30 << 20)));
}

type Timed<'a> = Box<dyn FnMut() -> Duration + 'a>;

/// Contenders at one task.
///
/// They take turns, so that noise and drift fall on all alike. Each turn runs the work once to
/// warm the caches and the allocator, then once against the clock. A result is the median turn.
#[derive(Default)]
pub struct Race<'a> {
    contenders: Vec<(String, Timed<'a>)>,
}

impl<'a> Race<'a> {
    pub fn new() -> Self {
        Self::default()
    }

    /// Enters a contender. What `work` returns is dropped off the clock.
    pub fn add<T>(&mut self, name: &str, mut work: impl FnMut() -> T + 'a) -> &mut Self {
        let timed = move || {
            let start = Instant::now();
            let output = black_box(work());
            let time = start.elapsed();
            drop(output);
            time
        };
        self.contenders.push((name.to_owned(), Box::new(timed)));
        self
    }

    /// Runs at least 5 rounds, and more until each contender has had about a quarter of a second.
    pub fn run(&mut self) -> Times {
        vectors::obey_environment();
        let count = self.contenders.len();
        let deadline = Instant::now() + Duration::from_millis(250) * count as u32;
        let (mut turns, mut order, mut rng) =
            (vec![Vec::new(); count], Vec::from_iter(0..count), rng());
        while turns[0].len() < 5 || Instant::now() < deadline {
            // No contender always inherits the heap that one other has left.
            rng.shuffle(&mut order);
            for &index in &order {
                let work = &mut self.contenders[index].1;
                work();
                turns[index].push(work());
            }
        }
        let median = |mut turns: Vec<Duration>| {
            turns.sort();
            turns[turns.len() / 2]
        };
        Times(
            self.contenders
                .iter()
                .map(|(name, _)| name.clone())
                .zip(turns.into_iter().map(median))
                .collect(),
        )
    }
}

/// The median time of each contender in a [`Race`]. Of several with one name, the fastest counts.
pub struct Times(Vec<(String, Duration)>);

impl Times {
    pub fn get(&self, name: &str) -> Option<Duration> {
        self.0.iter().filter(|entry| entry.0 == name).map(|entry| entry.1).min()
    }

    pub fn of(&self, name: &str) -> Duration {
        self.get(name).unwrap_or_else(|| panic!("{name} did not race"))
    }

    /// The time of `numerator` over that of `denominator`.
    pub fn ratio(&self, numerator: &str, denominator: &str) -> f64 {
        self.of(numerator).div_duration_f64(self.of(denominator))
    }
}

pub fn geometric_mean(ratios: impl IntoIterator<Item = f64>) -> f64 {
    let logs: Vec<_> = ratios.into_iter().map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

/// Starts a Markdown table.
pub fn table(title: &str, columns: impl IntoIterator<Item = impl Display>) {
    let columns: Vec<_> = columns.into_iter().collect();
    println!("\n### {title}\n");
    row(&columns);
    println!("|{}", "---|".repeat(columns.len()));
}

pub fn row(cells: impl IntoIterator<Item = impl Display>) {
    println!("|{}", cells.into_iter().map(|cell| format!(" {cell} |")).collect::<String>());
}

/// Starts a table whose rows come from [`at_least`] and [`at_most`].
pub fn targets(title: &str) {
    table(title, ["Ratio", "Measured", "Target", "Met"]);
}

pub fn at_least(what: &str, measured: f64, target: f64) {
    verdict(what, measured, format!("at least {target}"), measured >= target);
}

pub fn at_most(what: &str, measured: f64, target: f64) {
    verdict(what, measured, format!("at most {target}"), measured <= target);
}

fn verdict(what: &str, measured: f64, target: String, is_met: bool) {
    row([what, &format!("{measured:.2}"), &target, if is_met { "yes" } else { "**no**" }]);
}
