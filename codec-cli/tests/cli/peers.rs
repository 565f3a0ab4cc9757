//! Code that others' tools made from our exports. Each program in `peers/` checks the value that
//! it reads, then builds that value itself and writes it.

use std::collections::{BTreeMap, BTreeSet};
use std::env;

use codec::format::{BincodeLegacy, Borsh, Format, Xdr};
use codec::{Codec, Encode, Schema};

use crate::{Folder, Run};

#[derive(Encode, Schema)]
struct Order {
    id: Id,
    #[codec(max_len = 16)]
    customer: String,
    paid: bool,
    delta: i8,
    weight: f64,
    total: u128,
    digest: [u8; 3],
    blob: Vec<u8>,
    note: Option<String>,
    coupon: Option<u16>,
    stock: BTreeMap<String, u32>,
    tags: BTreeSet<u16>,
    state: State,
    moves: Vec<Move>,
    pair: Pair<u8, String>,
    corners: [(i16, i32); 2],
}

#[derive(Encode, Schema)]
struct Id(u64);

#[derive(Encode, Schema)]
struct Pair<A, B> {
    left: A,
    right: B,
}

#[derive(Encode, Schema)]
#[expect(dead_code, reason = "the first only gives the second its tag")]
enum State {
    Open,
    Shipped,
}

#[derive(Encode, Schema)]
enum Move {
    Stay,
    By(i64),
    To { x: i32, y: i32 },
    Swap(u8, u8),
}

#[derive(Encode, Schema)]
struct Tree {
    value: i32,
    children: Vec<Tree>,
}

#[derive(Encode, Schema)]
struct Shipment {
    order: Order,
    tree: Tree,
}

fn order() -> Order {
    Order {
        id: Id(u64::MAX - 1),
        customer: "Zoë".into(),
        paid: true,
        delta: -2,
        weight: 1.5,
        total: (3 << 64) + 4,
        digest: [1, 2, 255],
        blob: vec![9, 8],
        note: Some("hi".into()),
        coupon: None,
        stock: [("bolt".into(), 70), ("nut".into(), 7)].into(),
        tags: [5, 300].into(),
        state: State::Shipped,
        moves: vec![Move::Stay, Move::By(-5), Move::To { x: 1, y: -1 }, Move::Swap(200, 4)],
        pair: Pair { left: 6, right: "six".into() },
        corners: [(-1, 2), (3, -4)],
    }
}

fn shipment() -> Shipment {
    let leaf = Tree { value: 2, children: Vec::new() };
    Shipment { order: order(), tree: Tree { value: 1, children: vec![leaf] } }
}

impl Folder {
    /// Writes the export of `T` to the file `name`, and returns the bytes of `value`.
    fn export<F: Format, T: Encode<F> + Schema<F>>(
        &self,
        to: &str,
        name: &str,
        value: T,
    ) -> Vec<u8> {
        let run =
            self.schema::<F, T>("schema.json").run(&format!("export --to {to} schema.json"), "");
        assert_eq!(run.status, 0, "{}", run.errors);
        self.write(name, run.output);
        Codec::<F>::new().encode(&value).unwrap()
    }

    fn tool(&self, program: &str, arguments: &str, input: &[u8]) -> Vec<u8> {
        Run::of(&mut self.program(program, arguments), input).bytes()
    }

    /// Compiles `stem.x` to C, and that with these `arguments`.
    pub fn rpcgen(&self, stem: &str, arguments: &str) {
        self.tool("rpcgen", &format!("-h -o {stem}.h {stem}.x"), b"");
        self.tool("rpcgen", &format!("-c -o {stem}_xdr.c {stem}.x"), b"");
        self.tool("cc", &format!("-Werror -I/usr/include/tirpc {stem}_xdr.c {arguments}"), b"");
    }
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn c_from_rpcgen() {
    let folder = Folder::new();
    let bytes = folder.export::<Xdr, _>("x", "shipment.x", shipment());
    folder
        .write("peer.c", include_str!("peers/peer.c"))
        .rpcgen("shipment", "peer.c -ltirpc -o peer");
    assert_eq!(folder.tool(folder.0.join("peer").to_str().unwrap(), "", &bytes), bytes);
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn c_takes_the_export_of_awkward_x_files() {
    let folder = Folder::new();
    for (stem, text) in [
        ("lists", include_str!("../../../tests/xdr/specs/lists.x")),
        ("names", include_str!("../../../tests/xdr/specs/names.x")),
    ] {
        folder.write(&format!("{stem}.x"), folder.run("export --to x -", text).bytes());
        folder.rpcgen(stem, "-fsyntax-only");
    }
}

#[test]
#[ignore = "needs serdegen, and Python with numpy"]
fn python_from_serde_generate() {
    let folder = Folder::new();
    let bytes = folder.export::<BincodeLegacy, _>("serde-reflection", "shipment.yaml", shipment());
    let arguments =
        "shipment.yaml --language python3 --target-source-dir . --with-runtimes serde bincode";
    folder.write("peer.py", include_str!("peers/peer.py")).tool("serdegen", arguments, b"");
    assert_eq!(folder.tool("python3", "peer.py", &bytes), bytes);
}

#[test]
#[ignore = "needs Node.js, and borsh in NODE_PATH"]
fn javascript_with_borsh() {
    #[derive(Encode, Schema)]
    #[codec(use_discriminant)]
    enum Level {
        High = 2,
    }
    #[derive(Encode, Schema)]
    struct Wallet {
        order: Order,
        limit: Option<Option<u8>>,
        level: Level,
        outcome: Result<u8, String>,
        nothing: [u32; 0],
    }
    env::var_os("NODE_PATH").expect("NODE_PATH names the folder that holds borsh");
    let (folder, level) = (Folder::new(), Level::High);
    let wallet = Wallet { order: order(), limit: Some(None), level, outcome: Ok(1), nothing: [] };
    let bytes = folder.export::<Borsh, _>("borsh", "wallet.json", wallet);
    folder.write("peer.cjs", include_str!("peers/peer.cjs"));
    assert_eq!(folder.tool("node", "peer.cjs", &bytes), bytes);
}
