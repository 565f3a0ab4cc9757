//! `store-writer TASK ENGINE FILE`, for `redb` or `persy`.
//!
//! | Task | Does |
//! |---|---|
//! | `ledger` | makes transfers until it is killed, and prints the count after each commit |
//! | `deferred-ledger` | the same with deferred commits, and prints the count after each flush |
//! | `sample` | writes a file for `data`: run it when the layout gets a new version |

use codec_store::{Durability, Result, Store};
use store_tests::{ledger::Ledger, sample::Sample};

fn main() -> Result<()> {
    let arguments = Vec::from_iter(std::env::args());
    let [_, task, engine, file] = &arguments[..] else { panic!("expected TASK ENGINE FILE") };
    let store = if engine == "persy" { Store::open_persy(file) } else { Store::open(file) }?;
    match task.as_str() {
        "sample" => return Sample::write(&store).and(store.close()),
        "deferred-ledger" => store.set_durability(Durability::deferred().after_changes(9))?,
        task => assert_eq!(task, "ledger"),
    }
    let ledger = Ledger::open(&store)?;
    // If the test is gone, nobody reads the output, and printing ends the program.
    for number in ledger.count()?.. {
        ledger.transfer(number)?;
        if store.unflushed_changes() == 0 {
            println!("{}", number + 1);
        }
    }
    Ok(())
}
