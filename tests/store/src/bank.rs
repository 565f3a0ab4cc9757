//! A workload in which a copy of no single state shows: the total of all accounts never changes.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::thread;

use codec_store::{Result, Store, Table, Transaction};

/// More than one page of a scan in each table.
const ACCOUNTS: u32 = 40;
const PADDING: usize = 8000;

/// Accounts in one table, whose rows are large, and the transfers' fees in another.
pub struct Bank {
    store: Store,
    accounts: Table<u32, (i64, String)>,
    fees: Table<u8, i64>,
}

impl Bank {
    /// Opens the tables and the index, or creates them.
    pub fn open(store: &Store) -> Result<Self> {
        let accounts: Table<u32, (i64, String)> = store.table("accounts")?;
        accounts.index_by("balance", |_, &(balance, _)| balance)?;
        Ok(Self { store: store.clone(), accounts, fees: store.table("fees")? })
    }

    /// Fills an empty store.
    pub fn found(store: &Store) -> Result<Self> {
        let (bank, mut transaction) = (Self::open(store)?, Transaction::new());
        for account in 0..ACCOUNTS {
            transaction.insert(&bank.accounts, &account, &(1000, "x".repeat(PADDING)))?;
        }
        store.apply(&transaction).map(|_| bank)
    }

    fn transfer(&self, number: u32) -> Result<()> {
        let (payer, payee) = (number % ACCOUNTS, ACCOUNTS - 1 - number % ACCOUNTS);
        let mut transaction = Transaction::new();
        for (account, change) in [(payer, -8), (payee, 7)] {
            let ((balance, text), revision) = self.accounts.get_with_revision(&account)?.unwrap();
            transaction.update(&self.accounts, &account, revision, &(balance + change, text))?;
        }
        self.store.apply(transaction.increment(&self.fees, &0, 1)?).map(drop)
    }

    /// Runs `work` beside a stream of transfers. It is given a function that waits for the next.
    pub fn while_busy(&self, work: impl FnOnce(&dyn Fn())) {
        struct Stop<'a>(&'a AtomicBool);

        impl Drop for Stop<'_> {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }

        let (is_done, count) = (AtomicBool::new(false), AtomicU64::new(0));
        thread::scope(|scope| {
            let writer = scope.spawn(|| {
                for number in (0..).take_while(|_| !is_done.load(Ordering::Relaxed)) {
                    self.transfer(number).unwrap();
                    count.fetch_add(1, Ordering::Relaxed);
                    thread::sleep(std::time::Duration::from_millis(2));
                }
            });
            let _stop = Stop(&is_done);
            work(&|| {
                let before = count.load(Ordering::Relaxed);
                while count.load(Ordering::Relaxed) < before + 2 {
                    assert!(!writer.is_finished());
                    thread::sleep(std::time::Duration::from_millis(1));
                }
            });
        });
    }

    /// Asserts that the store is sound and has the right total, and returns the number of transfers.
    pub fn audit(store: &Store) -> Result<i64> {
        let snapshot = store.snapshot()?;
        let bank = Self::open(store)?;
        let total =
            bank.accounts.at(&snapshot)?.all().fold_rows(0, |sum, row| sum + row.value.0)?;
        let (fees, report) = (bank.fees.get(&0)?.unwrap_or(0), store.verify()?);
        assert_eq!(total + fees, 1000 * i64::from(ACCOUNTS));
        assert!(report.is_sound() && report.index_entries == u64::from(ACCOUNTS), "{report}");
        Ok(fees)
    }
}
