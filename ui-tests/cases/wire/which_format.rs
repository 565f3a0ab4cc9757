use codec::{Codec, Decode, MaxSize, Reader, format::Format};

#[derive(MaxSize)]
struct Id(u8);

impl<'de, F: Format> Decode<'de, F> for Id {
    fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
        Ok(Self(Decode::decode(reader)?))
    }
}

fn size() -> usize {
    Id::MAX_SIZE
}

fn main() {
    let _ = Codec::new().encode(&1u8);
}
