//! Generated problems. Each family is built to lie in its regime, and half of it is mirrored.

mod beds;
mod dry;
mod regimes;
mod shape;
mod ties;
mod wet;

use crate::sampler::{Draws, Sampler};
use crate::tree::runner;
use dambreak_core::{Problem, State, Support, Tracer};
use proptest::strategy::{BoxedStrategy, Strategy, ValueTree};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use std::ops::Range;

/// A regime of problems, and the way to build them.
#[derive(Debug)]
pub struct Family {
    name: &'static str,
    summary: &'static str,
    kind: Kind,
    builder: Builder,
}

#[derive(Clone, Copy, Debug)]
enum Builder {
    BuiltIn(fn(&mut Sampler) -> Problem),
    Own(fn() -> BoxedStrategy<Problem>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Wet,
    /// Wet, and empty without a tracer.
    Tracer,
    /// Over a step; wet but for some problems with a dry side.
    Bed,
    /// Dry, or nearly.
    Dry,
}

const fn family(
    name: &'static str,
    kind: Kind,
    build: fn(&mut Sampler) -> Problem,
    summary: &'static str,
) -> Family {
    Family { name, summary, kind, builder: Builder::BuiltIn(build) }
}

#[rustfmt::skip]
static FAMILIES: [Family; Family::COUNT] = [
    family("general", Kind::Wet, wet::general, "depth ratios to 1e4, Froude numbers to 10"),
    family("isolated-shock", Kind::Wet, wet::isolated_shock, "one Lax shock: weak to strong, moving and standing"),
    family("transonic-rarefaction", Kind::Wet, wet::transonic_rarefaction, "a fan that spans the interface, alone or beside another wave"),
    family("expansion-shock", Kind::Wet, wet::expansion_shock, "a standing jump that meets Rankine-Hugoniot and breaks Lax"),
    family("dam-break", Kind::Wet, wet::dam_break, "a fan and a shock"),
    family("collision", Kind::Wet, wet::collision, "two shocks, with Froude numbers to 1e3"),
    family("separation", Kind::Wet, wet::separation, "two fans around a wet middle"),
    family("supercritical", Kind::Wet, wet::supercritical, "every wave and characteristic goes one way"),
    family("contact", Kind::Tracer, wet::contact, "only the tracer jumps"),
    family("small-jump", Kind::Wet, wet::small_jump, "equal states, and relative jumps from 1e-16 to 1e-3"),
    family("ties", Kind::Wet, ties::ties, "exact coincidences such as u = c, and their neighbours an ulp away"),
    family("dry-state", Kind::Dry, dry::dry_state, "the left, the right, the middle or both sides dry"),
    family("near-vacuum", Kind::Dry, dry::near_vacuum, "within 1e-1 to 1e-15 of a dry middle, on either side of it"),
    family("thin-film", Kind::Dry, dry::thin_film, "one or both depths from 1e-6 down to 1e-100"),
    family("lake", Kind::Bed, beds::lake, "still water over a step, wet or dry on top"),
    family("bed-step", Kind::Bed, beds::bed_step, "moving water over a step"),
    family("steady-step", Kind::Bed, beds::steady_step, "a steady flow over a step, on either side of critical"),
];

impl PartialEq for Family {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Family {
    /// How many there are.
    #[doc(hidden)]
    pub const COUNT: usize = 17;

    /// The depths of every family but `thin-film`.
    pub const DEPTHS: [f64; 2] = shape::DEPTHS;

    /// A family of your own, whose problems `strategy` draws. Keep it in a `static`.
    ///
    /// Its bed must be flat unless it is [`over_steps`](Self::over_steps). Each problem is rescaled to the
    /// solver's gravity, if that is fixed, and rounded to its precision.
    pub const fn own(
        name: &'static str,
        summary: &'static str,
        strategy: fn() -> BoxedStrategy<Problem>,
    ) -> Self {
        Self { name, summary, kind: Kind::Wet, builder: Builder::Own(strategy) }
    }

    /// This family as one in which water runs out, so that no claim on "wet" problems reaches it.
    #[must_use]
    pub const fn dry(self) -> Self {
        Self { kind: Kind::Dry, ..self }
    }

    /// This family as one with steps in the bed, which only a solver that takes a bed is given.
    #[must_use]
    pub const fn over_steps(self) -> Self {
        Self { kind: Kind::Bed, ..self }
    }

    /// Every built-in family.
    pub fn all() -> &'static [Self] {
        &FAMILIES
    }

    /// The family called `name`.
    ///
    /// # Errors
    /// A message that suggests the nearest name.
    pub fn named(name: &str) -> Result<&'static Self, String> {
        let found = FAMILIES.iter().find(|family| family.name == name);
        found.ok_or_else(|| crate::unknown_name("family", name, FAMILIES.iter().map(Self::name)))
    }

    /// The name that users type.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// One line on what it holds.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The position in [`all`](Self::all); past its end for a family of your own.
    #[inline]
    pub fn index(&self) -> usize {
        FAMILIES.element_offset(self).unwrap_or(Self::COUNT)
    }

    /// Whether a claim on "wet" problems reaches this family.
    pub fn is_wet(&self) -> bool {
        self.kind != Kind::Dry
    }

    /// Whether a solver has what these problems need.
    pub fn suits(&self, support: &Support) -> bool {
        match self.kind {
            Kind::Tracer => support.tracer != Tracer::None,
            Kind::Bed => support.bed,
            Kind::Wet | Kind::Dry => true,
        }
    }

    /// Whether it is a user's. Its draws then only seed its strategy, so no search can steer them.
    #[doc(hidden)]
    pub fn is_own(&self) -> bool {
        matches!(self.builder, Builder::Own(_))
    }

    pub(crate) fn own_strategy(&self) -> Option<BoxedStrategy<Problem>> {
        match self.builder {
            Builder::Own(strategy) => Some(strategy()),
            Builder::BuiltIn(_) => None,
        }
    }

    pub(crate) fn holds(&self, problem: &Problem) -> bool {
        regimes::holds(self.name, problem)
    }

    /// For a user's family, its strategy's own way to shrink the problem that `draws` stand for.
    #[doc(hidden)]
    pub fn own_tree(&self, draws: &Draws) -> Result<Box<dyn ValueTree<Value = Problem>>, String> {
        let strategy = self.own_strategy().ok_or("it is built in")?;
        strategy.new_tree(&mut runner(draws.seed())).map_err(|why| why.to_string())
    }

    /// The problem that `draws` stand for, fitted to `support`. Where a family of your own gives
    /// none that is valid, it has no water.
    #[inline]
    pub fn build(&self, draws: &Draws, support: &Support) -> Problem {
        let no_water = |_| Problem::new(State::default(), State::default(), 1.0);
        self.try_build(draws, support).unwrap_or_else(no_water)
    }

    /// The same, or what is wrong with the problem of a user's family.
    #[doc(hidden)]
    #[inline]
    pub fn try_build(&self, draws: &Draws, support: &Support) -> Result<Problem, String> {
        let Builder::BuiltIn(build) = self.builder else {
            let located = |why| format!("in the family `{}`: {why}", self.name);
            return self.build_own(draws, support).map_err(located);
        };
        let mut sampler = Sampler::new(draws, support);
        let mirror = sampler.one_in(2);
        let built = build(&mut sampler);
        let built = if mirror { built.mirrored() } else { built };
        Ok(support.fit(&built).unwrap_or(built))
    }

    fn build_own(&self, draws: &Draws, support: &Support) -> Result<Problem, String> {
        let drawn = std::panic::catch_unwind(|| self.own_tree(draws).map(|tree| tree.current()));
        let problem = drawn.map_err(|_| "its strategy panicked")??;
        problem.validate().map_err(|invalid| format!("{invalid}, in {problem:?}"))?;
        if problem.has_step() && self.kind != Kind::Bed {
            return Err(
                "a problem has a step in the bed, but the family is not `over_steps`".to_owned()
            );
        }
        Ok(support.fit(&problem).unwrap_or(problem))
    }

    /// The draws with the numbers `range`. Each depends only on `seed`, the family and its number.
    pub fn draws(&self, seed: u64, range: Range<u64>) -> impl Iterator<Item = Draws> + use<> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        // Keyed by name, so that a new family leaves the others' problems as they are.
        rng.set_stream(
            self.name.bytes().fold(0, |key: u64, byte| key.wrapping_mul(257) ^ u64::from(byte)),
        );
        rng.set_word_pos(u128::from(range.start) * Draws::WORDS);
        range.map(move |_| Draws::random(&mut rng))
    }

    /// The problems with the numbers `range`.
    pub fn problems(
        &self,
        seed: u64,
        range: Range<u64>,
        support: Support,
    ) -> impl Iterator<Item = Problem> {
        self.draws(seed, range).map(move |draws| self.build(&draws, &support))
    }

    /// The same, or what is wrong with a problem of a user's family.
    #[doc(hidden)]
    pub fn try_problems(
        &self,
        seed: u64,
        range: Range<u64>,
        support: Support,
    ) -> Result<Vec<Problem>, String> {
        self.draws(seed, range).map(|draws| self.try_build(&draws, &support)).collect()
    }

    /// The most specific family whose regime holds `problem`; it decides which claims apply to a case.
    pub fn of(problem: &Problem) -> &'static Self {
        Self::named(regimes::classify(problem)).expect("only known families are named")
    }
}
