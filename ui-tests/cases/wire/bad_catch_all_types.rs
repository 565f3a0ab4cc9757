use codec::Decode;

#[derive(Decode)]
#[codec(extensible)]
enum Message {
    #[codec(other)]
    Unknown(f32, String),
}

fn main() {}
