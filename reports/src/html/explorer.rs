//! The explorer's page, and the views that the server sends it. The page holds no mathematics.

use super::cases::fate;
use super::site::{featured, inline, skeleton, swatch};
use crate::command::solve_command;
use crate::names::printable;
use crate::plot::phase::{self, Ordinate};
use crate::plot::scene::Scene;
use crate::text::objections;
use dambreak_cases::wave_pattern;
use dambreak_exact::Force;
use dambreak_harness::brief;
use dambreak_harness::studies::case_study::CaseStudy;
use maud::{Markup, html};
use serde_json::json;

/// The page's script, served as `/explorer.js`.
pub const SCRIPT: &str = include_str!("../../assets/explorer.js");

/// How a problem is to be shown.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct View {
    /// The kind of wave to force.
    pub force: Option<Force>,
    /// Whether to draw characteristics.
    pub characteristics: bool,
    /// Whether to draw particle paths.
    pub particles: bool,
    /// The top of the wave diagram.
    pub horizon: f64,
    /// The phase plane's ranges of depth and velocity, which stay put while a state is dragged.
    pub frame: Option<[[f64; 2]; 2]>,
}

fn number(name: &str, label: &str, value: f64) -> Markup {
    html! { label { (label) input name=(name) value=(value) inputmode="text" size="6" autocomplete="off"; } }
}

/// The page, offering `solvers`. Those in `own` start switched on.
pub fn page(solvers: &[&str], own: &[&str]) -> String {
    let chosen = featured(solvers, |name| own.contains(&name));
    skeleton(
        "Explorer",
        &html! {
            nav { strong { "dambreak" } span { "Drag L and R in the phase plane, or type them." } }
            main {
                div.explorer {
                    div #phase {
                        div #plane {}
                        button.handle #left type="button" aria-label="left state; drag it or use the arrow keys" { "L" }
                        button.handle #right type="button" aria-label="right state; drag it or use the arrow keys" { "R" }
                    }
                    form #controls {
                        fieldset { legend { "Left" } (number("hl", "h", 3.0)) (number("ul", "u", 0.0)) (number("vl", "v", 1.0)) }
                        fieldset { legend { "Right" } (number("hr", "h", 1.0)) (number("ur", "u", 0.0)) (number("vr", "v", 0.0)) }
                        fieldset {
                            legend { "View" }
                            (number("g", "g", 1.0))
                            label { "time" input type="range" name="time" min="0.01" max="1" step="0.01" value="1"; }
                            label { "waves" select name="force" {
                                option value="" { "admissible" } option value="shock" { "all shocks" } option value="rarefaction" { "all rarefactions" }
                            } }
                            label { input type="checkbox" name="characteristics" value="1" checked; "characteristics" }
                            label { input type="checkbox" name="particles" value="1"; "particle paths" }
                        }
                        fieldset.chooser {
                            legend { "Solvers" }
                            @for (index, name) in solvers.iter().enumerate() {
                                label { input type="checkbox" name="solver" value=(name) checked[chosen.contains(name)]; (swatch(index)) (printable(name)) }
                            }
                        }
                        p #refusal .broken role="alert" hidden {}
                    }
                }
                div #results {}
            }
            script src="/explorer.js" {}
        },
    )
}

fn findings(scene: &Scene) -> Markup {
    let problem = &scene.case_study.problem;
    let names: Vec<String> =
        scene.attempts.iter().map(|(_, attempt)| attempt.solver.clone()).collect();
    html! {
        p #pattern {
            "Exact pattern: " b { (wave_pattern(problem)) } "."
            @if let Some(middle) = scene.solution.map(|solution| solution.middle()).filter(|middle| middle.h > 0.0) {
                " The middle state shown has h = " (brief(middle.h, 6)) " and u = " (brief(middle.u, 6)) "."
            }
        }
        @for (side, objection) in ["left", "right"].iter().zip(scene.solution.iter().flat_map(objections)) {
            @if let Some(objection) = objection { p.outcome.broken { "The " (side) " wave is unphysical: " (objection) "." } }
        }
        @for &(index, attempt) in &scene.attempts {
            p.verdicts data-name=(attempt.solver) {
                b { (swatch(index)) (printable(&attempt.solver)) } " "
                @for (check, why) in &attempt.verdicts {
                    span class={ "tag " (match why { None => "ok", Some(_) if attempt.broken.contains(check) => "broken", Some(_) => "limit" }) } data-check=(check) title=[why.as_deref().map(printable)] {
                        @if why.is_none() { "✓ " (check) } @else if attempt.broken.contains(check) { "✗ " (check) " (fault)" } @else { "✗ " (check) " (limit)" }
                    } " "
                }
                @for check in &attempt.untested { span.tag.idle data-check=(check) title="untested: its allowance passes 1%" { "? " (check) } " " }
                @if attempt.breakdown.is_some() { "Its run " (fate(attempt)) "." }
            }
        }
        (inline(&[&[scene.waves()], &scene.profiles()[..], &[phase::plane(scene, Ordinate::Momentum, None)]].concat(), ""))
        @for (_, attempt) in &scene.attempts {
            @for (check, why) in &attempt.verdicts {
                @if let Some(why) = why { p.quiet { (printable(&attempt.solver)) " fails " (check) ": " (printable(why)) } }
            }
        }
        pre { (solve_command(&names, problem)) }
    }
}

/// The JSON from which the page redraws itself.
pub fn view(case_study: &CaseStudy, solvers: &[&str], view: &View) -> String {
    let scene = Scene {
        characteristics: view.characteristics,
        particles: view.particles,
        horizon: view.horizon,
        ..Scene::new(case_study, solvers, view.force)
    };
    // Wide enough that a state can be dragged until the middle is dry.
    let (left, right, g) =
        (case_study.problem.left, case_study.problem.right, case_study.problem.gravity);
    let depth =
        Some(case_study.problem.greatest_depth()).filter(|&depth| depth > 1e-100).unwrap_or(1.0);
    let reach = 1.2 * left.u().abs().max(right.u().abs()) + 4.5 * (g * depth).sqrt();
    let frame = view.frame.unwrap_or([[-0.5 * depth, 1.7 * depth], [-reach, reach]]);
    let mut plane = phase::plane(&scene, Ordinate::Velocity, Some(frame));
    plane.size = [420.0, 380.0];
    // The page's handles stand in for the two letters.
    plane.layers.iter_mut().for_each(|layer| {
        layer
            .marks
            .retain(|mark| !matches!(mark, crate::plot::Mark::Text(_, _, text) if text != "M"))
    });
    let ([x, y, width, height], size) = (plane.frame(), plane.full_size());
    let area = [x / size[0], y / size[1], width / size[0], height / size[1]];
    json!({"plane": plane.svg(), "frame": frame, "area": area, "results": findings(&scene).into_string()}).to_string()
}
