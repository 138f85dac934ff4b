//! Ranges and ticks. A logarithmic axis is linear in the logarithm, so a zero or a NaN has no place on
//! it and can never pass for a small value.

pub(crate) type Point = [f64; 2];
use dambreak_harness::brief;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

#[derive(Clone)]
pub(crate) struct Axis {
    pub(crate) title: String,
    pub(crate) range: Point,
    pub(crate) ticks: Vec<(f64, String)>,
}

fn extent(values: impl IntoIterator<Item = f64>) -> Option<Point> {
    let finite = values.into_iter().filter(|value| value.abs() < 1e200);
    finite
        .map(|value| [value; 2])
        .reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}

impl Axis {
    pub(crate) fn linear(title: &str, range: Point) -> Self {
        let rough = (range[1] - range[0]) / 5.5;
        let decade = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|multiple| multiple * decade)
            .into_iter()
            .find(|&step| step >= rough)
            .unwrap_or(decade);
        let first = (range[0] / step).ceil();
        let values =
            (0..8).map(|k| (first + f64::from(k)) * step).filter(|&value| value <= range[1]);
        Self {
            title: title.to_owned(),
            range,
            ticks: values.map(|value| (value, brief(value, 8))).collect(),
        }
    }

    /// Wide enough for `values`, with a margin.
    pub(crate) fn around(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extent(values).unwrap_or([0.0; 2]);
        let size = low.abs().max(high.abs());
        let margin = match 0.1 * (high - low) {
            _ if size < 1e-200 => 1.0,
            margin if margin < 1e-6 * size => 0.5 * size,
            margin => margin,
        };
        Self::linear(title, [low - margin, high + margin])
    }

    /// For points given as `log10` of the positive `values`.
    pub(crate) fn logarithmic(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extent(values.into_iter().map(f64::log10)).unwrap_or([0.0, 1.0]);
        let margin = (0.06 * (high - low)).max(0.25 - 0.5 * (high - low)).max(0.05);
        let (range, span) = ([low - margin, high + margin], high - low + 2.0 * margin);
        let multiples: &[f64] = match span {
            ..0.8 => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
            ..2.2 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let stride = (span / 5.0).ceil() as i32;
        let decades = (range[0].floor() as i32..=range[1].ceil() as i32)
            .filter(|decade| decade % stride == 0);
        let values = decades.flat_map(|decade| {
            multiples.iter().map(move |multiple| multiple * 10_f64.powi(decade))
        });
        let text = |value: f64| {
            if (0.01..1e4).contains(&value) {
                brief(value, 2)
            } else {
                format!("{value:.1e}").replace(".0e", "e")
            }
        };
        let ticks = values
            .map(|value| (value.log10(), text(value)))
            .filter(|(at, _)| (range[0]..=range[1]).contains(at));
        Self { title: title.to_owned(), range, ticks: ticks.collect() }
    }

    /// A row for each name, from the top down: row `k` is at `−k`.
    pub(crate) fn rows(names: impl IntoIterator<Item = String>) -> Self {
        let ticks: Vec<_> = (0..).map(|row: i32| f64::from(-row)).zip(names).collect();
        Self { title: String::new(), range: [-(ticks.len() as f64) + 0.4, 0.6], ticks }
    }

    /// How far along the axis `value` is, from 0 to 1.
    pub(crate) fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }

    pub(super) fn text_at(&self, value: f64) -> String {
        self.ticks
            .iter()
            .find(|(at, _)| *at == value)
            .map(|(_, text)| text.clone())
            .unwrap_or_default()
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.share(*value).clamp(0.0, 1.0)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks
            .iter()
            .map(|(at, _)| *at)
            .filter(|_| !hint.weight().allow_light_points())
            .collect()
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.range[0]..self.range[1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> Vec<&str> {
        axis.ticks.iter().map(|(_, text)| text.as_str()).collect()
    }

    #[test]
    fn ticks_fall_on_round_numbers() {
        assert_eq!(labels(&Axis::linear("", [0.5, 9.0])), ["2", "4", "6", "8"]);
        assert_eq!(labels(&Axis::logarithmic("", [1e-4, 0.1])), ["1e-4", "1e-3", "0.01", "0.1"]);
    }

    #[test]
    fn what_has_no_logarithm_does_not_stretch_the_axis() {
        let with = Axis::logarithmic("", [0.0, 1.0, f64::NAN, -3.0, 100.0, f64::INFINITY]);
        assert_eq!(with.range, Axis::logarithmic("", [1.0, 100.0]).range);
    }

    #[test]
    fn equal_values_have_room_round_them() {
        assert_eq!(Axis::around("", [2.0, 2.0]).range, [1.0, 3.0]);
        assert_eq!(Axis::around("", []).range, [-1.0, 1.0]);
    }
}
