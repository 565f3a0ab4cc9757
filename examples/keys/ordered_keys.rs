//! Two families of keys in one ordered map, read by prefix, by range and by the start of a name.

use std::collections::BTreeMap;

use codec::key::time::{SECONDS, Timestamp};
use codec::key::{self, Description, KeyRange, Serial};
use codec::{Key, Result};

#[derive(Key, Clone, Copy, Debug)]
struct UserId(#[key(varint)] u64);

/// Finds users by name.
#[derive(Key)]
#[key(prefix = 1)]
struct Name<'a> {
    #[key(max_len = 64, nulls = "deny")]
    name: &'a str,
    user: UserId,
}

/// Seconds since 2020 began.
type Time = Timestamp<SECONDS, 1_577_836_800>;

/// Each user's posts, newest first.
#[derive(Key)]
#[key(prefix = 2)]
struct Post {
    author: UserId,
    #[key(desc, varint)]
    time: Time,
}

fn main() -> Result<()> {
    let mut store = BTreeMap::<Vec<u8>, String>::new();
    let mut user = UserId::first_value();
    for name in ["bob", "anna", "andy"] {
        store.insert(key::encode(&Name { name, user })?, String::new());
        for second in [100, 200, 300, 400] {
            let post = Post { author: user, time: Time::from_ticks(second) };
            store.insert(key::encode(&post)?, format!("{name} at {second} s"));
        }
        user = user.next_value()?;
    }

    for (bytes, _) in store.range(KeyRange::starts_with::<Name>(&("an",))?) {
        let Name { name, user } = key::decode(bytes)?;
        let posts = KeyRange::prefix::<Post>(&(user,))?;
        println!("{name} is {user:?}, with {} posts; from 200 s on:", store.range(posts).count());

        let recent = KeyRange::prefix_range::<Post>(&(user, Time::from_ticks(200)..))?;
        for (bytes, text) in store.range(recent) {
            println!("  {bytes:02x?} {text}");
        }
    }

    println!("A post's key is {}", Description::of::<Post>()?);
    if let Err(error) = key::decode::<Post>(&key::encode_as::<Name>(&("bob", user))?) {
        println!("A name is not a post: {error}");
    }
    Ok(())
}
