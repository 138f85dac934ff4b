//! Finding a table's header, its delimiter and what each column means.

use super::ReadError;
use super::rows::{DELIMITERS, Layout, MAX_LINE_BYTES, SEARCHED_LINES, comment, letters, split};

/// The columns that a side can have.
#[derive(Clone, Copy)]
pub(super) enum Quantity {
    H,
    U,
    Hu,
    V,
    Hv,
    Bed,
}

const SPELLINGS: [&[&str]; 6] = [
    &["h", "depth"],
    &["u", "velocity", "vel"],
    &["hu", "uh", "q", "momentum", "discharge"],
    &["v", "tracer"],
    &["hv", "vh"],
    &["b", "bed", "z", "zb", "bathymetry", "topography"],
];
const SIDES: [[&str; 2]; 2] = [["l", "left"], ["r", "right"]];
/// Reduced to letters and digits. Any other unit would need converting.
const UNITS: [&str; 14] = [
    "", "1", "m", "ms", "ms1", "m2s", "m2s1", "ms2", "m3sm", "meter", "meters", "metre", "metres",
    "si",
];

// Slots 0 to 11 are the two sides' quantities.
pub(super) const GRAVITY: usize = 12;
pub(super) const NAME: usize = 13;

pub(super) struct Header {
    pub(super) layout: Layout,
    /// The column of each slot.
    pub(super) columns: [Option<usize>; 14],
}

pub(super) fn slot(side: usize, quantity: Quantity) -> usize {
    6 * side + quantity as usize
}

/// A heading's slot, and its unit.
fn meaning(heading: &str) -> Option<(usize, String)> {
    let (label, unit) = heading.split_once(['(', '[']).unwrap_or((heading, ""));
    let (label, unit) = match (letters(label), letters(unit)) {
        // As in `h(left)`.
        (label, side) if SIDES.as_flattened().contains(&side.as_str()) => {
            (label + &side, String::new())
        }
        other => other,
    };
    let names = |side: usize, quantity: usize| {
        let rests = SIDES[side]
            .iter()
            .flat_map(|side| [label.strip_suffix(side), label.strip_prefix(side)]);
        rests.flatten().any(|rest| SPELLINGS[quantity].contains(&rest))
    };
    let slot = match label.as_str() {
        "g" | "grav" | "gravity" => GRAVITY,
        "name" | "case" | "casename" => return Some((NAME, String::new())),
        _ => (0..GRAVITY).find(|slot| names(slot / 6, slot % 6))?,
    };
    Some((slot, unit))
}

/// The delimiter and the headings, if `line` names at least two of the sides' quantities.
fn candidate(line: &str) -> Option<(u8, Vec<String>, usize)> {
    let known = |headings: &[String]| {
        headings
            .iter()
            .filter(|heading| meaning(heading).is_some_and(|(slot, _)| slot < GRAVITY))
            .count()
    };
    DELIMITERS.into_iter().find_map(|delimiter| {
        let headings = split(line, delimiter);
        let count = known(&headings);
        (count >= 2).then_some((delimiter, headings, count))
    })
}

impl Header {
    /// Finds the header under any title. It may itself be a comment, as NumPy writes it.
    pub(super) fn find(text: &str) -> Result<Self, ReadError> {
        let (mut end, mut best) = (0, None);
        for (index, line) in text.split_inclusive('\n').take(SEARCHED_LINES).enumerate() {
            if line.len() > MAX_LINE_BYTES || end > 4 * MAX_LINE_BYTES {
                break;
            }
            end += line.len();
            // A first heading of `#` numbers the rows.
            let remark = comment(line).filter(|rest| !rest.starts_with([',', ';', '\t']));
            let Some((delimiter, headings, count)) = candidate(remark.unwrap_or(line)) else {
                continue;
            };
            // A title may mention the columns: a complete, bare, punctuated line is the better header.
            let rank = (count.min(4), remark.is_none(), delimiter != b' ');
            if best
                .as_ref()
                .is_none_or(|(best, _)| rank > *best || (rank == *best && remark.is_some()))
            {
                best = Some((
                    rank,
                    Self {
                        layout: Layout {
                            line: index + 1,
                            end,
                            delimiter,
                            headings,
                            starts_with_number: false,
                        },
                        columns: [None; 14],
                    },
                ));
            }
            if rank.0 == 4
                && rank.1
                && (rank.2
                    || text[end..].lines().next().is_none_or(|next| candidate(next).is_none()))
            {
                break;
            }
        }
        let (_, header) = best.ok_or_else(|| {
            ReadError::at(1, 1, "found no header: a table needs the columns h_l, u_l, h_r and u_r (or hu_l and hu_r)")
        })?;
        header.with_columns()
    }

    fn with_columns(mut self) -> Result<Self, ReadError> {
        for (column, heading) in self.layout.headings.iter().enumerate() {
            let Some((slot, unit)) = meaning(heading) else { continue };
            let fail = |message: String| Err(ReadError::at(self.layout.line, column + 1, message));
            if !UNITS.contains(&unit.as_str()) {
                return fail(format!(
                    "`{heading}` is not in metres and seconds: convert it, or drop the units and give g to match"
                ));
            }
            if let Some(first) = self.columns[slot].replace(column) {
                return fail(format!(
                    "`{heading}` means the same as `{}`",
                    self.layout.headings[first]
                ));
            }
        }
        for (side, [letter, _]) in SIDES.iter().enumerate() {
            let has = |quantity| self.columns[slot(side, quantity)].is_some();
            let missing = if !has(Quantity::H) {
                format!("h_{letter}")
            } else if !has(Quantity::U) && !has(Quantity::Hu) {
                format!("u_{letter} or hu_{letter}")
            } else {
                continue;
            };
            return Err(ReadError::at(
                self.layout.line,
                1,
                format!("the header has no column {missing}"),
            ));
        }
        self.layout.starts_with_number = self.columns[..NAME].contains(&Some(0));
        Ok(self)
    }
}
