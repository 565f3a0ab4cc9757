//! Actions, permissions, dispatch and typed requests, from a user's side.

#![forbid(unsafe_code)]

mod api;
mod connections;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../../../examples/actions/counter_server.rs"]
mod counter_server;
mod dispatch;
mod golden;
mod names;
#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../peer/main.rs"]
mod peer;
mod permissions;
mod policy;
mod released;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;

use codec::Action;

#[derive(Action, Clone, Copy)]
enum Admin {
    Restart,
    User(UserAction),
}

#[derive(Action, Clone, Copy)]
enum UserAction {
    Read,
    Delete,
}

const READ: Admin = Admin::User(UserAction::Read);
const DELETE: Admin = Admin::User(UserAction::Delete);

/// Runs a future that never waits, with no runtime.
fn at_once<T>(future: impl Future<Output = T> + Send) -> T {
    use std::task::{Context, Poll, Waker};

    match std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => output,
        Poll::Pending => panic!("the future waits"),
    }
}
