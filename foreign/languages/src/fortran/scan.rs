//! Finds which modules and procedures a Fortran file holds, and which modules it uses, without
//! compiling it. All else about a routine is asked of the compiler.

use super::editing::joined;
use crate::error::Result;
use regex_lite::Regex;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) modules: Vec<String>,
    pub(super) procedures: Vec<String>,
    /// The modules that it uses.
    pub(super) uses: Vec<String>,
    /// The common blocks that it has, and those that a `block data` of its own gives values to.
    pub(super) blocks: Vec<String>,
    pub(super) filled: Vec<String>,
    /// The modules that it has a submodule of.
    pub(super) extended: Vec<String>,
    /// Whether it is a Clawpack solver, and so no helper to another file.
    pub(super) is_solver: bool,
    pub(super) is_program: bool,
}

const COMMON: &str = r"^common/(\w+)/";

fn pattern(text: &str) -> Regex {
    Regex::new(&format!("(?m){text}")).expect("the patterns are fixed and valid")
}

/// The first group of every match.
fn all(regex: &str, text: &str) -> Vec<String> {
    pattern(regex).captures_iter(text).map(|found| found[1].to_owned()).collect()
}

/// Statements, one to a line, in lower case and without blanks or comments.
fn statements(text: &str, fixed_form: bool) -> String {
    let code = joined(text, fixed_form.then_some(72)).to_ascii_lowercase();
    String::from_utf8_lossy(&code).replace(';', "\n").replace([' ', '\t', '\r'], "")
}

pub(super) fn has_fixed_name(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    ["f", "for", "ftn", "f77", "fpp"].contains(&extension.as_str())
}

pub(super) fn is_source(path: &Path) -> bool {
    let extension = crate::project::extension(path).to_lowercase();
    has_fixed_name(path) || ["f90", "f95", "f03", "f08"].contains(&extension.as_str())
}

/// Whether a statement starts in the columns that fixed form keeps for labels. Text that the preprocessor may
/// take for a comment settles nothing.
fn is_surely_free(text: &str) -> bool {
    let heading = pattern(
        r"(?i)^ {0,4}(?:module|(?:pure +|elemental +|recursive +)?(?:subroutine|function)) +\w",
    );
    heading.is_match(text) && !text.contains("/*") && !text.contains("#if 0")
}

pub(super) fn is_fixed_form(path: &Path) -> bool {
    has_fixed_name(path) && !crate::project::text(path).is_ok_and(|text| is_surely_free(&text))
}

/// The lines of the file at `path` that may name a module or a procedure of its own, in lower case.
pub(super) fn headings(path: &Path) -> String {
    let bytes = is_source(path).then(|| std::fs::read(path).ok()).flatten();
    let text = String::from_utf8_lossy(&bytes.unwrap_or_default()).to_ascii_lowercase();
    let (mut kept, mut is_open, mut has_data) = (String::new(), false, false);
    for line in text.lines() {
        let is_heading =
            ["module", "subroutine", "function"].iter().any(|word| line.contains(word));
        has_data |= line.replace(' ', "").starts_with("blockdata");
        kept.extend(
            (is_heading || is_open || (has_data && line.contains("common"))).then_some(line),
        );
        is_open = is_heading && !line.contains('(');
    }
    kept
}

impl Source {
    pub(super) fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            ..Self::new(&crate::project::text(path)?, is_fixed_form(path))
        })
    }

    fn new(text: &str, fixed_form: bool) -> Self {
        let code = statements(text, fixed_form);
        let bodies = pattern(r"(?s)^(?:abstract)?interface.*?^endinterface").replace_all(&code, "");
        let prefix = r"(?:pure|recursive|elemental|impure|doubleprecision|(?:real|integer|logical|type)(?:\*\d+|\(.*\))?)*";
        let procedures = all(&format!(r"^{prefix}(?:subroutine|function)(\w+)(?:\(|$)"), &bodies);
        Self {
            path: PathBuf::new(),
            uses: all(r"^(?:use(?:,non_intrinsic)?(?:::)?|submodule\()(\w+)(?:[,):]|$)", &code),
            modules: all(r"^module(\w+)$", &bodies),
            blocks: all(COMMON, &code),
            filled: all(COMMON, &all(r"(?s)^(blockdata.*?)^end", &code).concat()),
            extended: all(r"^submodule\((\w+)", &code),
            is_solver: procedures.iter().any(|name| name == "rp1" || name == "rpn2"),
            is_program: pattern(r"^program\w+$").is_match(&code),
            procedures,
        }
    }
}

/// Scans arbitrary text as source, for fuzzing. It must not panic. Returns whether it defines anything.
#[cfg(any(test, fuzzing))]
#[allow(unreachable_pub)]
pub fn scan_arbitrary_source(text: &str) -> bool {
    [true, false].into_iter().any(|fixed_form| !Source::new(text, fixed_form).procedures.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    #[test]
    fn reads_fixed_form_with_its_comments_continuations_and_sequence_numbers() {
        let text = format!(
            "c     subroutine old\n      double precision function\n     & cel(g,h)\n{:72}RP100010\n      interface\n      subroutine other(a)\n      end\n      end interface\n      end function cel\n",
            "      use mine"
        );
        let source = Source::new(&text, true);
        assert_eq!(
            (source.procedures, source.uses),
            (vec!["cel".to_owned()], vec!["mine".to_owned()])
        );
    }

    #[test]
    fn a_heading_among_the_labels_is_free_form() {
        let texts = [
            "MODULE a",
            "! x\n  subroutine a",
            "      subroutine a",
            "c subroutine a",
            "\tmodule a",
        ];
        assert_eq!(texts.map(is_surely_free), [true, true, false, false, false]);
    }

    proptest! {
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_body_leaves_the_heading_readable(body in "(real|use|module|[(),/:*=&!é\n 0-9a-c]){0,80}") {
            let source = format!("subroutine rp1(a, &\n & b)\n{body}");
            prop_assert!(scan_arbitrary_source(&source));
        }
    }
}
