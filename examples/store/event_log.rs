//! An event log that is read by tenant and time, newest first.
//!
//! `cargo run --example event_log [FILE]` keeps it in a redb file, or else in memory.

use codec::{Decode, Encode, Key};
use codec_store::{Result, Row, Store, Table, Transaction};

/// A tenant's events lie together, and `desc` puts the newest first.
#[derive(Key)]
struct EventKey {
    tenant: String,
    #[key(desc)]
    time: u64,
}

/// `extensible` lets a later version add fields and still read these rows.
#[derive(Encode, Decode)]
#[codec(extensible)]
struct Event {
    user: String,
    action: Action,
}

#[derive(Encode, Decode, Debug)]
enum Action {
    SignIn,
    Upload { bytes: u64 },
    SignOut,
}

fn main() -> Result<()> {
    let store = std::env::args_os().nth(1).map_or_else(Store::in_memory, Store::open)?;
    let events: Table<EventKey, Event> = store.table("events")?;
    let by_user = events.index_by("user", |_, event| event.user.clone())?;

    let mut transaction = Transaction::new();
    for (tenant, time, user, action) in [
        ("acme", 100, "ann", Action::SignIn),
        ("zenith", 110, "zoe", Action::SignIn),
        ("acme", 120, "ann", Action::Upload { bytes: 2048 }),
        ("acme", 130, "bob", Action::SignIn),
        ("zenith", 140, "zoe", Action::Upload { bytes: 7 }),
        ("acme", 150, "bob", Action::Upload { bytes: 512 }),
        ("acme", 160, "ann", Action::SignOut),
    ] {
        transaction.overwrite(&events, &(tenant, time), &Event { user: user.into(), action })?;
    }
    store.apply(&transaction)?;

    show("The latest three of acme", events.prefix(&("acme",)).take(3))?;
    show("acme from 120 s to 150 s", events.prefix_range(&("acme", 120..150)))?;
    show("All that ann did", by_user.matching("ann"))?;

    let uploaded = events.prefix(&("acme",)).fold_rows(0, |sum, row| match row.value.action {
        Action::Upload { bytes } => sum + bytes,
        _ => sum,
    })?;
    println!("acme uploaded {uploaded} bytes");
    store.close()
}

fn show(title: &str, rows: impl Iterator<Item = Result<Row<EventKey, Event>>>) -> Result<()> {
    println!("{title}:");
    for row in rows {
        let Row { key, value, .. } = row?;
        println!("  {} at {} s: {} {:?}", key.tenant, key.time, value.user, value.action);
    }
    Ok(())
}
