//! `codec store`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::ValueHint;
use codec_store::{Progress, Store};

use crate::report::{Failure, Outcome, RED, Result, printable, warn};
use crate::stdout;

/// Look into a store of typed tables, or back it up. It is opened read-only
///
/// A file cannot be opened while a program has it open for writing.
#[derive(clap::Subcommand)]
#[command(after_help = "\
Examples:
  codec store tables shop.redb
  codec store dump shop.redb orders | jq .value.cents
  codec store backup shop.persy monday.redb --engine persy")]
pub enum Command {
    /// Print the name of each table
    Tables(Location),
    /// Read everything, and exit with 1 if anything is damaged
    Verify(Location),
    /// Copy the store to a new redb file
    Backup {
        #[command(flatten)]
        store: Location,
        /// The file to write, which must not exist
        #[arg(value_hint = ValueHint::FilePath)]
        to: PathBuf,
    },
    /// Print each row of a checked table as a line of JSON
    Dump {
        #[command(flatten)]
        store: Location,
        /// The table's name
        table: String,
    },
    /// Print the schema of a checked table's values
    Schema {
        #[command(flatten)]
        store: Location,
        /// The table's name
        table: String,
    },
}

#[derive(clap::Args)]
pub struct Location {
    /// The store's file, or on etcd its namespace
    #[arg(value_hint = ValueHint::FilePath)]
    store: PathBuf,
    /// What wrote the file
    #[arg(long, default_value = "redb")]
    engine: Engine,
    #[cfg(feature = "etcd")]
    #[command(flatten)]
    cluster: cluster::Cluster,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Engine {
    Redb,
    Persy,
}

impl From<codec_store::Error> for Failure {
    fn from(error: codec_store::Error) -> Self {
        Self::new(error)
    }
}

impl Location {
    fn open(self) -> Result<Store> {
        #[cfg(feature = "etcd")]
        if let Some(etcd) = self.cluster.settings(&self.store.to_string_lossy())? {
            return Ok(Store::connect_etcd(etcd)?);
        }
        Ok(match self.engine {
            Engine::Redb => Store::open_read_only(self.store)?,
            Engine::Persy => Store::open_persy_read_only(self.store)?,
        })
    }
}

impl Command {
    pub fn run(self) -> Result<Outcome> {
        match self {
            Self::Tables(store) => {
                store.open()?.tables()?.iter().for_each(|name| stdout::line(&printable(name)))
            }
            Self::Verify(store) => return verify(&store.open()?),
            Self::Backup { store, to } => {
                let result =
                    store.open()?.backup_with_progress(to, |progress| show(Some(progress)));
                show(None);
                result?;
            }
            Self::Dump { store, table } => return dump(&store.open()?, &table),
            Self::Schema { store, table } => match store.open()?.table_schema(&table)? {
                Some(schema) => stdout::write(schema.to_json().as_bytes()),
                None => return Err(Failure::new(format_args!("`{table}` is no checked table"))),
            },
        }
        Ok(Outcome::Success)
    }
}

fn verify(store: &Store) -> Result<Outcome> {
    let report = store.verify()?;
    for fault in &report.damage {
        stdout::labelled(RED, "damage", &printable(&fault.to_string()));
    }
    let codec_store::Report { tables, rows, index_entries, damage_count, .. } = report;
    stdout::line(&format!(
        "tables: {tables}, rows: {rows}, index entries: {index_entries}, faults: {damage_count}"
    ));
    for name in
        report.partly_checked.iter().filter(|name| matches!(store.table_schema(name), Ok(None)))
    {
        warn(format_args!("`{name}` has no schema, so its values were not checked"));
    }
    Ok(if report.is_sound() { Outcome::Success } else { Outcome::Differs })
}

fn dump(store: &Store, table: &str) -> Result<Outcome> {
    let mut outcome = Outcome::Success;
    for (count, line) in store.dump(table)?.enumerate() {
        match line {
            Ok(line) => stdout::line(&line),
            Err(error) => {
                Failure::from(error).print();
                outcome = Outcome::Failed;
            }
        }
        // The reader of the output may have had enough.
        if count % 1024 == 1023 && stdout::flush().is_err() {
            break;
        }
    }
    Ok(outcome)
}

/// Keeps one line of progress on a terminal, or clears it.
fn show(progress: Option<Progress>) {
    if io::stderr().is_terminal() {
        let text = progress.map(|it| format!("{} of {} entries", it.entries, it.total_entries));
        let _ = write!(io::stderr(), "\r\x1b[K{}", text.unwrap_or_default());
    }
}

#[cfg(feature = "etcd")]
mod cluster {
    use super::{Failure, PathBuf, Result};

    /// Not an argument, since other users can see those.
    const PASSWORD: &str = "CODEC_ETCD_PASSWORD";

    #[derive(clap::Args)]
    #[command(next_help_heading = "etcd")]
    pub struct Cluster {
        /// A node of the cluster that has the store; repeat it for the others
        #[arg(long, value_name = "URL", conflicts_with = "engine")]
        etcd: Vec<String>,
        /// The authority that has signed the servers' certificates
        #[arg(long, value_name = "PEM", requires = "etcd")]
        cacert: Option<PathBuf>,
        /// The certificate to show them
        #[arg(long, value_name = "PEM", requires_all = ["etcd", "key"])]
        cert: Option<PathBuf>,
        /// That certificate's key
        #[arg(long, value_name = "PEM", requires = "cert")]
        key: Option<PathBuf>,
        /// Who to sign in as, with the password in CODEC_ETCD_PASSWORD
        #[arg(long, value_name = "NAME", requires = "etcd")]
        user: Option<String>,
    }

    impl Cluster {
        pub fn settings(self, namespace: &str) -> Result<Option<codec_store::Etcd>> {
            if self.etcd.is_empty() {
                return Ok(None);
            }
            let read = |path: PathBuf| {
                std::fs::read(&path).map_err(|error| Failure::at(path.display(), error))
            };
            let mut etcd = codec_store::Etcd::new(self.etcd, namespace).read_only();
            if let Some(authority) = self.cacert {
                etcd = etcd.ca_certificate(read(authority)?);
            }
            if let Some((certificate, key)) = self.cert.zip(self.key) {
                etcd = etcd.client_certificate(read(certificate)?, read(key)?);
            }
            if let Some(user) = self.user {
                let password =
                    std::env::var(PASSWORD).map_err(|error| Failure::at(PASSWORD, error))?;
                etcd = etcd.credentials(&user, &password);
            }
            Ok(Some(etcd))
        }
    }
}
