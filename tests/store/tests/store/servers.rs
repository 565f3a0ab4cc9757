//! etcd servers that a test starts on 127.0.0.1, and that end with it.

use std::fs::File;
use std::net::TcpListener;
use std::process::{Child, Command};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering};
use std::time::{Duration, Instant};

use codec_store::Etcd;
use etcd_client::{Client, GetOptions};
use tempfile::TempDir;

const PREFIX: &[u8] = b"test\0";

pub struct Cluster {
    pub endpoints: Vec<String>,
    nodes: Mutex<Vec<Child>>,
    folder: TempDir,
}

/// A URL that nothing listens on. No port comes twice, or from those of outgoing connections.
fn free_url(scheme: &str) -> String {
    static TAKEN: AtomicU16 = AtomicU16::new(0);
    let first = 20_000 + (std::process::id() % 20) as u16 * 500;
    let mut ports = std::iter::repeat_with(|| first + TAKEN.fetch_add(1, Ordering::Relaxed));
    let port = ports.find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok()).unwrap();
    format!("{scheme}://127.0.0.1:{port}")
}

impl Cluster {
    pub fn start(size: usize, flags: &[&str]) -> Self {
        Self::serving("http", size, flags)
    }

    pub fn start_with_tls(size: usize, flags: &[String]) -> Self {
        Self::serving("https", size, &Vec::from_iter(flags.iter().map(String::as_str)))
    }

    fn serving(scheme: &str, size: usize, flags: &[&str]) -> Self {
        // While a process is being started, it holds copies of the sockets that try out ports.
        static STARTING: Mutex<()> = Mutex::new(());
        let starting = STARTING.lock().unwrap_or_else(|poison| poison.into_inner());

        let [endpoints, peers] =
            [scheme, "http"].map(|scheme| Vec::from_iter((0..size).map(|_| free_url(scheme))));
        let members = Vec::from_iter((0..size).map(|node| format!("n{node}={}", peers[node])));
        let cluster = Self { endpoints, nodes: Mutex::default(), folder: TempDir::new().unwrap() };
        // A lone node has no election to lose, so it can hold one at once.
        let timing = if size == 1 { ["10", "50"] } else { ["100", "1000"] };
        for (node, (endpoint, peer)) in cluster.endpoints.iter().zip(&peers).enumerate() {
            let child = Command::new("etcd")
                .env_clear()
                .env("PATH", std::env::var_os("PATH").unwrap())
                .current_dir(cluster.folder.path())
                .args(["--name", &format!("n{node}"), "--initial-cluster", &members.join(",")])
                .args(["--listen-client-urls", endpoint, "--advertise-client-urls", endpoint])
                .args(["--listen-peer-urls", peer, "--initial-advertise-peer-urls", peer])
                .args(["--heartbeat-interval", timing[0], "--election-timeout", timing[1]])
                .args(flags)
                .stderr(File::create(cluster.folder.path().join(format!("log{node}"))).unwrap())
                .spawn();
            cluster.nodes.lock().unwrap().push(child.expect("etcd is installed"));
        }
        drop(starting);
        (0..size).for_each(|node| cluster.await_ready(node));
        cluster
    }

    /// Goes by the node's own log, so that no call reaches a port before the node has it.
    fn await_ready(&self, node: usize) {
        let start = Instant::now();
        loop {
            let log = std::fs::read_to_string(self.folder.path().join(format!("log{node}")));
            let log = log.unwrap();
            if log.contains("ready to serve client requests") {
                return;
            }
            let is_alive = self.nodes.lock().unwrap()[node].try_wait().unwrap().is_none();
            assert!(is_alive && start.elapsed().as_secs() < 60, "etcd did not start:\n{log}");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    pub fn settings(&self) -> Etcd {
        Etcd::new(&self.endpoints, "test").timeout(Duration::from_secs(60))
    }

    pub fn kill(&self, node: usize) {
        let child = &mut self.nodes.lock().unwrap()[node];
        child.kill().unwrap();
        child.wait().unwrap();
    }

    /// Uses etcd's own client on one node.
    pub fn with_client<T>(&self, node: usize, call: impl AsyncFnOnce(Client) -> T) -> T {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let connect = Client::connect([&self.endpoints[node]], None);
        runtime.block_on(async { call(connect.await.unwrap()).await })
    }

    pub fn leader(&self) -> usize {
        let leads = async |mut client: Client| {
            let status = client.status().await.unwrap();
            status.leader() == status.header().unwrap().member_id()
        };
        (0..self.endpoints.len()).cycle().take(999).find(|&it| self.with_client(it, leads)).unwrap()
    }

    pub fn dump(&self) -> Vec<(Vec<u8>, Vec<u8>)> {
        let everything = Some(GetOptions::new().with_all_keys());
        let reply = self.with_client(0, async |mut it| it.get("", everything).await.unwrap());
        let pairs = reply.kvs().iter().map(|pair| (pair.key().strip_prefix(PREFIX), pair.value()));
        pairs.map(|(key, value)| (key.unwrap().to_vec(), value.to_vec())).collect()
    }

    pub fn tamper(&self, key: &[u8], value: Option<&[u8]>) {
        let key = [PREFIX, key].concat();
        self.with_client(0, async |mut client| match value {
            Some(value) => drop(client.put(key, value, None).await.unwrap()),
            None => assert_eq!(client.delete(key, None).await.unwrap().deleted(), 1),
        });
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        for child in self.nodes.get_mut().unwrap_or_else(|poison| poison.into_inner()) {
            _ = child.kill();
            _ = child.wait();
        }
    }
}
