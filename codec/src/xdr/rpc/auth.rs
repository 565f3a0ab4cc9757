//! Credentials and verifiers.

use alloc::vec::Vec;

use crate::adapter::{Delimited, EncodeWith, MaxLen};
use crate::format::wire::{read_len_within, read_padding};
use crate::format::{Format, Xdr};
use crate::impls::sequence::read_packed;
use crate::limits::{LenBounds, Unit};
use crate::xdr::ByteString;
use crate::{Decode, Encode, Reader, Result, Size, Writer};

const AUTH_NONE: u32 = 0;
const AUTH_SYS: u32 = 1;
const MAX_BODY: usize = 400;

/// A credential or a verifier: `opaque_auth`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Auth {
    /// `AUTH_NONE`, with the empty body that the RFC recommends.
    #[default]
    None,
    /// `AUTH_SYS`.
    Sys(AuthSys),
    /// Anything else.
    Other {
        /// The number of its flavor.
        flavor: u32,
        /// At most 400 bytes.
        body: Vec<u8>,
    },
}

impl Auth {
    /// The number of its flavor.
    pub fn flavor(&self) -> u32 {
        match self {
            Self::None => AUTH_NONE,
            Self::Sys(_) => AUTH_SYS,
            Self::Other { flavor, .. } => *flavor,
        }
    }

    pub(super) fn is_understood(&self) -> bool {
        matches!(self.flavor(), AUTH_NONE | AUTH_SYS)
    }
}

/// Who a caller says it is: `authsys_parms`. Nothing proves it.
#[derive(Encode, Decode, Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[codec(xdr)]
#[allow(unsafe_code, reason = "the derives use the macros of `raw`")]
pub struct AuthSys {
    /// Any number that the caller likes.
    pub stamp: u32,
    /// The caller's host, in at most 255 bytes.
    #[codec(max_len = 255)]
    pub machine_name: ByteString,
    /// The caller's effective user.
    pub uid: u32,
    /// The caller's effective group.
    pub gid: u32,
    /// At most 16 more groups.
    #[codec(max_len = 16)]
    pub gids: Vec<u32>,
}

impl From<AuthSys> for Auth {
    fn from(parameters: AuthSys) -> Self {
        Self::Sys(parameters)
    }
}

impl<F: Format> Encode<F> for Auth {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        Encode::<Xdr>::encode(&self.flavor(), writer)?;
        match self {
            Self::None => writer.write_zeros(4),
            Self::Sys(parameters) => <Delimited as EncodeWith<_, Xdr>>::encode(parameters, writer),
            Self::Other { body, .. } => {
                <MaxLen<MAX_BODY> as EncodeWith<_, Xdr>>::encode(body, writer)
            }
        }
    }
}

impl<'de, F: Format> Decode<'de, F> for Auth {
    const SIZE: Size = Size::at_least(8);

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let flavor = Decode::<Xdr>::decode(reader)?;
        let bounds = LenBounds { min: 0, max: MAX_BODY };
        match (flavor, read_len_within::<Xdr, R>(bounds, Unit::Bytes, reader)?) {
            (AUTH_NONE, 0) => Ok(Self::None),
            (AUTH_SYS, len) => {
                let parameters = reader.framed(len, Decode::<Xdr>::decode)?;
                read_padding::<Xdr, R>(len, reader).map(|()| Self::Sys(parameters))
            }
            (_, len) => {
                reader.charge(len)?;
                read_packed::<Xdr, R, _>(len, reader, |body| Self::Other {
                    flavor,
                    body: body.into(),
                })
            }
        }
    }
}

/// Why a server refused a caller: `auth_stat`. Each flavor may add numbers of its own.
#[derive(Encode, Decode, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[codec(xdr)]
#[allow(unsafe_code, reason = "the derives use the macros of `raw`")]
pub struct AuthStatus(pub u32);

impl AuthStatus {
    /// `AUTH_BADCRED`: the credential is malformed.
    pub const BAD_CREDENTIAL: Self = Self(1);
    /// `AUTH_REJECTEDCRED`: the caller must start anew with another credential.
    pub const REJECTED_CREDENTIAL: Self = Self(2);
    /// `AUTH_BADVERF`: the verifier is malformed.
    pub const BAD_VERIFIER: Self = Self(3);
    /// `AUTH_REJECTEDVERF`: the verifier has expired or was used before.
    pub const REJECTED_VERIFIER: Self = Self(4);
    /// `AUTH_TOOWEAK`: the server wants a stronger flavor.
    pub const TOO_WEAK: Self = Self(5);
}
