//! What holds on every engine.

mod concurrency;
mod damage;
mod indexes;
mod scans;
mod tables;
mod transactions;
