//! Reads from Fortran source the few facts needed to build and call it. It is no parser: whatever it
//! gets wrong, the settings can override.

use regex_lite::Regex;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Type {
    pub(super) bytes: usize,
    /// An integer or a logical.
    pub(super) integer: bool,
}

/// What the source says of its `rp1` or `rpn2`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Routine {
    pub(super) name: String,
    pub(super) equations: Option<usize>,
    pub(super) waves: Option<usize>,
    pub(super) f_waves: bool,
    pub(super) reads_aux: bool,
    pub(super) real_bytes: usize,
    /// The scalars at the start of each common block.
    pub(super) commons: BTreeMap<String, Vec<(String, Type)>>,
    pub(super) has_block_data: bool,
}

impl Routine {
    /// The routine as a flag that widens default reals leaves it.
    pub(super) fn promoted(&self) -> Self {
        let mut widened = self.clone();
        widened
            .commons
            .values_mut()
            .flatten()
            .filter(|(_, kind)| !kind.integer)
            .for_each(|(_, kind)| kind.bytes = 8);
        widened
    }
}

#[derive(Clone)]
pub(super) struct Source {
    pub(super) path: PathBuf,
    /// Its modules and procedures.
    pub(super) defines: Vec<String>,
    /// The modules that it uses.
    pub(super) uses: Vec<String>,
    /// Those, and the procedures that it calls.
    pub(super) needs: Vec<String>,
    /// Statements, one to a line, in lower case and without blanks.
    code: String,
    comments: String,
}

fn pattern(text: &str) -> Regex {
    Regex::new(&format!("(?m){text}")).expect("the patterns are fixed and valid")
}

/// The first group of every match.
fn all(regex: &str, text: &str) -> Vec<String> {
    pattern(regex)
        .captures_iter(text)
        .filter_map(|found| Some(found.get(1)?.as_str().to_owned()))
        .collect()
}

/// Splits source into statements and comments, joining continued lines.
fn statements(text: &str, fixed_form: bool) -> (String, String) {
    let (mut code, mut comments, mut continued) = (String::new(), String::new(), false);
    for line in text.to_lowercase().lines() {
        let (line, comment) = match line.chars().next() {
            Some('c' | '*') if fixed_form => ("", &line[1..]),
            _ => line.split_once('!').unwrap_or((line, "")),
        };
        comments.extend([comment, "\n"]);
        if line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let marked = fixed_form
            && line.starts_with("     ")
            && line.chars().nth(5).is_some_and(|c| c != ' ' && c != '0');
        if !(continued || marked) {
            code.push('\n');
        }
        continued = !fixed_form && line.trim_end().ends_with('&');
        let kept = line
            .chars()
            .skip(if marked { 6 } else { 0 })
            .filter(|&c| !c.is_whitespace() && c != '&');
        code.extend(kept.map(|c| if c == ';' { '\n' } else { c }));
    }
    (code, comments)
}

/// Splits at the commas outside parentheses.
fn items(list: &str) -> Vec<&str> {
    let mut depth = 0_i32;
    let outermost = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    list.split(outermost).collect()
}

const DECLARATION: &str = r"^(doubleprecision|real|integer|logical)(\*\d+|\((?:[^()\n]|\([^()\n]*\))*\))?(?:[^\n]*::)?([^\n]*)$";
const PREFIXES: &str = "(?:pure|recursive|elemental|impure)*";

impl Source {
    pub(super) fn read(path: &Path) -> Result<Self, String> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let text = String::from_utf8_lossy(&crate::cache::read(path)?).into_owned();
        Ok(Self {
            path: path.to_owned(),
            ..Self::new(
                text.trim_start_matches('\u{feff}'),
                ["f", "for", "ftn"].contains(&extension.as_str()),
            )
        })
    }

    fn new(text: &str, fixed_form: bool) -> Self {
        let (code, comments) = statements(text, fixed_form);
        let uses = all(r"^use(?:::)?(\w+)(?:,|$)", &code);
        let bodies = pattern(r"(?s)^interface.*?^endinterface").replace_all(&code, "");
        let defines = all(&format!(r"^(?:module|{PREFIXES}subroutine)(\w+)(?:\(|$)"), &bodies);
        let needs = [uses.clone(), all(r"(?:^\d*|\))call(\w+)(?:\(|$)", &code)].concat();
        Self { path: PathBuf::new(), defines, uses, needs, code, comments }
    }

    /// Whether it is a solver or a program, and so no helper to another solver.
    pub(super) fn stands_alone(&self) -> bool {
        self.defines.iter().any(|name| name == "rp1" || name == "rpn2")
            || pattern(r"^program\w+$").is_match(&self.code)
    }

    /// The type of `name`, as declared in `scope`.
    fn type_of(&self, name: &str, scope: &str) -> Type {
        let named = |item: &&str| item.split(['(', '=']).next() == Some(name);
        let declaration = pattern(DECLARATION)
            .captures_iter(scope)
            .find(|found| items(&found[3]).iter().any(named));
        let Some(found) = declaration else {
            let integer = name.starts_with(['i', 'j', 'k', 'l', 'm', 'n']);
            let doubled =
                pattern(r"^implicit(doubleprecision|real\*8|real\((kind=)?8\))").is_match(scope);
            return Type { bytes: if doubled && !integer { 8 } else { 4 }, integer };
        };
        let kind = found
            .get(2)
            .map_or("", |kind| kind.as_str())
            .trim_start_matches(['*', '('])
            .trim_start_matches("kind=");
        let kind = kind.strip_suffix(')').unwrap_or(kind);
        // A named kind, such as `wp`, is followed to its definition.
        let is_name =
            !kind.is_empty() && kind.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let defined =
            is_name.then(|| all(&format!(r"[:,(]{kind}=>?([^,\n]+)"), &self.code).pop()).flatten();
        let narrow = pattern(
            r"^(|4|sp|real32|int32|c_float|c_int|kind\([\d.]+(e\d+)?\)|selected_real_kind\((p=)?[1-6]\b.*)\)?$",
        );
        let bytes = if &found[1] != "doubleprecision"
            && narrow.is_match(defined.as_deref().unwrap_or(kind))
        {
            4
        } else {
            8
        };
        Type { bytes, integer: matches!(&found[1], "integer" | "logical") }
    }

    pub(super) fn routine(&self) -> Result<Routine, String> {
        let heading = pattern(&format!(r"^{PREFIXES}subroutine(rp1|rpn2)\(([^)]*)\)"));
        let found = heading.captures(&self.code).ok_or("it has no subroutine rp1 or rpn2")?;
        let (name, arguments) = (found[1].to_owned(), items(&found[2]));
        let Some(&[_, _, _, _, _, _, ql, qr, auxl, auxr, wave, speed, _, _]) =
            arguments.get(usize::from(name == "rpn2")..)
        else {
            let expected = 14 + usize::from(name == "rpn2");
            return Err(format!(
                "its {name} has {} arguments, where Clawpack 5's has {expected}",
                arguments.len()
            ));
        };
        let scope = &self.code[found.get(0).map_or(0, |whole| whole.start())..];
        let body = pattern(DECLARATION).replace_all(scope, "");
        let body = pattern("^dimension.*$").replace_all(&body, "");

        // The header comment states the counts; failing that, a literal index shows that there are more than two.
        let count = |label: &str, arrays: [&str; 2]| {
            let stated =
                all(&format!(r"^[ \t#!]*(?:num_)?{label}[ \t]*[:=][ \t]*(\d+)"), &self.comments);
            let [first, second] = arrays.map(regex_lite::escape);
            let indices = all(&format!(r"\b(?:{first}|{second})\((\d+),"), &body);
            let highest = indices
                .iter()
                .filter_map(|index| index.parse().ok())
                .max()
                .filter(|&highest| highest > 2);
            stated.first().and_then(|count| count.parse().ok()).or(highest)
        };
        let mut commons = BTreeMap::new();
        for block in pattern(r"^common/(\w+)/([^/\n]*)").captures_iter(&self.code) {
            let scalars = items(&block[2])
                .into_iter()
                .take_while(|item| !item.is_empty() && !item.contains('('));
            let typed = scalars.map(|name| (name.to_owned(), self.type_of(name, &self.code)));
            commons.entry(block[1].to_owned()).or_insert_with(|| typed.collect());
        }
        Ok(Routine {
            equations: count("(?:equations|eqn)", [ql, qr]),
            waves: count("waves", [speed, speed]),
            f_waves: wave.starts_with("fw") || wave.starts_with("f_w"),
            reads_aux: [auxl, auxr]
                .iter()
                .any(|aux| pattern(&format!(r"\b{}\(", regex_lite::escape(aux))).is_match(&body)),
            real_bytes: self.type_of(ql, scope).bytes,
            has_block_data: self.code.contains("\nblockdata"),
            name,
            commons,
        })
    }
}

/// Scans arbitrary text as source, for fuzzing. It must not panic.
#[cfg(any(test, fuzzing))]
#[allow(unreachable_pub)]
pub fn scan_arbitrary_source(text: &str) -> bool {
    [true, false].into_iter().any(|fixed_form| Source::new(text, fixed_form).routine().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    const HEADING: &str = "subroutine rp1(maxm, meqn, mwaves, maux, mbc, mx, &\n  & ql, qr, auxl, auxr, wave, s, amdq, apdq)\n";

    fn routine(body: &str) -> Routine {
        Source::new(&format!("{HEADING}{body}"), false).routine().unwrap()
    }

    #[test]
    fn reads_the_size_of_a_real_however_it_is_spelled() {
        for (declaration, bytes) in [
            ("real(kind=8), intent(in), dimension(meqn, 1-mbc:maxm+mbc) :: qr, ql", 8),
            ("DOUBLE PRECISION ql(meqn, *)", 8),
            ("real*8 qr(2,2), ql(2,2)", 8),
            ("real :: ql(meqn, *)", 4),
            ("real(4) ql(meqn, *)", 4),
            ("integer, parameter :: wp = kind(1.0)\nreal(wp) :: ql(2, *)", 4),
            ("integer, parameter :: wp = kind(1.0d0)\nreal(wp) :: ql(2, *)", 8),
            ("use iso_fortran_env, only: rk => real32\nreal(kind=rk) :: ql(2, *)", 4),
            ("real(selected_real_kind(15)) :: ql(2, *)", 8),
            ("implicit double precision (a-h, o-z)\ndimension ql(meqn, *)", 8),
        ] {
            assert_eq!(routine(declaration).real_bytes, bytes, "{declaration}");
        }
    }

    #[test]
    fn reads_counts_beds_and_common_blocks() {
        let found = routine(
            "! waves: 3\nreal(8) :: grav, auxl(maux, *)\nlogical :: fix\ncommon /cparam/ grav, fix\nx = ql(3, i)",
        );
        assert_eq!((found.waves, found.equations, found.reads_aux), (Some(3), Some(3), false));
        let expected = [
            ("grav".to_owned(), Type { bytes: 8, integer: false }),
            ("fix".to_owned(), Type { bytes: 4, integer: true }),
        ];
        assert_eq!(found.commons["cparam"], expected);
        assert!(routine("b = auxr(1, i - 1)").reads_aux);
    }

    #[test]
    fn joins_fixed_form_lines() {
        let text = "c waves: 2\n      subroutine rpn2(ixy,a,b,c,d,e,f,\n     & ql,qr,al,ar,fwave,s,m,p)\n      use mine\n      if (x) call helper(1)\n";
        let source = Source::new(text, true);
        assert_eq!(source.needs, ["mine", "helper"]);
        assert!(source.routine().is_ok_and(|routine| routine.f_waves && routine.waves == Some(2)));
    }

    proptest! {
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_body_leaves_the_heading_readable(body in "(real|common|ql|[(),/:*=&!é\n 0-9a-c]){0,80}") {
            let source = format!("{HEADING}{body}");
            prop_assert!(scan_arbitrary_source(&source));
        }
    }
}
