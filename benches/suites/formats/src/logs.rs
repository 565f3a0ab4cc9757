//! Web-log records: short strings, some of them not ASCII.

use crate::pick;

shared_types! {
    pub struct Log {
        pub address: [u8; 4],
        pub identity: String,
        pub user: String,
        pub date: String,
        pub request: String,
        pub status: u16,
        pub size: u64,
    }
}

/// A [`Log`] that borrows its text.
#[derive(
    Debug,
    PartialEq,
    codec::Decode,
    serde::Deserialize,
    bincode2::BorrowDecode,
    bitcode::Decode,
    speedy::Readable,
    wincode::SchemaRead,
)]
#[bincode(crate = "bincode2")]
pub struct LogView<'a> {
    pub address: [u8; 4],
    pub identity: &'a str,
    pub user: &'a str,
    pub date: &'a str,
    pub request: &'a str,
    pub status: u16,
    pub size: u64,
}

const USERS: [&str; 24] = [
    "-",
    "-",
    "-",
    "-",
    "ada",
    "grace",
    "linus",
    "margaret",
    "dennis",
    "barbara",
    "ken",
    "radia",
    "edsger",
    "frances",
    "niklaus",
    "hedy",
    "deploy-bot",
    "anonymous",
    "root",
    "monitoring",
    "katherine.j",
    "tim",
    "zoë",
    "björn",
];
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const METHODS: [&str; 6] = ["GET", "GET", "GET", "POST", "PUT", "DELETE"];
const PATHS: [&str; 16] = [
    "/",
    "/index.html",
    "/login",
    "/logout",
    "/favicon.ico",
    "/robots.txt",
    "/api/v2/orders",
    "/api/v2/users/me",
    "/static/app.js",
    "/static/css/site.css",
    "/img/logo.png",
    "/search?q=rust",
    "/health",
    "/feed.xml",
    "/blog/2026/binary-formats",
    "/menü/café",
];

pub fn generate(count: usize) -> Vec<Log> {
    let rng = &mut harness::rng();
    let log = |_| Log {
        address: rng.u32(..).to_be_bytes(),
        identity: "-".to_owned(),
        user: pick(rng, &USERS),
        date: format!(
            "{}/{}/{}:{:02}:{:02}:{:02} +{:02}00",
            rng.u8(1..=28),
            pick(rng, &MONTHS),
            rng.u16(2000..=2026),
            rng.u8(..24),
            rng.u8(..60),
            rng.u8(..60),
            rng.u8(..12),
        ),
        request: format!(
            "{} {} {}",
            pick(rng, &METHODS),
            pick(rng, &PATHS),
            pick(rng, &["HTTP/1.1", "HTTP/2"])
        ),
        status: [200, 200, 200, 204, 301, 304, 404, 500][rng.usize(..8)],
        size: rng.u64(..100_000_000) >> rng.u8(..20),
    };
    (0..count).map(log).collect()
}
