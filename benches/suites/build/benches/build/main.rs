//! The build time of 200 derived types, against the same program on serde and bincode 1.

mod program;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use harness::{Race, at_most, row, table, targets};

const TYPES: usize = 200;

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

    /// Builds the program afresh. Its dependencies are built only the first time.
    fn build(&self, profile: &str) {
        fs::write(self.folder.join("src/main.rs"), &self.source).unwrap();
        let status = Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--target-dir", "target", "--profile", profile])
            .env("CARGO_INCREMENTAL", "0")
            .current_dir(&self.folder)
            .status();
        assert!(status.unwrap().success(), "the program does not build");
    }
}

fn main() {
    let ours = Project::new(
        "on-codec",
        concat!("codec.path = '", env!("CARGO_MANIFEST_DIR"), "/../../../codec'"),
        program::source(
            TYPES,
            "codec::Encode, codec::Decode",
            "codec::Encode + codec::DecodeOwned",
            "codec::encode(&codec::decode::<T>(bytes).ok()?).ok()",
        ),
    );
    let theirs = Project::new(
        "on-serde",
        "bincode = \"=1.3.3\"\nserde = { version = \"1\", features = [\"derive\"] }",
        program::source(
            TYPES,
            "serde::Serialize, serde::Deserialize",
            "serde::Serialize + serde::de::DeserializeOwned",
            "bincode::serialize(&bincode::deserialize::<T>(bytes).ok()?).ok()",
        ),
    );
    let results = ["dev", "release"].map(|profile| {
        let mut race = Race::new();
        race.add("codec", || ours.build(profile)).add("serde", || theirs.build(profile));
        (profile, race.run())
    });

    table("Seconds to build 200 types", ["Profile", "codec", "serde and bincode"]);
    for (profile, times) in &results {
        let seconds = |name| format!("{:.1}", times.of(name).as_secs_f64());
        row([profile.to_string(), seconds("codec"), seconds("serde")]);
    }
    targets("Targets for build time");
    for (profile, times) in &results {
        at_most(&format!("codec / serde: {profile}"), times.ratio("codec", "serde"), 1.0);
    }
}
