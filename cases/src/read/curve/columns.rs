//! Which columns of a file make the curve, and in what units. Nothing doubtful is guessed: each refusal names
//! the key that settles it.

use super::heading::{self, Holds, Unit};
use super::layout::Table;
use super::stated::{Column, Curved, File};
use crate::read::ReadError;
use crate::read::rows::letters;

/// How to turn a row into a point.
pub(super) struct Reading {
    /// `None` if the points are evenly spaced.
    pub(super) x: Option<usize>,
    pub(super) value: usize,
    /// What `x` and the value are multiplied by.
    pub(super) factors: [f64; 2],
}

pub(super) struct Choice<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) file: &'a File,
    pub(super) curved: Curved,
    /// The channel's own unit.
    pub(super) usual: Unit,
}

/// `first`, with whatever `others` add to it.
fn joined(
    mut first: ReadError,
    others: impl IntoIterator<Item = Result<Unit, ReadError>>,
) -> ReadError {
    for other in others.into_iter().filter_map(Result::err) {
        first.message += &format!("; and {}", other.message);
    }
    first
}

impl Choice<'_> {
    fn heading(&self, column: usize) -> &str {
        self.table.layout.headings.get(column).map_or("", String::as_str)
    }

    fn holds(&self, column: usize) -> Option<Holds> {
        heading::holds(self.heading(column))
    }

    /// `why`, and the keys that would settle it.
    fn refusal(&self, line: usize, column: usize, why: &str, keys: &str) -> ReadError {
        let (name, file) = (self.curved.key(), toml::Value::from(self.file.file.as_str()));
        ReadError::at(
            line.max(1),
            column + 1,
            format!("{why}, as in `{name} = {{ file = {file}, {keys} }}`"),
        )
    }

    fn refuse(&self, column: usize, why: &str, keys: &str) -> ReadError {
        self.refusal(self.table.layout.line, column, why, keys)
    }

    fn stated(&self, key: &str, column: Option<&Column>) -> Result<Option<usize>, ReadError> {
        let (headings, filled) = (&self.table.layout.headings, &self.table.filled);
        let found = match column {
            None => return Ok(None),
            Some(Column::Number(number)) => {
                number.checked_sub(1).filter(|column| filled.contains(column))
            }
            Some(Column::Heading(name)) => {
                let label =
                    |heading: &str| letters(heading.split(['(', '[']).next().unwrap_or_default());
                let only = |is_meant: &dyn Fn(&str) -> bool| {
                    let mut meant = (0..headings.len()).filter(|&k| is_meant(&headings[k]));
                    meant.next().filter(|_| meant.next().is_none())
                };
                only(&|heading| letters(heading) == letters(name))
                    .or_else(|| only(&|heading| label(heading) == letters(name)))
            }
        };
        let there = if headings.is_empty() {
            format!("{} with no headings", filled.len())
        } else {
            headings.join(", ")
        };
        let why = format!("`{key}` names no one column of this file, which has {there}");
        found.map(Some).ok_or_else(|| ReadError::at(self.table.layout.line.max(1), 1, why))
    }

    /// The one column, apart from `other`, that holds the first of `kinds` that any does.
    fn only(&self, kinds: &[Holds], other: Option<usize>) -> Option<usize> {
        let holding = |&kind: &Holds| {
            let is_clear =
                |&k: &usize| self.table.filled.len() <= 2 || heading::is_plain(self.heading(k));
            let columns = self.table.filled.iter().copied().filter(is_clear);
            Vec::from_iter(columns.filter(|&k| self.holds(k) == Some(kind) && Some(k) != other))
        };
        kinds
            .iter()
            .map(holding)
            .find(|columns| !columns.is_empty())
            .filter(|columns| columns.len() == 1)?
            .pop()
    }

    fn columns(&self) -> Result<(Option<usize>, usize), ReadError> {
        let (file, filled) = (self.file, &self.table.filled[..]);
        let (stated_x, stated) =
            (self.stated("x", file.x.as_ref())?, self.stated("column", file.column.as_ref())?);
        let kinds: &[Holds] = match self.curved {
            Curved::Bed if file.depth_below.is_some() => &[Holds::Depth, Holds::H],
            Curved::Bed => &[Holds::Bed, Holds::Height, Holds::Depth],
            Curved::Surface => &[Holds::Surface],
            Curved::Discharge => &[Holds::Discharge],
        };
        // Beside `y` and a third column, `x` is a coordinate on a map.
        let is_map = filled.len() > 2 && self.only(&[Holds::Y], None).is_some();
        let along: &[Holds] =
            if is_map { &[Holds::Distance] } else { &[Holds::Distance, Holds::X] };
        // Without `y`, either of `station` and `x` may be the way along, and the other a label or an offset.
        let has_both = !is_map
            && [Holds::Distance, Holds::X].iter().all(|&kind| self.only(&[kind], None).is_some());
        let value = stated.or(self.only(kinds, stated_x));
        let x = stated_x.or(self.only(along, value).filter(|_| !has_both));
        // Headings that could not be told apart may still say that x comes last.
        let ends_with_x = |(_, title): &(usize, &str)| {
            let kinds: Vec<Holds> =
                heading::words(title).iter().filter_map(|word| heading::holds(word)).collect();
            matches!(kinds[..], [Holds::Bed | Holds::Height, .., Holds::Distance | Holds::X])
        };
        let is_in_doubt = self.table.layout.headings.is_empty()
            && self.table.titles.last().is_some_and(ends_with_x);
        let could_be_x =
            |column: usize| self.holds(column).is_none() && (stated.is_some() || !is_in_doubt);
        match (filled, x, value, file.spacing) {
            (_, Some(x), Some(value), None) if x != value => Ok((Some(x), value)),
            (_, None, Some(value), Some(_)) => Ok((None, value)),
            (_, Some(x), _, Some(_)) => Err(ReadError::at(
                self.table.layout.line.max(1),
                x + 1,
                "this column gives x, so leave out `spacing`",
            )),
            (&[only], None, None, Some(_)) => Ok((None, only)),
            (&[only], ..) => Err(self.refuse(
                only,
                "it has one column, and so no `x`: give the distance between its points",
                "spacing = 10",
            )),
            (&[a, b], Some(x), None, None) => Ok((Some(x), if x == a { b } else { a })),
            (&[a, b], None, _, None) if could_be_x(a) && value != Some(a) => Ok((Some(a), b)),
            (&[a, b], None, Some(_), None) if stated == Some(a) && could_be_x(b) => {
                Ok((Some(b), a))
            }
            _ => {
                let why = format!(
                    "its headings do not say which columns are x and the {}: name them, by heading or by number",
                    self.curved.key()
                );
                Err(self.refuse(
                    0,
                    &why,
                    if file.spacing.is_some() {
                        "spacing = 10, column = 2"
                    } else {
                        "x = 1, column = 2"
                    },
                ))
            }
        }
    }

    /// Refuses a column whose heading, or a title above it, says that it holds something else.
    fn require_quantity(&self, value: usize) -> Result<(), ReadError> {
        let (holds, is_stated) = (self.holds(value), self.file.column.is_some());
        let is_depths = self.file.depth_below.is_some();
        let shown = self.heading(value);
        if self.curved == Curved::Bed && !is_depths {
            let advice = "and a bed is a height: give the level that it is measured down from";
            if holds == Some(Holds::Depth) || (holds == Some(Holds::H) && !is_stated) {
                return Err(self.refuse(
                    value,
                    &format!("`{shown}` is a depth, {advice}"),
                    "depth_below = 0",
                ));
            }
            let is_of_depths = |(_, title): &&(usize, &str)| {
                let words = heading::words(title);
                words
                    .windows(2)
                    .any(|pair| pair == ["positive", "down"] || pair == ["positive", "downward"])
                    || (holds.is_none()
                        && !words.iter().any(|word| word == "averaged" || word == "integrated")
                        && words.iter().any(|word| heading::holds(word) == Some(Holds::Depth)))
            };
            if let Some((line, _)) =
                self.table.titles.iter().find(is_of_depths).filter(|_| !is_stated)
            {
                let why = format!(
                    "this line speaks of a depth, {advice}, or else the `column` that has heights"
                );
                return Err(self.refusal(*line, 0, &why, "depth_below = 0"));
            }
        }
        let fits = match (self.curved, holds) {
            (_, None | Some(Holds::Y)) | (Curved::Discharge, Some(Holds::Discharge)) => true,
            (Curved::Bed, Some(Holds::Depth | Holds::H)) => is_depths,
            // Charts give bathymetry either way up.
            (Curved::Bed, Some(Holds::Bed | Holds::Height)) => true,
            (Curved::Surface, Some(Holds::Surface | Holds::Height)) => true,
            _ => false,
        };
        if fits || is_stated {
            return Ok(());
        }
        let why = format!(
            "`{shown}` does not name the {}; if it is that all the same, say so",
            self.curved.key()
        );
        Err(self.refuse(value, &why, &format!("column = {}", value + 1)))
    }

    /// The unit of `column`: the one `stated` under `key`, which the file must not contradict, or else the `implied` one.
    fn unit(
        &self,
        column: Option<usize>,
        key: &str,
        stated: Option<Unit>,
        implied: Option<Unit>,
    ) -> Result<Unit, ReadError> {
        let (place, shown) =
            (column.unwrap_or(0), column.map_or("", |column| self.heading(column)));
        let headed = heading::unit(shown).map_err(|()| {
            ReadError::at(self.table.layout.line.max(1), place + 1, format!("the unit of `{shown}` is not a length, or a discharge for each unit of width: convert it"))
        })?;
        let in_title = |(line, title): &(usize, &str)| {
            Some((*line, heading::unit_in_title(title, self.usual)?))
        };
        let ask = |line: usize, what: &str, unit: Unit| {
            let why = format!(
                "{what} is in {}, and the channel in {}: to have it converted, say so",
                unit.name, self.usual.name
            );
            Err(self.refusal(line, place, &why, &format!("{key} = \"{}\"", unit.name)))
        };
        match (headed, stated) {
            (Some(headed), Some(stated)) if headed != stated => Err(ReadError::at(
                self.table.layout.line,
                place + 1,
                format!("`{shown}` is in {}, but `{key}` is {}", headed.name, stated.name),
            )),
            (_, Some(stated)) => Ok(stated),
            (Some(headed), None) if headed == self.usual || Some(headed) == implied => Ok(headed),
            (Some(headed), None) => ask(self.table.layout.line, &format!("`{shown}`"), headed),
            (None, None) => match (implied, self.table.titles.iter().find_map(in_title)) {
                (None, Some((line, unit))) => ask(line, "this file", unit),
                _ => Ok(implied.unwrap_or(self.usual)),
            },
        }
    }

    pub(super) fn reading(&self, [x_unit, unit]: [Option<Unit>; 2]) -> Result<Reading, ReadError> {
        let (x, value) = self.columns()?;
        // Each is said at once, so that one edit of the case file settles all.
        let (quantity, of_value) =
            (self.require_quantity(value), self.unit(Some(value), "unit", unit, None));
        let headed = |column: Option<usize>| heading::unit(self.heading(column?)).ok()?;
        let of_x = match headed(Some(value)) {
            // A unit on one heading alone says nothing of the other column.
            Some(other) if other != self.usual && x_unit.or(headed(x)).is_none() => Err(self
                .refuse(
                    x.unwrap_or(0),
                    "x has no unit: give that too",
                    &format!("x_unit = \"{}\"", self.usual.name),
                )),
            _ => self.unit(x, "x_unit", x_unit, unit),
        };
        let (of_x, of_value) = match (quantity, of_value, of_x) {
            (Ok(()), Ok(of_value), Ok(of_x)) => (of_x, of_value),
            (Err(first), of_value, of_x) => return Err(joined(first, [of_value, of_x])),
            (_, Err(first), of_x) => return Err(joined(first, [of_x])),
            (.., Err(error)) => return Err(error),
        };
        let [along, across] = [of_x, of_value].map(|unit| unit.metres / self.usual.metres);
        let power = if self.curved == Curved::Discharge { 2 } else { 1 };
        Ok(Reading { x, value, factors: [along, across.powi(power)] })
    }
}
