//! A call on its way through a procedure.

use alloc::vec::Vec;

use super::{Call, Rejection};
use crate::format::Xdr;
use crate::{Codec, Decode, Encode, Error};

/// What a procedure answers: its result, or why it has none.
pub type Outcome<T> = Result<T, Rejection>;

/// A call that has reached its [`Service`](super::Service).
#[derive(Debug)]
pub struct Request<'a> {
    pub(super) call: &'a Call,
    pub(super) arguments: &'a [u8],
    pub(super) reply: &'a mut Vec<u8>,
    /// What is left of `max_bytes` after the reply's header.
    pub(super) room: usize,
    pub(super) codec: Codec<Xdr>,
    pub(super) report: fn(&Call, &Error),
}

impl<'a> Request<'a> {
    /// The number of the procedure.
    pub fn procedure(&self) -> u32 {
        self.call.procedure
    }

    /// Decodes the arguments, runs `procedure` on them, and encodes its result.
    ///
    /// If the first fails the answer is `GARBAGE_ARGS`, and if the last does, `SYSTEM_ERR`.
    pub fn answer<S, A: Decode<'a, Xdr>, R: Encode<Xdr>>(
        self,
        state: &mut S,
        procedure: impl FnOnce(&mut S, &Call, A) -> Outcome<R>,
    ) -> Outcome<()> {
        let result = procedure(state, self.call, self.decode()?)?;
        self.encode(&result)
    }

    /// Answers `PROC_UNAVAIL`, unless this is procedure 0, which clients use as a ping.
    #[cfg_attr(on_demand, inline)]
    pub fn answer_unknown(self) -> Outcome<()> {
        match self.procedure() {
            0 => self.answer(&mut (), |(), _, ()| Ok(())),
            _ => Err(Rejection::ProcUnavail),
        }
    }

    pub(super) fn decode<A: Decode<'a, Xdr>>(&self) -> Outcome<A> {
        let arguments = self.codec.decode(self.arguments);
        arguments
            .inspect_err(|error| (self.report)(self.call, error))
            .or(Err(Rejection::GarbageArgs))
    }

    pub(super) fn encode(self, result: &impl Encode<Xdr>) -> Outcome<()> {
        let appended = self.codec.max_bytes(self.room).append(result, self.reply);
        appended.inspect_err(|error| (self.report)(self.call, error)).or(Err(Rejection::SystemErr))
    }
}
