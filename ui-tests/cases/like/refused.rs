use codec::Encode;

#[derive(Encode)]
#[codec(like = serde)]
#[serde(tag = "type", newfangled)]
enum Event {
    Click {
        #[serde(skip_serializing_if = "Option::is_none")]
        button: Option<u8>,
        #[serde(skip_serializing)]
        secret: u8,
    },
}

#[derive(Encode)]
#[codec(like = borsh)]
#[borsh(use_discriminant = true)]
#[repr(u8)]
enum Instruction {
    First = 1 << 4,
    Second(#[codec(serde)] u8),
}

#[derive(Encode)]
#[codec(like = postcard)]
struct Reading(#[codec(with = "solana_short_vec")] Vec<u8>);

fn main() {}
