//! Creating, backing up, copying and migrating, cut short by a kill or a full disk.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use codec_store::Store;
use store_tests::archive::{self, State};

use crate::site::Site;

const WRITER: &str = env!("CARGO_BIN_EXE_store-writer");

on_files!(a_full_disk_is_an_error_and_loses_nothing, a_killed_creation_leaves_a_file_that_opens);

#[test]
#[ignore = "takes a minute"]
fn redb_survives_200_kills() {
    kill_all_tasks(&Site::redb());
}

#[test]
#[ignore = "takes a minute"]
fn persy_survives_200_kills() {
    kill_all_tasks(&Site::persy());
}

fn a_killed_creation_leaves_a_file_that_opens(site: &Site) {
    kill_repeatedly(site, "create", 10);
}

fn kill_all_tasks(site: &Site) {
    archive::write(&site.open()).unwrap();
    for task in ["backup", "copy", "migrate", "create"] {
        let states = kill_repeatedly(site, task, 50);
        println!("{} {task}: {states:?}", site.engine());
    }
}

/// Runs the task, and kills it `after` it has begun. Returns how long it took, if it got to its end.
fn run(site: &Site, task: &str, other: &Path, after: Option<Duration>) -> Option<Duration> {
    let mut command = Command::new(WRITER);
    command.args([task, site.engine()]).args([&site.file(), other]).stdout(Stdio::piped());
    let mut writer = command.spawn().unwrap();
    let mut lines = BufReader::new(writer.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().as_deref(), Some("begun"));
    let start = Instant::now();
    if let Some(after) = after {
        std::thread::sleep(after);
        writer.kill().unwrap();
    }
    let time = lines.next().map(|_| start.elapsed());
    assert!(writer.wait().unwrap().code().is_none_or(|code| code == 0), "{task} failed");
    time
}

/// Counts the states that `kills` kills before the task's end have left.
fn kill_repeatedly(site: &Site, task: &str, kills: u32) -> BTreeMap<State, u32> {
    let (mut rng, mut states) = (fastrand::Rng::with_seed(18), BTreeMap::new());
    let original = std::fs::read(site.file()).unwrap_or_default();
    let mut time = None::<Duration>;
    while states.values().sum::<u32>() < kills {
        let other = site.sibling();
        let after = time.map(|time| time.mul_f32(1.1 * rng.f32()));
        if task == "create" && rng.bool() {
            std::fs::write(other.file(), "").unwrap();
        }
        let ended = run(site, task, &other.file(), after);
        // A machine that has sped up would otherwise make ever more kills come late.
        time = ended.or(time);

        let (state, allowed) = match task {
            "backup" if !other.file().exists() => (State::Empty, [State::Empty, State::Old]),
            "backup" => {
                let backup = Store::open_existing(other.file()).unwrap();
                (archive::audit(&backup).unwrap(), [State::Old; 2])
            }
            "migrate" => (archive::audit(&site.open()).unwrap(), [State::Old, State::New]),
            "copy" => (archive::audit(&other.open()).unwrap(), [State::Empty, State::Old]),
            _ => (archive::audit(&other.open()).unwrap(), [State::Empty; 2]),
        };
        assert!(allowed[usize::from(ended.is_some())..].contains(&state), "{task}: {state:?}");
        if task == "copy" && state == State::Empty {
            assert!(other.dump().iter().all(|(key, _)| key[..] <= [0, 1][..]), "something is left");
        }
        if state == State::New {
            std::fs::write(site.file(), &original).unwrap();
        }
        *states.entry(state).or_insert(0) += u32::from(ended.is_none());
    }
    if task != "create" {
        assert_eq!(archive::audit(&site.open()).unwrap(), State::Old);
    }
    states
}

/// Runs the task where no file may grow past `limit` bytes, and returns its error.
fn run_on_a_full_disk(site: &Site, task: &str, other: &Path, limit: u64) -> String {
    // With the signal ignored, the write fails as it would on a full disk.
    let script = format!("trap '' XFSZ; ulimit -f {}; exec \"$@\"", limit / 512);
    let mut command = Command::new("sh");
    command.args(["-c", &script, "sh", WRITER, task, site.engine()]).args([&site.file(), other]);
    let output = command.output().unwrap();
    let error = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(1) && error.contains("File too large"), "{task}: {error}");
    error
}

/// A backup is a redb file on any engine, and persy cannot open a file that is over the limit.
#[test]
fn a_full_disk_leaves_no_backup() {
    let (site, other) = (&Site::redb(), Site::redb());
    archive::write(&site.open()).unwrap();
    let error = run_on_a_full_disk(site, "backup", &other.file(), 1 << 20);
    assert!(
        error.starts_with("Error: Engine: ") && error.contains("cannot back up to "),
        "{error}"
    );
    assert_eq!(std::fs::read_dir(other.file().parent().unwrap()).unwrap().count(), 0);
    assert_eq!(archive::audit(&site.open()).unwrap(), State::Old);
}

fn a_full_disk_is_an_error_and_loses_nothing(site: &Site) {
    let store = site.open();
    archive::write(&store).unwrap();
    store.compact().unwrap();
    store.close().unwrap();
    let other = site.sibling();

    let limit = std::fs::metadata(site.file()).unwrap().len() + 50_000;
    let error = run_on_a_full_disk(site, "migrate", &other.file(), limit);
    assert!(error.starts_with("Error: Engine: table `archive`: "), "{error}");
    let store = site.open();
    assert_eq!(archive::audit(&store).unwrap(), State::Old);
    archive::migrate(&store, drop).unwrap();
    assert_eq!(archive::audit(&store).unwrap(), State::New);

    run_on_a_full_disk(site, "create", &other.file(), 1024);
    assert_eq!(archive::audit(&other.open()).unwrap(), State::Empty);
}
