//! Which routine in a file is the flux: the candidates, what speaks for each, and the one ranking of them.

use super::inputs::{Proposal, Proposer};
use super::names;
use super::parts::parts;
use super::settle::{Bound, Settled, settle};
use super::twins;
use super::unbound::Unbound;
use super::variables::assign;
use crate::error::{Error, Result, refuse};
use crate::language::{Routine, Spelling, Subject, Template, quoted};
use crate::project;
use crate::search::few;
use regex_lite::Regex;

/// What can be told of a routine before it is called. A private one has no reasons.
pub(crate) struct Reasons {
    /// Its arguments may be two states.
    pub(crate) takes_states: bool,
    /// Their names say which is the left one, and what each holds.
    pub(crate) names_sides: bool,
    /// It has an argument for the depth on each side.
    pub(crate) takes_depths: bool,
    /// It may take two states, and its own file calls it, as it does a helper.
    pub(crate) is_called: bool,
}

fn proposals(routine: &Routine, spelling: &dyn Spelling) -> Vec<Proposal> {
    let (parts, settings) = (&parts(routine, &[], spelling), &Default::default());
    if routine.is_constructor() {
        Vec::new()
    } else {
        Proposer { routine, parts, spelling, settings }.usual()
    }
}

/// Whether its name, or that of an argument, says that it gives a flux.
fn names_flux(routine: &Routine) -> bool {
    let is_flux = |name: &str| names::is_solver(name) || names::is_flux(name);
    let is_named = is_flux(routine.short_name())
        || routine.arguments.iter().any(|one| names::is_flux(&one.name));
    is_named && routine.symbol.is_some() && !routine.is_constructor()
}

impl Reasons {
    pub(crate) fn of(routine: &Routine, spelling: &dyn Spelling) -> Self {
        let mut all = proposals(routine, spelling);
        all.retain(|_| routine.symbol.is_some());
        let any_sure = |has: fn(&Proposal) -> bool| all.iter().any(|one| !one.is_guess && has(one));
        let call = format!(r"(?i)\b{}\s*\(", regex_lite::escape(routine.short_name()));
        let source = || project::text(&routine.file).unwrap_or_default();
        // The first is its definition.
        let is_called =
            || Regex::new(&call).is_ok_and(|call| call.find_iter(&source()).count() > 1);
        Self {
            takes_states: !all.is_empty(),
            names_sides: any_sure(|one| one.is_sided),
            takes_depths: any_sure(Proposal::takes_depths),
            is_called: !all.is_empty() && is_called(),
        }
    }

    /// Whether its name or its depths say that it is a flux between two states. Its types need not be known.
    pub(crate) fn is_like_flux(routine: &Routine) -> bool {
        let name = routine.short_name();
        let says = |one: &Proposal| {
            !one.is_guess && one.is_sided && (one.takes_depths() || names::is_result(name))
        };
        (names::is_solver(name) && !routine.is_constructor())
            || proposals(routine, &()).iter().any(says)
    }
}

struct Candidate<'a> {
    routine: &'a Routine,
    reasons: Reasons,
    trial: Result<Bound, Unbound>,
    is_wide: bool,
}

/// Each outranks those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Unlikely,
    MayNameSides,
    NamesFlux,
    NamesSides,
    /// It gives a flux from cells or globals, perhaps by calling one that takes two states.
    Wide,
    /// It gives a flux, but its file calls it and it names no sides, where another that gives one does.
    Helper,
    GivesFlux,
}

impl Candidate<'_> {
    fn gives_flux(&self) -> bool {
        self.trial.as_ref().err().is_none_or(|unbound| unbound.is_flux)
    }

    fn rank(&self, has_sided_flux: bool) -> Rank {
        match (self.gives_flux(), self.reasons.names_sides) {
            (true, _) if self.is_wide => Rank::Wide,
            (true, false) if self.reasons.is_called && has_sided_flux => Rank::Helper,
            (true, _) => Rank::GivesFlux,
            (false, true) if self.reasons.takes_depths || names_flux(self.routine) => {
                Rank::NamesSides
            }
            (false, _) if names_flux(self.routine) => Rank::NamesFlux,
            (false, true) => Rank::MayNameSides,
            (false, false) => Rank::Unlikely,
        }
    }
}

fn heading(routine: &Routine) -> String {
    let names: Vec<&str> = routine.arguments.iter().map(|one| one.name.as_str()).collect();
    format!("{}({})", routine.name, names.join(", "))
}

fn listed<'a>(routines: impl Iterator<Item = &'a Routine>) -> String {
    let mut lines = Vec::from_iter(routines.map(|routine| format!("\n  {}", heading(routine))));
    let rest = lines.split_off(lines.len().min(4)).len();
    lines.concat() + &if rest > 0 { format!(" and {rest} more") } else { String::new() }
}

/// `cause`, then the lines of configuration for the user to complete.
fn to_complete(
    cause: &str,
    subject: &dyn Subject,
    template: &Template,
    blanks: &[String],
) -> String {
    let setup = template.setup.as_ref().map(|setup| format!("\n  setup = {}", quoted(setup)));
    let kind = if template.real_bytes == 4 { "\n  real_kind = 4" } else { "" };
    let path = quoted(&subject.contents().request.shown);
    let usual = format!("dambreak.toml:\n  format_version = 2\n  [solver.mine]\n  path = {path}");
    let heading = subject.settings().call_heading.as_ref().unwrap_or(&usual);
    let lines = format!("{kind}{}\n  call = {}", setup.unwrap_or_default(), quoted(&template.call));
    let comments = String::from_iter(blanks.iter().map(|blank| format!("\n  # {blank}")));
    format!(
        "{cause}\nTo say how it is called (docs/calling.md), complete this in {heading}{lines}{comments}"
    )
}

/// The routines that `name` picks, or with no name those that may be the flux. The file's own hide those that it includes.
fn routines<'a>(subject: &'a dyn Subject, name: Option<&str>) -> Result<Vec<&'a Routine>> {
    let (contents, spelling) = (subject.contents(), subject.spelling());
    let is_wanted = |routine: &&Routine| match name {
        Some(name) => routine.is_named(name, spelling.habits().ignores_case),
        None => Reasons::of(routine, spelling).takes_states,
    };
    let mut own = Vec::from_iter(contents.own_routines().filter(|one| !one.is_constructor()));
    // A name that starts so is private, and may be the flux only if no public routine is.
    let is_public =
        |one: &&Routine| !one.short_name().starts_with('_') || one.short_name() == "__call__";
    if name.is_none()
        && own.iter().any(|one| {
            is_public(one) && (Reasons::of(one, spelling).takes_states || names_flux(one))
        })
    {
        own.retain(is_public);
    }
    let is_likely =
        |routine: &&Routine| is_wanted(routine) || (name.is_none() && names_flux(routine));
    let included =
        contents.routines.iter().any(|one| is_wanted(&one)) && !own.iter().any(is_wanted);
    let lists: [Vec<_>; 3] = [
        own.iter().copied().filter(|one| !included && is_likely(one)).collect(),
        contents.routines.iter().filter(is_wanted).collect(),
        own.iter().copied().filter(|_| name.is_none() && own.len() == 1).collect(),
    ];
    match lists.iter().find(|list| !list.is_empty()).map(Vec::as_slice) {
        Some([routine]) if routine.symbol.is_none() => {
            refuse!("`{}` is private to its module, and nothing outside can call it", routine.name)
        }
        Some(all) => {
            Ok(all.iter().copied().filter(|y| !all.iter().any(|x| twins::is_twin(x, y))).collect())
        }
        None => {
            let usual = "public routine that takes a left and a right state".to_owned();
            let sought = name.map_or(usual, |name| format!("routine `{name}`"));
            let held = if own.is_empty() { "" } else { ", but only:" };
            let cause =
                format!("it has no {sought}{held}{}{}", listed(own.into_iter()), contents.unseen);
            let call = "<routine>($h_l, $hu_l, $h_r, $hu_r, $g, $flux)".to_owned();
            let message =
                to_complete(&cause, subject, &Template { call, ..Template::default() }, &[]);
            Err(Error::Unbound { message, has_flux: false })
        }
    }
}

/// The one routine that is, or is named as, the flux, and its binding.
pub(super) fn choose<'a>(
    subject: &'a dyn Subject,
    name: Option<&str>,
) -> Result<(&'a Routine, Bound)> {
    let (all, spelling) = (routines(subject, name)?, subject.spelling());
    let tried = |(routine, reasons): (&'a Routine, Reasons)| {
        let Settled { outcome, is_wide } =
            settle(subject, routine, all.len() == 1 || name.is_some() || names_flux(routine));
        Candidate { routine, reasons, trial: outcome, is_wide }
    };
    // Each trial costs builds, so the less likely wait.
    let has_named = all.iter().any(|one| names_flux(one));
    let is_likely = |(routine, reasons): &(&Routine, Reasons)| {
        reasons.names_sides || (reasons.takes_states && (names_flux(routine) || !has_named))
    };
    let (first, rest): (Vec<_>, Vec<_>) =
        all.iter().map(|&one| (one, Reasons::of(one, spelling))).partition(is_likely);
    let mut best = Vec::from_iter(first.into_iter().map(tried));
    // A flux that is broken must not give way to another routine.
    let is_broken =
        |one: &Candidate| one.reasons.takes_depths && names::is_solver(one.routine.short_name());
    if !best.iter().any(|one| (one.gives_flux() && !one.is_wide) || is_broken(one)) {
        best.extend(rest.into_iter().map(tried));
    }
    let has_sided_flux = best.iter().any(|one| one.gives_flux() && one.reasons.names_sides);
    let top = best.iter().map(|one| one.rank(has_sided_flux)).max();
    // A flux that rests on assumptions is no likelier to be meant than another solver that could not be called.
    let is_assumed =
        best.iter().any(|one| one.trial.as_ref().is_ok_and(|bound| !bound.notes.is_empty()));
    let is_rival = |one: &Candidate| {
        is_assumed
            && one.reasons.names_sides
            && !one.reasons.is_called
            && names::is_solver(one.routine.short_name())
    };
    best.retain(|one| Some(one.rank(has_sided_flux)) == top || is_rival(one));
    // `flux` is the whole name of one, and only the end of `old::flux`.
    let is_exact = |one: &Candidate| Some(&*one.routine.name) == name;
    if best.iter().any(is_exact) {
        best.retain(is_exact);
    }

    let has_flux = top >= Some(Rank::Wide);
    // Of those that all failed, one that is named as a solver is the one to tell of.
    if !has_flux && best.iter().any(|one| names::is_solver(one.routine.short_name())) {
        best.retain(|one| names::is_solver(one.routine.short_name()));
    }
    let what = if has_flux { "fluxes" } else { "routines that may be the flux" };
    let several = format!("it has several {what}:{}", listed(best.iter().map(|one| one.routine)));
    let Candidate { routine, trial, .. } = best.remove(0);
    let message = match (trial, best.first()) {
        (Ok(bound), None) => return Ok((routine, bound)),
        (Err(Unbound { cause, template, blanks, .. }), None) => {
            let unset = assign(&subject.contents().variables, true, subject.settings())?.unset;
            let hint = format!(
                "; nothing sets {}",
                few(unset.iter().map(|name| format!("`{name}`")).collect())
            );
            let hint = if has_flux || unset.is_empty() { "" } else { &hint };
            to_complete(
                &format!("{}: {cause}{hint}", heading(routine)),
                subject,
                &template,
                &blanks,
            )
        }
        (trial, Some(second)) if routine.name == second.routine.name => {
            let template = trial.map_or_else(|unbound| *unbound.template, |bound| bound.template);
            to_complete(&several, subject, &template, &[])
        }
        _ => {
            let path = quoted(&format!("{}:{}", subject.contents().request.shown, routine.name));
            format!(
                "{several}\nName one after a colon, on the command line or in dambreak.toml:\n\n  path = {path}"
            )
        }
    };
    Err(Error::Unbound { message, has_flux })
}
