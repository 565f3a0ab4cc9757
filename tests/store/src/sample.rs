//! The content of the files in `data`, which uses every part of the stored layout.

use codec::format::Xdr;
use codec::pot::{Config, Mode};
use codec::{Codec, Decode, Encode, Key};
use codec_store::{Index, Result, Store, Table, Transaction};

/// The key of a post.
#[derive(Key, Debug, PartialEq)]
pub struct PostKey {
    /// Who wrote it.
    pub author: u16,
    /// When.
    #[key(desc)]
    pub time: u32,
}

/// A value in `Compact`.
#[derive(Encode, Decode, Debug, PartialEq)]
pub struct Post {
    /// Unique among posts.
    pub slug: String,
    /// Shared among posts.
    pub tags: Vec<u8>,
}

/// A value in Pot.
#[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
pub struct Setting {
    /// Whether it is on.
    pub on: bool,
}

/// The number of posts.
pub const POSTS: u16 = 300;

/// Post `number`.
pub fn post(number: u16) -> (PostKey, Post) {
    let key = PostKey { author: number % 3, time: number.into() };
    (key, Post { slug: format!("post-{number:03}"), tags: vec![(number % 7) as u8, 200] })
}

/// All tables and indexes.
#[allow(missing_docs)]
pub struct Sample {
    pub posts: Table<PostKey, Post>,
    pub by_slug: Index<String, PostKey, Post>,
    pub by_tag: Index<u8, PostKey, Post>,
    pub queue: Table<u32, String>,
    pub settings: Table<String, Setting>,
}

impl Sample {
    /// Opens the tables and indexes, or creates them.
    pub fn open(store: &Store) -> Result<Self> {
        let posts: Table<PostKey, Post> = store.table("posts")?;
        Ok(Self {
            by_slug: posts.unique_index("slug", |_, post| [post.slug.clone()])?,
            by_tag: posts.index("tag", |_, post| post.tags.clone())?,
            posts,
            queue: store.table_with("queue", Codec::<Xdr>::new())?,
            settings: store.table_with("settings", Config::new().mode(Mode::V4))?,
        })
    }

    /// Fills an empty store.
    pub fn write(store: &Store) -> Result<()> {
        let sample = Self::open(store)?;
        let mut transaction = Transaction::new();
        for (key, post) in (0..POSTS).map(post) {
            transaction.insert(&sample.posts, &key, &post)?;
        }
        store.apply(&transaction)?;
        for job in ["wash", "dry", "fold"] {
            sample.queue.push(&job.to_owned())?;
        }
        sample.queue.delete(&2)?;
        sample.settings.insert("dark", &Setting { on: true })?;
        store.compact().map(drop)
    }
}
