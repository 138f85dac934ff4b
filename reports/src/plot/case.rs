//! The pictures of one case: its profiles and its waves.

use super::axis::{Axis, Point};
use super::draw::figure;
use super::panel::{ALARM, Dash, GREY, INK, Mark, PALE, Panel, Pen, across, label};
use super::phase::{self, Ordinate};
use super::scene::{FIELDS, Scene};
use crate::names::shortened;
use crate::words::describe;
use dambreak_core::State;
use dambreak_core::theory::Field;
use dambreak_exact::{Force, Path, Solution, WaveKind};
use dambreak_harness::brief;
use dambreak_harness::studies::case_study::{Attempt, CaseStudy, dyed};

pub(crate) const EXACT: Pen = Pen::new(INK, 1.25);

const CHARACTERISTICS: [Pen; 2] = [Pen::new(0x77aadd, 0.75), Pen::new(0xee8866, 0.75)];
const PARTICLES: Pen = Pen::new(GREY, 1.0).with(Dash::Dotted);

impl Scene<'_> {
    /// The exact states along `x`, traced wave by wave so that jumps are upright and folds show.
    fn exact(&self) -> Vec<(f64, State)> {
        let Some(solution) = &self.solution else { return Vec::new() };
        let (CaseStudy { domain, time, .. }, problem, middle) =
            (self.case_study, solution.problem(), solution.middle());
        let inner = |outer: State| State::new(middle.h, middle.u).with_tracer(outer.v());
        let wave = |field: Field, before: State, after: State| {
            let edges = solution.edges(field);
            let fan = across(edges, 32)
                .filter(move |_| edges[0] != edges[1])
                .map(move |xi| (xi, solution.fan_state(field, xi)));
            [(edges[0], before)].into_iter().chain(fan).chain([(edges[1], after)])
        };
        let (left, right) = (inner(problem.left), inner(problem.right));
        let contact = [(middle.u, left), (middle.u, right)].into_iter().filter(|_| middle.h > 0.0);
        let waves = wave(Field::Left, problem.left, left).chain(contact).chain(wave(
            Field::Right,
            right,
            problem.right,
        ));
        let waves: Vec<_> = waves.map(|(xi, state)| (xi * time, state)).collect();
        let (first, last) = (domain[0].min(waves[0].0), domain[1].max(waves[waves.len() - 1].0));
        [(first, problem.left)].into_iter().chain(waves).chain([(last, problem.right)]).collect()
    }

    pub(crate) fn profile(&self, name: &str, symbol: &str, value: fn(&State) -> f64) -> Panel {
        let CaseStudy { problem, domain, time, .. } = self.case_study;
        // Where there is next to no water, a velocity means nothing.
        let is_ratio = matches!(symbol, "u" | "v");
        let shown = |q: &State| {
            if is_ratio && q.h <= 1e-6 * problem.greatest_depth() { f64::NAN } else { value(q) }
        };
        let exact: Vec<Point> = self.exact().iter().map(|(x, q)| [*x, shown(q)]).collect();
        let run = |attempt: &Attempt| -> Vec<Point> {
            let centres = across(*domain, 2 * attempt.profile.len().max(1)).skip(1).step_by(2);
            centres.zip(&attempt.profile).map(|(x, &q)| [x, shown(&State::conserved(q))]).collect()
        };
        let able = self.attempts.iter().filter(|(_, attempt)| attempt.tracer || symbol != "v");
        let runs: Vec<(usize, Vec<Point>)> =
            able.map(|&(index, attempt)| (index, run(attempt))).collect();

        // The exact solution sets the range, so that one wild run cannot flatten the rest.
        let framed = if exact.is_empty() {
            runs.iter().flat_map(|(_, run)| run).collect::<Vec<_>>()
        } else {
            exact.iter().collect()
        };
        let y = Axis::around(
            symbol,
            framed
                .into_iter()
                .map(|point| point[1])
                .chain([shown(&problem.left), shown(&problem.right)]),
        );
        let mut panel =
            Panel::new(format!("{name} at t = {}", brief(*time, 3)), Axis::linear("x", *domain), y);
        panel.add(EXACT, [Mark::Line(exact)]);
        for (index, run) in runs {
            panel.add_solver(index, [Mark::Line(run)]);
        }
        panel
    }

    pub(crate) fn profiles(&self) -> [Panel; 4] {
        let tracer = if dyed(&self.case_study.problem) == self.case_study.problem {
            "Tracer"
        } else {
            "Dye from the left side"
        };
        [
            self.profile("Depth", "h", |q| q.h),
            self.profile("Velocity", "u", State::u),
            self.profile("Momentum", "hu", |q| q.hu),
            self.profile(tracer, "v", State::v),
        ]
    }

    fn exact_waves(&self, solution: &Solution, panel: &mut Panel) {
        let (domain, end) = (self.case_study.domain, self.horizon);
        let ray = |speed: f64| Mark::Line(vec![[0.0; 2], [speed * end, end]]);
        let present =
            || FIELDS.into_iter().zip(solution.kinds()).filter(|(_, kind)| *kind != WaveKind::None);
        for (field, _) in present() {
            // Up each edge to where it leaves the picture, and round the corner if it leaves by the side.
            let [from, to] = solution.edges(field).map(|speed| {
                let x = (speed * end).clamp(domain[0], domain[1]);
                [[x, if x == speed * end { end } else { x / speed }], [x, end]]
            });
            panel.add(
                Pen::new(PALE, 0.0),
                [Mark::Area(vec![[0.0; 2], from[0], from[1], to[1], to[0]])],
            );
        }
        let starts = across([2.0 * domain[0], 2.0 * domain[1]], 48).skip(1).step_by(2);
        let mut trace = |pen: Pen, path: Path, name: &str| {
            panel
                .add(pen, starts.clone().map(|start| Mark::Line(solution.trace(path, start, end))));
            panel.key.push((pen, name.to_owned()));
        };
        if self.characteristics {
            trace(CHARACTERISTICS[0], Path::Characteristic(Field::Left), "u − c");
            trace(CHARACTERISTICS[1], Path::Characteristic(Field::Right), "u + c");
        }
        if self.particles {
            trace(PARTICLES, Path::Particle, "particles");
        }
        let mut draw = |pen: Pen, rays: Vec<Mark>, name: &str| {
            panel.add(pen, rays);
            if panel.key.iter().all(|(_, known)| known != name) {
                panel.key.push((pen, name.to_owned()));
            }
        };
        for (field, kind) in present() {
            let pen = match kind {
                WaveKind::Fan => Pen::new(INK, 1.0),
                WaveKind::Shock => Pen::new(INK, 2.5),
                _ => Pen::new(ALARM, 2.0).with(Dash::Dashed),
            };
            let [from, to] = solution.edges(field);
            draw(
                pen,
                if from == to { vec![ray(from)] } else { vec![ray(from), ray(to)] },
                kind.name(),
            );
        }
        if solution.middle().h > 0.0
            && dambreak_cases::regime::has_contact(&self.case_study.problem, f64::EPSILON)
        {
            draw(Pen::new(INK, 1.25).with(Dash::Dashed), vec![ray(solution.middle().u)], "contact");
        }
    }

    /// The `x`-`t` plane. Each solver's waves are drawn over its lower half.
    pub(crate) fn waves(&self) -> Panel {
        let (domain, time) = (self.case_study.domain, self.case_study.time);
        let mut panel =
            Panel::new("Waves", Axis::linear("x", domain), Axis::linear("t", [0.0, self.horizon]));
        if let Some(solution) = &self.solution {
            self.exact_waves(solution, &mut panel);
        }
        if time < self.horizon {
            panel
                .add(Pen::new(INK, 0.75), [Mark::Line(vec![[domain[0], time], [domain[1], time]])]);
        }
        let end = 0.5 * self.horizon;
        for &(index, attempt) in &self.attempts {
            panel.add_solver(
                index,
                attempt.speeds.iter().map(|speed| Mark::Line(vec![[0.0; 2], [speed.0 * end, end]])),
            );
        }
        panel
    }

    pub(crate) fn panels(&self) -> Vec<Panel> {
        let planes = [Ordinate::Velocity, Ordinate::Momentum]
            .map(|ordinate| phase::plane(self, ordinate, None));
        self.profiles().into_iter().chain([self.waves()]).chain(planes).collect()
    }

    /// Every panel in one figure, whose key says which runs broke down.
    pub(crate) fn figure(&self) -> String {
        let entry = |&(index, attempt): &(usize, &Attempt)| {
            let fate = attempt
                .breakdown
                .as_ref()
                .map(|breakdown| format!(" (broke down at t = {})", brief(breakdown.time, 2)));
            (Pen::of_solver(index), label(&attempt.solver) + &fate.unwrap_or_default())
        };
        let exact = self
            .solution
            .map(|_| (EXACT, format!("{} solution", if self.forced { "forced" } else { "exact" })));
        let key: Vec<_> = exact.into_iter().chain(self.attempts.iter().map(entry)).collect();
        let name = if self.case_study.name.is_empty() {
            String::new()
        } else {
            format!("{}:  ", shortened(&self.case_study.name, 60))
        };
        let heading = [
            name + &describe(&self.case_study.problem),
            format!(
                "Solvers are shown by a first-order run on {} cells, their waves and their middle states.",
                dambreak_harness::studies::case_study::CELLS
            ),
        ];
        figure(&heading, &self.panels(), 4, &key)
    }
}

/// The profiles, the wave diagram and the phase planes of one problem, as SVG.
pub fn case_figure(case_study: &CaseStudy, force: Option<Force>) -> String {
    let solvers: Vec<&str> =
        case_study.attempts.iter().map(|attempt| attempt.solver.as_str()).collect();
    Scene::new(case_study, &solvers, force).figure()
}
