//! Joins the edits that mend a claim with the lines that its traces point to.

use super::failure::{Failure, Located, MOST_PLACES, is_same_line, location};
use super::repair::{Repair, Repairs};
use crate::checks::id::CheckId;
use crate::results::verdict::Location;

/// The scores of the places that the traces give, in their order, and the factor on the operation that made a NaN.
const TRACED: [f64; MOST_PLACES] = [1.5, 0.5, 0.4];
const ORIGIN: f64 = 1.5;
/// A place is named if it has this share of the first one's score.
const LEAST_SHARE: f64 = 0.15;

/// Above 0, how far `repair` points to its line. The fewest failures beyond the claims that any leaves is `limits`.
fn score(repair: &Repair, limits: usize) -> f64 {
    let doubts = [
        -0.7 * repair.edit.likelihood.ln(),
        if repair.disables { 3.3 } else { 0.0 },
        if repair.remaining > 0.0 { 1.5 + 3.0 * repair.remaining } else { 0.0 },
        // Many an edit moves a narrow fault off the few problems that showed it.
        if repair.mended < 3 { 2.5 } else { 0.0 },
        // Making the same slip on the other side restores symmetry too, and gives a worse solver.
        2.0 * ((repair.limits + 10) as f64 / (limits + 10) as f64).ln(),
    ];
    4.0 - doubts.iter().sum::<f64>()
}

/// Whether a likely edit mends `failure`.
pub(super) fn is_settled(failure: &Failure, repairs: &Repairs) -> bool {
    repairs
        .all
        .iter()
        .any(|repair| repair.mends.contains(&failure.check) && score(repair, repair.limits) > 2.5)
}

pub(super) fn add_repairs(failure: &Failure, located: &mut Located, repairs: &Repairs) {
    let mending = || repairs.all.iter().filter(|repair| repair.mends.contains(&failure.check));
    let Some(best) = mending().min_by_key(|repair| (repair.remaining > 0.0, repair.limits)) else {
        return;
    };
    let mut scored: Vec<_> = mending().map(|repair| (score(repair, best.limits), repair)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));

    // With each place, whether its edit is more than a way round the fault.
    let mut places = Vec::<(f64, Location, bool)>::new();
    for (score, Repair { edit, remaining, disables, .. }) in
        scored.into_iter().filter(|(score, _)| *score > 0.0)
    {
        let holds = if *remaining > 0.0 { failure.check.name() } else { "every claim" };
        let closes = if *disables { " which closes a branch," } else { "" };
        let why = format!(
            "with `{}`,{closes} {holds} holds on the {} problems tried",
            edit.text, repairs.tried
        );
        let place = location(&repairs.program, edit.line, why);
        if places.iter().all(|(_, other, _)| !is_same_line(other, &place)) {
            places.push((score, place, *remaining == 0.0 && !disables));
        }
    }
    let is_origin = failure.check.id() == CheckId::Finite;
    for (rank, traced) in located.places.drain(..).enumerate() {
        let score = TRACED[rank] * if is_origin && rank == 0 { ORIGIN } else { 1.0 };
        match places.iter_mut().find(|(_, place, _)| is_same_line(place, &traced)) {
            Some((sum, place, is_cure)) => {
                // An edit on either side restores symmetry, and a trace does little to tell which is the wrong one.
                *sum += score * if failure.check.id() == CheckId::Symmetry { 0.3 } else { 1.0 };
                if !*is_cure {
                    place.why = traced.why;
                } else if rank == 0 && (is_origin || failure.check.id() == CheckId::Scaling) {
                    // What made a NaN, or what does not scale, tells more than the edit alone.
                    place.why = format!("{}; {}", traced.why, place.why);
                }
            }
            None => places.push((score, traced, false)),
        }
    }
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = places.first().map_or(0.0, |(best, ..)| LEAST_SHARE * best);
    let named = places.into_iter().filter(|(score, ..)| *score >= least).take(MOST_PLACES);
    located.places = named.map(|(_, place, _)| place).collect();
}
