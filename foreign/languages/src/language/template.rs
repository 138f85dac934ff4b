//! Turns a `call` template into the source of a solver that dambreak can run.

use super::signature::Type;
use super::spelling::Spelling;
use crate::error::{Result, refuse};
use crate::settings::{Parameter, Settings};
use dambreak_process::host::c;
use regex_lite::{Captures, Regex};

const PLACEHOLDERS: &str = "\
Inputs: $h_l $u_l $v_l $hu_l $hv_l $b_l $eta_l, the arrays $q_l (h, hu, hv) and $w_l (h, u, v), the same with _r,
$f_l $c_l $s_l $speed $dt $g $dry_tolerance $nx $ny $n $nan. Outputs: $flux, perhaps with $flux_right or $pressure,
or else $left_going and $right_going; and $speeds or $max_speed.";
/// How many outputs one trial call can report, through the waves of its answer.
pub(crate) const RAW_VALUES: usize = 4 * dambreak_core::MAX_WAVES;

const SIDED: [&str; 9] = ["h", "u", "v", "hu", "hv", "b", "eta", "q", "w"];
/// Those that are worked out with gravity.
const DERIVED: [&str; 8] = ["c_l", "c_r", "s_l", "s_r", "f_l", "f_r", "speed", "dt"];
const VECTORS: [&str; 4] = ["flux", "flux_right", "left_going", "right_going"];
const OTHERS: [&str; 9] =
    ["g", "dry_tolerance", "nx", "ny", "n", "nan", "speeds", "max_speed", "pressure"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Template {
    pub(crate) call: String,
    pub(crate) setup: Option<String>,
    /// The length of a state and of a flux: 3 with a tracer, and else 2.
    pub(crate) components: usize,
    pub(crate) real_bytes: usize,
    /// Whether the edge's normal is along y.
    pub(crate) is_turned: bool,
    /// Whether each scalar is an array over many edges.
    pub(crate) is_batched: bool,
    /// Whether a global is given the gravity.
    pub(crate) sets_gravity: bool,
    /// Whether it was found, and passes `$q_l`, `$q_r` and then more.
    pub(crate) passes_states_first: bool,
}

fn placeholder() -> Regex {
    Regex::new(r"\$(\w+)").expect("the pattern is fixed and valid")
}

/// `text` with each placeholder as the glue's variable. The prefix keeps those clear of the user's names.
pub(crate) fn expanded(text: &str) -> String {
    placeholder().replace_all(text, |found: &Captures| format!("db_{}", &found[1])).into_owned()
}

/// The compiled statements `text`, with one to a line.
pub(crate) fn listed(text: &str) -> String {
    let mut depth = 0_i32;
    let is_end = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ';' && depth == 0
    };
    if text.contains(['"', '\'', '!']) || text.contains("//") {
        return expanded(text);
    }
    expanded(text).split_inclusive(is_end).map(str::trim).collect::<Vec<_>>().join("\n")
}

/// `text`, ending in one semicolon.
pub(crate) fn statement(text: &str) -> String {
    text.trim_end().trim_end_matches(';').to_owned() + ";"
}

pub(crate) fn indented(lines: impl IntoIterator<Item = String>, depth: usize) -> String {
    let indent = |text: String| {
        text.lines().map(|line| format!("{:depth$}{line}\n", "")).collect::<String>()
    };
    lines.into_iter().map(indent).collect()
}

type Named<T> = (String, T);

/// What the glue does around the call, as expressions in its language.
pub(crate) struct Variables {
    /// Each input's variable, and its value or its elements.
    pub(crate) scalars: Vec<(String, String)>,
    pub(crate) vectors: Vec<(String, Vec<String>)>,
    /// Each output's variable, and its length unless it is a scalar.
    pub(crate) outputs: Vec<(String, Option<usize>)>,
    /// Each field of the answer, as `dambreak.h` names it, and its values.
    pub(crate) answer: Vec<(&'static str, Vec<String>)>,
}

impl Template {
    fn names(text: &str) -> Vec<String> {
        placeholder().captures_iter(text).map(|found| found[1].to_owned()).collect()
    }

    pub(crate) fn setup(&self) -> &str {
        self.setup.as_deref().unwrap_or_default()
    }

    /// Whether any of these placeholders is in it.
    pub(crate) fn uses(&self, names: &[&str]) -> bool {
        let texts = [self.call.as_str(), self.setup()];
        texts.into_iter().flat_map(Self::names).any(|name| names.contains(&name.as_str()))
    }

    /// Whether it has a placeholder that is worked out with gravity.
    pub(crate) fn derives(&self) -> bool {
        self.uses(&DERIVED)
    }

    /// Whether the user's `name` is in it.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        let text = format!("{} {}", self.call, self.setup());
        let name = name.split('<').next().unwrap_or(name);
        text.split(|c: char| !(c.is_alphanumeric() || "_$".contains(c)))
            .any(|word| word.eq_ignore_ascii_case(name))
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let is_known = |name: &&String| {
            let stem = name.strip_suffix("_l").or(name.strip_suffix("_r"));
            stem.is_some_and(|stem| SIDED.contains(&stem))
                || VECTORS.iter().chain(&OTHERS).chain(&DERIVED).any(|known| known == name)
        };
        let is_constant = |name: &&String| ["g", "dry_tolerance"].contains(&name.as_str());
        let has = |name: &str| self.uses(&[name]);
        let (call, setup) = (Self::names(&self.call), Self::names(self.setup()));
        let fault = if let Some(name) = call.iter().find(|name| !is_known(name)) {
            format!("`call` has `${name}`, which is no placeholder")
        } else if let Some(name) = setup.iter().find(|name| !is_constant(name)) {
            format!(
                "`setup` runs once for many problems, so it may have `$g` and `$dry_tolerance`, but not `${name}`"
            )
        } else if has("flux") == self.uses(&VECTORS[2..])
            || has("left_going") != has("right_going")
            || (!has("flux") && self.uses(&["flux_right", "pressure"]))
        {
            "`call` must set either `$flux`, or both `$left_going` and `$right_going`".to_owned()
        } else if ![4, 8].contains(&self.real_bytes) {
            "`real_kind` is 4 or 8".to_owned()
        } else {
            return Ok(());
        };
        refuse!("{fault}\n{PLACEHOLDERS}")
    }

    /// One flux for both sides cannot hold the force of a step.
    pub(crate) fn has_bed(&self, settings: &Settings) -> bool {
        let has_sides = self.uses(&["flux_right", "left_going"]);
        settings.bed.unwrap_or(has_sides && self.uses(&["b_l", "eta_l"]))
    }

    /// Whether its normal is read from `dambreak_normal`, and so can be any.
    pub(crate) fn takes_normal(&self) -> bool {
        self.components == 3 && !self.is_turned && self.uses(&["n", "ny"]) && !self.uses(&["raw"])
    }

    /// Its words in the protocol's greeting.
    pub(crate) fn features(&self, settings: &Settings) -> Vec<&'static str> {
        let words = [
            (self.components == 3 || self.uses(&["raw"]), "tracer"),
            (self.has_bed(settings), "bed"),
            (self.real_bytes == 4, "single"),
            (self.takes_normal(), "normal"),
            (self.takes_normal() && self.uses(&["left_going"]), "updates"),
        ];
        words.into_iter().filter_map(|(has, word)| has.then_some(word)).collect()
    }

    /// Its `DAMBREAK_` features, the sum of their values, and its number of waves.
    pub(crate) fn declaration(&self, settings: &Settings) -> (Vec<&'static str>, u32, usize) {
        let has = |word: &str| self.features(settings).contains(&word);
        let all = [
            (has("tracer"), "DAMBREAK_TRACER", c::TRACER),
            (has("bed"), "DAMBREAK_BED", c::BED),
            (has("single"), "DAMBREAK_SINGLE", c::SINGLE),
            (self.uses(&["speeds"]), "DAMBREAK_SPEEDS", c::SPEEDS),
            (self.uses(&["max_speed"]), "DAMBREAK_MAX_SPEED", c::MAX_SPEED),
            (self.uses(&["flux_right"]), "DAMBREAK_TWO_SIDED", c::TWO_SIDED),
            (self.uses(&["left_going"]), "DAMBREAK_NET_UPDATES", c::NET_UPDATES),
        ];
        let (names, bits): (_, Vec<u32>) =
            all.iter().filter(|one| one.0).map(|one| (one.1, one.2)).unzip();
        (names, bits.iter().sum(), if self.uses(&["raw"]) { RAW_VALUES / 4 } else { 0 })
    }

    /// `state` spells a field of a side, given as 0 or 1 and as its place among `h`, `hu`, `hv` and `bed`.
    pub(crate) fn plan(
        &self,
        spelling: &dyn Spelling,
        state: fn(usize, usize) -> String,
    ) -> Variables {
        let order = if self.is_turned { [0, 2, 1] } else { [0, 1, 2] };
        let normal = [0, 1].map(|k| match self.takes_normal() {
            true => spelling.element("dambreak_normal", k),
            false => format!("{:?}", f64::from(order[1] == k + 1)),
        });
        let mut scalars =
            vec![("nx".to_owned(), normal[0].clone()), ("ny".into(), normal[1].clone())];
        let mut vectors = vec![("n".to_owned(), normal.to_vec())];
        for (side, mark) in ["l", "r"].into_iter().enumerate() {
            let ([h, hu, hv], b) = (order.map(|k| state(side, k)), state(side, 3));
            let [u, v] = [&hu, &hv].map(|momentum| spelling.velocity(&h, momentum));
            let values = [&h, &u, &v, &hu, &hv, &b, &format!("{h} + {b}")].map(String::clone);
            scalars.extend(SIDED.map(|name| format!("{name}_{mark}")).into_iter().zip(values));
            for (name, values) in [("q", [h.clone(), hu, hv]), ("w", [h, u, v])] {
                vectors.push((format!("{name}_{mark}"), values[..self.components].to_vec()));
            }
        }
        let (more, fluxes) = self.derived(spelling, |side| order.map(|k| state(side, k)), &normal);
        scalars.extend(more);
        vectors.extend(fluxes);
        let mut outputs = VECTORS.map(|name| (name, Some(self.components))).to_vec();
        outputs.extend([("speeds", Some(2)), ("raw", Some(RAW_VALUES))]);
        outputs.extend(["max_speed", "pressure", "nan"].map(|name| (name, None)));
        let value = |name: &str, k: usize| {
            let is_vector = VECTORS.contains(&name);
            let value =
                spelling.element(&format!("db_{name}"), if is_vector { order[k] } else { k });
            match (is_vector && self.uses(&["pressure"]), k, self.takes_normal()) {
                (true, 1 | 2, true) => format!("{value} + db_pressure * {}", normal[k - 1]),
                (true, 1, false) => value + " + db_pressure",
                _ => value,
            }
        };
        let field = |&(name, len): &(&'static str, Option<usize>)| match len {
            Some(len) => Some((name, (0..len).map(|k| value(name, k)).collect())),
            None => (name == "max_speed").then(|| (name, vec![format!("db_{name}")])),
        };
        let answer = outputs.iter().filter(|one| self.uses(&[one.0])).filter_map(field).collect();
        let (scalars, vectors, outputs) =
            (self.used(scalars), self.used(vectors), self.used(outputs));
        Variables { scalars, vectors, outputs, answer }
    }

    /// The speeds, the step and the physical fluxes, given the `state` of a side and the edge's `normal`.
    fn derived(
        &self,
        spelling: &dyn Spelling,
        state: impl Fn(usize) -> [String; 3],
        normal: &[String; 2],
    ) -> (Vec<Named<String>>, [Named<Vec<String>>; 2]) {
        let number = |x| spelling.constant(&Parameter::Number(x), &Type::Real(8));
        // A routine with a gravity of its own must not be handed values that follow another.
        let g = if self.sets_gravity || self.uses(&["g"]) {
            spelling.widened("db_g")
        } else {
            number(9.81)
        };
        let normal =
            if self.uses(&["n", "ny"]) { normal.clone() } else { [number(1.0), number(0.0)] };
        let side = |k: usize| {
            let [h, hu, hv] = state(k);
            let across = format!("({hu} * {} + {hv} * {})", normal[0], normal[1]);
            let (u, c) = (
                spelling.velocity(&h, &across),
                spelling.function("sqrt", &[&format!("{g} * {h}")]),
            );
            let carried =
                |q: &str, n: &str| format!("{q} * ({u}) + {g} * {h} * {h} * {} * {n}", number(0.5));
            let flux = [across.clone(), carried(&hu, &normal[0]), carried(&hv, &normal[1])];
            ([format!("{u} - {c}"), format!("{u} + {c}"), c], flux[..self.components].to_vec())
        };
        let [(left, f_l), (right, f_r)] = [0, 1].map(side);
        let [slowest, fastest] = [("min", 0), ("max", 1)]
            .map(|(name, k)| spelling.function(name, &[&left[k], &right[k]]));
        let speed = spelling.function("max", &[&format!("-{slowest}"), &fastest]);
        let dt = spelling.velocity(&speed, &number(0.5));
        let scalars = ["c_l", "c_r", "s_l", "s_r", "speed", "dt"].map(str::to_owned).into_iter();
        let values = [left[2].clone(), right[2].clone(), slowest, fastest, speed, dt];
        (scalars.zip(values).collect(), [("f_l".to_owned(), f_l), ("f_r".to_owned(), f_r)])
    }

    /// Those of `all` whose placeholders it uses, each under the name of its variable.
    fn used<T>(&self, all: Vec<(impl AsRef<str>, T)>) -> Vec<(String, T)> {
        let used = all.into_iter().filter(|(name, _)| self.uses(&[name.as_ref()]));
        used.map(|(name, value)| (format!("db_{}", name.as_ref()), value)).collect()
    }

    /// The value of `$dry_tolerance`, if it is used.
    pub(crate) fn dry_tolerance(&self, settings: &Settings) -> Option<f64> {
        self.uses(&["dry_tolerance"]).then(|| settings.dry_tolerance.unwrap_or(0.0))
    }
}
