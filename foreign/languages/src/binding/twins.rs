//! Twin routines: one for the edges across x, and one for those across y.

use super::outputs::problems;
use super::sample::near;
use crate::language::signature::Routine;
use crate::language::template::Template;
use crate::language::{Runnable, Subject};
use dambreak_core::Answer;
use regex_lite::{NoExpand, Regex};

/// What sets the name of a routine across x apart from its twin's.
const MARKS: [(&str, &str); 4] = [("x", "y"), ("ew", "ns"), ("we", "sn"), ("east", "north")];

/// Whether `y` is the twin of `x`: its name differs in one mark, and it has as many arguments.
pub(super) fn is_twin(x: &Routine, y: &Routine) -> bool {
    let (first, second) = (x.name.to_lowercase(), y.name.to_lowercase());
    let differs_in = |(from, to): (&str, &str)| {
        first
            .match_indices(from)
            .any(|(at, _)| [&first[..at], to, &first[at + from.len()..]].concat() == second)
    };
    x.arguments.len() == y.arguments.len()
        && y.symbol.is_some()
        && MARKS.into_iter().any(differs_in)
}

/// The routine that `template` calls and its twin, if it has one.
pub(super) fn pair<'a>(subject: &'a dyn Subject, template: &Template) -> Option<[&'a Routine; 2]> {
    let mut called =
        subject.contents().own_routines().filter(|routine| template.mentions(routine.short_name()));
    called.find_map(|x| {
        Some([
            x,
            subject
                .contents()
                .own_routines()
                .find(|y| is_twin(x, y) && !template.mentions(y.short_name()))?,
        ])
    })
}

/// The twin of the routine that `template` calls, behind the same call. `uniform` is that routine's answer
/// to equal states, which tells whether the twin takes the velocity across its edge first or second.
pub(super) fn launch(
    subject: &dyn Subject,
    template: &Template,
    uniform: &Answer,
    notes: &mut Vec<String>,
) -> Option<Runnable> {
    let [x, y] = pair(subject, template)?;
    let name = Regex::new(&format!(r"(?i)\b{}\b", regex_lite::escape(x.short_name()))).ok()?;
    let call = name.replace_all(&template.call, NoExpand(y.short_name())).into_owned();
    let tried = [true, false]
        .into_iter()
        .filter(|&is_turned| !is_turned || template.components == 3)
        .filter_map(|is_turned| {
            let launch = subject
                .runnable(&Template { call: call.clone(), is_turned, ..template.clone() })
                .ok()?;
            let flux = launch.launch.ask(&problems()).ok()?[0].flux_left;
            let agreeing =
                (0..template.components).filter(|&k| near(flux[k], uniform.flux_left[k])).count();
            // With its two momentum fluxes exchanged, it has a convention of its own, and not a fault.
            let is_exchanged = template.components == 3
                && near(flux[1], uniform.flux_left[2])
                && near(flux[2], uniform.flux_left[1]);
            Some((if is_exchanged { usize::MAX } else { agreeing }, launch))
        });
    match tried.max_by_key(|(agreeing, _)| *agreeing) {
        Some((1..=3, launch)) => Some(launch),
        _ => {
            notes.push(format!(
                "`{}` is not checked, as it cannot be called in the way that `{}` is",
                y.name, x.name
            ));
            None
        }
    }
}
