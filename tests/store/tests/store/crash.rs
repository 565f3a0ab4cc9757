//! A writer that is killed at any moment. On Unix, `Child::kill` sends SIGKILL.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Instant;

use store_tests::ledger::Ledger;

use crate::site::Site;

on_files!(a_killed_writer_loses_nothing_acknowledged, a_killed_writer_loses_nothing_flushed);

fn a_killed_writer_loses_nothing_acknowledged(site: &Site) {
    kill_repeatedly(site, "ledger", 100, 1);
}

fn a_killed_writer_loses_nothing_flushed(site: &Site) {
    kill_repeatedly(site, "deferred-ledger", 20, 3);
}

/// The store may have up to `unreported` more transfers than the writer lived to tell of.
fn kill_repeatedly(site: &Site, task: &str, kills: u32, unreported: u64) {
    let mut rng = fastrand::Rng::with_seed(9);
    for kill in 0..kills {
        let mut writer = Command::new(env!("CARGO_BIN_EXE_store-writer"))
            .args([task, site.engine()])
            .arg(site.file())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(writer.stdout.take().unwrap()).lines();
        let mut counts = lines.map(|line| line.unwrap().parse::<u64>().unwrap());

        // The time from one report to the next spreads the kills over a commit on any machine.
        counts.next().expect("the writer starts");
        let start = Instant::now();
        let count = counts.next().expect("the writer goes on");
        std::thread::sleep(start.elapsed().mul_f32(2.0 * rng.f32()));
        writer.kill().unwrap();
        assert!(!writer.wait().unwrap().success());
        let acknowledged = counts.last().unwrap_or(count);

        let stored = Ledger::open(&site.open()).unwrap().audit().unwrap();
        let allowed = acknowledged..=acknowledged + unreported;
        assert!(allowed.contains(&stored), "kill {kill}: {stored} transfers, not {allowed:?}");
    }
}
