use codec::Action;
use codec::action::{ActionName, Identifier, Name, ResourceName, Setting};
use test_support::measure;

use crate::{Admin, DELETE, UserAction};

fn printed<A: Action>() -> Vec<String> {
    A::names().iter().map(ActionName::to_string).collect()
}

#[test]
fn a_name_is_had_with_no_allocation() {
    let (is_right, usage) =
        measure(|| DELETE.name().eq(["User", "Delete"]) && ().name().next().is_none());
    assert_eq!((is_right, usage.allocations), (true, 0));
    assert_eq!(Name::of(&Admin::Restart as &dyn Action).to_string(), "Restart");
}

#[test]
fn all_names_are_listed() {
    use codec as renamed;

    #[derive(Action)]
    #[action(crate = renamed)]
    #[expect(dead_code, reason = "only the names are used")]
    enum Outer<A> {
        r#Type,
        #[action(rename = "re.named")]
        Quoted(()),
        #[action(rename = r#loop)]
        Bare(A),
    }
    #[derive(Action)]
    enum Never {}

    assert_eq!(printed::<Admin>(), ["Restart", "User.Read", "User.Delete"]);
    assert_eq!(printed::<Outer<UserAction>>(), ["Type", "re.named", "loop.Read", "loop.Delete"]);
    assert_eq!(Outer::Bare(DELETE).name().to_string(), "loop.User.Delete");
    assert_eq!(printed::<Never>(), [""; 0]);
}

#[test]
fn identifiers_compare_by_content_and_print() {
    assert_eq!(Identifier::from("ab"), Identifier::from(&b"ab"[..]));
    assert_ne!(Identifier::from("helloooo"), Identifier::from(7_522_537_965_574_123_375));
    assert_ne!(Identifier::from("*"), Identifier::Any);
    assert_eq!(
        ResourceName::any().and(42).and("a").and(vec![0x0a, 0xff]).to_string(),
        "*.42.a.$0aff"
    );
    assert_eq!(
        ResourceName::from_iter(["7", "*", "$ff", "a.b", "", "a ", "a\nb", "\"7\"", "v7"])
            .to_string(),
        r#""7"."*"."$ff"."a.b".""."a "."a\nb"."\"7\"".v7"#
    );
}

#[test]
fn settings_convert_where_the_number_fits() {
    let both = |setting: Setting| (setting.to_unsigned(), setting.to_signed());
    assert_eq!(both(u64::MAX.into()), (Some(u64::MAX), None));
    assert_eq!(both((-1).into()), (None, Some(-1)));
    assert_eq!(both("+5".into()), (Some(5), Some(5)));
    assert_eq!(both(" 5".into()), (None, None));
}
