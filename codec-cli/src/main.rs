//! The `codec` command.

mod decode;
mod diff;
mod encode;
mod export;
mod input;
mod limits;
mod records;
mod report;
mod schema;
mod stdout;
#[cfg(feature = "store")]
mod store;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use report::{Outcome, Result};

const AFTER_HELP: &str = "\
Examples:
  codec decode --schema order.json orders.bin
  codec decode --schema nfs.x --type fattr3 --input hex < pasted.txt
  codec diff released/order.json order.json

Exit status: 0 for success, 1 if `diff` finds a break or `store verify` damage, 2 for a failure.";

/// Reads, writes and compares binary data by its schema, with no Rust compiled
#[derive(Parser)]
#[command(name = "codec", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Decode(decode::Decode),
    Encode(encode::Encode),
    Explain(decode::Explain),
    Diff(diff::Diff),
    Export(export::Export),
    #[cfg(feature = "store")]
    #[command(subcommand)]
    Store(store::Command),
    /// Print the script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(codec completions bash)")]
    Completions {
        /// The shell that will run it
        shell: clap_complete::Shell,
    },
}

fn run(command: Command) -> Result<Outcome> {
    match command {
        Command::Decode(command) => command.run(),
        Command::Encode(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Export(command) => command.run(),
        #[cfg(feature = "store")]
        Command::Store(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "codec", &mut script);
            stdout::write(&script);
            Ok(Outcome::Success)
        }
    }
}

fn main() -> ExitCode {
    match Arguments::try_parse() {
        Ok(Arguments { command }) => report::finish(limits::on_deep_stack(|| run(command))),
        Err(error) => report::usage(&error),
    }
}
