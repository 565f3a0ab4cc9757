#![no_main]

use codec::Action;
use codec::action::{Permissions, Policy};

#[derive(Action)]
enum Only {
    A,
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = codec::decode::<Policy>(bytes)
        .inspect(|policy| assert_eq!(codec::encode(policy).unwrap(), bytes));
    let Ok(policy) = decoded.or_else(|_| Policy::parse(bytes, |text| serde_json::from_str(text)))
    else {
        return;
    };
    assert_eq!(
        serde_json::from_slice::<Policy>(&serde_json::to_vec(&policy).unwrap()).unwrap(),
        policy
    );
    let checked = policy.check::<Only>().map_err(|error| error.to_string());
    assert!(checked.is_err() || policy.check_names::<Only>().is_ok());

    let permissions = Permissions::from(policy.clone());
    // Only the empty pattern covers the empty name.
    assert!(checked.is_err() || !permissions.allowed_to([], &Only::A));
    let reversed = Permissions::from_iter(policy.statements.iter().rev().cloned());
    for statement in &policy.statements {
        for resource in statement.resources() {
            assert_eq!(
                permissions.allowed_to(resource, &Only::A),
                reversed.allowed_to(resource, &Only::A)
            );
            assert!(
                statement.denied().iter().all(|action| !permissions.allowed_to(resource, action))
            );
            assert!(statement.settings().all(|(key, _)| permissions.get(resource, key).is_some()));
        }
    }
});
