//! IP and socket addresses. An address is its bytes in network order, and a port is a `u16`.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};

use super::choice::{read_tag, tag_size, tagged_size, write_tag};
use super::{converted, larger};
use crate::format::Format;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

converted!(Ipv4Addr as [u8; 4], Self::octets, |octets| Ok(octets.into()));
converted!(Ipv6Addr as [u8; 16], Self::octets, |octets| Ok(octets.into()));
converted!(SocketAddrV4 as (Ipv4Addr, u16), |socket| (*socket.ip(), socket.port()), |(
    ip,
    port,
)| Ok(
    Self::new(ip, port)
));

/// The flow information and the scope.
type Scope = (u32, u32);

impl<F: Format> Encode<F> for SocketAddrV6 {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        Encode::<F>::encode(&(*self.ip(), self.port()), writer)?;
        let scope = (self.flowinfo(), self.scope_id());
        if F::KEEPS_IPV6_SCOPE {
            return Encode::<F>::encode(&scope, writer);
        }
        if scope != (0, 0) {
            writer.scope().omit(writer.position(), scope);
        }
        Ok(())
    }
}

impl<'de, F: Format> Decode<'de, F> for SocketAddrV6 {
    const SIZE: Size = <(Ipv6Addr, u16) as Decode<F>>::SIZE
        .then(<Scope as Decode<F>>::SIZE.times(F::KEEPS_IPV6_SCOPE as usize));

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let (ip, port) = Decode::<F>::decode(reader)?;
        if !F::KEEPS_IPV6_SCOPE {
            reader.state().scope.omit(reader.position(), (0, 0));
            return Ok(Self::new(ip, port, 0, 0));
        }
        let (flow, scope) = Decode::<F>::decode(reader)?;
        Ok(Self::new(ip, port, flow, scope))
    }
}

impl<F: Format> MaxSize<F> for SocketAddrV6 {
    const MAX_SIZE: usize = <(Ipv6Addr, u16) as MaxSize<F>>::MAX_SIZE
        + <Scope as MaxSize<F>>::MAX_SIZE * F::KEEPS_IPV6_SCOPE as usize;
}

macro_rules! either_version {
    ($address:ident, $v4:ident, $v6:ident) => {
        impl<F: Format> Encode<F> for $address {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                write_tag::<F, W>(F::IP_TAGS[usize::from(self.is_ipv6())], writer)?;
                match self {
                    Self::V4(address) => Encode::<F>::encode(address, writer),
                    Self::V6(address) => Encode::<F>::encode(address, writer),
                }
            }
        }

        impl<'de, F: Format> Decode<'de, F> for $address {
            const SIZE: Size = tagged_size::<F>();

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                match read_tag::<F, R, _>(F::IP_TAGS, ["V4", "V6"], reader)? {
                    0 => Decode::<F>::decode(reader).map(Self::V4),
                    _ => Decode::<F>::decode(reader).map(Self::V6),
                }
            }
        }

        impl<F: Format> MaxSize<F> for $address {
            const MAX_SIZE: usize = larger(
                tag_size::<F>(F::IP_TAGS[0]) + <$v4 as MaxSize<F>>::MAX_SIZE,
                tag_size::<F>(F::IP_TAGS[1]) + <$v6 as MaxSize<F>>::MAX_SIZE,
            );
        }
    };
}
either_version!(IpAddr, Ipv4Addr, Ipv6Addr);
either_version!(SocketAddr, SocketAddrV4, SocketAddrV6);
