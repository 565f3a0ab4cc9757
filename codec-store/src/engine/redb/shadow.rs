//! A file that redb may write to, though no byte of it changes.
//!
//! redb's own read-only mode refuses a file whose writer was killed, which is the very file that an
//! operator wants to look at. Here its recovery goes to memory.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io;
use std::ops::Range;
use std::sync::RwLock;

use redb::backends::FileBackend;
use redb::{BackendError, StorageBackend};

use crate::engine::unpoison;

const BLOCK_LEN: u64 = 4096;

type Result<T = ()> = std::result::Result<T, BackendError>;

#[derive(Debug)]
pub(super) struct Shadow {
    file: FileBackend,
    changes: RwLock<Changes>,
}

#[derive(Debug)]
struct Changes {
    len: u64,
    /// How much of the file still shows through. The rest reads as zeros.
    file_len: u64,
    blocks: BTreeMap<u64, Vec<u8>>,
}

impl Shadow {
    pub fn new(file: FileBackend) -> Result<Self> {
        let len = file.len()?;
        let changes = RwLock::new(Changes { len, file_len: len, blocks: BTreeMap::new() });
        Ok(Self { file, changes })
    }

    fn read_file(&self, file_len: u64, offset: u64, out: &mut [u8]) -> Result {
        let len = file_len.saturating_sub(offset).min(out.len() as u64);
        let (shown, hidden) = out.split_at_mut(len as usize);
        hidden.fill(0);
        if shown.is_empty() { Ok(()) } else { self.file.read(offset, shown) }
    }
}

/// For each block that `len` bytes at `offset` touch: its number, its part, and theirs.
fn pieces(offset: u64, len: usize) -> impl Iterator<Item = (u64, Range<usize>, Range<usize>)> {
    let end = offset + len as u64;
    (offset / BLOCK_LEN..end.div_ceil(BLOCK_LEN)).map(move |number| {
        let block = number * BLOCK_LEN;
        let (start, end) = (offset.max(block), end.min(block + BLOCK_LEN));
        let from = |base: u64| (start - base) as usize..(end - base) as usize;
        (number, from(block), from(offset))
    })
}

impl StorageBackend for Shadow {
    fn len(&self) -> Result<u64> {
        Ok(unpoison(self.changes.read()).len)
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result {
        let changes = unpoison(self.changes.read());
        if offset.checked_add(out.len() as u64).is_none_or(|end| end > changes.len) {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        self.read_file(changes.file_len, offset, out)?;
        for (number, in_block, in_out) in pieces(offset, out.len()) {
            if let Some(block) = changes.blocks.get(&number) {
                out[in_out].copy_from_slice(&block[in_block]);
            }
        }
        Ok(())
    }

    fn write(&self, offset: u64, data: &[u8]) -> Result {
        let Changes { len, file_len, blocks } = &mut *unpoison(self.changes.write());
        for (number, in_block, in_data) in pieces(offset, data.len()) {
            let block = match blocks.entry(number) {
                Entry::Occupied(block) => block.into_mut(),
                Entry::Vacant(place) => {
                    let mut block = vec![0; BLOCK_LEN as usize];
                    self.read_file(*file_len, number * BLOCK_LEN, &mut block)?;
                    place.insert(block)
                }
            };
            block[in_block].copy_from_slice(&data[in_data]);
        }
        *len = (offset + data.len() as u64).max(*len);
        Ok(())
    }

    fn set_len(&self, len: u64) -> Result {
        let mut changes = unpoison(self.changes.write());
        (changes.len, changes.file_len) = (len, changes.file_len.min(len));
        changes.blocks.split_off(&len.div_ceil(BLOCK_LEN));
        if let Some(last) = changes.blocks.get_mut(&(len / BLOCK_LEN)) {
            last[(len % BLOCK_LEN) as usize..].fill(0);
        }
        Ok(())
    }

    fn sync_data(&self) -> Result {
        Ok(())
    }

    fn close(&self) -> Result {
        self.file.close()
    }
}
