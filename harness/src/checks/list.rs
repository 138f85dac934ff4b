//! The list of checks, and where each applies.

use super::finite::is_finite;
use super::id::CheckId as Id;
use super::margins::fails;
use super::own::OwnTrial;
use super::residuals::{Explanation, Requirement, Residuals};
use super::support::{is_altered, is_obstructed};
use super::trial::Trial;
use super::variant::Variant;
use dambreak_core::{Answer, Problem, Support};

/// A property of a solver.
#[derive(Debug)]
pub struct Check {
    id: Id,
    name: &'static str,
    summary: &'static str,
    judge: Judge,
    /// The derived problems that it reads.
    pub(crate) variants: &'static [Variant],
    /// Whether it applies over a bed step or at a wall, where there is no agreed exact solution.
    on_step: bool,
    /// Whether it applies to a depth under the solver's dry tolerance, or a speed over its cap.
    when_damp: bool,
    /// Whether its tolerance is the [conditioned](super::tolerance::Scale::conditioned) one.
    conditioned: bool,
    /// Whether it compares two results that an ill-conditioned solver may round differently.
    pub(crate) forgivable: bool,
    /// Whether it judges a problem that it derives, and not the one on trial.
    derived: bool,
    /// Whether it applies to a solver of the flux, and to a transverse solver.
    subjects: [bool; 2],
}

#[derive(Clone, Copy, Debug)]
enum Judge {
    BuiltIn(fn(&Trial, &mut Residuals)),
    Own(fn(&mut OwnTrial)),
}

impl Judge {
    #[inline(always)]
    fn apply(self, trial: &Trial, residuals: &mut Residuals) {
        match self {
            Self::BuiltIn(judge) => judge(trial, residuals),
            Self::Own(judge) => super::own::judge(judge, trial, residuals),
        }
    }
}

impl Check {
    /// A check of your own. Keep it in a `static`. `summary` reads on from "it holds when".
    ///
    /// `judge` is not given a side that lies under the solver's dry tolerance or over its cap on speed. Nor
    /// is it given a step or a wall, unless the check is [`over_steps`](Self::over_steps).
    pub const fn own(name: &'static str, summary: &'static str, judge: fn(&mut OwnTrial)) -> Self {
        Self::judged_by(Id::Own, name, Judge::Own(judge), summary)
    }

    /// This check as one that applies over a step in the bed, and at a wall, as well.
    #[must_use]
    pub const fn over_steps(self) -> Self {
        Self { on_step: true, ..self }
    }

    const fn new(
        id: Id,
        name: &'static str,
        judge: fn(&Trial, &mut Residuals),
        summary: &'static str,
    ) -> Self {
        Self::judged_by(id, name, Judge::BuiltIn(judge), summary)
    }

    const fn judged_by(id: Id, name: &'static str, judge: Judge, summary: &'static str) -> Self {
        Self {
            id,
            name,
            summary,
            judge,
            variants: &[],
            on_step: false,
            when_damp: false,
            conditioned: true,
            forgivable: false,
            derived: false,
            subjects: [true, false],
        }
    }

    const fn reading(self, variants: &'static [Variant]) -> Self {
        Self { variants, ..self }
    }

    const fn judging(self, variants: &'static [Variant]) -> Self {
        Self { variants, derived: true, ..self }
    }

    const fn always(self) -> Self {
        Self { on_step: true, when_damp: true, ..self }
    }

    const fn unconditioned(self) -> Self {
        Self { conditioned: false, ..self }
    }

    const fn transverse_too(self) -> Self {
        Self { subjects: [true, true], ..self }
    }

    const fn transverse_only(self) -> Self {
        Self { subjects: [false, true], ..self.judging(&Variant::UNITS) }
    }

    const fn forgivable(self) -> Self {
        Self { forgivable: true, ..self }
    }
}

#[rustfmt::skip]
static CHECKS: [Check; Id::BUILT_IN] = [
    Check::new(Id::Finite, "finite", super::finite::finite, "every output is written and finite; no panic, crash or hang").always().unconditioned().transverse_too(),
    Check::new(Id::Repeatability, "repeatability", super::invariance::repeatability, "the answer is the same alone, in a batch and in any order").reading(&[Variant::Reordered]).always().unconditioned().transverse_too(),
    Check::new(Id::Consistency, "consistency", super::exactness::consistency, "equal states give their physical flux").judging(&[Variant::Uniform]),
    Check::new(Id::Conservation, "conservation", super::conservation::conservation, "both sides see one flux, and the waves add up to the jumps").over_steps().forgivable(),
    Check::new(Id::RoeExactness, "roe-exactness", super::exactness::roe_exactness, "an isolated shock gets its exact flux, wave and speed"),
    Check::new(Id::Positivity, "positivity", super::positivity::positivity, "no state between the waves has negative depth"),
    Check::new(Id::StepPositivity, "step-positivity", super::positivity::step_positivity, "a time step at Courant number 1/2 leaves no negative depth").over_steps(),
    Check::new(Id::Entropy, "entropy", super::entropy::entropy, "the flux creates no energy (Tadmor's condition)"),
    Check::new(Id::ExpansionShock, "expansion-shock", super::entropy::expansion_shock, "a standing expansion shock does not stay"),
    Check::new(Id::SpeedBounds, "speed-bounds", super::speeds::speed_bounds, "the reported speeds enclose the exact ones").unconditioned(),
    Check::new(Id::SpeedConsistency, "speed-consistency", super::speeds::speed_consistency, "speeds are ordered, and are u - c and u + c for equal states").reading(&[Variant::Uniform]).unconditioned(),
    Check::new(Id::Symmetry, "symmetry", super::invariance::symmetry, "the mirrored problem gives the mirrored answer").reading(&[Variant::Mirrored, Variant::Flipped]).always().unconditioned().forgivable().transverse_too(),
    Check::new(Id::Scaling, "scaling", super::invariance::scaling, "the answer scales with depth and gravity, and ignores the bed's datum").reading(&[Variant::Deeper, Variant::Heavier, Variant::Lifted]).over_steps().forgivable().transverse_too(),
    Check::new(Id::Upwinding, "upwinding", super::exactness::upwinding, "supercritical flow gets the upstream flux"),
    Check::new(Id::ContactExactness, "contact-exactness", super::exactness::contact_exactness, "a lone contact gets its exact flux, and is one wave at speed u"),
    Check::new(Id::TracerUpwinding, "tracer-upwinding", super::exactness::tracer_upwinding, "the tracer's flux is the mass flux times the upwind tracer").over_steps(),
    Check::new(Id::LakeAtRest, "lake-at-rest", super::exactness::lake_at_rest, "still water over a step stays still").over_steps(),
    Check::new(Id::Dissipation, "dissipation", super::small_jumps::dissipation, "a small jump is damped, or at least not fed").judging(&[Variant::SmallJump]).unconditioned(),
    Check::new(Id::UniformTracer, "uniform-tracer", super::exactness::uniform_tracer, "a tracer that is the same on both sides moves with the water").judging(&[Variant::SameTracer]),
    Check::new(Id::BedSource, "bed-source", super::small_jumps::bed_source, "a small step in the bed pushes with the force -g h db").judging(&[Variant::SmallStep]).over_steps().unconditioned(),
    Check::new(Id::Wetting, "wetting", super::wetting::wetting, "still water flows onto level dry land, or else no water crosses a wall").over_steps(),
    Check::new(Id::SpeedOrder, "speed-order", super::speeds::speed_order, "speeds are ordered, and reach u - c and u + c for equal states").reading(&[Variant::Uniform]).over_steps().unconditioned(),
    Check::new(Id::SteadyFlow, "steady-flow", super::exactness::steady_flow, "a steady flow over a step stays steady").over_steps(),
    Check::new(Id::Rotation, "rotation", super::rotation::rotation, "turning the edge and the flow together turns the flux; x and y routines agree")
        .reading(&[Variant::Turned]).always().forgivable(),
    Check::new(Id::TransverseConsistency, "transverse-consistency", super::transverse::consistency, "between equal states, the two parts of a vector add up to the Jacobian in y times it").transverse_only(),
    Check::new(Id::TransverseDirection, "transverse-direction", super::transverse::direction, "between equal states, no wave is in the part that goes the other way").transverse_only(),
];

impl Id {
    /// The check that a claim or a stored verdict calls `name`.
    pub fn of(name: &str) -> Self {
        CHECKS.iter().find(|check| check.name == name).map_or(Self::Own, Check::id)
    }

    /// The check itself, if it is built in.
    pub fn check(self) -> Option<&'static Check> {
        CHECKS.get(self as usize)
    }

    /// The name that users type; empty for a check of one's own.
    pub const fn name(self) -> &'static str {
        if matches!(self, Self::Own) { "" } else { CHECKS[self as usize].name }
    }
}

impl PartialEq for Check {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Check {
    /// Every built-in check.
    pub fn all() -> &'static [Self] {
        &CHECKS
    }

    /// The built-in check `id`.
    pub(crate) fn of(id: Id) -> &'static Self {
        &CHECKS[id as usize]
    }

    /// The built-in check called `name`.
    ///
    /// # Errors
    /// A message that suggests the nearest name.
    pub fn named(name: &str) -> Result<&'static Self, String> {
        let found = CHECKS.iter().find(|check| check.name == name);
        found.ok_or_else(|| {
            dambreak_cases::unknown_name("check", name, CHECKS.iter().map(Self::name))
        })
    }

    /// The name that users type.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Which check it is.
    #[doc(hidden)]
    #[inline]
    pub fn id(&self) -> Id {
        self.id
    }

    /// When it holds, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Whether it is meant for this kind of solver.
    #[inline(always)]
    pub(crate) fn suits(&self, support: &Support) -> bool {
        self.subjects[usize::from(support.transverse)]
    }

    /// The worst residual over its tolerance: above 1 is a failure.
    #[inline(always)]
    pub(crate) fn margin(&self, trial: &Trial) -> f64 {
        let mut residuals = Residuals::new(None);
        if !self.suits(trial.support) {
            return residuals.margin();
        }
        if trial.is_ordinary {
            self.judge.apply(trial, &mut residuals);
        } else if (self.on_step || !is_obstructed(trial.problem, trial.support))
            && (self.when_damp || !is_altered(trial.problem, trial.support))
        {
            self.judge.apply(trial, &mut residuals);
            if self.conditioned {
                residuals.allowing(trial.scale.conditioned);
            }
        }
        residuals.margin()
    }

    /// Whether all the answers that this check reads are finite.
    pub(crate) fn reads_finite(&self, trial: &Trial) -> bool {
        let finite = |answer: &Answer| is_finite(answer, trial.carried());
        finite(trial.answer)
            && self
                .variants
                .iter()
                .filter_map(|&variant| trial.variant(variant))
                .all(|(_, answer)| finite(&answer))
    }

    fn explanation(&self, trial: &Trial) -> Explanation {
        let mut explanation = Explanation::default();
        self.judge.apply(trial, &mut Residuals::new(Some(&mut explanation)));
        explanation
    }

    /// What went wrong in a failed trial, and the problem that shows it most directly.
    pub(crate) fn explain(&self, trial: &Trial) -> (String, Problem) {
        let Explanation { failures, culprit } = self.explanation(trial);
        let first = failures.into_iter().next().map(|(_, text, _)| text);
        (first.unwrap_or_default(), culprit.unwrap_or(*trial.problem))
    }

    /// Each requirement that fails, with its margin.
    pub(crate) fn failures(&self, trial: &Trial) -> Vec<(Requirement, f64)> {
        let failures = fails(self.margin(trial)).then(|| self.explanation(trial).failures);
        failures.into_iter().flatten().map(|(about, _, margin)| (about, margin)).collect()
    }

    /// Whether it judges a problem that it derives, and not the one on trial.
    #[doc(hidden)]
    pub fn is_derived(&self) -> bool {
        self.derived
    }
}

#[cfg(test)]
mod tests {
    use super::{Check, Id};
    use dambreak_core::{Claims, Scope};

    #[test]
    fn each_check_stands_at_the_place_of_its_id() {
        for check in Check::all() {
            assert_eq!(check.id().check(), Some(check));
            assert_eq!(Id::of(check.name()), check.id());
        }
        assert_eq!(Id::of("mine"), Id::Own);
    }

    #[test]
    fn the_default_claims_name_only_listed_checks() {
        let transverse = Claims::transverse(&Scope::All);
        let sound: Vec<&str> = Claims::sound_checks().collect();
        for name in transverse.iter().map(|(name, _)| name).chain(sound) {
            assert_ne!(Id::of(name), Id::Own, "{name}");
        }
    }
}
