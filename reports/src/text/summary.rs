//! A solver's verdicts and answers, in lines that each make sense alone in a diff.

use crate::names::printable;
use crate::verdicts::Standing;
use crate::words::exact;
use dambreak_harness::Results;
use dambreak_harness::studies::rounded::Row;

/// It has no counts and no witnesses, since those move with the last bits. Nor has it the checks that do
/// not apply, or the width of any column.
pub fn summary(results: &Results, answers: &[Row]) -> String {
    let mut text = String::new();
    for solver in &results.solvers {
        text += &format!("verdicts on {}\n", printable(&solver.name));
        for verdict in results.of(&solver.name) {
            if Standing::of(verdict) != Standing::NotApplicable {
                text += &format!("  {}: {}\n", verdict.check, Standing::of(verdict).meaning());
            }
        }
        text.push('\n');
    }
    text += "answers (a wave is its two edge speeds, then its jump)\n";
    for Row { case, output, values } in answers {
        let values = values.as_ref().map_or_else(
            || "depends on rounding".to_owned(),
            |values| values.iter().copied().map(exact).collect::<Vec<_>>().join("  "),
        );
        text += &format!("  {case}: {output}  {values}\n");
    }
    text
}
