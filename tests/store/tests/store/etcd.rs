//! What only etcd does: several processes, limits on a transaction, and nodes that fail.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use codec_store::ErrorKind::{self, Conflict, Invalid, OutcomeUnknown, TooLarge, Unavailable};
use codec_store::{Etcd, Store, Table, Transaction};
use store_tests::archive::{self, State};
use store_tests::ledger::Ledger;

use crate::servers::Cluster;
use crate::{Names, fails, keys, names, text};

fn connect(settings: Etcd) -> Store {
    Store::connect_etcd(settings).unwrap()
}

#[test]
#[ignore = "needs the etcd program"]
fn stopping_the_leader_loses_no_acknowledged_write() {
    stop_a_node_mid_run(0);
}

#[test]
#[ignore = "needs the etcd program"]
fn stopping_a_follower_loses_no_acknowledged_write() {
    stop_a_node_mid_run(1);
}

fn stop_a_node_mid_run(places_after_leader: usize) {
    let cluster = Cluster::start(3, &[]);
    let victim = (cluster.leader() + places_after_leader) % 3;
    let starting_at = |node: usize| {
        let endpoints = cluster.endpoints.iter().cycle().skip(node).take(3);
        connect(Etcd::new(endpoints, "test").timeout(Duration::from_secs(24)))
    };
    let ledger = Ledger::open(&starting_at(victim)).unwrap();
    let counts = [0, 1, 2].map(|node| starting_at(node).table::<u8, u64>("counts").unwrap());
    let scanned = names(&starting_at(victim), (0..100).map(|key| (key, key)));
    let mut scan = scanned.all();
    scan.next();

    let (acknowledged, in_doubt) = (AtomicU64::new(0), AtomicU64::new(0));
    let increment = |counts: &Table<u8, u64>| {
        let tally = counts.increment(&0, 1).map(|_| &acknowledged).unwrap_or_else(|error| {
            assert_eq!(error.kind(), OutcomeUnknown, "{error}");
            &in_doubt
        });
        tally.fetch_add(1, Ordering::Relaxed);
    };
    thread::scope(|scope| {
        for counts in &counts {
            scope.spawn(|| (0..50).for_each(|_| increment(counts)));
        }
        for number in 0..80 {
            if number == 15 {
                scope.spawn(|| cluster.kill(victim));
            }
            // An insert is safe to try again: it conflicts if the first try was stored.
            if let Err(error) = ledger.transfer(number) {
                assert_eq!(error.kind(), OutcomeUnknown, "{error}");
                _ = ledger.transfer(number).map_err(|error| assert_eq!(error.kind(), Conflict));
            }
        }
    });

    assert_eq!(ledger.audit().unwrap(), 80);
    let (acknowledged, in_doubt) = (acknowledged.into_inner(), in_doubt.into_inner());
    let count = counts[victim].get(&0).unwrap().unwrap();
    assert!(acknowledged > 140 && (acknowledged..=acknowledged + in_doubt).contains(&count));
    assert_eq!(keys(scan), Vec::from_iter(1..100));
}

#[test]
#[ignore = "needs the etcd program"]
fn a_write_says_whether_its_outcome_is_unknown() {
    let cluster = Arc::new(Cluster::start(1, &[]));
    // An index's function runs between a write's reads and its commit.
    let declare = |table: &Names, cluster: Arc<Cluster>| {
        let kill = move |_: &u32, _: &String| [cluster.kill(0)];
        table.index("kill", kill).unwrap();
    };
    declare(&connect(cluster.settings()).table("names").unwrap(), cluster.clone());
    let table = connect(cluster.settings().timeout(Duration::from_secs(3))).table("names").unwrap();
    declare(&table, cluster.clone());

    let error = fails(table.insert(&1, &text("ann")), OutcomeUnknown).to_string();
    assert!(error.contains("the write may or may not be stored: etcd at http://127.0.0.1:"));
    // This one fails before it has sent any change.
    fails(table.insert(&1, &text("ann")), Unavailable);
}

#[test]
#[ignore = "needs the etcd program"]
fn a_transaction_over_a_limit_is_refused() {
    let cluster = Cluster::start(1, &["--max-txn-ops", "20", "--max-request-bytes", "30000"]);
    let told = cluster.settings().max_txn_ops(20).max_request_bytes(30_000);
    // A store that is not told the limits leaves it to the server to refuse.
    for (settings, words) in [
        (told.clone(), ["max_txn_ops = 20", "max_request_bytes = 30000"]),
        (cluster.settings(), ["too many operations", "too large"]),
    ] {
        let store = connect(settings);
        let table: Names = store.table("names").unwrap();
        for ((rows, len), words) in [(20, 0), (3, 11_000)].into_iter().zip(words) {
            let mut transaction = Transaction::new();
            for key in 0..rows {
                transaction.insert(&table, &key, &"x".repeat(len)).unwrap();
            }
            let error = fails(store.apply(&transaction), TooLarge);
            assert!(error.to_string().contains(words), "{error}");
        }
        assert_eq!(table.count().unwrap(), 0);
    }
    let table = names(&connect(told), (0..19).map(|key| (key, "x".repeat(1400))));
    assert_eq!(table.get_many(0..50).unwrap().iter().flatten().count(), 19);
}

#[test]
#[ignore = "needs the etcd program"]
fn compaction_ends_snapshots_and_scans() {
    let cluster = Cluster::start(1, &[]);
    let store = connect(cluster.settings());
    let table = names(&store, (0..40).map(|key| (key, key)));
    let (then, mut scan) = (table.at(&store.snapshot().unwrap()).unwrap(), table.all());
    scan.next();
    table.delete(&0).unwrap();
    assert!(store.compact().unwrap() && store.compact().unwrap());
    fails(then.get(&0), ErrorKind::SnapshotExpired);
    fails(scan.last().unwrap(), ErrorKind::SnapshotExpired);
    assert_eq!(table.count().unwrap(), 39);
}

#[test]
#[ignore = "needs the etcd program"]
fn processes_share_a_namespace_and_no_more() {
    let cluster = Cluster::start(1, &[]);
    let [here, there] = [(); 2].map(|()| connect(cluster.settings()));
    let table = names(&here, [(1, "ann")]);
    for namespace in ["", "tes", "test\0", "test\0\0\x02"] {
        assert!(connect(Etcd::new(&cluster.endpoints, namespace)).tables().unwrap().is_empty());
    }
    let index = names(&there, [(2, "bob")]).index("key", |&key, _| [key]).unwrap();
    fails(table.delete(&1), ErrorKind::Undeclared);
    table.index("key", |&key, _| [key]).unwrap();
    table.delete(&1).unwrap();
    assert_eq!(keys(index.all()), [2]);
    there.drop_table("names").unwrap();
    fails(table.get(&2), ErrorKind::NotFound);
}

#[test]
#[ignore = "needs the etcd program"]
fn a_write_that_compaction_keeps_undoing_says_so() {
    let cluster = Cluster::start(1, &[]);
    let (other, store) = (connect(cluster.settings()), connect(cluster.settings()));
    let noise: Table<u8, u32> = other.table("noise").unwrap();
    // It runs before the write reads the unique entry.
    let compact = move |&key: &u32, _: &String| {
        noise.increment(&0, 1).and_then(|_| other.compact()).map(|_| key).unwrap()
    };
    store.table("names").unwrap().unique_index_by("key", compact.clone()).unwrap();
    let table = connect(cluster.settings().timeout(Duration::from_secs(3))).table("names").unwrap();
    table.unique_index_by("key", compact).unwrap();
    let error = fails(table.insert(&1, &text("ann")), ErrorKind::SnapshotExpired).to_string();
    assert!(error.contains("the cluster was compacted under each attempt to write"), "{error}");
}

#[test]
#[ignore = "needs the etcd program"]
fn a_migration_whose_process_dies_blocks_nobody_for_long() {
    let cluster = Cluster::start(1, &[]);
    let store = connect(cluster.settings());
    archive::write(&store).unwrap();
    let table: Names = store.table("archive").unwrap();
    let die_half_way = |timeout| {
        let mut writer = std::process::Command::new(env!("CARGO_BIN_EXE_store-writer"));
        writer.args(["half-migrate", "etcd", &cluster.endpoints[0], timeout]);
        assert_eq!(writer.status().unwrap().code(), Some(9));
        assert_eq!(archive::audit(&store).unwrap(), State::Old);
    };

    die_half_way("4");
    while let Err(error) = table.delete(&archive::ROWS) {
        assert_eq!(error.kind(), ErrorKind::Busy);
        thread::sleep(Duration::from_millis(100));
    }

    die_half_way("600");
    fails(table.delete(&0), ErrorKind::Busy);
    archive::migrate(&connect(cluster.settings()), drop).unwrap();
    fails(table.get(&0), ErrorKind::NotFound);
    assert_eq!(archive::audit(&store).unwrap(), State::New);
    let rows = cluster.with_client(0, async |mut client| {
        let all = etcd_client::GetOptions::new().with_all_keys().with_count_only();
        client.get("", Some(all)).await.unwrap().count()
    });
    // Besides them: the last space, the table's record, and its two notes.
    assert_eq!(rows, i64::from(archive::ROWS) + 4);
}

#[test]
fn an_endpoint_is_required() {
    fails(Store::connect_etcd(Etcd::new([""; 0], "test")), Invalid);
}
