//! The report's files, and the explorer's server.

use crate::support::Folder;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};

const SCRIPT: &str = "<script>alert(1)</script>";

#[test]
fn hostile_names_stay_text_and_stay_inside_the_folder() {
    let folder = Folder::new();
    let names = [SCRIPT, "=1+1", "../x"];
    let solvers: String = names
        .map(|name| {
            format!("[solver.'{name}']\nbuiltin = \"roe\"\nclaims = {{ positivity = \"all\" }}\n")
        })
        .concat();
    folder.write("in/dambreak.toml", &format!("samples = 20\ncases = [\"own.csv\"]\n{solvers}"));
    folder.write(
        "in/own.csv",
        &format!(
            "name,h_l,u_l,h_r,u_r\n{}",
            names.map(|name| format!("{name},1,-5,1,5\n")).concat()
        ),
    );
    let config = "--config in/dambreak.toml";
    folder.run(&format!("report {config} --out out/deep")).exits(1);
    let ran = folder
        .run(&format!(
            "check {config} --format junit=out/deep/j.xml --format markdown=out/deep/m.md"
        ))
        .exits(1);
    for command in ran.reproductions() {
        folder.run(command).exits(0);
    }
    folder
        .run(&format!(
            "converge {config} --cases in/own.csv --cells 10,20 --format csv=out/deep/c.csv"
        ))
        .exits(0);
    folder
        .run(&format!(
            "solve {config} '{SCRIPT}' --cases in/own.csv --case '{SCRIPT}' --plot out/deep/p.svg"
        ))
        .exits(0);
    folder.run(&format!("snapshot {config}")).exits(0);

    for name in folder
        .files()
        .iter()
        .filter(|name| !["in/dambreak.toml", "in/own.csv"].contains(&name.as_str()))
    {
        assert!(
            name.starts_with("out/deep/") || name.starts_with("in/dambreak-snapshots/"),
            "{name}"
        );
        let text = folder.read(name);
        match name.rsplit('.').next().unwrap() {
            "html" | "svg" | "xml" => assert!(!text.contains("<script>alert"), "{name}"),
            "md" => assert!(text.split("```").step_by(2).all(|prose| !prose.contains("<script>"))),
            "csv" => assert!(
                text.lines().flat_map(|line| line.split(',')).all(|cell| !cell.starts_with('=')),
                "{name}"
            ),
            _ => {}
        }
    }
    assert!(folder.read("out/deep/index.html").contains("&lt;script&gt;alert(1)"));
}

#[test]
fn a_report_replaces_only_its_own_files_and_can_be_drawn_again() {
    let folder = Folder::new();
    folder
        .write("out/notes.txt", "mine")
        .run("report roe hlle --samples 20 --out out")
        .exits(0)
        .says("out/index.html");
    let contents = |under: &str| -> Vec<String> {
        folder
            .files()
            .iter()
            .filter(|name| name.starts_with(under) && !name.contains("notes"))
            .map(|name| folder.read(name))
            .collect()
    };
    folder.run("report --from out/report/data/report.json --out again").exits(0);
    let first = contents("out/");
    assert!(first == contents("again/"));
    assert!(folder.read("out/report/plots/case-dry-middle.svg").contains("roe (broke down"));

    folder.run("report missing.f90 --out out").exits(2);
    let mut interrupted = folder.command("report --out out").spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    interrupted.kill().unwrap();
    interrupted.wait().unwrap();
    assert!(first == contents("out/"));

    folder
        .write("out/report/plots/notes.txt", "mine too")
        .run("check rusanov --samples 20 --format json=check.json")
        .exits(0);
    folder.run("report --from check.json --out out").exits(0);
    assert_eq!(
        [folder.read("out/notes.txt"), folder.read("out/report/plots/notes.txt")],
        ["mine", "mine too"]
    );
    assert!(
        folder.path("out/report/solver-rusanov.html").exists()
            && !folder.path("out/report/solver-roe.html").exists()
    );

    folder
        .write("site/index.html", "my page")
        .run("report --from check.json --out site")
        .exits(2)
        .says("not from a dambreak report");
    assert_eq!(folder.read("site/index.html"), "my page");
}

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
        let (mut stream, mut reply) =
            (std::net::TcpStream::connect(&self.host).unwrap(), String::new());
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
