//! `like = borsh`, with both derives on each type and borsh as the judge.

use std::fmt::Debug;

use borsh::{BorshDeserialize, BorshSerialize, io};
use codec::format::Borsh;
use codec::{Codec, Decode, DecodeOwned, Encode};

/// Both write the same bytes, and read the same value from them. Returns both.
#[track_caller]
fn agree<T>(value: &T) -> (Vec<u8>, T)
where
    T: BorshSerialize + BorshDeserialize + Encode<Borsh> + DecodeOwned<Borsh> + Debug + PartialEq,
{
    let (bytes, codec) = (borsh::to_vec(value).unwrap(), Codec::<Borsh>::new());
    let theirs: T = borsh::from_slice(&bytes).unwrap();
    assert_eq!(codec.encode(value).unwrap(), bytes);
    assert_eq!(codec.decode::<T>(&bytes).unwrap(), theirs);
    assert_eq!(codec.decode_from_reader::<T>(&bytes[..]).unwrap(), theirs);
    (bytes, theirs)
}

macro_rules! both {
    ($($item:item)*) => {$(
        #[derive(BorshSerialize, BorshDeserialize, Encode, Decode, Debug, PartialEq)]
        #[codec(like = borsh)]
        $item
    )*};
}

#[test]
fn use_discriminant() {
    both! {
        #[borsh(use_discriminant = true)]
        enum Ix { Withdraw = 1, Deposit = 2, Close }

        #[borsh(use_discriminant = false)]
        enum Counted { First = 1, Second = 2 }
    }

    assert_eq!(agree(&[Ix::Withdraw, Ix::Deposit, Ix::Close]).0, [1, 2, 3]);
    assert_eq!(agree(&[Counted::First, Counted::Second]).0, [0, 1]);
}

fn write_short<T: BorshSerialize>(items: &[T], output: &mut impl io::Write) -> io::Result<()> {
    u8::try_from(items.len()).map_err(io::Error::other)?.serialize(output)?;
    items.iter().try_for_each(|item| item.serialize(output))
}

fn read_short<T: BorshDeserialize>(input: &mut impl io::Read) -> io::Result<Vec<T>> {
    (0..u8::deserialize_reader(input)?).map(|_| T::deserialize_reader(input)).collect()
}

#[test]
fn skip_init_and_functions() {
    both! {
        #[borsh(init = count, crate = "borsh")]
        struct List<T> {
            #[borsh(serialize_with = "write_short", deserialize_with = "read_short")]
            #[borsh(bound(serialize = "T: BorshSerialize", deserialize = "T: BorshDeserialize"))]
            items: Vec<T>,
            #[borsh(skip)]
            len: usize,
            #[serde(skip)]
            not_about_borsh: u8,
        }
    }

    impl<T> List<T> {
        fn count(&mut self) {
            self.len = self.items.len();
        }
    }

    let (bytes, list) = agree(&List { items: vec![1u16, 2], len: 99, not_about_borsh: 3 });
    assert_eq!((bytes, list.len), (vec![2, 1, 0, 2, 0, 3], 2));
    let long = List { items: vec![0u8; 256], len: 0, not_about_borsh: 0 };
    assert_eq!(*Codec::<Borsh>::new().encode(&long).unwrap_err().path(), *"List.items");
}

#[test]
fn the_spellings_of_borsh_0_10() {
    #[derive(Decode, Debug, PartialEq)]
    #[codec(like = borsh)]
    #[borsh_init(double)]
    struct Old(u8, #[borsh_skip] u8);

    impl Old {
        fn double(&mut self) {
            self.1 = 2 * self.0;
        }
    }

    assert_eq!(Codec::<Borsh>::new().decode(&[4]), Ok(Old(4, 8)));
}
