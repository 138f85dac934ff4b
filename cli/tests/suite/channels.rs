//! A bed and a start of the user's own.

use crate::support::{Folder, edited, example};

fn with_example(from: &str, to: &str) -> Folder {
    let folder = Folder::new();
    folder.write("weir.toml", &edited(&example("weir.toml"), from, to));
    folder.write("weir.csv", &example("weir.csv"));
    folder
}

#[test]
fn a_weir_is_run_against_its_exact_solution() {
    let folder = with_example("", "");
    let profile = folder.run("solve --cases weir.toml --profile - --cells 20").exits(0).stdout;
    // The crest, 0.5 high, is critical: upstream the head is the crest plus 1.5 critical depths.
    let h: f64 = profile.lines().nth(1).unwrap().split(',').nth(1).unwrap().parse().unwrap();
    let critical = (1.0_f64 / 9.81).cbrt();
    assert!((h + 1.0 / (2.0 * 9.81 * h * h) - (0.5 + 1.5 * critical)).abs() < 1e-12);
    folder.run("converge hllc --cases weir.toml --cells 50,100,200 --min-order 0.7").exits(0);
}

#[test]
fn with_no_exact_solution_a_finer_run_stands_in() {
    let folder = with_example("time = \"steady\"", "time = 2");
    let line = "converge hllc --cases weir.toml --cells 50,100,200 --min-order 0.4";
    folder.run(line).exits(0).says("a run on twice the cells");
    folder.run("solve --cases weir.toml --profile -").exits(2).says("has no exact solution");
    folder.run("check hllc --cases weir.toml").exits(2).says("is a channel");
}

#[test]
fn water_that_sloshes_for_ever_is_never_steady() {
    let tank = "format_version = 2\n[[channel]]\nname = \"tank\"\nbed = 0\ndomain = [0, 1]\nsurface = [[0, 1], [1, 1.001]]\nleft = \"wall\"\nright = \"wall\"\ntime = \"steady\"\n";
    let line = "converge roe --cases tank.toml --scheme waves --cells 30,60 --min-order 1";
    Folder::new().write("tank.toml", tank).run(line).exits(1).says("never steady");
}

#[test]
fn an_invalid_channel_is_refused_with_its_place() {
    for (from, to, why) in [
        (
            "bed = \"weir.csv\"",
            "bed = [[0, 0], [5, nan], [20, 0]]",
            "at point 2 of `bed`, there is a gap",
        ),
        ("bed = \"weir.csv\"", "bed = [[0, 0], [5, 1], [4, 0]]", "x goes back from 5 to 4"),
        ("bed = \"weir.csv\"", "bed = \"none.csv\"", "none.csv"),
        ("time =", "domain = [0, 30]\ntime =", "leaves a gap in the domain"),
        ("{ inflow = 1 }", "{ inflow = 1, depth = 2 }", "this inflow is subcritical"),
        ("{ inflow = 1 }", "{ inflow = 50 }", "give its `depth` too"),
        ("{ outflow = 0.7 }", "{ outflow = 0.1 }", "cannot be held"),
        ("{ outflow = 0.7 }", "\"wall\"", "never steady"),
        ("{ outflow = 0.7 }", "\"sea\"", "an end is"),
    ] {
        with_example(from, to)
            .run("converge hllc --cases weir.toml")
            .exits(2)
            .says("weir.toml:")
            .says(why);
    }
    let folder = with_example("", "");
    folder.write("weir.csv", "x,bed\n0,0\n10,\n20,0\n");
    folder
        .run("converge hllc --cases weir.toml")
        .exits(2)
        .says("weir.csv: line 3")
        .says("there is a gap");
}

#[test]
fn the_headings_of_a_bed_say_which_column_is_x() {
    let channel = "format_version = 2\n[[channel]]\nname = \"a\"\nbed = \"bed.csv\"\nsurface = 5\nleft = \"wall\"\nright = \"wall\"\ntime = 1\n";
    let folder = Folder::new();
    folder.write("a.toml", channel).write("bed.csv", "bed,X (m)\n0,0\n2,8\n");
    // The first of four cells has its centre at x = 1, where the bed is 0.25 high.
    let profile = folder.run("solve --cases a.toml --profile - --cells 4").exits(0).stdout;
    assert!(profile.lines().nth(1).unwrap().starts_with("1,4.75,"), "{profile}");
}
