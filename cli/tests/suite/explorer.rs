//! The explorer's server.

use crate::support::Folder;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

/// A running explorer.
pub(crate) struct Explorer {
    child: Child,
    /// As in `127.0.0.1:40000`.
    pub(crate) host: String,
}

impl Explorer {
    pub(crate) fn start(folder: &Folder, solvers: &str) -> Self {
        let mut child = folder
            .command(&format!("explore {solvers} --port 0"))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { child, host: address.trim_start_matches("http://").trim_end_matches('/').to_owned() }
    }

    fn get(&self, target: &str, host: &str) -> String {
        let (mut stream, mut reply) = (TcpStream::connect(&self.host).unwrap(), String::new());
        write!(stream, "GET {target} HTTP/1.0\r\nHost: {host}\r\n\r\n").unwrap();
        stream.read_to_string(&mut reply).unwrap();
        reply
    }
}

impl Drop for Explorer {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn the_explorer_refuses_what_it_should() {
    let folder = Folder::new();
    let explorer = Explorer::start(
        folder.write(
            "dambreak.toml",
            "[solver.bold]\nbuiltin = \"roe\"\nclaims = { positivity = \"all\" }\n",
        ),
        "roe hlle bold",
    );
    assert!(explorer.host.starts_with("127.0.0.1:"));
    let view = "/view?ul=-1.5&hr=1&ur=1.5&g=1";
    for (target, host, status, words) in [
        (
            format!("{view}&hl=1&solver=roe"),
            explorer.host.as_str(),
            "200",
            "roe fails positivity: the middle depth is -0.5",
        ),
        (format!("{view}&hl=1&solver=roe"), &explorer.host, "200", "✗ positivity (limit)"),
        (format!("{view}&hl=1&solver=bold"), &explorer.host, "200", "✗ positivity (fault)"),
        (
            format!("{view}&hl=1e-300&solver=hlle&force=shock&particles=1"),
            &explorer.host,
            "200",
            "plane",
        ),
        (format!("{view}&hl=1"), "localhost:9000", "200", "plane"),
        (format!("{view}&hl=1"), "localhost", "200", "plane"),
        (format!("{view}&hl=1"), "localhost:80.elsewhere.example", "403", "Host header"),
        (format!("{view}&hl=1"), "localhost.elsewhere.example:80", "403", "Host header"),
        (format!("{view}&hl=1"), "elsewhere.example", "403", "Host header"),
        (format!("{view}&hl=1&solver=exact"), &explorer.host, "400", "unknown solver `exact`"),
        (format!("{view}&hl=1&solver=./mine.f90"), &explorer.host, "400", "unknown solver"),
        (format!("{view}&hl=-1"), &explorer.host, "400", "the left depth is -1"),
        (format!("{view}&hl=NaN"), &explorer.host, "400", "not a finite number"),
        (format!("{view}&hl=1&time=1e9"), &explorer.host, "400", "from 0.001 to 1"),
        (format!("{view}&hl=1&frame=1,1,0,1"), &explorer.host, "400", "increasing"),
        ("/dambreak.toml".to_owned(), &explorer.host, "404", "no such page"),
    ] {
        let reply = explorer.get(&target, host);
        assert!(
            reply[9..].starts_with(status) && reply.contains(words),
            "{target}: {:.300}",
            reply
        );
    }
}

#[test]
fn a_stalled_connection_leaves_49_others_answered() {
    let folder = Folder::new();
    let explorer = Explorer::start(&folder, "hlle");
    for stalled in [
        "GET / HTTP/1.1\r\nHo",
        "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999\r\n\r\nab",
        "",
    ] {
        let mut streams: Vec<TcpStream> =
            (0..50).map(|_| TcpStream::connect(&explorer.host).unwrap()).collect();
        streams[0].write_all(stalled.as_bytes()).unwrap();
        // Every connection is kept alive, and stays open to the end.
        for mut stream in &streams[1..] {
            let request =
                "GET /view?hl=2&ul=0&hr=1&ur=0&solver=hlle HTTP/1.1\r\nHost: localhost\r\n\r\n";
            stream.write_all(request.as_bytes()).unwrap();
        }
        for stream in &streams[1..] {
            stream.set_read_timeout(Some(std::time::Duration::from_secs(25))).unwrap();
            assert_eq!(BufReader::new(stream).lines().next().unwrap().unwrap(), "HTTP/1.1 200 OK");
        }
    }
}
