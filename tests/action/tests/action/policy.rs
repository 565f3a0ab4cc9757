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

#[test]
fn a_repeated_key_is_refused() {
    let twice = JSON.replace(r#""rate": {"#, r#""quota": {"Unsigned": 1}, "quot\u0061": {"#);
    let message = from_json(twice.as_bytes()).unwrap_err().to_string();
    assert!(message.starts_with(r#"the key "quota" is given twice at line 2"#), "{message}");
    for (once, twice) in [
        (r#"{"Integer": 1}"#, r#"{"Integer": 1, "Integer": 2}"#),
        (r#"{"List": [["User", "Delete"]]}"#, r#"{"List": [["User", "Delete"]], "List": []}"#),
        (r#"{"statements":"#, r#"{"statements": [], "statements":"#),
    ] {
        assert!(from_json(JSON.replace(once, twice).as_bytes()).is_err(), "{twice}");
    }
}

/// What `check` says of statements, each given as its resources and its other fields.
fn check(statements: &[(&str, &str)]) -> String {
    let statements =
        statements.iter().map(|(resources, rest)| format!("{{'resources': {resources}, {rest}}}"));
    let json = format!("{{'statements': [{}]}}", Vec::from_iter(statements).join(","));
    let policy = from_json(json.replace('\'', "\"").as_bytes()).unwrap();
    policy.check::<Admin>().map_or_else(|error| error.to_string(), |()| "ok".into())
}

const ALLOW: &str = "'actions': 'All'";
const DENY: &str = "'denied': 'All'";

#[test]
fn a_slip_in_one_statement_is_found() {
    assert_eq!(expected().check::<Admin>(), Ok(()));
    let quota = "'configuration': {'quota': {'Unsigned': 1}}";
    for (resources, rest, expected) in [
        ("[[]]", ALLOW, "has the empty pattern, which covers everything"),
        ("[]", DENY, "has no resources"),
        ("[['Any']]", "'actions': {'List': [[]]}", "lists the empty name"),
        ("[['Any']]", "'denied': {'List': []}", "neither allows, denies nor configures"),
        ("[['Any']]", "'denied': {'List': [['User.Read']]}", "names the unknown action"),
        (
            "[['Any']]",
            "'actions': {'List': [['User', 'Read']]}, 'denied': {'List': [['User']]}",
            r#"allows ["User", "Read"], and denies"#,
        ),
        ("[[{'String': 'users.*'}]]", DENY, r#"has the text "users.*", which is no wildcard"#),
        ("[[{'String': 'Any'}]]", DENY, r#"has the text "Any", which is no wildcard"#),
        ("[[{'String': 'root '}]]", DENY, r#"has the text "root ", which is empty or"#),
        ("[[{'String': 'ro\u{200b}ot'}]]", DENY, r#"has the text "ro\u{200b}ot""#),
        ("[[{'String': ''}]]", DENY, r#"has the text """#),
        ("[['Any']]", "'configuration': {' quota': {'Unsigned': 1}}", r#"has the text " quota""#),
        (
            "[[{'String': 'tmp'}], ['Any']]",
            ALLOW,
            "has the patterns `tmp` and `*`, which covers it",
        ),
    ] {
        let message = check(&[("[['Any']]", ALLOW), (resources, rest)]);
        assert!(message.starts_with(&format!("statements[1] {expected}")), "{message}");
    }
    for fine in [
        ("[[{'Bytes': [42]}], [{'String': 'a.txt'}], [{'String': 'a.txt'}]]", DENY),
        ("[[{'String': 'tmp'}], ['Any']]", quota),
        ("[['Any']]", "'actions': {'List': [['User']]}, 'denied': {'List': [['User', 'Read']]}"),
        ("[['Any']]", "'actions': 'All', 'denied': {'List': []}"),
    ] {
        assert_eq!(check(&[fine]), "ok");
    }
}

#[test]
fn a_slip_between_statements_is_found() {
    let [nine, one] =
        [9, 1].map(|value| format!("'configuration': {{'quota': {{'Unsigned': {value}}}}}"));
    let user = |id| format!("[[{{'String': 'users'}}, {id}]]");
    let [integer, text, other] = ["{'Integer': 7}", "{'String': '7'}", "{'Integer': 8}"].map(user);
    assert_eq!(
        check(&[(&text, &nine), (&integer, &one), (&text, &nine), (&text, &one)]),
        r#"statements[3] sets "quota" in vain: statements[0] sets it on the same pattern, and wins"#
    );
    assert!(
        check(&[(&other, ALLOW), (&text, DENY)])
            .starts_with(r#"statements[1] denies on `users."7"`"#)
    );
    assert!(
        check(&[(&integer, DENY), (&text, ALLOW)]).starts_with("statements[0] denies on `users.7`")
    );
    assert_eq!(check(&[(&other, ALLOW), (&text, DENY), (&integer, DENY)]), "ok");
    assert_eq!(check(&[(&other, ALLOW), (&integer, DENY)]), "ok");
}
