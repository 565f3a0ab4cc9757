//! One derive, several formats, and what bad input looks like.

use codec::format::{BincodeStandard, Compact, Xdr};
use codec::{Codec, Decode, Encode};

#[derive(Encode, Decode, Debug, PartialEq)]
struct Order<'a> {
    id: u32,
    #[codec(max_len = 8)]
    note: &'a str,
    items: Vec<Item>,
}

#[derive(Encode, Decode, Debug, PartialEq)]
enum Item {
    Tea { grams: u16 },
    Cup,
}

fn main() -> codec::Result<()> {
    let order = Order { id: 7, note: "rush", items: vec![Item::Tea { grams: 250 }, Item::Cup] };

    let mut bytes = codec::encode(&order)?;
    assert_eq!(codec::decode::<Order>(&bytes)?, order);
    println!("{order:?}\n");
    println!("Compact  {bytes:02x?}");
    println!("bincode  {:02x?}", Codec::<BincodeStandard>::new().encode(&order)?);
    println!("XDR      {:02x?}", Codec::<Xdr>::new().encode(&order)?);

    bytes[13] = 9;
    println!("\nWith one byte damaged:\n");
    print!("{}", Codec::<Compact>::new().explain::<Order>(&bytes));
    Ok(())
}
