//! Twin routines: one for the edges across x, and one for those across y.

use super::outputs::problems;
use super::sample::near;
use crate::language::{Routine, Runnable, Subject, Template};
use dambreak_core::Answer;
use regex_lite::{NoExpand, Regex};

/// What sets the name of a routine across x apart from its twin's.
const MARKS: [(&str, &str); 4] = [("x", "y"), ("ew", "ns"), ("we", "sn"), ("east", "north")];

/// Whether `y` is the twin of `x`: its name differs in one mark, and it has as many arguments.
pub(crate) fn is_twin(x: &Routine, y: &Routine) -> bool {
    let (first, second) = (x.name.to_lowercase(), y.name.to_lowercase());
    let differs_in = |(from, to): (&str, &str)| {
        let turned = |at: usize| [&first[..at], to, &first[at + from.len()..]].concat();
        first.match_indices(from).any(|(at, _)| turned(at) == second)
    };
    let is_alike = x.arguments.len() == y.arguments.len() && y.symbol.is_some();
    is_alike && MARKS.into_iter().any(differs_in)
}

/// The routine that `template` calls and its twin, if it has one.
pub(super) fn pair<'a>(subject: &'a dyn Subject, template: &Template) -> Option<[&'a Routine; 2]> {
    let own = || subject.contents().own_routines();
    let is_called = |routine: &Routine| template.mentions(routine.short_name());
    let twin = |x| Some([x, own().find(|y| is_twin(x, y) && !is_called(y))?]);
    own().filter(|x| is_called(x)).find_map(twin)
}

/// The twin of the routine that `template` calls, behind the same call. `uniform` is that routine's answer
/// to equal states, which tells whether the twin takes the velocity across its edge first or second.
pub(super) fn runnable(
    subject: &dyn Subject,
    template: &Template,
    uniform: &Answer,
    notes: &mut Vec<String>,
) -> Option<Runnable> {
    let [x, y] = pair(subject, template)?;
    let name = Regex::new(&format!(r"(?i)\b{}\b", regex_lite::escape(x.short_name()))).ok()?;
    let call = name.replace_all(&template.call, NoExpand(y.short_name())).into_owned();
    let (components, own) = (template.components, uniform.flux_left);
    let tried = |&is_turned: &bool| {
        let twin = subject
            .runnable(&Template { call: call.clone(), is_turned, ..template.clone() })
            .ok()?;
        // On a grid, its cells lie along the other index.
        let is_grid = call.contains("reshape");
        let flux = twin.launch.ask(&problems()).ok().filter(|_| !is_grid)?[0].flux_left;
        let agreeing = (0..components).filter(|&k| near(flux[k], own[k])).count();
        // With its two momentum fluxes exchanged, it has a convention of its own, and not a fault.
        let is_exchanged = components == 3 && near(flux[1], own[2]) && near(flux[2], own[1]);
        Some((if is_exchanged { usize::MAX } else { agreeing }, twin))
    };
    let best = [true, false][3 - components..].iter().filter_map(tried).max_by_key(|one| one.0);
    let (twin, x, y) = (best.filter(|one| (1..=3).contains(&one.0)), &x.name, &y.name);
    if twin.is_none() {
        notes
            .push(format!("`{y}` is not checked, as it cannot be called in the way that `{x}` is"));
    }
    Some(twin?.1)
}
