//! An annotated hex dump of what a decode reads.

mod dump;
mod recorder;

use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;

use crate::entry::read_all;
use crate::format::Format;
use crate::io::SliceReader;
use crate::{Codec, ContextRef, Decode, Error};
use recorder::{Recorder, Run};

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Decodes `bytes` as a `T` and labels every run of them with its offset, path and value.
    ///
    /// Bad input shows all that was understood, then where and why decoding stopped.
    ///
    /// ```
    /// use codec::{Codec, Decode, format::Compact};
    ///
    /// #[derive(Decode)]
    /// struct User {
    ///     id: u16,
    ///     name: String,
    ///     admin: bool,
    /// }
    ///
    /// let explanation = Codec::<Compact>::new().explain::<User>(b"\x2a\0\x03Ada\x07");
    /// assert_eq!(
    ///     explanation.to_string(),
    ///     "\
    /// 0  2a 00                    User.id    42
    /// 2  03                       User.name  length 3
    /// 3  41 64 61                 User.name  \"Ada\"
    /// 6  07                       not understood
    ///    ^^ User.admin at byte 6: a bool is 7, not 0 or 1
    /// "
    /// );
    /// ```
    pub fn explain<'de, T: Decode<'de, F>>(&self, bytes: &'de [u8]) -> Explanation<'de> {
        let recorder = RefCell::new(Recorder::default());
        let mut state = self.read_state(bytes.len());
        state.tracer = Some(&recorder);
        let error =
            read_all(SliceReader::<true>::new(bytes, 0, &state), bytes.len(), T::decode).err();
        let runs = recorder.take().finish(bytes.len(), error.is_none());
        Explanation { input: bytes, runs, error }
    }
}

/// An annotated hex dump, from [`Codec::explain`]. Print it; it fits 100 columns. Its layout
/// is for people, and may change.
#[derive(Debug)]
pub struct Explanation<'a> {
    input: &'a [u8],
    runs: Vec<Run>,
    error: Option<Error>,
}

impl Explanation<'_> {
    /// Why decoding stopped, if the input is bad.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        dump::write(f, self.input, &self.runs, self.error.as_ref())
    }
}
