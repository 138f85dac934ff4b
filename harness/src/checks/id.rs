//! The identity of a check, on which code decides. Its name is only for users.

/// Which check this is: one of those in the list, in their order, or one of a user's own.
#[allow(missing_docs, reason = "the list of checks says what each is")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CheckId {
    Finite,
    Repeatability,
    Consistency,
    Conservation,
    RoeExactness,
    Positivity,
    StepPositivity,
    Entropy,
    ExpansionShock,
    SpeedBounds,
    SpeedConsistency,
    Symmetry,
    Scaling,
    Upwinding,
    ContactExactness,
    TracerUpwinding,
    LakeAtRest,
    Dissipation,
    UniformTracer,
    BedSource,
    Wetting,
    SpeedOrder,
    SteadyFlow,
    Rotation,
    TransverseConsistency,
    TransverseDirection,
    Own,
}

impl CheckId {
    /// The number of built-in checks.
    pub(crate) const BUILT_IN: usize = Self::Own as usize;

    /// Whether a configuration of format 1 could name it. Later checks are added at the end.
    pub(crate) fn is_of_first_format(self) -> bool {
        self as usize <= Self::LakeAtRest as usize
    }
}
