//! Rust as its authors write it: files and crates that know nothing of dambreak, and crates that do.

use crate::support::{Folder, commit, edited, git, repository, verdict};

const FLUX: &str = "pub fn rusanov(hl: f64, ul: f64, hr: f64, ur: f64, g: f64) -> (f64, f64) {
    let a = (ul.abs() + (g * hl).sqrt()).max(ur.abs() + (g * hr).sqrt());
    let mass = hl * ul + hr * ur - a * (hr - hl);
    let momentum = hl * ul * ul + hr * ur * ur + g * (hl * hl + hr * hr) / 2.0 - a * (hr * ur - hl * ul);
    (mass / 2.0, momentum / 2.0)
}
";

/// A private method in a program that writes a file. Its constants are in another member of the workspace, and
/// in a package outside that.
fn channel() -> Folder {
    let (folder, package) =
        (Folder::new(), |name| format!("[package]\nname = '{name}'\nedition = '2021'\n"));
    let needs = "[dependencies]\nwater.path = '../water'\nearth.path = '../../earth'";
    let solver = "use water::{Cell, flux};
pub struct Channel { pub cells: Vec<Cell>, weight: f64 }
impl Channel {
    pub fn new(count: usize) -> Self { Self { cells: Vec::with_capacity(count), weight: earth::G } }
    fn edge(&self, left: &Cell, right: &Cell) -> (f64, f64) { flux(left, right, self.weight) }
}";
    let water = "//! Water.\n#![forbid(missing_docs)]\n/// A cell.\npub struct Cell { h: f64, u: f64 }\n/// A flux.
pub fn flux(a: &Cell, b: &Cell, g: f64) -> (f64, f64) { rusanov(a.h, a.u, b.h, b.u, g) }\n";
    folder
        .write("earth/Cargo.toml", &package("earth"))
        .write("earth/src/lib.rs", "pub const G: f64 = 9.8;")
        .write("model/Cargo.toml", "[workspace]\nmembers = ['channel', 'water']\nresolver = '2'")
        .write("model/water/Cargo.toml", &package("water"))
        .write("model/water/src/lib.rs", &(water.to_owned() + &edited(FLUX, "pub ", "")))
        .write("model/channel/Cargo.toml", &(package("channel") + needs))
        .write("model/channel/src/flow/solver.rs", solver)
        .write("model/channel/src/main.rs", "mod flow { pub mod solver; }\nfn main() { std::fs::write(\"depth.txt\", \"\").unwrap() }");
    folder
}

#[test]
fn a_lone_file_is_checked_and_its_glue_can_be_kept() {
    let folder = Folder::new();
    folder.write("flux.rs", FLUX).run("check flux.rs --samples 200").exits(0).says("kind rusanov");
    assert_eq!(folder.files(), ["flux.rs"]);
    folder.write("glue.rs", &folder.run("wrap flux.rs").exits(0).stdout);
    folder.run("check glue.rs --samples 200").exits(0).says("kind rusanov");

    folder.write("flux.rs", &edited(FLUX, "- a * (hr - hl)", "+ a * (hr - hl)"));
    for name in ["flux.rs:rusanov", "glue.rs"] {
        folder.run(&format!("check {name} --samples 200")).exits(1).says("dissipation");
    }
    folder
        .run("check flux.rs:hll")
        .exits(2)
        .says("no routine `hll`, but only: rusanov(hl, ul, hr, ur, g)");
    folder
        .write("flux.rs", &edited(FLUX, "let mass =", "let mass"))
        .run("check flux.rs")
        .exits(2)
        .says("line 3 of");
    folder
        .write("flux.rs", &edited(FLUX, "mass / 2.0", "mass / 2"))
        .run("check flux.rs")
        .exits(2)
        .says("flux.rs:5");
}

#[test]
fn each_shape_of_signature_is_bound() {
    let folder = Folder::new();
    folder.copy("rust");
    let check = |name: &str| folder.run(&format!("check shapes.rs:{name} --samples 100"));
    for name in [
        "generic",
        "single",
        "aliases",
        "slices",
        "tuples",
        "against",
        "nested",
        "updates",
        "planar",
        "sound::Grid::flux",
    ] {
        check(name).exits(0).says("kind rusanov");
    }
    check("faulty::Grid::flux").exits(1).says("symmetry");
    check("flux").exits(2).says("it has several fluxes");
}

#[test]
fn a_panic_and_a_hang_are_verdicts() {
    let folder = Folder::new();
    let with = |statement: &str| {
        edited(FLUX, "    let mass", &format!("    println!(\"dam\"); {statement}\n    let mass"))
    };
    folder.write("flux.rs", &with("assert!(ul < 50.0, \"too fast\");"));
    folder.run("check flux.rs --samples 200").exits(1).says("panicked at flux.rs:3:22: too fast");
    folder.write("flux.rs", &with("while ul > 50.0 { std::hint::spin_loop() }"));
    folder.write(
        "dambreak.toml",
        "format_version = 2\n[solver.mine]\npath = 'flux.rs'\ntimeout = 0.3",
    );
    folder.run("check --samples 50 --family collision").exits(1).says("gave no answer");
}

#[test]
fn a_private_method_of_a_program_is_gated_and_compared_with_its_past() {
    let (folder, path) = (channel(), "model/channel/src/flow/solver.rs:edge");
    let before = folder.files();
    folder
        .run(&format!("check {path} --samples 200"))
        .exits(0)
        .says("gravity 9.8")
        .says("kind rusanov");
    assert_eq!(folder.files(), before);

    folder.run(&format!("init {path} --samples 200")).exits(0);
    git(&folder, "init -q -b main");
    commit(&folder);
    folder.run("compare --since main --samples 200").exits(0).says("SAME");
    for (file, from, to) in [
        ("model/water/src/lib.rs", "let a = ", "let a = 1.01 * "),
        ("earth/src/lib.rs", "9.8", "9.9"),
    ] {
        let source = folder.read(file);
        folder.write(file, &edited(&source, from, to));
        folder.run("compare --since main --samples 200").exits(1);
        folder.write(file, &source);
    }
    folder.run("check").exits(0);
    let timed = folder.json(&format!("bench {path} --against {path}@git:main --family general"), 0);
    assert!(timed.to_string().contains("@git:main"));
}

#[test]
fn a_value_that_a_method_reaches_is_asked_for() {
    let folder = Folder::new();
    let method = "struct Model { g: f64, boost: f64 }
impl Model {
    fn flux(&self, hl: f64, ul: f64, hr: f64, ur: f64) -> (f64, f64) {
        let (mass, momentum) = rusanov(hl, ul, hr, ur, self.g);
        (mass + self.boost * (hr - hl), momentum)
    }
}\n";
    folder.write("model.rs", &(method.to_owned() + FLUX));
    folder
        .run("check model.rs:flux")
        .exits(2)
        .says("nothing says what `boost` is")
        .says("boost: <boost>");
    let call = "setup = 'let m = Model { g: $g, boost: 0.0 }'\ncall = '($flux[0], $flux[1]) = m.flux($h_l, $u_l, $h_r, $u_r)'";
    for (lines, code) in [("parameters.boost = 0", 0), ("parameters.boost = 9", 1), (call, 0)] {
        folder.write(
            "dambreak.toml",
            &format!("format_version = 2\n[solver.mine]\npath = 'model.rs:flux'\n{lines}"),
        );
        folder.run("check --samples 200").exits(code);
    }
}

/// A flux called `name`, whose mass flux is `factor` times what it should be.
fn scaled(name: &str, before: &str, factor: &str) -> String {
    format!(
        "fn {name}({before} hl: f64, ul: f64, hr: f64, ur: f64, g: f64) -> (f64, f64) {{
    let (mass, momentum) = crate::rusanov(hl, ul, hr, ur, g);
    ({factor} * mass, momentum)
}}\n"
    )
}

#[test]
fn the_code_that_is_checked_is_the_code_that_is_named() {
    let folder = Folder::new();
    let with = |feature| format!("if cfg!(feature = \"{feature}\") {{ 1.1 }} else {{ 1.0 }}");
    let library = [
        "mod fast;\n#[cfg_attr(unix, path = \"hidden.rs\")] mod other;\n",
        FLUX,
        "pub struct S;\npub trait Flux<T> { fn flux(&self, hl: T, ul: T, hr: T, ur: T, g: T) -> (T, T); }\n",
        &format!("impl S {{ pub {} }}\n", scaled("flux", "&self,", "1.0")),
        &scaled("hll_edge", "", &format!("(2.1 - {})", with("mend"))),
        "#[cfg(feature = \"mend\")] pub fn edge(h: f64) -> f64 { h }\n",
        &format!(
            "mod old {{ pub {} }}\nunsafe {}",
            scaled("same", "", "1.1"),
            scaled("same", "", "1.0")
        ),
    ];
    let hidden = edited(FLUX, "mass / 2.0", &format!("mass / 2.0 * {}", with("usual")));
    let features = "[features]\ndefault = ['usual']\nusual = []\nmend = []";
    folder
        .write("Cargo.toml", &format!("[package]\nname = 'p'\nedition = '2021'\n{features}"))
        .write("src/lib.rs", &library.concat())
        .write("src/hidden.rs", &hidden)
        .write(
            "src/fast.rs",
            &format!(
                "use crate::S;\nimpl crate::Flux<f64> for S {{ {} }}",
                scaled("flux", "&self,", "1.1")
            ),
        );
    for (name, code) in [
        ("lib.rs:flux", 0),
        ("fast.rs:flux", 1),
        ("lib.rs:hll_edge", 1),
        ("lib.rs:same", 0),
        ("hidden.rs", 1),
    ] {
        folder.run(&format!("check src/{name} --samples 50")).exits(code);
    }
}

#[test]
fn a_parameter_takes_effect_or_is_refused() {
    let folder = Folder::new();
    let source = [
        FLUX,
        &scaled("optional", "k: Option<f64>,", "k.unwrap_or(1.0)"),
        &format!(
            "struct S {{ k: f64, kk: f64 }}\nimpl S {{ fn new() -> Self {{ S {{ k: 1.0, kk: 1.0 }} }}\n{}{} }}",
            scaled("reads", "&self,", "self.k"),
            scaled("derived", "&self,", "self.kk")
        ),
    ];
    folder.write("a.rs", &source.concat());
    for (name, code) in [("optional", 1), ("reads", 1), ("derived", 2), ("rusanov", 2)] {
        let table =
            format!("format_version = 2\n[solver.mine]\npath = 'a.rs:{name}'\nparameters.k = 1.5");
        folder.write("dambreak.toml", &table).run("check --samples 50").exits(code);
    }
}

#[test]
fn a_linked_module_is_copied_for_each_revision_and_never_written_to() {
    let folder = Folder::new();
    folder
        .write("p/Cargo.toml", "[package]\nname = 'p'\nedition = '2021'")
        .write("p/build.rs", "fn main() { std::fs::write(\"src/common/made.rs\", \"\").unwrap() }")
        .write("p/src/lib.rs", "mod common;\nconst HALF: f64 = 0.5;")
        .write("shared/mod.rs", &edited(FLUX, "mass / 2.0", "mass * crate::HALF"));
    std::os::unix::fs::symlink("../../shared", folder.path("p/src/common")).unwrap();
    git(&folder, "init -q -b main");
    commit(&folder);
    folder.write("shared/mod.rs", &edited(FLUX, "mass / 2.0", "mass * 1.1 * crate::HALF"));
    for (revision, code) in [("", 1), ("@git:main", 0), ("", 1)] {
        folder.run(&format!("check p/src/common/mod.rs{revision} --samples 50")).exits(code);
    }
    assert!(!folder.path("shared/made.rs").exists());
}

#[test]
#[ignore = "needs a minute to build dambreak-core again"]
fn a_crate_that_implements_solver_is_named_by_its_folder() {
    let folder = Folder::new();
    let core = repository("solvers/core").canonicalize().unwrap();
    let manifest = format!(
        "[package]\nname = 'mine'\nedition = '2024'\n[dev-dependencies]\ndambreak-core.path = {core:?}"
    );
    let solver = "#[cfg(test)]
mod tests {
    use dambreak_core::*;
    struct Mine;
    impl Solver for Mine {
        fn name(&self) -> &str { \"mine\" }
        fn claims(&self) -> Claims { Claims::basic().everywhere(&[\"entropy\", \"uphill\"]) }
        fn solve(&self, p: &Problem) -> Answer {
            let (mass, momentum) = crate::rusanov(p.left.h, p.left.u(), p.right.h, p.right.u(), 9.81);
            Answer::new([mass, momentum, 0.0])
        }
    }
}\n";
    folder
        .write("mine/Cargo.toml", &manifest)
        .write("mine/src/lib.rs", &(FLUX.to_owned() + solver));
    folder
        .run("check mine --samples 200")
        .exits(0)
        .says("gravity 9.81")
        .says("NOT checked here: uphill");
    let results = folder.json("check mine --samples 200", 0);
    assert_eq!(
        [verdict(&results, "entropy"), verdict(&results, "positivity")]
            .map(|one| one["claimed"] == true),
        [true, false]
    );
    assert_eq!(folder.files(), ["mine/Cargo.toml", "mine/src/lib.rs"]);

    git(&folder, "init -q -b main");
    commit(&folder);
    folder.run("compare mine --since main --samples 200").exits(0).says("SAME");
    // What it states is not second-guessed.
    let stated = edited(
        solver,
        "fn claims",
        "fn support(&self) -> Support { Support::default().with_gravity(1.0) } fn claims",
    );
    folder.write("mine/src/lib.rs", &(FLUX.to_owned() + &stated));
    folder.run("check mine --samples 200").exits(1).says("consistency");
    folder.write("mine/src/lib.rs", &(edited(FLUX, "let a = ", "let a = 1.01 * ") + solver));
    folder.run("compare mine --since main --samples 200").exits(1);
}
