//! The answering side.

use alloc::vec::Vec;
use core::fmt;

use super::message::{CALL, RPC_VERSION};
use super::{Auth, AuthStatus, Call, Rejection, Reply};
use crate::format::Xdr;
use crate::{Codec, Decode, Encode, Error, Result};

/// What a procedure answers: its result, or why it has none.
pub type Outcome<T> = Result<T, Rejection>;

/// One version of one program, as a server with the state `S` has it.
pub struct Service<S> {
    program: u32,
    version: u32,
    dispatch: fn(&mut S, Request<'_>) -> Outcome<()>,
}

impl<S> Service<S> {
    /// The service whose calls go to `dispatch`.
    pub const fn new(
        program: u32,
        version: u32,
        dispatch: fn(&mut S, Request<'_>) -> Outcome<()>,
    ) -> Self {
        Self { program, version, dispatch }
    }
}

impl<S> Clone for Service<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Service<S> {}

impl<S> fmt::Debug for Service<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Service({}, {})", self.program, self.version)
    }
}

/// A call that has reached its [`Service`].
#[derive(Debug)]
pub struct Request<'a> {
    call: &'a Call,
    arguments: &'a [u8],
    reply: &'a mut Vec<u8>,
    /// What is left of `max_bytes` after the reply's header.
    room: usize,
    codec: Codec<Xdr>,
    report: fn(&Call, &Error),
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
        let reject = |error, rejection| {
            (self.report)(self.call, &error);
            rejection
        };
        let arguments = self.codec.decode(self.arguments);
        let arguments = arguments.map_err(|error| reject(error, Rejection::GarbageArgs))?;
        let result = procedure(state, self.call, arguments)?;
        let appended = self.codec.max_bytes(self.room).append(&result, self.reply);
        appended.map_err(|error| reject(error, Rejection::SystemErr))
    }

    /// Answers `PROC_UNAVAIL`, unless this is procedure 0, which clients use as a ping.
    pub fn answer_unknown(self) -> Outcome<()> {
        match self.procedure() {
            0 => self.answer(&mut (), |(), _, ()| Ok(())),
            _ => Err(Rejection::ProcUnavail),
        }
    }
}

/// Answers calls to its [`Service`]s, which share the state `S`.
///
/// It takes `AUTH_NONE` and `AUTH_SYS`, and leaves it to each procedure what a caller may do. To
/// serve connections at once, give each a clone whose state is a reference or an `Arc`.
#[derive(Clone, Debug)]
pub struct Server<S> {
    state: S,
    services: Vec<Service<S>>,
    codec: Codec<Xdr>,
    report: fn(&Call, &Error),
}

impl<S> Server<S> {
    /// A server with no services and the default limits.
    pub fn new(state: S) -> Self {
        Self { state, services: Vec::new(), codec: Codec::new(), report: |_, _| {} }
    }

    /// Adds a service, in place of any that has its program and version.
    #[must_use]
    pub fn with(mut self, service: Service<S>) -> Self {
        self.services.insert(0, service);
        self
    }

    /// Sets the limits for calls and replies, and whether padding is checked.
    #[must_use]
    pub fn codec(mut self, codec: Codec<Xdr>) -> Self {
        self.codec = codec;
        self
    }

    /// Has `report` told why arguments did not decode or a result did not encode. A reply has no
    /// room for that.
    #[must_use]
    pub fn on_error(mut self, report: fn(&Call, &Error)) -> Self {
        self.report = report;
        self
    }

    /// The state.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// The state, to change.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.state
    }

    /// Appends the reply to `message`, which is one datagram or record, to `reply`.
    ///
    /// It fails, and appends nothing, only if there is no call to reply to.
    pub fn handle(&mut self, message: &[u8], reply: &mut Vec<u8>) -> Result<()> {
        let (codec, start) = (self.codec, reply.len());
        let header = |xid, status| Reply { xid, verifier: Auth::None, status };
        let (call, arguments) = match codec.decode_prefix::<Call>(message) {
            Ok(parts) => parts,
            Err(error) => {
                let (xid, rejection) = self.diagnose(message).ok_or(error)?;
                return codec.append(&header(xid, Err(rejection)), reply);
            }
        };
        codec.append(&header(call.xid, Ok(())), reply)?;
        let room = codec.settings.max_bytes - (reply.len() - start);
        let request = Request { call: &call, arguments, reply, room, codec, report: self.report };
        let outcome = self.route(&call).and_then(|to| (to.dispatch)(&mut self.state, request));
        outcome.or_else(|rejection| {
            reply.truncate(start);
            codec.append(&header(call.xid, Err(rejection)), reply)
        })
    }

    /// Answers the calls on `stream` until the client hangs up.
    ///
    /// `max_bytes` bounds each record. After an error, close the stream.
    #[cfg(feature = "std")]
    pub fn serve(&mut self, mut stream: impl std::io::Read + std::io::Write) -> Result<()> {
        use crate::xdr::{RecordReader, RecordWriter};

        let max_bytes = self.codec.settings.max_bytes;
        let (mut records, mut reply) = (RecordReader::new().max_bytes(max_bytes), Vec::new());
        let writer = RecordWriter::new().max_bytes(max_bytes);
        while let Some(message) = records.read_from(&mut stream)? {
            reply.clear();
            writer.append_with(&mut reply, |reply| self.handle(message, reply))?;
            stream.write_all(&reply)?;
            stream.flush()?;
        }
        Ok(())
    }

    fn route(&self, call: &Call) -> Outcome<Service<S>> {
        if !call.credential.is_understood() {
            return Err(Rejection::AuthError(AuthStatus::REJECTED_CREDENTIAL));
        }
        let services = self.services.iter().filter(|service| service.program == call.program);
        if let Some(&service) = services.clone().find(|service| service.version == call.version) {
            return Ok(service);
        }
        let versions = services.map(|service| service.version);
        Err(match versions.clone().min().zip(versions.max()) {
            Some((low, high)) => Rejection::ProgMismatch { low, high },
            None => Rejection::ProgUnavail,
        })
    }

    /// The xid of a call whose header does not decode, and the answer to it, if it has one.
    fn diagnose(&self, message: &[u8]) -> Option<(u32, Rejection)> {
        let ([xid, CALL, version], rest) = self.codec.decode_prefix::<[u32; 3]>(message).ok()?
        else {
            return None;
        };
        if version != RPC_VERSION {
            return Some((xid, Rejection::RpcMismatch { low: RPC_VERSION, high: RPC_VERSION }));
        }
        let (_, credential) = self.codec.decode_prefix::<[u32; 3]>(rest).ok()?;
        let status = match self.codec.decode_prefix::<Auth>(credential) {
            Ok(_) => AuthStatus::BAD_VERIFIER,
            Err(_) => AuthStatus::BAD_CREDENTIAL,
        };
        Some((xid, Rejection::AuthError(status)))
    }
}
