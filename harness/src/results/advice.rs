//! What a verdict suggests, beyond passing or failing.

use super::source::Source;
use super::verdict::{Status, Tally, Verdict};
use crate::checks::id::CheckId;
use statrs::distribution::{Beta, ContinuousCDF};

impl Verdict {
    /// The families on which it held, as a claim names them, and whether each is claimed already.
    ///
    /// A family in which the check seldom applies is left out: it would be thin evidence for a claim.
    pub fn holding(&self) -> Vec<(String, bool)> {
        let mut generated = self.all_tallies();
        generated.retain(|(name, _)| matches!(Source::named(name), Ok(Source::Family(_)) | Err(_)));
        let enough = generated.iter().map(|(_, tally)| tally.tested).max().unwrap_or(0) / 20;
        generated.retain(|(_, tally)| tally.tested > enough);
        let held = generated.into_iter().filter_map(|(name, tally)| {
            let fails = |part: &str| self.fails_on.contains(&format!("{name}:{part}"));
            match (fails("wet"), fails("dry")) {
                (false, false) => Some((name.to_owned(), tally.under_claim == tally.tested)),
                (false, true) if tally.wet > 0 => {
                    Some((format!("{name}:wet"), tally.under_claim >= tally.wet))
                }
                _ => None,
            }
        });
        held.collect()
    }

    /// Why this failure, claimed or not, looks like a fault: no textbook solver has it.
    pub fn suspicion(&self) -> Option<&'static str> {
        let finite_failures = |tally: &Tally| tally.violations.saturating_sub(tally.not_finite);
        let in_family = |name: &str| self.families.get(name).map_or(0, finite_failures);
        self.witness.as_ref().filter(|witness| witness.cause.is_none())?;
        match self.check_id() {
            CheckId::Dissipation | CheckId::UniformTracer | CheckId::BedSource
                if self.witness.as_ref().is_some_and(|witness| witness.finite) =>
            {
                Some("every sound solver keeps this")
            }
            CheckId::Entropy if finite_failures(&self.total) > self.total.tested / 2 => {
                Some("it creates energy on most problems; check the sign of its dissipation")
            }
            CheckId::LakeAtRest if self.fails_on.contains("lake:wet") => Some(
                "it takes a bed, but does not keep even a wet lake at rest; check its source term",
            ),
            CheckId::Symmetry if in_family("dry-state") > 0 && in_family("general") == 0 => {
                Some("it treats a dry left side and a dry right side differently")
            }
            _ => None,
        }
    }

    /// For a check that held under `fuzz`, the 95% upper confidence bound (Clopper-Pearson) on the
    /// share of random problems that fail it.
    pub fn failure_rate_bound(&self) -> Option<f64> {
        let draws = self.random.filter(|&draws| draws > 0 && self.status == Status::Holds)?;
        let posterior = Beta::new(1.0, draws as f64).ok()?;
        // Bisection on the logarithm, since the bound may be 1e-10.
        let (low, high) = (0..60).fold((1e-30_f64, 1.0_f64), |(low, high), _| {
            let middle = (low * high).sqrt();
            if posterior.cdf(middle) < 0.95 { (middle, high) } else { (low, middle) }
        });
        Some((low * high).sqrt())
    }
}
