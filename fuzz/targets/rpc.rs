#![no_main]

use codec::format::Xdr;
use codec::xdr::rpc::{Call, Caller, Procedure, Reply, Server, Service};
use codec::xdr::{ByteString, List};
use codec::{Codec, DecodeOwned, Encode};

const XDR: Codec<Xdr> = Codec::new();
const COUNT: Procedure<List<ByteString>, u32> = Procedure::new(0, 0, 1);

fn check<T: Encode<Xdr> + DecodeOwned<Xdr>>(bytes: &[u8]) {
    if let Ok((header, rest)) = XDR.decode_prefix::<T>(bytes) {
        assert_eq!([&XDR.encode(&header).unwrap(), rest].concat(), bytes);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check::<Call>(bytes);
    check::<Reply>(bytes);

    let service = Service::new(0, 0, |state: &mut (), request| match request.procedure() {
        1 => request.answer(state, |_, _, names: List<ByteString>| Ok(names.0.len() as u32)),
        _ => request.answer_unknown(),
    });
    let mut reply = Vec::new();
    if Server::new(()).with(service).handle(bytes, &mut reply).is_ok() && !reply.is_empty() {
        assert_eq!(XDR.decode_prefix::<Reply>(&reply).unwrap().0.xid.to_be_bytes(), bytes[..4]);
    }
    drop(
        Caller::new().next_xid(0).call(COUNT, &List(Vec::new()), &mut reply).unwrap().finish(bytes),
    );
});
