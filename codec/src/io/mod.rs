//! Readers and writers: where bytes come from and go to. They know nothing of formats.

#[allow(unsafe_code)]
mod buffer;
#[cfg(feature = "std")]
#[allow(unsafe_code)]
mod buffered_reader;
mod counter;
#[cfg(feature = "std")]
mod deferred;
#[cfg(feature = "alloc")]
mod erased;
mod failure;
#[cfg(feature = "alloc")]
mod held_reader;
#[cfg(feature = "std")]
mod link;
mod reader;
#[cfg(feature = "alloc")]
mod recorder;
#[cfg(feature = "ecc")]
mod repairs;
mod rest;
mod scratch;
#[allow(unsafe_code)]
mod slice_reader;
mod slice_writer;
mod state;
#[cfg(feature = "std")]
mod stream_reader;
#[cfg(feature = "std")]
mod stream_writer;
#[cfg(all(feature = "alloc", feature = "serde"))]
mod vec_writer;
mod writer;

pub(crate) use buffer::{Buffer, write_to_slice, write_to_uninit};
#[cfg(feature = "alloc")]
pub(crate) use buffer::{write_exactly, write_to_new_vec, write_to_vec};
#[cfg(feature = "std")]
pub(crate) use buffered_reader::BufferedReader;
pub(crate) use counter::Counter;
#[cfg(feature = "alloc")]
pub(crate) use erased::append_value;
pub(crate) use failure::failed_in;
pub use failure::{Failure, error_of, park, unpark};
#[cfg(feature = "alloc")]
pub(crate) use held_reader::HeldReader;
#[cfg(feature = "std")]
pub(crate) use link::Deferred;
pub use reader::Reader;
#[cfg(any(feature = "std", feature = "bytes", all(feature = "alloc", feature = "ecc")))]
pub(crate) use reader::read_to_keep;
pub(crate) use reader::{Source, trace};
#[cfg(feature = "alloc")]
pub(crate) use recorder::Recorder;
#[cfg(feature = "ecc")]
pub use repairs::Repairs;
pub(crate) use rest::bytes_left;
#[cfg(feature = "alloc")]
pub(crate) use rest::with_all_held;
pub(crate) use scratch::with_scratch;
pub(crate) use slice_reader::SliceReader;
pub(crate) use slice_writer::SliceWriter;
pub(crate) use state::{Fence, ReadState, Scope};
#[cfg(feature = "alloc")]
pub(crate) use state::{Omission, Tracer};
#[cfg(feature = "std")]
pub(crate) use stream_reader::{StreamReader, io_error};
#[cfg(feature = "std")]
pub(crate) use stream_writer::StreamWriter;
#[cfg(all(feature = "alloc", feature = "serde"))]
pub(crate) use vec_writer::VecWriter;
pub(crate) use writer::Sink;
pub use writer::Writer;
