//! What blocking and async servers share: finding a call's service, and the reply's header.

use alloc::vec::Vec;

use super::message::{CALL, RPC_VERSION};
use super::{Auth, AuthStatus, Call, Outcome, Procedure, Rejection, Reply, Request};
use crate::format::Xdr;
use crate::{Codec, Error, Result};

/// Services of the type `T`, and how their calls are read.
#[derive(Clone, Debug)]
pub(super) struct Programs<T> {
    /// Each with its program and version. The first match counts.
    services: Vec<(u32, u32, T)>,
    batched: Vec<[u32; 3]>,
    pub codec: Codec<Xdr>,
    pub report: fn(&Call, &Error),
}

/// A call whose header has been read.
pub(super) struct Admitted<'m, T> {
    pub call: Call,
    arguments: &'m [u8],
    pub service: Outcome<T>,
}

/// Appends a reply's header. No limit applies: the caller must get an answer.
#[cfg_attr(on_demand, inline)]
pub(super) fn append_header(xid: u32, status: Outcome<()>, reply: &mut Vec<u8>) {
    let header = Reply { xid, verifier: Auth::None, status };
    // Only a lack of memory can fail it, and then there is no reply.
    drop(Codec::<Xdr>::new().append(&header, reply));
}

impl<T: Copy> Programs<T> {
    pub fn new(codec: Codec<Xdr>) -> Self {
        Self { services: Vec::new(), batched: Vec::new(), codec, report: |_, _| {} }
    }

    pub fn add(&mut self, program: u32, version: u32, service: T) {
        self.services.insert(0, (program, version, service));
    }

    pub fn add_batched<A>(&mut self, procedure: Procedure<A, ()>) {
        self.batched.push([procedure.program(), procedure.version(), procedure.number()]);
    }

    /// Whether `message` calls a batched procedure.
    #[cfg(feature = "tokio")]
    pub fn is_batched(&self, message: &[u8]) -> bool {
        !self.batched.is_empty()
            && matches!(self.codec.decode_prefix::<[[u32; 3]; 2]>(message),
                Ok(([_, numbers], _)) if self.batched.contains(&numbers))
    }

    /// Reads a call's header. If that is faulty it appends the reply, and gives `None`.
    pub fn admit<'m>(
        &self,
        message: &'m [u8],
        reply: &mut Vec<u8>,
    ) -> Result<Option<Admitted<'m, T>>> {
        match self.codec.decode_prefix::<Call>(message) {
            Ok((call, arguments)) => {
                Ok(Some(Admitted { service: self.route(&call), call, arguments }))
            }
            Err(error) => {
                let (xid, rejection) = self.diagnose(message).ok_or(error)?;
                append_header(xid, Err(rejection), reply);
                Ok(None)
            }
        }
    }

    /// Starts a reply of at most `max_bytes`, in the hope of a result.
    pub fn request<'a>(
        &self,
        admitted: &'a Admitted<'_, T>,
        max_bytes: usize,
        reply: &'a mut Vec<u8>,
    ) -> Request<'a> {
        let (Admitted { call, arguments, .. }, start) = (admitted, reply.len());
        append_header(call.xid, Ok(()), reply);
        let room = max_bytes.min(self.codec.settings.max_bytes).saturating_sub(reply.len() - start);
        Request { call, arguments, reply, room, codec: self.codec, report: self.report }
    }

    /// Takes back the reply from `start` on, unless there is a result and it is wanted.
    pub fn conclude(&self, call: &Call, outcome: Outcome<()>, reply: &mut Vec<u8>, start: usize) {
        if self.batched.contains(&[call.program, call.version, call.procedure]) {
            reply.truncate(start);
        } else if outcome.is_err() {
            reply.truncate(start);
            append_header(call.xid, outcome, reply);
        }
    }

    fn route(&self, call: &Call) -> Outcome<T> {
        if !call.credential.is_understood() {
            return Err(Rejection::AuthError(AuthStatus::REJECTED_CREDENTIAL));
        }
        let services = self.services.iter().filter(|(program, ..)| *program == call.program);
        if let Some(&(.., service)) =
            services.clone().find(|(_, version, _)| *version == call.version)
        {
            return Ok(service);
        }
        let versions = services.map(|&(_, version, _)| version);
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
