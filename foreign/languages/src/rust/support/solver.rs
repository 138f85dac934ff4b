// Serves a type that implements `Solver`. This follows host.rs, where `api` is the crate's own dambreak.
// That may be of an earlier release, so only what was released is used.

extern crate serde_json;

use self::api::{
    Answers, Batch, Claims, Detail, Problem, Scope, Solver, Speeds, Support, WaveForm,
};

fn write(answer: &api::Answer, records: &mut Vec<f64>) {
    let (count, speeds) = match answer.speeds {
        None => (0.0, [0.0; 2]),
        Some(Speeds::Max(greatest)) => (1.0, [greatest; 2]),
        Some(pair) => (2.0, pair.interval()),
    };
    // These forms have both edges of each wave.
    let form = match answer.wave_form() {
        WaveForm::State => 3.0,
        WaveForm::Flux => 4.0,
        _ => 5.0,
    };
    records.extend([count, answer.waves().len() as f64, form]);
    records.extend(answer.flux_left.iter().chain(&answer.flux_right).chain(&speeds));
    records.extend(answer.waves().iter().flat_map(|wave| wave.edges.iter().chain(&wave.jump)));
}

fn solve(solver: &dyn Solver, request: &Request) -> Reply {
    let problem = |row: &Row| Problem::from_array(std::array::from_fn(|k| row[k]));
    let problems: Vec<Problem> = request.rows.iter().map(problem).collect();
    let detail = if request.wants_waves { Detail::Waves } else { Detail::Flux };
    let (batch, mut answers) = (Batch::new(&problems), Answers::new(problems.len(), detail));
    let mut reply = Reply::default();
    let together = caught(|| match request.repeats {
        Some(repeats) => solver.time_batch(&batch, &mut answers, repeats).map(Some),
        // A problem alone takes the other path, so that the two are compared.
        None if problems.len() == 1 => Ok(None),
        None => solver.solve_batch(&batch, &mut answers).map(|()| Some(Duration::ZERO)),
    });
    let together = together.and_then(|outcome| outcome.map_err(|failure| failure.to_string()));
    for (k, problem) in problems.iter().enumerate() {
        let answer = match (&together, answers.failure(k)) {
            (Ok(Some(_)), Some(failure)) => Ok(Err(failure.clone())),
            (Ok(Some(_)), None) => Ok(Ok(answers.get(k))),
            _ => caught(|| solver.try_solve(problem)),
        };
        let answer = answer.and_then(|answer| answer.map_err(|failure| failure.to_string()));
        write(answer.as_ref().unwrap_or(&api::Answer::unwritten()), &mut reply.records);
        reply.raised.extend(answer.err().map(|text| (k, text)));
    }
    match together {
        Ok(elapsed) => reply.elapsed = elapsed.unwrap_or_default(),
        Err(text) if reply.raised.is_empty() => {
            reply.raised.push((0, format!("{}, in a batch but on no problem alone", text)));
        }
        Err(_) => {}
    }
    reply
}

/// Its name, and its support and claims, each with whether that is the trait's default.
fn describe(solver: &dyn Solver) -> serde_json::Value {
    let claim = |(check, scope): (&str, &Scope)| match scope {
        Scope::All => serde_json::json!([check, "All"]),
        Scope::Wet => serde_json::json!([check, "Wet"]),
        Scope::Families(names) => serde_json::json!([check, { "Families": names }]),
        _ => serde_json::json!([check, "Usual"]),
    };
    let (support, claims) = (solver.support(), solver.claims());
    serde_json::json!({
        "name": solver.name(),
        "support": support,
        "states_support": support != Support::default(),
        "claims": claims.iter().map(claim).collect::<Vec<_>>(),
        "states_claims": claims != Claims::basic(),
    })
}

pub fn serve_solver(solver: &dyn Solver) {
    if std::env::var_os("DAMBREAK_DESCRIBE").is_some() {
        return send(&line(&describe(solver).to_string()));
    }
    let support = solver.support();
    let tracer = if support.tracer == api::Tracer::None { "" } else { "tracer" };
    let bed = if support.bed { "bed" } else { "" };
    converse(&format!("{} {}", tracer, bed), |request| solve(solver, request));
}

/// Takes the place of the argument of `main_with`, and never returns.
pub fn serve_named(solvers: Vec<Box<dyn Solver>>) -> Vec<Box<dyn Solver>> {
    let name = std::env::var("DAMBREAK_SOLVER").unwrap_or_default();
    match solvers.iter().find(|solver| solver.name() == name) {
        Some(solver) => serve_solver(&**solver),
        None => send(&line("null")),
    }
    std::process::exit(0)
}
