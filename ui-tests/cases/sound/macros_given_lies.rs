use codec::__private::{Filled, In, Raw, Slot, fill_fields, plain_record};
use codec::{Decode, Reader, format::Compact};

struct Flag(bool);

impl Flag {
    const WRONG_TYPE: Raw<Self, In> = plain_record!(1; 0: proof = <u8 as Decode>::RAW);
}

struct Pair(u8, String);

impl Pair {
    fn one_of_two<'s, 'de>(slot: Slot<'s, Self>, reader: &mut impl Reader<'de>) -> codec::Result<Filled<'s, Self>> {
        fill_fields!(slot, reader; 0: "a" => <u8 as Decode<Compact>>::decode_in_place)
    }
}

fn main() {}
