// They stay warnings here, since released programs have such types.
#![deny(warnings)]

use codec::Encode;

#[derive(Encode)]
pub struct Login {
    #[serde(rename = "user")]
    pub name: String,
    #[serde(skip)]
    pub password: String,
    #[serde(with = "postcard::fixint::le")]
    pub id: u32,
    #[serde(skip)]
    #[codec(skip)]
    pub answered: u8,
}

#[derive(Encode)]
#[borsh(use_discriminant = true)]
#[repr(u8)]
pub enum Instruction {
    Withdraw(#[codec(serde)] u8) = 1,
    Deposit = 2,
}

fn main() {
    compile_error!("so that the warnings are compared");
}
