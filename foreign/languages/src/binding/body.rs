//! What the text of a routine tells, where no compiler or interpreter does.

use crate::language::{Argument, Contents, Routine, Spelling, Type};
use crate::project;
use regex_lite::Regex;

/// What any array has.
const OF_ARRAYS: [&str; 7] = ["shape", "size", "T", "ndim", "dtype", "real", "flat"];

/// The text of a routine, and of those that it calls. It may take in more, but no less.
pub(super) struct Body(String);

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns are valid, and names in them are escaped")
}

impl Body {
    pub(super) fn of(routine: &Routine, contents: &Contents, spelling: &dyn Spelling) -> Self {
        let comment = pattern(spelling.habits().comment);
        let code = |text: &str| comment.replace_all(text, "").into_owned();
        let text = |one: &Routine| {
            let later = contents
                .routines
                .iter()
                .filter(|next| next.file == one.file && next.line > one.line);
            let end = later.map(|next| next.line as usize - 1).min().unwrap_or(usize::MAX);
            let all = project::text(&one.file).unwrap_or_default();
            code(&String::from_iter(
                all.split_inclusive('\n').take(end).skip((one.line as usize).saturating_sub(1)),
            ))
        };
        let (mut body, mut rest) = (
            Self(text(routine)),
            Vec::from_iter(
                contents.routines.iter().filter(|one| *one != routine && !one.is_constructor()),
            ),
        );
        while let Some(k) = rest.iter().position(|one| body.mentions(one.short_name())) {
            body.0 += &text(rest.swap_remove(k));
        }
        body.0.extend(
            contents
                .helpers
                .iter()
                .filter_map(|path| project::text(path).ok())
                .map(|text| code(&text)),
        );
        body
    }

    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_')
    }

    pub(super) fn count(&self, name: &str) -> usize {
        let name = name.split('<').next().unwrap_or(name);
        Self::words(&self.0)
            .filter(|word| !word.is_empty() && word.eq_ignore_ascii_case(name))
            .count()
    }

    pub(super) fn mentions(&self, name: &str) -> bool {
        self.count(name) > 0
    }

    /// Whether it may write a file, as a whole run does and a flux does not.
    pub(super) fn writes_files(&self) -> bool {
        let words = "open fopen ofstream fstream file save savetxt savez savefig to_csv tofile dump dlmwrite csvwrite writematrix saveas";
        words.split(' ').any(|word| self.mentions(word))
    }

    pub(super) fn assigns(&self, name: &str) -> bool {
        pattern(&format!(r"(?i)\b{}\s*(\([^)]*\)|\[[^\]]*\])?\s*=[^=]", regex_lite::escape(name)))
            .is_match(&self.0)
    }

    /// Whether `name` is in a test, where one value among many may choose another scheme.
    pub(super) fn tests(&self, name: &str) -> bool {
        let is_test = |line: &str| {
            let tests = ["if", "elif", "elseif", "switch", "select", "match", "strcmp", "strcmpi"];
            line.contains('?')
                || Self::words(line).any(|word| tests.contains(&&*word.to_lowercase()))
        };
        self.0.lines().any(|line| {
            Self::words(line).any(|word| word.eq_ignore_ascii_case(name)) && is_test(line)
        })
    }

    /// `argument` as a record of the fields that are read from it, if its type is not declared and any are.
    pub(super) fn with_fields(&self, argument: &Argument, spelling: &dyn Spelling) -> Argument {
        let mut record = argument.clone();
        if argument.kind != Type::Undeclared || argument.is_optional || argument.name.is_empty() {
            return record;
        }
        let step =
            r#"\.get\(\s*['"](\w+)['"]\s*(,?)|\[\s*['"](\w+)['"]\s*\]|\.([A-Za-z_]\w*)(\(?)"#;
        let (chain, step) = (
            pattern(&format!(r"(?:^|[^\w.]){}((?:{step})+)", regex_lite::escape(&argument.name))),
            pattern(step),
        );
        for found in chain.captures_iter(&self.0) {
            let mut inner = &mut record;
            for step in step.captures_iter(&found[1]) {
                let has = |k: usize| step.get(k).is_some_and(|part| !part.is_empty());
                let key = step.get(1).or(step.get(3));
                let name = key.or(step.get(4)).map_or("", |name| name.as_str());
                if key.is_none()
                    && spelling.habits().has_methods
                    && (has(5) || OF_ARRAYS.contains(&name))
                {
                    break;
                }
                if inner.kind == Type::Undeclared {
                    (inner.kind, inner.spelling) =
                        (Type::Record(Vec::new()), spelling.made_up(key.is_some()).to_owned());
                }
                let Type::Record(members) = &mut inner.kind else { break };
                let k = members.iter().position(|one| one.name == name).unwrap_or_else(|| {
                    members.push(Argument {
                        is_optional: has(2),
                        ..Argument::new(name, Type::Undeclared)
                    });
                    members.len() - 1
                });
                inner = &mut members[k];
            }
        }
        record
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::binding::parts::Part;

    #[test]
    fn fields_tests_and_assignments_are_read() {
        let body =
            Body("g = cfg.phys.g * other.cfg.x;\nif (cfg['kind'] == 2) s(1) = cfg.phys.eps".into());
        let record = body.with_fields(&Argument::new("cfg", Type::Undeclared), &());
        let paths =
            Part::whole(&record, "c".into(), false).leaves(&()).into_iter().map(|one| one.path);
        assert_eq!(Vec::from_iter(paths), ["c.phys.g", "c.phys.eps", "c.kind"]);
        assert_eq!(
            [body.tests("kind"), body.tests("g"), body.assigns("s"), body.assigns("kind")],
            [true, false, true, false]
        );
    }
}
