//! An ONC RPC server and its client, from `inventory.x` by way of `build.rs`.
//!
//! `cargo run --example inventory`

use std::collections::BTreeMap;
use std::net::TcpListener;

use codec::xdr::ByteString;
use codec::xdr::rpc::{Call, Caller, Client, Limits, Outcome, Server};
use protocol::{InventoryV1, InventoryV1Server, Listing, Shelf, Stock, TakeResult, TakeStatus};

mod protocol {
    include!(concat!(env!("OUT_DIR"), "/inventory.rs"));
}

#[derive(Default)]
struct Warehouse(BTreeMap<ByteString, u32>);

impl InventoryV1Server for Warehouse {
    fn add(&mut self, _: &Call, stock: Stock) -> Outcome<()> {
        let count = self.0.entry(stock.part).or_default();
        *count = count.saturating_add(stock.count);
        Ok(())
    }

    fn take(&mut self, _: &Call, stock: Stock) -> Outcome<TakeResult> {
        Ok(match self.0.get_mut(&stock.part) {
            None => TakeResult::Default(TakeStatus::UnknownPart),
            Some(count) if *count < stock.count => TakeResult::Default(TakeStatus::TooFew),
            Some(count) => {
                *count -= stock.count;
                TakeResult::Ok(*count)
            }
        })
    }

    fn list(&mut self, _: &Call) -> Outcome<Listing> {
        let stocks = self.0.iter().map(|(part, &count)| Stock { part: part.clone(), count });
        Ok(Listing { shelves: stocks.map(|stock| Shelf { stock }).collect() })
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let mut client = Client::connect(listener.local_addr()?, Caller::new(), Limits::new())?;
    let server = std::thread::spawn(move || {
        Server::new(Warehouse::default()).with(InventoryV1::service()).serve(listener.accept()?.0)
    });

    let stock = |part: &str, count| Stock { part: part.into(), count };
    client.call(InventoryV1::ADD, &stock("bolt", 100))?;
    client.call(InventoryV1::ADD, &stock("washer", 5))?;
    println!("30 bolts: {:?}", client.call(InventoryV1::TAKE, &stock("bolt", 30))?);
    println!("30 washers: {:?}", client.call(InventoryV1::TAKE, &stock("washer", 30))?);
    for Shelf { stock } in client.call(InventoryV1::LIST, &())?.shelves {
        println!("{:>6}: {}", stock.part, stock.count);
    }

    drop(client);
    Ok(server.join().expect("the server does not panic")?)
}
