//! Keys and certificates that the `openssl` program makes for one test.

use std::process::Command;

use tempfile::TempDir;

const NEW_KEY: &str = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1";

pub struct Authority(TempDir);

impl Authority {
    /// One that has signed for a `server` on 127.0.0.1, and for a client named `root`.
    pub fn new() -> Self {
        let authority = Self(TempDir::new().unwrap());
        authority.run(&format!("req -x509 {NEW_KEY} -subj /CN=ca -keyout ca.key -out ca.pem"));
        for name in ["server", "root"] {
            authority.run(&format!(
                "req -x509 {NEW_KEY} -subj /CN={name} -keyout {name}.key -out {name}.pem \
                 -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE \
                 -addext subjectAltName=IP:127.0.0.1"
            ));
        }
        authority
    }

    fn run(&self, arguments: &str) {
        let mut command = Command::new("openssl");
        let output = command.current_dir(&self.0).args(arguments.split(' ')).output();
        let output = output.expect("openssl is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    pub fn path(&self, file: &str) -> String {
        self.0.path().join(file).to_str().unwrap().to_owned()
    }

    pub fn read(&self, file: &str) -> Vec<u8> {
        std::fs::read(self.path(file)).unwrap()
    }

    /// What makes a server serve TLS, and demand a certificate.
    pub fn server_flags(&self) -> Vec<String> {
        vec![
            format!("--cert-file={}", self.path("server.pem")),
            format!("--key-file={}", self.path("server.key")),
            format!("--trusted-ca-file={}", self.path("ca.pem")),
            "--client-cert-auth".to_owned(),
        ]
    }

    /// What makes a server give out JWT tokens.
    pub fn jwt_flag(&self, lifetime: &str) -> String {
        self.run("genrsa -traditional -out jwt.key 2048");
        self.run("rsa -in jwt.key -pubout -out jwt.pub");
        let (public, private) = (self.path("jwt.pub"), self.path("jwt.key"));
        format!(
            "--auth-token=jwt,pub-key={public},priv-key={private},sign-method=RS256,ttl={lifetime}"
        )
    }
}
