//! Build times, against the same programs on serde and bincode 1.
//!
//! Name `clean` or `types` as an argument to run only that race.

mod program;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use harness::{Race, at_most, row, table, targets};

/// Cargo builds dependencies from a registry or from git without incremental state.
const CARGO_ENV: [(&str, &str); 1] = [("CARGO_INCREMENTAL", "0")];

struct Project {
    folder: PathBuf,
    source: String,
}

impl Project {
    fn new(name: &str, dependencies: &str, source: String) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let package = "[workspace]\n[package]\nname = \"types\"\nedition = \"2024\"";
        let manifest = format!("{package}\n[dependencies]\n{dependencies}");
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self { folder, source }
    }

    /// A program of `types` derived types on us, and the same on serde and bincode.
    fn pair(types: usize) -> [Self; 2] {
        let ours = program::source(
            types,
            "codec::Encode, codec::Decode",
            "codec::Encode + codec::DecodeOwned",
            "codec::encode(&codec::decode::<T>(bytes).ok()?).ok()",
        );
        let theirs = program::source(
            types,
            "serde::Serialize, serde::Deserialize",
            "serde::Serialize + serde::de::DeserializeOwned",
            "bincode::serialize(&bincode::deserialize::<T>(bytes).ok()?).ok()",
        );
        let codec = concat!("codec.path = '", env!("CARGO_MANIFEST_DIR"), "/../../../codec'");
        let serde = "bincode = \"=1.3.3\"\nserde = { version = \"1\", features = [\"derive\"] }";
        [Self::new("on-codec", codec, ours), Self::new("on-serde", serde, theirs)]
    }

    fn cargo(&self, arguments: &[&str]) {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).arg("--quiet").envs(CARGO_ENV).env("CARGO_TARGET_DIR", "target");
        assert!(command.current_dir(&self.folder).status().unwrap().success(), "cargo failed");
    }

    /// Builds the program afresh. Its dependencies are built only the first time.
    fn build(&self, profile: &str) {
        fs::write(self.folder.join("src/main.rs"), &self.source).unwrap();
        self.cargo(&["build", "--profile", profile]);
    }

    /// Times a debug build of the program and all its dependencies, which are already downloaded.
    fn build_clean(&self) -> Duration {
        fs::write(self.folder.join("src/main.rs"), &self.source).unwrap();
        self.cargo(&["fetch"]);
        self.cargo(&["clean"]);
        let start = Instant::now();
        self.build("dev");
        start.elapsed()
    }
}

fn clean() -> (&'static str, [Duration; 2], f64) {
    let projects = Project::pair(10);
    let turns = [(); 3].map(|()| projects.each_ref().map(Project::build_clean));
    let median = |index: usize| {
        let mut times = turns.map(|turn| turn[index]);
        times.sort();
        times[1]
    };
    ("10 types and all dependencies, dev", [median(0), median(1)], 1.5)
}

fn many_types(profile: &str) -> [Duration; 2] {
    let [ours, theirs] = Project::pair(200);
    let mut race = Race::new();
    race.add("codec", || ours.build(profile)).add("serde", || theirs.build(profile));
    let times = race.run();
    [times.of("codec"), times.of("serde")]
}

fn main() {
    let chosen: Vec<_> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let is_chosen = |race: &str| chosen.is_empty() || chosen.iter().any(|name| name == race);
    let mut results = Vec::from_iter(is_chosen("clean").then(clean));
    if is_chosen("types") {
        results.push(("200 types alone, dev", many_types("dev"), 1.0));
        results.push(("200 types alone, release", many_types("release"), 1.0));
    }

    table("Seconds to build", ["Program", "codec", "serde and bincode"]);
    for (name, times, _) in &results {
        let [ours, theirs] = times.map(|time| format!("{:.1}", time.as_secs_f64()));
        row([*name, &*ours, &*theirs]);
    }
    targets("Targets for build time");
    for (name, [ours, theirs], most) in results {
        at_most(&format!("codec / serde: {name}"), ours.div_duration_f64(theirs), most);
    }
}
