//! The report's files, and the explorer's server.

use crate::support::Folder;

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
    assert_eq!(
        ran.reproductions().iter().filter(|line| line.contains(SCRIPT)).count(),
        ran.reproductions().len() / 3
    );
    assert!(ran.reproductions().len() >= names.len());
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
    assert!(first == contents("out/"));

    // The kill comes while the new report is half written, in its staging folder.
    folder.run("report hlle --samples 20 --out other").exits(0);
    let staged = || {
        let mut entries =
            folder.path("out").read_dir().unwrap().flatten().map(|entry| entry.path());
        entries.find(|path| path.join("report/data").exists() && path != &folder.path("out"))
    };
    let is_caught_writing = || {
        folder.run("report --from again/report/data/report.json --out out").exits(0);
        let mut killed = folder
            .command("report --from other/report/data/report.json --out out")
            .spawn()
            .unwrap();
        while staged().is_none() && killed.try_wait().unwrap().is_none() {}
        killed.kill().unwrap();
        killed.wait().unwrap();
        // On a busy machine it may have got as far as the swap, which stages the old report.
        staged().is_some_and(|staging| !staging.join("report/solver-roe.html").exists())
    };
    assert!((0..20).any(|_| is_caught_writing()));
    assert!(first == [contents("out/index"), contents("out/report/")].concat());

    folder
        .write("out/report/plots/notes.txt", "mine too")
        .run("check rusanov --samples 20 --format json=check.json")
        .exits(0);
    folder.run("report --from check.json --out out").exits(0);
    assert_eq!(
        [folder.read("out/notes.txt"), folder.read("out/report/plots/notes.txt")],
        ["mine", "mine too"]
    );
    assert!(staged().is_none());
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

#[test]
fn times_from_an_unoptimised_build_carry_a_warning_and_give_no_advice() {
    let folder = Folder::new();
    // A test's build has debug assertions just when it is of the dev profile.
    let timed = folder.run("bench hlle --seconds 0.01 --format csv=times.csv").exits(0);
    assert_eq!(timed.stdout.contains("debug or unoptimised build"), cfg!(debug_assertions));
    assert!(folder.read("times.csv").trim_end().ends_with(&cfg!(debug_assertions).to_string()));

    folder.run("report hlle rusanov --samples 100 --out first").exits(0);
    let mut data: serde_json::Value =
        serde_json::from_str(&folder.read("first/report/data/report.json")).unwrap();
    for unoptimised in [true, false] {
        data["timings"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|one| one["unoptimised"] = unoptimised.into());
        folder
            .write("data.json", &data.to_string())
            .run("report --from data.json --out out")
            .exits(0);
        for page in [
            "index.html",
            "report/errors.html",
            "report/plots/accuracy-against-cost.svg",
            "report/plots/timings-batch.svg",
        ] {
            let text = folder.read(&format!("out/{page}")).to_lowercase();
            assert_eq!(text.contains("unoptimised build"), unoptimised, "{page}");
        }
        let index = folder.read("out/index.html");
        assert_eq!([index.contains("The cheapest"), index.contains(" ns)")], [!unoptimised; 2]);
    }
}
