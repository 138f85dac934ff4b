use crate::context::{Context, Loaded};
use crate::server::{self, Reply, refusal};
use crate::{Error, output};
use dambreak_cases::{Case, read, unknown_name};
use dambreak_core::{Problem, Solver, State};
use dambreak_exact::Force;
use dambreak_harness::gate::solvers;
use dambreak_harness::studies::case_study::CaseStudy;
use dambreak_reports::html::explorer::{self, View};
use std::net::{Ipv4Addr, TcpListener};
use std::process::ExitCode;

/// Serve a page on which to drag a Riemann problem about and watch the solvers follow
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dambreak explore roe hlle rp1_mine.f90")]
pub(super) struct Options {
    /// The solvers to offer [default: those in dambreak.toml, else all built in]
    #[arg(value_name = "SOLVER")]
    solvers: Vec<String>,
    /// The port on 127.0.0.1; 0 for any that is free
    #[arg(long, value_name = "N", default_value_t = 8642)]
    port: u16,
}

/// The fields of a request for a view.
struct Query(Vec<(String, String)>);

impl Query {
    fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    fn number(&self, name: &str, meaning: &str, default: Option<f64>) -> Result<f64, String> {
        match self.all(name).next() {
            Some(text) => read::number(text).map_err(|cause| format!("{meaning}: {cause}")),
            None => default.ok_or_else(|| format!("{meaning} (`{name}`) is missing")),
        }
    }

    fn state(&self, letter: char, side: &str) -> Result<State, String> {
        let field = |symbol: char, what: &str, default| {
            self.number(&format!("{symbol}{letter}"), &format!("the {side} {what}"), default)
        };
        Ok(State::new(field('h', "depth", None)?, field('u', "velocity", None)?)
            .with_tracer(field('v', "tracer", Some(0.0))?))
    }

    fn view(&self) -> Result<View, String> {
        let mut view = View::default();
        view.force = match self.all("force").next().unwrap_or_default() {
            "" => None,
            "shock" => Some(Force::Shock),
            "rarefaction" => Some(Force::Rarefaction),
            _ => return Err("`force` is `shock` or `rarefaction`".to_owned()),
        };
        [view.characteristics, view.particles] =
            ["characteristics", "particles"].map(|name| self.all(name).any(|value| value == "1"));
        if let Some(text) = self.all("frame").next() {
            let ends = text.split(',').map(read::number).collect::<Result<Vec<_>, _>>()?;
            let usable = |[low, high]: &[f64; 2]| (1e-120..1e40).contains(&(high - low));
            let frame = <[[f64; 2]; 2]>::try_from(ends.as_chunks().0)
                .ok()
                .filter(|frame| frame.iter().all(usable));
            view.frame = Some(frame.ok_or("`frame` is two increasing ranges")?);
        }
        Ok(view)
    }
}

fn view(query: &Query, loaded: &[Loaded]) -> Result<String, String> {
    let problem = Problem::new(
        query.state('l', "left")?,
        query.state('r', "right")?,
        query.number("g", "gravity", Some(9.81))?,
    );
    problem.validate().map_err(|invalid| invalid.to_string())?;
    let share = Some(query.number("time", "the time", Some(1.0))?)
        .filter(|share| (1e-3..=1.0).contains(share));
    let share = share.ok_or("the time is a share of the whole, from 0.001 to 1")?;
    let names: Vec<&str> = loaded.iter().map(Loaded::name).collect();
    // Only the solvers given at start-up: a request can never name a file to run.
    if let Some(unknown) = query.all("solver").find(|name| !names.contains(name)) {
        return Err(unknown_name("solver", unknown, names));
    }
    let chosen: Vec<&dyn Solver> = solvers(loaded)
        .into_iter()
        .filter(|solver| query.all("solver").any(|name| name == solver.name()))
        .collect();

    let (case, mut view) = (Case::new("", problem), query.view()?);
    view.horizon = case.time();
    let case_study = CaseStudy::new(&case.until(share * view.horizon), &chosen)
        .map_err(|error| error.to_string())?;
    Ok(explorer::view(&case_study, &names, &view))
}

fn route(path: &str, query: &str, loaded: &[Loaded]) -> Reply {
    match path {
        "/" => {
            let own = loaded.iter().filter(|loaded| loaded.solver.is_foreign()).map(Loaded::name);
            (
                200,
                "text/html",
                explorer::page(
                    &loaded.iter().map(Loaded::name).collect::<Vec<_>>(),
                    &own.collect::<Vec<_>>(),
                ),
            )
        }
        "/explorer.js" => (200, "text/javascript", explorer::SCRIPT.to_owned()),
        "/view" => match view(
            &Query(form_urlencoded::parse(query.as_bytes()).into_owned().collect()),
            loaded,
        ) {
            Ok(json) => (200, "application/json", json),
            Err(reason) => refusal(400, &reason),
        },
        _ => refusal(404, "there is no such page"),
    }
}

impl Options {
    pub(super) fn run(self, context: &Context) -> Result<ExitCode, Error> {
        let loaded = context.load(&self.solvers)?;
        output::remark_inferred(&loaded);
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).map_err(|error| {
            format!("cannot listen on 127.0.0.1:{}: {error}; choose another --port", self.port)
        })?;
        let port = listener.local_addr()?.port();
        output::print(&format!("http://127.0.0.1:{port}/\n"))?;
        output::remark("open that address in a browser; Ctrl-C stops the server");
        server::serve(listener, move |path, query| route(path, query, &loaded))?;
        Ok(ExitCode::SUCCESS)
    }
}
