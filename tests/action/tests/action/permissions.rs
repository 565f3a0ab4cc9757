use codec::Action;
use codec::action::{ActionName, Identifier, Permissions, ResourceName, Setting, Statement};
use fastrand::Rng;
use serde_json::Value;
use test_support::{hex, measure, on_small_stack, vectors};

use crate::{Admin, DELETE, READ};

fn rows(json: &Value) -> &[Value] {
    json.as_array().unwrap()
}

fn resource(json: &Value) -> ResourceName<'_> {
    ResourceName::from_iter(rows(json).iter().map(|json| match json {
        Value::Null => Identifier::Any,
        Value::Number(number) => number.as_u64().unwrap().into(),
        Value::String(text) => text.into(),
        bytes => hex(bytes["hex"].as_str().unwrap()).into(),
    }))
}

fn action(json: &Value) -> ActionName {
    rows(json).iter().map(|part| part.as_str().unwrap()).collect()
}

fn setting(json: &Value) -> Option<Setting> {
    json.as_u64()
        .map(Setting::from)
        .or(json.as_i64().map(Setting::from))
        .or(json.as_str().map(Setting::from))
}

fn statement(json: &Value) -> Statement {
    let bare = Statement::for_resources(rows(&json["resources"]).iter().map(resource));
    let statement = match &json["actions"] {
        Value::Null => bare,
        Value::Array(names) => {
            names.iter().fold(bare, |statement, name| statement.allowing(&action(name)))
        }
        _ => bare.allowing_all(),
    };
    let settings = json["config"].as_object().into_iter().flatten();
    settings.fold(statement, |statement, (key, value)| statement.with(key, setting(value).unwrap()))
}

#[test]
#[ignore = "needs ../shared"]
fn the_actionable_crates_vectors() {
    for case in rows(&vectors("permissions")["cases"]) {
        let sets: Vec<Permissions> = rows(&case["sets"])
            .iter()
            .map(|set| rows(set).iter().map(statement).collect())
            .collect();
        let permissions = Permissions::merged(&sets);
        for row in rows(&case["allowed"]) {
            assert_eq!(
                row[3],
                permissions.allowed_to(resource(&row[0]), &action(&row[1])),
                "{}: {row}",
                case["name"]
            );
        }
        for row in rows(&case["config"]) {
            let found = permissions.get(resource(&row[0]), row[1].as_str().unwrap());
            assert_eq!(found, setting(&row[2]).as_ref(), "{}: {row}", case["name"]);
        }
    }
}

/// Labels that are alike in all but one byte, at each length where comparing takes another path.
const LABELS: [&str; 10] = [
    "",
    "a",
    "aba",
    "aaa",
    "aaaaaaaa",
    "aaaabaaa",
    "aaaaaaaaa",
    "baaaaaaaa",
    "aaaaaaaaaaaaaaaaaaaa",
    "aaaaaaaaaabaaaaaaaaa",
];

/// A few of the labels at a time, so that patterns overlap.
struct Generator(Rng, usize);

impl Generator {
    fn label(&mut self) -> &'static str {
        LABELS[(self.1 + self.0.usize(..2)) % LABELS.len()]
    }

    fn list<T, C: FromIterator<T>>(
        &mut self,
        max_len: usize,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> C {
        (0..self.0.usize(..=max_len)).map(|_| make(self)).collect()
    }

    fn resource(&mut self) -> ResourceName<'static> {
        self.list(3, |this| match this.0.u8(..6) {
            0 | 1 => Identifier::Any,
            2 => this.0.u64(..2).into(),
            3 => this.label().as_bytes().into(),
            _ => this.label().into(),
        })
    }

    fn action(&mut self) -> ActionName {
        self.list(2, Self::label)
    }

    fn statement(&mut self) -> Statement {
        let mut statement = Statement::for_resources(self.list::<_, Vec<_>>(2, Self::resource));
        for _ in 0..self.0.u8(..4) {
            statement = match self.0.u8(..12) {
                0 => statement.allowing_all(),
                1 => statement.denying(&self.action()),
                2..=5 => statement.with("key", self.0.u64(..)),
                _ => statement.allowing(&self.action()),
            };
        }
        statement
    }
}

fn covers(pattern: &[Identifier], resource: &[Identifier]) -> bool {
    pattern.len() <= resource.len()
        && pattern
            .iter()
            .zip(resource)
            .all(|(ours, theirs)| *ours == Identifier::Any || ours == theirs)
}

fn naively_allowed(statements: &[Statement], resource: &ResourceName, action: &ActionName) -> bool {
    let is_named = |names: &[ActionName]| {
        names.iter().any(|name| name.name().eq(action.name().take(name.name().count())))
    };
    let covering = || {
        statements.iter().filter(|statement| {
            statement.resources().iter().any(|pattern| covers(pattern.as_ref(), resource.as_ref()))
        })
    };
    covering().any(|statement| is_named(statement.allowed()))
        && !covering().any(|statement| is_named(statement.denied()))
}

fn naive_setting<'a>(statements: &'a [Statement], resource: &ResourceName) -> Option<&'a Setting> {
    let rank = |pattern: &[Identifier]| {
        [0, 1, 2].map(|at| pattern.get(at).map_or(2, |part| u8::from(*part == Identifier::Any)))
    };
    let candidates = statements.iter().flat_map(|statement| {
        let patterns = statement
            .resources()
            .iter()
            .map(AsRef::as_ref)
            .filter(|pattern| covers(pattern, resource.as_ref()));
        patterns.filter_map(|pattern| Some((rank(pattern), statement.settings().next()?.1)))
    });
    candidates.min_by_key(|candidate| candidate.0).map(|candidate| candidate.1)
}

#[test]
fn a_naive_model_agrees_in_any_order() {
    let mut allowed = 0;
    for seed in 0..1000 {
        let mut make = Generator(Rng::with_seed(seed), seed as usize);
        let mut statements: Vec<_> = make.list(12, Generator::statement);
        let (original, permissions) = (statements.clone(), Permissions::from(statements.clone()));
        make.0.shuffle(&mut statements);
        let halves = statements.split_at(statements.len() / 2);
        let shuffled = Permissions::merged(&[halves.0.to_vec().into(), halves.1.to_vec().into()]);
        for _ in 0..20 {
            let (resource, action) = (make.resource(), make.action());
            let expected = naively_allowed(&original, &resource, &action);
            assert_eq!(
                [&permissions, &shuffled].map(|set| set.allowed_to(&resource, &action)),
                [expected; 2],
                "seed {seed}"
            );
            assert_eq!(
                permissions.get(&resource, "key"),
                naive_setting(&original, &resource),
                "seed {seed}"
            );
            allowed += usize::from(expected);
        }
    }
    assert!((4000..16_000).contains(&allowed), "{allowed} of 20,000 is too one-sided to test much");
}

#[test]
fn everything_is_denied_by_default_and_a_denial_beats_a_narrower_grant() {
    let user = ResourceName::named("users").and(42);
    let denied = Permissions::default().check(&user, &DELETE).unwrap_err();
    assert_eq!((&denied.resource, &denied.action), (&user, &ActionName::of(&DELETE)));

    let permissions = Permissions::from(vec![
        Statement::for_resource(user.clone()).allowing(&DELETE).allowing(&READ),
        Statement::for_any().denying(&DELETE),
    ]);
    assert_eq!(
        [READ, DELETE, Admin::Restart].map(|action| permissions.allowed_to(&user, &action)),
        [true, false, false]
    );
}

#[test]
fn a_question_allocates_nothing() {
    let statements = (0..1000)
        .map(|id| Statement::for_resource(ResourceName::named("users").and(id)).allowing(&READ));
    let permissions = Permissions::from_iter(statements);
    let (answers, usage) = measure(|| {
        [999, 1000].map(|id| permissions.allowed_to(["users".into(), id.into()], &READ))
    });
    assert_eq!((answers, usage.allocations), ([true, false], 0));
}

#[test]
fn neither_depth_nor_breadth_is_a_danger() {
    on_small_stack(|| {
        let deep = ResourceName::from_iter(0..100_000);
        assert!(
            Permissions::from(Statement::for_resource(deep.clone()).allowing_all())
                .allowed_to(&deep, &READ)
        );
    });
    let names = (0..1000).map(|index| ActionName::from_iter([index.to_string()]));
    let broad =
        names.fold(Statement::for_resources(0..1000), |statement, name| statement.allowing(&name));
    let (_, usage) = measure(|| Permissions::from(broad));
    assert!(usage.peak < 1 << 20, "{usage:?}");
}
