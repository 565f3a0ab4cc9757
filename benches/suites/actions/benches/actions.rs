//! `allowed_to` against the actionable crate's.
//!
//! Each statement grants one action on one row of one table, or on all rows of a table. About half
//! of the questions are allowed. Resource names are built off the clock for both.

use std::hint::black_box;

use actionable::Action;
use harness::{Race, at_least, targets};

#[derive(codec::Action, actionable::Action, Clone, Copy)]
enum Database {
    Compact,
    Row(RowAction),
}

#[derive(codec::Action, actionable::Action, Clone, Copy)]
enum RowAction {
    Read,
    Update,
    Delete,
}

const ACTIONS: [Database; 4] = [
    Database::Compact,
    Database::Row(RowAction::Read),
    Database::Row(RowAction::Update),
    Database::Row(RowAction::Delete),
];
const TABLES: [&str; 6] =
    ["users", "orders", "invoices", "sessions", "audit-log", "notification-settings"];

type Case = (&'static str, Option<u64>, Database);

/// The permissions and the questions in one library's types.
macro_rules! prepare {
    ($($library:ident)::+, $grants:expr, $questions:expr) => {{
        use $($library)::+::{Identifier, Permissions, ResourceName, Statement};

        let name = |&(table, row, _): &Case| ResourceName::named("shop").and(table).and(row.map_or(Identifier::Any, Identifier::from));
        let statements = $grants.iter().map(|grant| Statement::for_resource(name(grant)).allowing(&grant.2));
        let questions: Vec<_> = $questions.iter().map(|question| (name(question), question.2)).collect();
        let permissions = Permissions::from(statements.collect::<Vec<_>>());
        move || black_box(&questions).iter().filter(|(name, action)| permissions.allowed_to(name, action)).count()
    }};
}

fn main() {
    let rng = &mut harness::rng();
    targets("Targets for permissions");
    for count in [10, 10_000] {
        let mut case = |row| -> Case {
            (TABLES[rng.usize(..TABLES.len())], row, ACTIONS[rng.usize(..ACTIONS.len())])
        };
        let grants: Vec<_> = (0..count).map(|row| case((row >= 2).then_some(row))).collect();
        let mut questions: Vec<_> = (0..5000).map(|row| case(Some(row * 7919 % count))).collect();
        questions.extend((0..5000).map(|_| grants[rng.usize(2..grants.len())]));
        rng.shuffle(&mut questions);

        let ours = prepare!(codec::action, grants, questions);
        let theirs = prepare!(actionable, grants, questions);
        assert_eq!(ours(), theirs());
        let times = Race::new().add("ours", ours).add("actionable", theirs).run();
        at_least(
            &format!("actionable / ours: {count} statements"),
            times.ratio("actionable", "ours"),
            3.0,
        );
    }
}
