//! The `codec-xdrgen` command.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use codec_xdrgen::Builder;
use lexopt::prelude::*;

const USAGE: &str = "Usage: codec-xdrgen FILE... [-I DIR] [-D NAME[=VALUE]]... [-o OUT.rs]";

const OPTIONS: &str = "\
Compiles XDR and ONC RPC `.x` files to one Rust module.

Options:
  -I DIR                       search DIR for #include
  -D NAME[=VALUE]              define a macro or an outside constant (default: 1)
  -o OUT.rs                    write there instead of to standard output
      --extern-type NAME=PATH  use the Rust type at PATH for the type NAME
      --derive [NAME=]PATH     add a derive to every struct and enum, or to NAME
      --crate-path PATH        the path of the `codec` crate, if it is renamed
      --async                  also write an async server trait for each version
  -h, --help                   print this
  -V, --version                print the version
";

enum Task {
    Print(String),
    Compile(Box<Builder>, Option<PathBuf>),
}

fn parse_arguments() -> Result<Task, lexopt::Error> {
    let mut parser = lexopt::Parser::from_env();
    let (mut builder, mut output, mut has_file) = (Builder::new(), None, false);
    while let Some(argument) = parser.next()? {
        builder = match argument {
            Value(path) => {
                has_file = true;
                builder.file(path)
            }
            Short('I') => builder.include_dir(parser.value()?),
            Short('D') => {
                let define = parser.value()?.string()?;
                let (name, value) = define.split_once('=').unwrap_or((&define, "1"));
                builder.define(name, value)
            }
            Short('o') => {
                output = Some(parser.value()?.into());
                builder
            }
            Long("extern-type") => match parser.value()?.string()?.split_once('=') {
                Some((name, path)) => builder.extern_type(name, path),
                None => return Err("--extern-type takes NAME=PATH".into()),
            },
            Long("derive") => {
                let derive = parser.value()?.string()?;
                match derive.split_once('=') {
                    Some((name, path)) => builder.derive_for(name, path),
                    None => builder.derive(derive),
                }
            }
            Long("crate-path") => builder.crate_path(parser.value()?.string()?),
            Long("async") => builder.async_servers(),
            Short('h') | Long("help") => return Ok(Task::Print(format!("{USAGE}\n\n{OPTIONS}"))),
            Short('V') | Long("version") => {
                return Ok(Task::Print(format!("codec-xdrgen {}\n", env!("CARGO_PKG_VERSION"))));
            }
            _ => return Err(argument.unexpected()),
        };
    }
    if has_file {
        Ok(Task::Compile(builder.into(), output))
    } else {
        Err("no FILE was given".into())
    }
}

fn run(task: Task) -> Result<(), Box<dyn std::error::Error>> {
    let text = match task {
        Task::Print(text) => text,
        Task::Compile(builder, path) => {
            let output = builder.generate()?;
            output.warnings().for_each(|warning| eprintln!("{warning}"));
            match path {
                Some(path) => return Ok(output.write_to(path)?),
                None => output.rust().to_owned(),
            }
        }
    };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    match parse_arguments().map(run) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(error)) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("error: {error}\n\n{USAGE}\nTry --help for more.");
            ExitCode::from(2)
        }
    }
}
