use std::sync::Mutex;

use codec::Dispatch;
use codec::action::{Handler, PermissionDenied, Permissions, ResourceName, Statement};

use crate::{Admin, DELETE, at_once};

#[derive(Dispatch)]
enum Request<'a, T> {
    #[dispatch(none)]
    Ping,
    #[dispatch(custom)]
    Restart { permissions: u8, reason: &'a str },
    #[dispatch(nested)]
    User(UserRequest),
    #[dispatch(none)]
    Type(T),
    #[dispatch(none)]
    GetHTTPStatus,
}

#[derive(Dispatch)]
enum UserRequest {
    #[dispatch(simple = DELETE, rename = remove)]
    Delete(String, bool),
}

#[derive(Debug, PartialEq)]
enum Failure {
    Denied(String),
    NoSuchUser,
}

impl From<PermissionDenied> for Failure {
    fn from(denied: PermissionDenied) -> Self {
        Self::Denied(denied.to_string())
    }
}

/// It notes which handlers have run.
#[derive(Default)]
struct Server(Mutex<Vec<String>>);

impl Server {
    fn note(&self, what: impl ToString) -> Result<(), Failure> {
        self.0.lock().unwrap().push(what.to_string());
        Ok(())
    }
}

impl Handler for Server {
    type Output = ();
    type Error = Failure;
}

impl<'a> RequestHandler<'a, u8> for Server {
    async fn ping(&self, _: &Permissions) -> Result<(), Failure> {
        self.note("ping")
    }

    async fn authorize_restart(
        &self,
        caller: &Permissions,
        node: &u8,
        _: &&'a str,
    ) -> Result<(), Failure> {
        Ok(caller.check(ResourceName::named(u64::from(*node)), &Admin::Restart)?)
    }

    async fn restart(&self, _: &Permissions, _: u8, reason: &'a str) -> Result<(), Failure> {
        self.note(reason)
    }

    async fn r#type(&self, _: &Permissions, value: u8) -> Result<(), Failure> {
        self.note(value)
    }

    async fn get_http_status(&self, _: &Permissions) -> Result<(), Failure> {
        self.note(200)
    }
}

impl UserRequestHandler for Server {
    async fn resource_for_remove(
        &self,
        name: &String,
        _: &bool,
    ) -> Result<ResourceName<'static>, Failure> {
        if name.is_empty() {
            Err(Failure::NoSuchUser)
        } else {
            Ok(ResourceName::named("users").and(name.clone()))
        }
    }

    async fn remove(&self, _: &Permissions, name: String, _: bool) -> Result<(), Failure> {
        self.note(name)
    }
}

fn requests() -> Vec<Request<'static, u8>> {
    let delete = |name: &str| Request::User(UserRequest::Delete(name.into(), true));
    let restart = Request::Restart { permissions: 7, reason: "stuck" };
    vec![
        Request::Ping,
        restart,
        delete("ada"),
        delete(""),
        Request::Type(1),
        Request::GetHTTPStatus,
    ]
}

fn run(permissions: &Permissions) -> (Vec<Failure>, Vec<String>) {
    let server = Server::default();
    let failures = requests()
        .into_iter()
        .filter_map(|request| at_once(request.dispatch(&server, permissions)).err());
    (failures.collect(), server.0.into_inner().unwrap())
}

#[test]
fn an_allowed_request_runs() {
    let (failures, ran) = run(&Statement::for_any().allowing_all().into());
    assert_eq!(failures, [Failure::NoSuchUser]);
    assert_eq!(ran, ["ping", "stuck", "ada", "1", "200"]);
}

#[test]
fn a_denied_request_never_runs() {
    let (failures, ran) = run(&Permissions::default());
    let denied = |message: &str| Failure::Denied(message.into());
    assert_eq!(
        failures,
        [
            denied("`Restart` is not allowed on `7`"),
            denied("`User.Delete` is not allowed on `users.ada`"),
            Failure::NoSuchUser
        ]
    );
    assert_eq!(ran, ["ping", "1", "200"]);
}

#[tokio::test]
async fn a_dispatch_can_be_spawned() {
    let task = tokio::spawn(async {
        Request::<u8>::Ping.dispatch(&Server::default(), &Permissions::default()).await
    });
    assert_eq!(task.await.unwrap(), Ok(()));
}
