//! Getting into an etcd cluster: TLS, and signing in.

use std::time::Duration;

use codec_store::ErrorKind::{Invalid, NotFound, ReadOnly, Unavailable};
use codec_store::{Etcd, Store};
use etcd_client::{Client, ConnectOptions};
use store_tests::bank::Bank;

use crate::certificates::Authority;
use crate::servers::Cluster;
use crate::site::Site;
use crate::{Names, fails, names, text};

fn over_tls(endpoints: &[String], namespace: &str, authority: &Authority) -> Etcd {
    Etcd::new(endpoints, namespace)
        .timeout(Duration::from_secs(60))
        .ca_certificate(authority.read("ca.pem"))
        .client_certificate(authority.read("root.pem"), authority.read("root.key"))
}

#[test]
#[ignore = "needs the etcd and openssl programs"]
fn fifty_copies_under_transfers_reach_three_nodes_over_tls() {
    let authority = Authority::new();
    let cluster = Cluster::start_with_tls(3, &authority.server_flags());
    let (source, mut transfers) = (Site::redb(), Vec::new());
    let source = source.open();
    Bank::found(&source).unwrap().while_busy(|await_transfer| {
        for number in 0..50 {
            // It is written through one node, and read through another.
            let [target, copy] = [0, 1].map(|offset| {
                let mut endpoints = cluster.endpoints.clone();
                endpoints.rotate_left((number + offset) % 3);
                Store::connect_etcd(over_tls(&endpoints, &number.to_string(), &authority)).unwrap()
            });
            source.copy_to_with_progress(&target, |_| await_transfer()).unwrap();
            transfers.push(Bank::audit(&copy).unwrap());
        }
    });
    assert!(transfers.len() == 50 && transfers.is_sorted_by(|a, b| a < b), "{transfers:?}");
}

#[test]
#[ignore = "needs the etcd and openssl programs"]
fn tls_needs_the_right_certificates_on_both_sides() {
    let (authority, stranger) = (Authority::new(), Authority::new());
    let cluster = Cluster::start_with_tls(1, &authority.server_flags());
    let good = over_tls(&cluster.endpoints, "test", &authority);
    assert!(!format!("{good:?}").contains("KEY"));
    names(&Store::connect_etcd(good.clone()).unwrap(), [(1, "ann")]);

    let connect = |etcd: Etcd| Store::connect_etcd(etcd.timeout(Duration::from_secs(3)));
    let plain = || Etcd::new(&cluster.endpoints, "test");
    let (certificate, key) = (stranger.read("root.pem"), stranger.read("root.key"));
    let distrustful = plain().ca_certificate(stranger.read("ca.pem"));
    let error = fails(connect(distrustful), Unavailable).to_string();
    assert!(error.contains("invalid peer certificate"), "{error}");
    fails(connect(plain().ca_certificate(authority.read("ca.pem"))), Unavailable);
    fails(connect(good.clone().client_certificate(certificate, key)), Unavailable);
    fails(connect(good.client_certificate("no certificate", "no key")), Invalid);

    let downgraded = [cluster.endpoints[0].replace("https", "http")];
    let error = fails(connect(over_tls(&downgraded, "test", &authority)), Invalid).to_string();
    assert!(error.contains("only supported with HTTPS"), "{error}");
}

#[test]
#[ignore = "needs the etcd and openssl programs, and the `codec` command built with its feature `etcd`"]
fn the_command_dumps_a_cluster_over_tls() {
    let authority = Authority::new();
    let cluster = Cluster::start_with_tls(1, &authority.server_flags());
    let store = Store::connect_etcd(over_tls(&cluster.endpoints, "shop", &authority)).unwrap();
    store.checked_table::<u8, String>("names").unwrap().insert(&1, &"ann".into()).unwrap();

    let command = std::path::Path::new(env!("CARGO_BIN_EXE_store-writer")).with_file_name("codec");
    let files = [("--cacert", "ca.pem"), ("--cert", "root.pem"), ("--key", "root.key")];
    let output = std::process::Command::new(command)
        .args(["store", "dump", "shop", "names", "--etcd", &cluster.endpoints[0]])
        .args(files.iter().flat_map(|(flag, file)| [flag.to_string(), authority.path(file)]))
        .output()
        .unwrap();
    assert_eq!(output.stdout, b"{\"key\":1,\"value\":\"ann\"}\n", "{output:?}");
}

/// Uses etcd's own client as `root`, whether or not auth is on.
fn as_root<T>(cluster: &Cluster, call: impl AsyncFnOnce(Client) -> Result<T, etcd_client::Error>) {
    cluster.with_client(0, async |anonymous| {
        let options = Some(ConnectOptions::new().with_user("root", "sesame"));
        call(Client::connect(&cluster.endpoints, options).await.unwrap_or(anonymous))
            .await
            .unwrap();
    });
}

fn with_a_root(token_flag: &str) -> Cluster {
    let cluster = Cluster::start(1, &["--bcrypt-cost", "4", token_flag]);
    cluster.with_client(0, async |mut client| {
        client.user_add("root", "sesame", None).await.unwrap();
        client.user_grant_role("root", "root").await.unwrap();
    });
    cluster
}

#[test]
#[ignore = "needs the etcd program"]
fn auth_changes_under_a_client_with_simple_tokens() {
    change_auth_under_a_client(&with_a_root("--auth-token=simple"));
}

#[test]
#[ignore = "needs the etcd and openssl programs"]
fn auth_changes_under_a_client_with_jwt_tokens() {
    change_auth_under_a_client(&with_a_root(&Authority::new().jwt_flag("5m")));
}

fn change_auth_under_a_client(cluster: &Cluster) {
    // Auth is still off.
    let store = Store::connect_etcd(cluster.settings().credentials("root", "sesame")).unwrap();
    let anonymous = names(&Store::connect_etcd(cluster.settings()).unwrap(), [(1, "ann")]);
    let (counts, mut count) = (store.table::<u8, u32>("counts").unwrap(), 0);
    let mut step = || {
        count += 1;
        assert_eq!(counts.increment(&0, 1).unwrap(), count);
    };
    for round in 0..2 {
        as_root(cluster, async |mut root| root.auth_enable().await);
        step();
        assert!(fails(anonymous.get(&1), Invalid).to_string().contains("user name is empty"));
        let user = format!("user{round}");
        as_root(cluster, async |mut root| root.user_add(user, "x", None).await);
        step();
        as_root(cluster, async |mut root| root.auth_disable().await);
        step();
        assert_eq!(anonymous.count().unwrap(), 1);
    }

    // Users come all the while, so some come between a write's reads and its commit.
    as_root(cluster, async |mut root| root.auth_enable().await);
    std::thread::scope(|scope| {
        let adding = scope.spawn(|| {
            for user in (0..30).map(|number| format!("guest{number}")) {
                as_root(cluster, async |mut root| root.user_add(user, "x", None).await);
            }
        });
        while !adding.is_finished() {
            step();
        }
    });

    as_root(cluster, async |mut it| it.user_change_password("root", "rye").await);
    assert!(fails(counts.increment(&0, 1), Invalid).to_string().contains("authentication failed"));
}

#[test]
#[ignore = "needs the etcd and openssl programs"]
fn a_token_that_has_expired_is_renewed() {
    let cluster = with_a_root(&Authority::new().jwt_flag("2s"));
    as_root(&cluster, async |mut root| root.auth_enable().await);
    let store = Store::connect_etcd(cluster.settings().credentials("root", "sesame")).unwrap();
    let table = names(&store, [(1, "ann")]);
    // An index's function runs between a write's reads and its commit.
    let outlast =
        |&key: &u32, _: &String| std::thread::sleep(Duration::from_secs(3 * u64::from(key / 2)));
    table.index_by("slow", outlast).unwrap();
    assert_eq!(table.push(&text("bob")).unwrap(), 2);
    assert_eq!(table.count().unwrap(), 2);
}

#[test]
#[ignore = "needs the etcd program"]
fn credentials_are_used_and_never_shown() {
    let cluster = with_a_root("--auth-token=simple");
    as_root(&cluster, async |mut root| root.auth_enable().await);
    fails(Store::connect_etcd(cluster.settings()), Invalid);
    fails(Store::connect_etcd(cluster.settings().credentials("root", "barley")), Invalid);
    let settings = cluster.settings().credentials("root", "sesame");
    assert!(!format!("{settings:?}").contains("sesame"));
    assert_eq!(names(&Store::connect_etcd(settings).unwrap(), [(1, "ann")]).count().unwrap(), 1);
}

#[test]
#[ignore = "needs the etcd program"]
fn a_read_only_connection_changes_nothing() {
    let cluster = Cluster::start(1, &[]);
    names(&Store::connect_etcd(cluster.settings()).unwrap(), [(1, "ann")]);
    let (before, store) =
        (cluster.dump(), Store::connect_etcd(cluster.settings().read_only()).unwrap());
    let table: Names = store.table("names").unwrap();
    assert_eq!(table.get(&1).unwrap().unwrap(), "ann");
    fails(table.delete(&1), ReadOnly);
    fails(store.compact(), ReadOnly);
    fails(store.table::<u32, String>("other"), NotFound);
    assert_eq!(cluster.dump(), before);
}
