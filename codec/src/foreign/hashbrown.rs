//! hashbrown's maps and sets have the bytes of those in `std`.

use core::hash::{BuildHasher, Hash};

use hashbrown::{HashMap, HashSet};

use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_afresh, decode_via,
    encode_via,
};
use crate::format::Format;
use crate::format::wire::counted_size;
use crate::impls::entries::{Entries, ascending, read_entries, table_costs, write_hashed};
use crate::impls::map::{map, set};
use crate::limits::LenBounds;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

map!(HashMap<K, V, S>, write_hashed [Ord], table_costs [Eq, Hash], reserve);
set!(HashSet<K, S>, write_hashed [Ord], table_costs [Eq, Hash], reserve);
