//! A workload in which a lost or partial transaction shows: numbered transfers between accounts.

use codec_store::{Index, Result, Store, Table, Transaction};

const ACCOUNTS: u8 = 5;

/// Two tables and two indexes, all of which every transfer changes.
pub struct Ledger {
    store: Store,
    balances: Table<u8, i64>,
    by_balance: Index<i64, u8, i64>,
    transfers: Table<u64, String>,
    by_memo: Index<String, u64, String>,
}

/// The payer, the payee and the amount of transfer `number`.
fn terms(number: u64) -> (u8, u8, i64) {
    let payer = (number % u64::from(ACCOUNTS)) as u8;
    (payer, (payer + 1 + (number % 3) as u8) % ACCOUNTS, number as i64 + 1)
}

impl Ledger {
    /// Opens the tables and indexes, or creates them.
    pub fn open(store: &Store) -> Result<Self> {
        let (balances, transfers) = (store.table("balances")?, store.table("transfers")?);
        Ok(Self {
            store: store.clone(),
            by_balance: balances.index("balance", |_, &balance: &i64| [balance])?,
            by_memo: transfers.unique_index("memo", |_, memo: &String| [memo.clone()])?,
            balances,
            transfers,
        })
    }

    /// The number of transfers so far.
    pub fn count(&self) -> Result<u64> {
        self.transfers.count()
    }

    /// Makes transfer `number`. It is a conflict if that has been made.
    pub fn transfer(&self, number: u64) -> Result<()> {
        let (payer, payee, amount) = terms(number);
        let before = self.balances.get_many([payer, payee])?;
        let mut transaction = Transaction::new();
        transaction
            .overwrite(&self.balances, &payer, &(before[0].unwrap_or(0) - amount))?
            .insert(&self.transfers, &number, &format!("transfer {number:09}"))?
            .overwrite(&self.balances, &payee, &(before[1].unwrap_or(0) + amount))?;
        self.store.apply(&transaction).map(drop)
    }

    /// Asserts that the store holds just the first so many transfers, and returns how many.
    pub fn audit(&self) -> Result<u64> {
        let transfers = self.transfers.all().collect::<Result<Vec<_>>>()?;
        let mut expected = std::collections::BTreeMap::new();
        for (number, row) in (0..).zip(&transfers) {
            assert_eq!((row.key, &row.value), (number, &format!("transfer {number:09}")));
            let (payer, payee, amount) = terms(number);
            *expected.entry(payer).or_insert(0) -= amount;
            *expected.entry(payee).or_insert(0) += amount;
        }
        assert_eq!(self.by_memo.all().collect::<Result<Vec<_>>>()?, transfers);

        let mut balances = self.balances.all().collect::<Result<Vec<_>>>()?;
        assert!(balances.iter().map(|row| (row.key, row.value)).eq(expected), "{balances:?}");
        balances.sort_by_key(|row| row.value);
        assert_eq!(self.by_balance.all().collect::<Result<Vec<_>>>()?, balances);
        Ok(transfers.len() as u64)
    }
}
