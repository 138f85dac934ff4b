//! What a Rust crate's tests get: the gate with its project, a value for insta, and one check at a time.

use crate::support::{Folder, Ran, builtin, failure, problem, repository};
use dambreak::proptest::prelude::*;
use dambreak::proptest::test_runner::{RngSeed, TestError, TestRunner};
use dambreak::{Answer, Claims, Gate, Outcome, Precision, Problem, Solver, Speeds, State, Support};
use dambreak::{apply_check, strategy};
use dambreak_roe::RoeFloor;
use std::process::Command;

/// Whether the test passes, having required that the command agrees. Both must say `words` if not.
#[track_caller]
fn agree(folder: &Folder, solver: &dyn Solver, words: &str) -> bool {
    let gate = Gate::new().config(folder.path("dambreak.toml"));
    let (test, ran) = (failure(|| gate.assert_claims(solver)), folder.run("check"));
    assert_eq!(test.is_none(), ran.code == 0, "{test:?}\n{}{}", ran.stdout, ran.stderr);
    if let Some(message) = &test {
        assert!(message.contains(words), "{message}");
        ran.says(words);
    }
    test.is_none()
}

#[test]
fn a_test_reads_the_claims_cases_and_counterexamples_of_the_project() {
    let (folder, roe) = (Folder::new(), builtin("roe"));
    let config = |top: &str, claims: &str| {
        let entry = "[solver.legacy]\nbuiltin = 'roe'";
        folder.write("dambreak.toml", &format!("format_version = 2\n{top}\n{entry}\n{claims}"));
    };
    config("samples = 200", "");
    assert!(agree(&folder, &*roe, ""));
    config("samples = 200", "claims.entropy = 'all'");
    assert!(!agree(&folder, &*roe, "entropy"));
    config("samples = 200", "claims.entorpy = 'all'");
    assert!(!agree(&folder, &*roe, "line 5"));

    // Nothing is generated, and no curated case is in this family.
    let claim = "claims.positivity = ['ties']";
    let case = "[[case]]\nname = 'parting'\nfamily = 'ties'\ng = 1\nleft = { h = 1, u = -1.5 }\nright = { h = 1, u = 1.5 }";
    config("samples = 0", claim);
    assert!(!agree(&folder, &*roe, "no problem exercised it"));
    folder.write("own.toml", case);
    config("samples = 0\ncases = ['own.toml']", claim);
    assert!(!agree(&folder, &*roe, "cases: 1 of 1 problem"));
    folder.write("dambreak-counterexamples/one.toml", case);
    config("samples = 0", claim);
    assert!(!agree(&folder, &*roe, "saved: 1 of 1 problem"));
}

#[test]
fn a_weaker_entropy_fix_moves_the_snapshot_in_a_test_and_in_the_report() {
    let folder = Folder::new();
    folder.write("dambreak.toml", "samples = 100\n[solver.roe-floor]\n").run("snapshot").exits(0);
    let gate = Gate::new().config(folder.path("dambreak.toml"));
    gate.assert_claims(&RoeFloor::new(0.1_f64.next_up()).unwrap());
    let message = failure(|| gate.assert_claims(&RoeFloor::new(0.08).unwrap())).unwrap();
    assert!(message.contains("standing-jump: mass flux was"), "{message}");

    folder.write("dambreak.toml", "samples = 100\n[solver.roe-floor]\nparameters.epsilon = 0.08\n");
    folder.run("report").exits(1);
}

#[test]
fn code_sets_the_samples_seed_families_and_cases() {
    let folder = Folder::new();
    folder
        .write("dambreak.toml", "seed = 3\nsamples = 5\n[solver.roe]\nclaims.positivity = 'all'\n");
    let gate = Gate::new().config(folder.path("dambreak.toml"));
    let told = |gate: Gate| failure(|| gate.assert_claims(&*builtin("roe"))).unwrap_or_default();
    assert_eq!(told(gate.clone().families(&["collision"])), "");
    let narrow = told(gate.clone().families(&["near-vacuum"]).samples(70).seed(9));
    assert!(narrow.contains("(70 problems, seed 9)"), "{narrow}");
    let parting = problem([1.0, -1.5, 1.0, 1.5]);
    let own = told(gate.clone().families(&["collision"]).case("parting", parting));
    assert!(own.contains("from_array([1.0, -1.5, 0.0, 0.0, 1.0, 1.5, 0.0, 0.0, 1.0])"), "{own}");
    assert!(told(gate.clone().families(&["colision"])).contains("`collision`"));
    assert!(told(gate.case("deep", problem([-1.0; 4]))).contains("in the case `deep`"));
}

/// HLL with Davis's speeds, in one of two orders of operation, and with its speeds widened by `reach`.
struct Hll {
    is_refactored: bool,
    precision: Precision,
    reach: f64,
}

impl Solver for Hll {
    fn name(&self) -> &str {
        "hll"
    }

    fn support(&self) -> Support {
        Support::default().with_precision(self.precision)
    }

    fn claims(&self) -> Claims {
        Claims::basic()
    }

    fn solve(&self, &Problem { left, right, gravity: g }: &Problem) -> Answer {
        let r = |x: f64| self.precision.round(x);
        let c = |q: State| {
            self.reach
                * if self.is_refactored {
                    r(r(g.sqrt()) * r(q.h.sqrt()))
                } else {
                    r(r(g * q.h).sqrt())
                }
        };
        let slow = r(left.u() - c(left)).min(r(right.u() - c(right)));
        let fast = r(left.u() + c(left)).max(r(right.u() + c(right)));
        let (a, b) = (slow.min(0.0), fast.max(0.0));
        let flux = [0, 1, 2].map(|k| {
            let [f_l, f_r] = [left, right].map(|q| r(q.flux(g)[k]));
            let jump = r(right.vector()[k] - left.vector()[k]);
            match (b > a, self.is_refactored) {
                (false, _) => 0.0,
                (_, false) => r(r(r(b * f_l) - r(a * f_r) + r(r(a * b) * jump)) / r(b - a)),
                (_, true) => r(f_l + r(r(a / r(b - a)) * r(r(b * jump) - r(f_r - f_l)))),
            }
        });
        Answer::new(flux).with_speeds(Speeds::Pair(slow, fast))
    }
}

#[test]
fn a_summary_shows_a_change_of_formula_but_not_of_last_bits() {
    for precision in [Precision::Double, Precision::Single] {
        let [first, refactored, wider] = [(false, 1.0), (true, 1.0), (false, 1.1)]
            .map(|(is_refactored, reach)| Hll { is_refactored, precision, reach });
        let differs = |case: &&dambreak_cases::Case| {
            first.solve(&case.problem) != refactored.solve(&case.problem)
        };
        assert!(dambreak_cases::curated().iter().filter(differs).count() > 10);
        let [first, refactored, wider] =
            [first, refactored, wider].map(|solver| Gate::new().samples(2000).summary(&solver));
        assert_eq!(first, refactored);
        // Between depths 4 and 1 at g = 1 the speeds are -2 and 2, which gives this mass flux.
        assert!(first.contains("\n  dam-break: flux  3  4.2"), "{first}");
        assert!(wider.contains("\n  dam-break: flux  3.3  4.2"), "{wider}");
    }
}

#[test]
fn one_check_on_one_problem() {
    let apply = |check: &str, states| apply_check(&*builtin("roe"), check, &problem(states));
    let parting = [1.0, -1.5, 1.0, 1.5];
    let why = "the middle depth is -0.5; the exact one is 0.0625";
    assert_eq!(apply("positivity", parting), Ok(Outcome::Fails(why.to_owned())));
    assert_eq!(apply("conservation", parting), Ok(Outcome::Holds));
    assert_eq!(apply("roe-exactness", parting), Ok(Outcome::NotApplicable));
    assert_eq!(apply("consistency", [1e-40, 1.0, 1e-40, 1.0]), Ok(Outcome::Untested));
    assert!(apply("postivity", parting).unwrap_err().to_string().contains("`positivity`"));
    assert!(apply("finite", [-1.0; 4]).unwrap_err().to_string().contains("depth is -1"));
}

#[test]
fn a_property_fails_on_round_numbers() {
    let roe = builtin("roe");
    let run = |seed: u64, families: &[&str]| {
        let rng_seed = RngSeed::Fixed(seed);
        let config =
            ProptestConfig { rng_seed, failure_persistence: None, ..ProptestConfig::default() };
        TestRunner::new(config).run(&strategy::problems(&*roe, families), |problem| {
            prop_assert!(!apply_check(&*roe, "positivity", &problem)?.fails());
            Ok(())
        })
    };
    for (seed, families) in
        (1..).zip([&[][..], &["general"], &["separation"], &["thin-film"], &["near-vacuum"]])
    {
        let Err(TestError::Fail(_, found)) = run(seed, families) else { panic!("it passed") };
        let is_short = |x: &f64| format!("{x:.3e}").parse() == Ok(*x);
        assert!(found.to_array().iter().all(is_short), "{families:?}: {found:?}");
    }
    assert!(run(1, &["lake"]).unwrap_err().to_string().contains("which roe does not take"));
}

#[test]
fn the_gate_alone_has_no_command_line_server_or_foreign_code() {
    let tree = "tree --offline --no-default-features --edges normal --prefix none -p dambreak";
    let listed =
        Ran::of(Command::new(env!("CARGO")).args(tree.split(' ')).current_dir(repository("")));
    let listed = listed.exits(0).says("dambreak-harness").stdout;
    for heavy in ["clap", "tokio", "hyper", "gimli", "dambreak-external", "plotters", "criterion"] {
        assert!(!listed.contains(&format!("\n{heavy} v")), "{heavy}");
    }
}
