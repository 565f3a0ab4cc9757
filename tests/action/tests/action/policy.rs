use codec::ErrorKind;
use codec::action::{Policy, ResourceName, Statement};

use crate::{Admin, DELETE, READ};

const JSON: &str = r#"{"statements": [
    {"resources": [[{"String": "zoë"}, "Any"]], "actions": {"List": [["User", "Read"]]}, "configuration": {"rate": {"Unsigned": 500}}},
    {"resources": [[{"Integer": 1}, {"Bytes": [255]}]], "actions": "All", "configuration": null, "denied": {"List": [["User", "Delete"]]}}
]}"#;

const TOML: &str = r#"
[[statements]]
resources = [[{ String = "zoë" }, "Any"]]
actions.List = [["User", "Read"]]
configuration.rate.Unsigned = 500

[[statements]]
resources = [[{ Integer = 1 }, { Bytes = [255] }]]
actions = "All"
denied.List = [["User", "Delete"]]
"#;

fn expected() -> Policy {
    let first =
        Statement::for_resource(ResourceName::named("zoë").and(codec::action::Identifier::Any));
    let second = Statement::for_resource(ResourceName::named(1).and(vec![255]));
    Policy {
        statements: vec![
            first.allowing(&READ).with("rate", 500u64),
            second.allowing_all().denying(&DELETE),
        ],
    }
}

fn from_json(bytes: &[u8]) -> codec::Result<Policy> {
    Policy::parse(bytes, |text| serde_json::from_str(text))
}

#[test]
fn json_and_toml_are_read_and_written() {
    assert_eq!(from_json(JSON.as_bytes()), Ok(expected()));
    assert_eq!(Policy::parse(TOML.as_bytes(), |text| toml::from_str(text)), Ok(expected()));
    assert_eq!(from_json(&serde_json::to_vec(&expected()).unwrap()), Ok(expected()));
    assert_eq!(toml::from_str(&toml::to_string(&expected()).unwrap()), Ok(expected()));
}

#[test]
fn files_are_read_as_editors_save_them() {
    let marked = format!("\u{feff}{}", JSON.replace('\n', "\r\n"));
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [marked.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(from_json(&bytes), Ok(expected()));
    }
    for (bytes, offset) in
        [(&b"{\"zo\xeb\""[..], 4), (b"\xff\xfe{\0\0\xd8{\0", 4), (b"\xff\xfe{\0}", 4)]
    {
        let error = from_json(bytes).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidUtf8, offset));
    }
}

#[test]
fn an_unknown_or_repeated_field_is_refused() {
    for (right, wrong) in [
        ("denied", "deny"),
        ("statements", "statement"),
        ("\"configuration\": null", "\"denied\": null"),
        ("\"configuration\": null", "\"version\": 0"),
    ] {
        let message = from_json(JSON.replace(right, wrong).as_bytes()).unwrap_err().to_string();
        assert!(message.contains(" field `") && message.contains("line"), "{message}");
    }
    assert!(toml::from_str::<Policy>(&TOML.replace("denied", "deny")).is_err());
}

#[test]
fn a_misspelt_name_is_found() {
    let check =
        |from, to| from_json(JSON.replace(from, to).as_bytes()).unwrap().check_names::<Admin>();
    assert_eq!(check(r#"["User", "Read"]"#, r#"["User"]"#), Ok(()));
    assert_eq!(
        check("Delete", "Dlete").unwrap_err().to_string(),
        r#"statements[1] names the unknown action ["User", "Dlete"]; there are ["Restart"] ["User", "Read"] ["User", "Delete"]"#
    );
    assert_eq!(check(r#""Read""#, r#""Read", "More""#).unwrap_err().statement, 0);
}
