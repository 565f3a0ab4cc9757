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
pub(crate) use recorder::Recorder;
use recorder::Run;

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
        explanation(bytes, |recorder| {
            let mut state = self.read_state(bytes.len());
            state.tracer = Some(recorder);
            read_all(SliceReader::<true>::new(bytes, 0, &state), bytes.len(), T::decode).err()
        })
    }
}

/// What `decode` tells the recorder of `input`, and the error that it stops with.
pub(crate) fn explanation(
    input: &[u8],
    decode: impl FnOnce(&RefCell<Recorder>) -> Option<Error>,
) -> Explanation<'_> {
    let recorder = RefCell::default();
    let error = decode(&recorder);
    Explanation { input, runs: recorder.take().finish(input.len(), error.is_none()), error }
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
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        dump::write(f, self.input, &self.runs, self.error.as_ref())
    }
}
