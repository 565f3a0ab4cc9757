//! rpcbind: its bytes against RFC 1833, and the real one.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, fs, thread};

use codec::xdr::rpc::Transport::{Tcp, Udp};
use codec::xdr::rpc::{Caller, Client, Limits, Rpcbind, Server, Service, UdpClient};
use xdr_tests::peer::{PEER, PeerV2};
use xdr_tests::tally::TALLY;

use super::{Tally, listen, listen_udp};
use crate::peers::{Stopped, build_in_c, run, sample};

#[test]
fn an_old_port_mapper_is_spoken_to_in_its_version() {
    type Calls = Arc<Mutex<Vec<(u32, [u32; 4])>>>;
    let service = Service::new(100_000, 2, |calls: &mut Calls, request| {
        request.answer(calls, |calls, call, mapping: [u32; 4]| {
            calls.lock().unwrap().push((call.procedure, mapping));
            Ok(if call.procedure == 3 { mapping[0] } else { mapping[0] % 2 })
        })
    });
    let calls = Calls::default();
    let server = Server::new(calls.clone()).with(service);
    let (over_tcp, over_udp) =
        (listen(server.clone(), Limits::new()), listen_udp(server, Limits::new()));
    let (rpcbind, address) = (Rpcbind::at(over_tcp), SocketAddr::from((Ipv4Addr::LOCALHOST, 999)));
    assert_eq!(rpcbind.register(7, 1, Udp, address), Ok(()));
    assert!(
        rpcbind
            .register(8, 1, Tcp, address)
            .unwrap_err()
            .to_string()
            .contains("registered already")
    );
    assert_eq!(rpcbind.lookup(999, 1, Tcp), Ok(Some(address)));
    assert_eq!(Rpcbind::at(over_udp).lookup(0, 1, Udp), Ok(None));
    assert_eq!(rpcbind.unregister(7, 1), Ok(true));
    let expected = [
        (1, [7, 1, 17, 999]),
        (1, [8, 1, 6, 999]),
        (3, [999, 1, 6, 0]),
        (3, [0, 1, 17, 0]),
        (2, [7, 1, 0, 0]),
    ];
    assert_eq!(*calls.lock().unwrap(), expected);
    assert!(rpcbind.lookup(70_000, 1, Tcp).is_err());
}

/// rpcbind takes port 111 of every address. So the test runs itself again where there is only
/// loopback, and where `/run` and the list of users are its own.
#[test]
#[ignore = "needs root, rpcbind, iproute2, cc, rpcsvc-proto and libtirpc-dev"]
fn the_real_one_works_both_ways() {
    let namespaces =
        ["net", "mnt"].map(|kind| fs::read_link(format!("/proc/self/ns/{kind}")).unwrap());
    let Ok(outer) = env::var("OUTER_NAMESPACES") else {
        let mut unshare = Command::new("unshare");
        unshare
            .args(["--net", "--mount", "--pid", "--fork", "--kill-child"])
            .arg(env::current_exe().unwrap());
        unshare.args(["--ignored", "--exact", "network::rpcbind::the_real_one_works_both_ways"]);
        let output = unshare.env("OUTER_NAMESPACES", format!("{namespaces:?}")).output().unwrap();
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        return assert!(printed.contains("ok. 1 passed"), "{printed}");
    };
    assert!(namespaces.iter().all(|own| !outer.contains(own.to_str().unwrap())));
    let shell = |command: &str| String::from_utf8(run(Path::new("."), command)).unwrap();
    shell(
        "ip link set lo up && mount -t tmpfs tmpfs /run && mkdir /run/rpcbind &&
        (cat /etc/passwd; echo _rpc:x:65534:65534::/run/rpcbind:) >/run/passwd &&
        mount --bind /run/passwd /etc/passwd",
    );
    let _rpcbind = Stopped(Command::new("rpcbind").arg("-f").spawn().unwrap());
    let rpcbind = Rpcbind::local();
    let eventually = |program, version, transport| {
        let lookup = || rpcbind.lookup(program, version, transport).ok().flatten();
        let pause = |_: &u32| thread::sleep(Duration::from_millis(50));
        (0..600).inspect(pause).find_map(|_| lookup()).unwrap()
    };
    assert_eq!(eventually(100_000, 2, Tcp).port(), 111);

    let server = Tally::new().server();
    let (tcp, udp) = (listen(server.clone(), Limits::new()), listen_udp(server, Limits::new()));
    rpcbind.register(TALLY, 1, Tcp, tcp).and(rpcbind.register(TALLY, 1, Udp, udp)).unwrap();
    assert!(rpcbind.register(TALLY, 1, Tcp, SocketAddr::new(tcp.ip(), 9)).is_err());
    let listed =
        || shell(&format!("rpcinfo -p 127.0.0.1 | awk '$1 == {TALLY} {{ print $2, $3, $4 }}'"));
    assert_eq!(listed(), format!("1 tcp {}\n1 udp {}\n", tcp.port(), udp.port()));
    for transport in ["tcp", "udp"] {
        let pinged = shell(&format!("rpcinfo -T {transport} 127.0.0.1 {TALLY} 1"));
        assert_eq!(pinged, format!("program {TALLY} version 1 ready and waiting\n"));
    }
    assert_eq!(rpcbind.unregister(TALLY, 1), Ok(true));
    assert_eq!((listed(), rpcbind.lookup(TALLY, 1, Udp)), (String::new(), Ok(None)));

    let (over_ipv6, address) =
        (Rpcbind::on(Ipv6Addr::LOCALHOST), (Ipv6Addr::LOCALHOST, 20099).into());
    over_ipv6.register(TALLY, 1, Udp, address).unwrap();
    assert_eq!(
        [Udp, Tcp].map(|over| over_ipv6.lookup(TALLY, 1, over)),
        [Ok(Some(address)), Ok(None)]
    );

    // With rpcgen's own `main`, which registers both transports.
    let program = build_in_c("registered", "server", "-s udp -s tcp").join("server");
    let _server = Stopped(Command::new(program).spawn().unwrap());
    let mut client =
        Client::connect(eventually(PEER, 2, Tcp), Caller::new(), Limits::new()).unwrap();
    assert!(client.call(PeerV2::ECHO, &sample()).unwrap() == sample());
    let mut client =
        UdpClient::connect(eventually(PEER, 2, Udp), Caller::new(), Limits::new()).unwrap();
    let small = xdr_tests::peer::Sample { bulk: vec![1, 2, 3], ..sample() };
    assert_eq!(client.call(PeerV2::ECHO, &small), Ok(small));
}
