//! Checks and families of a user's own.

use crate::support::{builtin, failure, problem};
use dambreak::proptest::strategy::{Just, Strategy};
use dambreak::strategy::between;
use dambreak::{Answer, Check, Claims, Family, Gate, Outcome, Problem, Scope, Solver, State};
use dambreak_harness::{Campaign, Catalogue, Plan, Results, Source, check, fuzz, merge};
use std::sync::atomic::AtomicBool;

static MOVING_FRAME: Check = Check::own("moving-frame", "speeds move <with> the frame", |trial| {
    let still = trial.problem();
    let shift = still.left.celerity(still.gravity);
    let [left, right] = [still.left, still.right].map(|q| State::new(q.h, q.u() + shift));
    let fastest = |answer: Answer| answer.speeds.unwrap().interval()[1];
    let moved = fastest(trial.solve(&Problem { left, right, ..still })) - fastest(trial.answer());
    if still.least_depth() > 0.0 {
        trial.require((moved - shift).abs(), 4.0 * trial.speed_tolerance(), || {
            format!("it moves by {moved}")
        });
    }
});

/// Deeper than any built-in family goes.
static TRENCH: Family = Family::own("trench", "very deep water", || {
    (between(2e4, 9e4), between(1.0, 5.0))
        .prop_map(|(h, u)| Problem::new(State::new(h, u), State::new(2e4, 0.0), 9.81))
        .boxed()
});

/// `hlle`, but with no number for the mass flux where the left side is deeper than `floor`.
struct Shallow {
    floor: f64,
    claims: Claims,
}

impl Solver for Shallow {
    fn name(&self) -> &str {
        "shallow"
    }

    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn solve(&self, problem: &Problem) -> Answer {
        let mut answer = dambreak_hll::Hlle.solve(problem);
        if problem.left.h > self.floor {
            answer.flux_left[0] = f64::NAN;
        }
        answer
    }
}

fn plan() -> Plan {
    let mut plan = Plan::default();
    (plan.samples, plan.catalogue) = (300, Catalogue::with(&[&MOVING_FRAME], &[&TRENCH]).unwrap());
    plan
}

fn run(solver: &dyn Solver, plan: &Plan) -> Results {
    check(&[solver], plan, &|_| {}).unwrap()
}

#[test]
fn an_own_check_gates_only_where_it_is_claimed() {
    // A lone greatest speed does not move with the frame when the water runs the other way.
    struct Claiming(Box<dyn Solver>, Claims);
    impl Solver for Claiming {
        fn name(&self) -> &str {
            "mine"
        }
        fn claims(&self) -> Claims {
            self.1.clone()
        }
        fn solve(&self, problem: &Problem) -> Answer {
            self.0.solve(problem)
        }
    }
    let gate = Gate::new().samples(300).own_check(&MOVING_FRAME);
    let claims = Claims::basic().with("moving-frame", Scope::Wet);
    gate.assert_claims(&Claiming(builtin("hlle"), claims.clone()));
    gate.assert_claims(&Claiming(builtin("rusanov"), Claims::basic()));
    let broken = Claiming(builtin("rusanov"), claims);
    assert!(failure(|| gate.assert_claims(&broken)).unwrap().contains("FAIL  mine  moving-frame"));
    assert!(failure(|| dambreak::assert_claims(&broken)).unwrap().contains("moving-frame"));
    let leftward = gate.apply_check(&broken, "moving-frame", &problem([1.0, -2.0, 1.0, -2.0]));
    assert_eq!(leftward, Ok(Outcome::Fails("it moves by -1".to_owned())));

    let results = run(&broken, &plan());
    assert!(dambreak_reports::junit(&results).contains("<testcase name=\"moving-frame\""));
    assert!(dambreak_reports::matrix(&results).contains("moving-frame"));
    let data = dambreak_harness::dossier::Dossier::of_verdicts(results);
    let pages = dambreak_reports::html::report(&data).files;
    assert!(
        pages.values().any(|page| page.contains("Holds when speeds move &lt;with&gt; the frame."))
    );
    assert!(pages["data/check.csv"].contains(",trench,"));
}

#[test]
fn a_witness_stays_in_the_only_family_that_is_claimed() {
    let solver = Shallow { floor: 4.321e4, claims: Claims::none().on("finite", &["trench"]) };
    let mut plan = plan();
    plan.sources = vec![Source::Family(&TRENCH)];
    let searched = fuzz(&[&solver], &plan, Campaign::Samples, &AtomicBool::new(false), &|_| {});
    for results in [run(&solver, &plan), searched.unwrap()] {
        let witness = results.results[0].witness.as_ref().unwrap();
        let Problem { left, right, .. } = witness.problem;
        assert!(!results.passed() && witness.family == "trench" && right.h == 2e4);
        assert!(left.h > 4.321e4 && left.h % 1e4 == 0.0 && left.u() == 1.0, "{left:?}");
    }
}

#[test]
fn shards_with_an_own_family_merge_to_the_whole_run() {
    let solver = Shallow { floor: 4.321e4, claims: Claims::basic() };
    let shard = |index: u32| {
        let mut plan = plan();
        plan.shard = format!("{index}/2").parse().ok();
        let stored = serde_json::to_string(&run(&solver, &plan)).unwrap();
        Ok((index.to_string(), serde_json::from_str(&stored).unwrap()))
    };
    let whole = run(&solver, &plan());
    assert!(whole.results[0].families["trench"].broken > 0);
    assert_eq!(merge([shard(2), shard(1)]).unwrap().results, whole.results);
}

#[test]
fn a_mistake_in_a_check_or_a_family_is_never_a_pass() {
    static PANICS: Check =
        Check::own("panics", "", |trial| assert!(trial.problem().left.h < 1.0, "deep"));
    static IDLE: Check = Check::own("idle", "", |_| {});
    static NAN: Check =
        Check::own("nan", "", |trial| trial.require(f64::NAN, 1.0, || "NaN".to_owned()));
    static BELOW: Check = Check::own("below", "", |trial| trial.require(-2.0, -1.0, String::new));
    static UNDER: Family = Family::own("under", "", || Just(problem([-1.0; 4])).boxed());
    static NEVER: Family = Family::own("never", "", || {
        Just(problem([1.0; 4])).prop_filter("too rare", |_| false).boxed()
    });
    static THROWS: Family =
        Family::own("throws", "", || Just(0).prop_map(|_| -> Problem { panic!("no") }).boxed());
    let told = |gate: Gate, claimed: &str| {
        let solver = Shallow { floor: f64::MAX, claims: Claims::none().everywhere(&[claimed]) };
        failure(|| gate.samples(10).assert_claims(&solver)).unwrap_or_default()
    };
    assert!(told(Gate::new().own_check(&PANICS), "panics").contains("the check panicked at"));
    assert!(told(Gate::new().own_check(&IDLE), "idle").contains("no problem exercised it"));
    assert!(told(Gate::new().own_check(&NAN), "nan").contains("FAIL  shallow  nan"));
    assert_eq!(told(Gate::new().own_check(&BELOW), "below"), "");
    assert!(
        told(Gate::new().own_family(&UNDER), "finite").contains("`under`: the left depth is -1")
    );
    assert!(
        told(Gate::new().own_family(&THROWS), "finite").contains("`throws`: its strategy panicked")
    );
    assert!(told(Gate::new().own_family(&NEVER), "finite").contains("in the family `never`"));
}
