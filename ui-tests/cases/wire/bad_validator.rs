use codec::Decode;

#[derive(Decode)]
#[codec(validate = is_even)]
struct Even(u8);

fn is_even(even: &Even) -> bool {
    even.0 % 2 == 0
}

fn main() {}
