use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::Duration;

use codec_store::{ErrorKind, Store, Table, Transaction, unblock};

use crate::site::Site;
use crate::{Names, keys, names, text};

on_every_engine!(
    concurrent_increments_lose_none,
    racing_writers_get_distinct_ids_and_unique_keys,
    readers_never_see_part_of_a_commit,
    an_index_is_built_while_rows_change,
    async_calls_leave_the_runtime_free,
);

/// What four threads return. On etcd each has a connection of its own, as processes would.
fn race<T: Send>(site: &Site, work: impl Fn(Store) -> T + Sync) -> Vec<T> {
    let store = site.open();
    let own_store = || if site.engine() == "etcd" { site.open() } else { store.clone() };
    thread::scope(|scope| {
        let threads = [(); 4].map(|()| scope.spawn(|| work(own_store())));
        threads.map(|thread| thread.join().unwrap()).into()
    })
}

fn concurrent_increments_lose_none(site: &Site) {
    let sums = race(site, |store| {
        let counts: Table<String, u64> = store.table("counts").unwrap();
        [(); 30].map(|()| counts.increment("hits", 1).unwrap())
    });
    let mut sums = sums.concat();
    sums.sort();
    assert_eq!(sums, Vec::from_iter(1..=120));
    assert_eq!(site.open().table::<String, u64>("counts").unwrap().get("hits").unwrap(), Some(120));
}

fn racing_writers_get_distinct_ids_and_unique_keys(site: &Site) {
    let ids = race(site, |store| {
        let table: Names = store.table("names").unwrap();
        table.unique_index("name", |_, name| [name.clone()]).unwrap();
        Vec::from_iter((0..20).filter_map(|name| {
            let result = table.push(&name.to_string());
            result.map_err(|error| assert_eq!(error.kind(), ErrorKind::Conflict, "{error}")).ok()
        }))
    });
    let mut ids = ids.concat();
    ids.sort();
    assert_eq!(ids, Vec::from_iter(0..20));
}

fn readers_never_see_part_of_a_commit(site: &Site) {
    let store = site.open();
    let write = |round: u32| names(&store, (0..40).map(|key| (key, round)));
    let table = write(0);
    thread::scope(|scope| {
        let writer = scope.spawn(|| (1..30).for_each(|round| drop(write(round))));
        let mut is_done = false;
        while !is_done {
            is_done = writer.is_finished();
            let mut values = Vec::from_iter(table.all().map(|row| row.unwrap().value));
            assert_eq!(values.len(), 40);
            values.dedup();
            let ends = table.get_many([0, 39]).unwrap();
            assert!(values.len() == 1 && ends[0] == ends[1], "{values:?} {ends:?}");
            assert!(!is_done || values == ["29"]);
        }
    });
}

fn an_index_is_built_while_rows_change(site: &Site) {
    let table = names(&site.open(), (0..1200).map(|key| (key, key)));
    let is_built = AtomicBool::new(false);
    let index = thread::scope(|scope| {
        scope.spawn(|| {
            let mut rng = fastrand::Rng::with_seed(1);
            for round in (0..300).take_while(|_| !is_built.load(Ordering::Relaxed)) {
                table.overwrite(&rng.u32(..1300), &format!("new {round}")).unwrap();
                table.delete(&rng.u32(..1300)).unwrap();
            }
        });
        let index = table.unique_index("name", |_, name| [name.clone()]);
        is_built.store(true, Ordering::Relaxed);
        index.unwrap()
    });
    let mut rows = Vec::from_iter(table.all().map(Result::unwrap));
    rows.sort_by(|a, b| a.value.cmp(&b.value));
    assert_eq!(Vec::from_iter(index.all().map(Result::unwrap)), rows);
}

fn async_calls_leave_the_runtime_free(site: &Site) {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    runtime.block_on(async {
        // To block here would be rude, but must not panic. Nor must dropping the store.
        let store = site.open();
        let table = names(&store, (1..100).map(|key| (key, key)));

        // The write cannot end until the runtime's one thread has run something else.
        let (release, released) = mpsc::channel();
        let released = Mutex::new(released);
        let stall = move |&key: &u32, _: &String| {
            if key == 0 {
                released.lock().unwrap().recv_timeout(Duration::from_secs(60)).unwrap();
            }
            [key]
        };
        table.index("stall", stall).unwrap();
        let mut transaction = Transaction::new();
        transaction.insert(&table, &0, &text("ann")).unwrap();
        let write = tokio::spawn(store.apply_async(transaction));
        tokio::task::yield_now().await;
        assert_eq!(tokio::spawn(table.get_async(&0)).await.unwrap().unwrap(), None);
        release.send(()).unwrap();
        assert_eq!(write.await.unwrap().unwrap().len(), 1);
        assert_eq!(table.get_async(&0).await.unwrap().unwrap(), "ann");

        let mut stream = table.all().rev().filter_keys(|key| key % 3 == 0).into_stream();
        let read = tokio::spawn(async move {
            let mut rows = Vec::new();
            while let Some(row) = stream.next().await {
                rows.push(row);
            }
            keys(rows.into_iter())
        });
        assert_eq!(read.await.unwrap(), Vec::from_iter((0..100).step_by(3).rev()));
        assert_eq!(unblock(move || table.count()).await.unwrap(), 100);
    });
}
