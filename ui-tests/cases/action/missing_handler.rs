use codec::Dispatch;
use codec::action::{Handler, PermissionDenied, Permissions};

#[derive(Dispatch)]
enum Request {
    #[dispatch(custom)]
    Stop,
    #[dispatch(nested)]
    Inner(Inner),
}

#[derive(Dispatch)]
enum Inner {
    #[dispatch(none)]
    Ping,
}

struct Server;

impl Handler for Server {
    type Output = ();
    type Error = PermissionDenied;
}

impl RequestHandler for Server {
    async fn stop(&self, _: &Permissions) -> Result<(), PermissionDenied> {
        Ok(())
    }
}

fn main() {
    drop(Request::Stop.dispatch(&Server, &Permissions::default()));
}
