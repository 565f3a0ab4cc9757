//! Reads a `ledger-*.xdr` file of a Stellar history archive, and checks each ledger's hash.

use std::error::Error;
use std::process::ExitCode;

use codec::adapter::MaxLen;
use codec::format::Xdr;
use codec::{Codec, Decode, Encode};
use sha2::{Digest, Sha256};

const XDR: Codec<Xdr> = Codec::new();

type Hash = [u8; 32];
type Failure = Box<dyn Error>;

#[derive(Decode)]
struct HistoryEntry<'a> {
    hash: Hash,
    header: Header<'a>,
    _ext: NoExtension,
}

#[derive(Encode, Decode)]
struct Header<'a> {
    version: u32,
    previous_hash: Hash,
    value: ConsensusValue<'a>,
    results_hash: Hash,
    bucket_list_hash: Hash,
    sequence: u32,
    total_coins: i64,
    fee_pool: i64,
    inflation_sequence: u32,
    id_pool: u64,
    base_fee: u32,
    base_reserve: u32,
    max_transactions: u32,
    skip_list: [Hash; 4],
    ext: HeaderExtension,
}

#[derive(Encode, Decode)]
struct ConsensusValue<'a> {
    transactions_hash: Hash,
    close_time: u64,
    #[codec(max_len = 6, with = Vec<MaxLen<128>>)]
    upgrades: Vec<&'a [u8]>,
    signature: Signature<'a>,
}

#[derive(Encode, Decode)]
enum Signature<'a> {
    Absent,
    Signed {
        node: PublicKey,
        #[codec(max_len = 64)]
        signature: &'a [u8],
    },
}

#[derive(Encode, Decode)]
enum PublicKey {
    Ed25519([u8; 32]),
}

#[derive(Encode, Decode)]
enum HeaderExtension {
    V0,
    V1 { flags: u32, ext: NoExtension },
}

#[derive(Encode, Decode)]
enum NoExtension {
    V0,
}

/// Splits off one record: a word with the top bit set and a length, then that many bytes.
fn split_record(input: &[u8]) -> Result<(&[u8], &[u8]), Failure> {
    let (mark, rest) = XDR.decode_prefix::<u32>(input)?;
    let len =
        mark.checked_sub(1 << 31).ok_or("it does not start with the mark of a whole record")?;
    Ok(rest.split_at_checked(len as usize).ok_or("the file ends inside it")?)
}

/// Prints the ledger at the start of `input`, and returns what follows it.
fn check_ledger(input: &[u8]) -> Result<&[u8], Failure> {
    let (record, rest) = split_record(input)?;
    let HistoryEntry { hash, header, .. } = XDR.decode(record)?;
    if Sha256::digest(XDR.encode(&header)?)[..] != hash {
        return Err("the stored hash is not that of the header".into());
    }
    let hash: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
    println!("ledger {}  closed at {}  {hash}", header.sequence, header.value.close_time);
    Ok(rest)
}

fn run() -> Result<(), String> {
    let path = std::env::args_os().nth(1).ok_or("usage: ledger_headers FILE")?;
    let file = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let (mut rest, mut count) = (&file[..], 0);
    while !rest.is_empty() {
        let offset = file.len() - rest.len();
        rest = check_ledger(rest)
            .map_err(|error| format!("{}: the record at byte {offset}: {error}", path.display()))?;
        count += 1;
    }
    println!("{count} ledgers, each with the SHA-256 of its re-encoded header");
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
