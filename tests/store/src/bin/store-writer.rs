//! `store-writer TASK ENGINE FILE [OTHER]`, for `redb` or `persy`. For `etcd`, FILE is an endpoint
//! and OTHER the timeout in seconds.
//!
//! | Task | Does |
//! |---|---|
//! | `ledger` | makes transfers until it is killed, and prints the count after each commit |
//! | `deferred-ledger` | the same with deferred commits, and prints the count after each flush |
//! | `sample` | writes a file for `data`: run it when the layout gets a new version |
//! | `create` | creates OTHER |
//! | `backup`, `copy` | writes the store to OTHER |
//! | `migrate` | migrates the archive |
//! | `half-migrate` | exits without a word before the archive's last row |
//!
//! All but the first three print `begun` and `ended` around their work.

use codec_store::{Durability, Result, Store};
use store_tests::{archive, ledger::Ledger, sample::Sample};

fn main() -> Result<()> {
    let arguments = Vec::from_iter(std::env::args());
    let [_, task, engine, file, rest @ ..] = &arguments[..] else {
        panic!("expected TASK ENGINE FILE [OTHER]")
    };
    let other = rest.first().map_or("", String::as_str);
    let open = |file: &str| match engine.as_str() {
        #[cfg(feature = "etcd")]
        "etcd" => {
            let timeout = std::time::Duration::from_secs(other.parse().unwrap());
            Store::connect_etcd(codec_store::Etcd::new([file], "test").timeout(timeout))
        }
        "persy" => Store::open_persy(file),
        _ => Store::open(file),
    };
    if task == "create" {
        return announced(|| open(other).map(drop));
    }
    let store = open(file)?;
    match task.as_str() {
        "sample" => Sample::write(&store).and(store.close()),
        "ledger" => transfer(&store),
        "deferred-ledger" => {
            store.set_durability(Durability::deferred().after_changes(9))?;
            transfer(&store)
        }
        "backup" => announced(|| store.backup(other)),
        "copy" => announced(|| store.copy_to(&open(other)?)),
        "migrate" => announced(|| archive::migrate(&store, drop)),
        "half-migrate" => archive::migrate(&store, |number| {
            if number == archive::ROWS - 1 {
                std::process::exit(9);
            }
        }),
        task => panic!("there is no task `{task}`"),
    }
}

fn announced(work: impl FnOnce() -> Result<()>) -> Result<()> {
    println!("begun");
    work().map(|()| println!("ended"))
}

fn transfer(store: &Store) -> Result<()> {
    let ledger = Ledger::open(store)?;
    // If the test is gone, nobody reads the output, and printing ends the program.
    for number in ledger.count()?.. {
        ledger.transfer(number)?;
        if store.unflushed_changes() == 0 {
            println!("{}", number + 1);
        }
    }
    Ok(())
}
