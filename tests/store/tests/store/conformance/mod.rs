//! What holds on every engine.

mod checked;
mod concurrency;
mod copies;
mod damage;
mod evolution;
mod indexes;
mod migrations;
mod removal;
mod scans;
mod tables;
mod transactions;
mod verify;
