//! The command, and what a build script tells Cargo.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("xdrgen").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(folder.join("lib")).unwrap();
    fs::write(folder.join("a.x"), "#include <b.x>\nstruct a { b b[SIZE]; c c<ONE>; };").unwrap();
    fs::write(folder.join("lib/b.x"), "typedef int b;").unwrap();
    folder
}

/// The exit code, the output and the error output.
fn run(folder: &Path, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_codec-xdrgen"));
    let output = command.args(arguments.split_whitespace()).current_dir(folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

const COMPLETE: &str = "a.x -I lib -D SIZE=2 -DONE --extern-type c=u64";

#[test]
fn options_shape_the_output() {
    let folder = folder("options");
    let arguments = format!("{COMPLETE} --derive Default --derive a=PartialOrd --crate-path wire");
    let (code, rust, errors) = run(&folder, &arguments);
    assert_eq!((code, &*errors), (0, ""));
    for part in [
        "pub const SIZE: usize = 2;",
        "pub const ONE: usize = 1;",
        "pub c: Vec<u64>,",
        "PartialEq, Default, PartialOrd)]",
        "#[codec(xdr, crate = wire)]",
    ] {
        assert!(rust.contains(part), "{part} is not in\n{rust}");
    }
    assert_eq!(run(&folder, &format!("{arguments} -o out.rs")), (0, "".into(), "".into()));
    assert_eq!(fs::read_to_string(folder.join("out.rs")).unwrap(), rust);
}

#[test]
fn async_traits_are_written_on_request() {
    let folder = folder("async");
    fs::write(folder.join("p.x"), "program P { version V { int F(int) = 1; } = 1; } = 1;").unwrap();
    let has_trait = |arguments| run(&folder, arguments).1.contains("pub trait VAsyncServer: Send");
    assert_eq!([has_trait("p.x"), has_trait("p.x --async")], [false, true]);
}

#[test]
fn a_failure_writes_nothing() {
    let folder = folder("failure");
    fs::write(folder.join("old.rs"), "old").unwrap();
    for (arguments, expected, message) in [
        ("a.x -I lib -o old.rs", 1, "--> a.x:2:16"),
        ("a.x -o new.rs", 1, "cannot find `b.x`"),
        ("missing.x -o new.rs", 1, "cannot read missing.x"),
        (&format!("{COMPLETE} -o no/new.rs"), 1, "cannot write no/new.rs"),
        (&format!("{COMPLETE} -o ./lib/b.x"), 1, "it is one of the inputs"),
        (&format!("{COMPLETE} --derive z=Ord"), 1, "no struct or enum `z`"),
        ("a.x --wrong", 2, "Usage:"),
        ("", 2, "no FILE"),
    ] {
        let (code, output, errors) = run(&folder, arguments);
        assert!((code, &*output) == (expected, "") && errors.contains(message), "{errors}");
    }
    assert_eq!(fs::read_to_string(folder.join("old.rs")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

/// The test runs itself again as the build script, to see what that prints.
#[test]
fn a_build_script_names_every_file_that_it_read() {
    if std::env::var_os("IS_BUILD_SCRIPT").is_some() {
        let builder = codec_xdrgen::Builder::new().file("a.x").include_dir("lib");
        let builder = builder.define("SIZE", 2).define("ONE", 1).extern_type("c", "u64");
        return builder.compile("out.rs").unwrap();
    }
    let folder = folder("build");
    let mut script = Command::new(std::env::current_exe().unwrap());
    script.args(["a_build_script", "--nocapture"]).current_dir(&folder);
    let output = script.env("IS_BUILD_SCRIPT", "1").env("OUT_DIR", &folder).output().unwrap();
    let output = String::from_utf8(output.stdout).unwrap().replace('\\', "/");
    assert!(output.contains("cargo:rerun-if-changed=a.x\ncargo:rerun-if-changed=lib/b.x\n"));
    assert_eq!(fs::read_to_string(folder.join("out.rs")).unwrap(), run(&folder, COMPLETE).1);
}
