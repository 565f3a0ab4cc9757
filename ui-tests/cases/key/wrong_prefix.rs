use codec::Key;
use codec::key::KeyRange;

#[derive(Key)]
struct Event {
    tenant: u32,
    topic: String,
}

fn main() {
    let _ = KeyRange::prefix::<Event>(&("topic",));
    let _ = KeyRange::prefix::<Event>(&(1u64,));
    let _ = KeyRange::prefix::<Event>(&(1u32, "topic", 3u8));
    let _ = KeyRange::prefix::<Event>(&1u32);
    let _ = KeyRange::starts_with::<Event>(&("to",));
}
