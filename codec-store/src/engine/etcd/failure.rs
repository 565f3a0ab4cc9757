//! What each of etcd's errors means, and which are worth another attempt.
//!
//! The rules for signing in are those of etcd's Go client, in `client/v3/retry_interceptor.go`.

use tonic::{Code, Status};

use crate::{Error, ErrorKind};

pub(super) struct Failure {
    pub error: Error,
    pub remedy: Remedy,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Remedy {
    None,
    /// The node did not answer. The call may have been carried out.
    NextNode,
    /// The node is a learner, and refused the call.
    Voter,
    /// The call was refused, for want of a token that is still good.
    SignIn,
    /// The cluster has auth turned off, and gives out no token.
    NoUser,
}

impl Remedy {
    pub fn is_to_try_again(self) -> bool {
        matches!(self, Self::NextNode | Self::Voter | Self::SignIn)
    }
}

impl Failure {
    pub fn new(error: etcd_client::Error, has_credentials: bool) -> Self {
        use etcd_client::Error::{GRpcStatus, InvalidArgs, InvalidUri, IoError, TransportError};

        let (kind, remedy) = match &error {
            GRpcStatus(status) => {
                let (kind, remedy) = classify(status, has_credentials);
                return Self {
                    error: Error::new(kind, with_root(status.message(), status)),
                    remedy,
                };
            }
            // Connections are made when first used, so this is about their settings.
            TransportError(cause) => {
                let message = with_root(&cause.to_string(), cause);
                return Self {
                    error: Error::new(ErrorKind::Invalid, message),
                    remedy: Remedy::None,
                };
            }
            InvalidArgs(_) | InvalidUri(_) => (ErrorKind::Invalid, Remedy::None),
            IoError(_) => (ErrorKind::Unavailable, Remedy::NextNode),
            _ => (ErrorKind::Engine, Remedy::None),
        };
        Self { error: Error::of_cause(kind, error), remedy }
    }
}

/// Adds the first cause, which alone tells a closed port from a bad certificate.
fn with_root(message: &str, error: &dyn std::error::Error) -> String {
    let root = std::iter::successors(error.source(), |cause| cause.source()).last();
    match root.map(ToString::to_string) {
        Some(root) if !message.contains(&root) => format!("{message}: {root}"),
        _ => message.to_owned(),
    }
}

/// The words decide where the code differs between releases of etcd.
fn classify(status: &Status, has_credentials: bool) -> (ErrorKind, Remedy) {
    let says = |words| status.message().contains(words);
    // A user who is known by a certificate has no token, but can meet an old revision too.
    let is_stale = says("invalid auth token")
        || says("revision of auth store is old")
        || says("revision in header is old")
        || says("user name is empty") && has_credentials;
    let kind = match status.code() {
        _ if is_stale => return (ErrorKind::Invalid, Remedy::SignIn),
        _ if says("authentication is not enabled") => return (ErrorKind::Invalid, Remedy::NoUser),
        _ if says("not supported for learner") => return (ErrorKind::Unavailable, Remedy::Voter),
        Code::InvalidArgument if says("too large") || says("too many") => ErrorKind::TooLarge,
        Code::ResourceExhausted if says("larger than max") => ErrorKind::TooLarge,
        Code::InvalidArgument | Code::PermissionDenied | Code::Unauthenticated => {
            ErrorKind::Invalid
        }
        Code::OutOfRange if says("compacted") => ErrorKind::SnapshotExpired,
        Code::ResourceExhausted if says("too many requests") => ErrorKind::Unavailable,
        // A connection that breaks gives any of these, depending on the moment.
        Code::Unavailable
        | Code::Unknown
        | Code::Cancelled
        | Code::DeadlineExceeded
        | Code::Internal => ErrorKind::Unavailable,
        _ => ErrorKind::Engine,
    };
    (kind, if kind == ErrorKind::Unavailable { Remedy::NextNode } else { Remedy::None })
}
