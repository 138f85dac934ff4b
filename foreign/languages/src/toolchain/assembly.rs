//! Adds reports to the x86-64 assembly that a compiler writes at `-O0 -g`.
//!
//! The compiler's own coverage hooks give blocks and comparisons, but no values, and cannot change a
//! branch. In the assembly each operation stands alone, under a `.loc` that names its line.

use crate::error::{Result, refuse};
use dambreak_core::trace::{Action, Instrument, Line, Site};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The registers that the reports use, and that the compiler must leave alone.
pub(super) const RESERVED: [&str; 3] = ["xmm13", "xmm14", "xmm15"];

/// The functions of the C library that are reported as operations, with their numbers of arguments.
#[rustfmt::skip]
const FUNCTIONS: [(&str, usize); 14] = [
    ("sqrt", 1), ("cbrt", 1), ("exp", 1), ("log", 1), ("log10", 1), ("asin", 1), ("acos", 1), ("atanh", 1),
    ("pow", 2), ("fmax", 2), ("fmin", 2), ("hypot", 2), ("fmod", 2), ("copysign", 2),
];

/// Whose code a file is.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    User,
    System,
    /// Glue and stand-ins, which report nothing.
    Dambreak,
}

/// Rewrites the files of one library, and numbers their sites.
pub(super) struct Rewriter<'a> {
    how: Instrument,
    owner: &'a dyn Fn(&Path) -> Owner,
    pub(super) files: Vec<PathBuf>,
    pub(super) sites: Vec<Site>,
    line: Option<Line>,
}

/// The strings of a directive, with the assembler's escapes undone.
fn strings(text: &str) -> Vec<String> {
    let (mut all, mut bytes) = (Vec::new(), text.bytes().peekable());
    while bytes.any(|byte| byte == b'"') {
        let mut string = Vec::new();
        while let Some(byte) = bytes.next().filter(|&byte| byte != b'"') {
            let is_octal = byte == b'\\' && bytes.peek().is_some_and(u8::is_ascii_digit);
            string.push(if is_octal {
                bytes.by_ref().take(3).fold(0, |sum: u8, digit| sum << 3 | digit & 7)
            } else if byte == b'\\' {
                bytes.next().unwrap_or(byte)
            } else {
                byte
            });
        }
        all.push(String::from_utf8_lossy(&string).into_owned());
    }
    all
}

/// Copies a real of the instruction's width into a register as a double, and back.
fn moves(is_single: bool) -> (&'static str, &'static str) {
    if is_single { ("cvtss2sd", "cvtsd2ss") } else { ("movsd", "movsd") }
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(how: Instrument, owner: &'a dyn Fn(&Path) -> Owner) -> Self {
        Self { how, owner, files: Vec::new(), sites: Vec::new(), line: None }
    }

    fn site(&mut self, action: Action) -> usize {
        self.sites.push(Site { action, line: self.line });
        self.sites.len() - 1
    }

    /// The call that reports a new site.
    fn event(&mut self, action: Action) -> String {
        let kind =
            [Action::Line, Action::Compare, Action::Branch].iter().position(|one| *one == action);
        format!("pushq ${}; call dambreak_event", 4 * self.site(action) + kind.unwrap_or(3))
    }

    fn mark(site: usize, way: usize) -> String {
        format!(
            "pushq %rax; movq dambreak_reached(%rip), %rax; movb $1, {}(%rax); popq %rax",
            2 * site + way
        )
    }

    fn start_of_line(&mut self) -> String {
        if self.how == Instrument::Coverage {
            Self::mark(self.site(Action::Line), 0)
        } else {
            self.event(Action::Line)
        }
    }

    fn branch(&mut self, condition: &str, target: &str) -> String {
        let label = format!(".Ldambreak{}", self.sites.len());
        if self.how == Instrument::Coverage {
            let site = self.site(Action::Branch);
            let [not_taken, taken] = [0, 1].map(|way| Self::mark(site, way));
            return format!(
                "j{condition} {label}; {not_taken}; jmp {label}_; {label}: {taken}; jmp {target}; {label}_:"
            );
        }
        // The next instruction may read the same flags.
        format!(
            "set{condition} dambreak_taken(%rip); {}; pushfq; cmpb $0, dambreak_taken(%rip); \
             je {label}; popfq; jmp {target}; {label}: popfq",
            self.event(Action::Branch)
        )
    }

    /// Reports the real in `register`, and puts back what the report returns.
    fn result(&mut self, action: Action, register: &str, is_single: bool) -> String {
        let (load, store) = moves(is_single);
        format!("{load} {register}, %xmm15; {}; {store} %xmm15, {register}", self.event(action))
    }

    fn call(&mut self, instruction: &str, callee: &str) -> Option<String> {
        let callee = callee.trim_end_matches("@PLT");
        let (name, count) = FUNCTIONS
            .into_iter()
            .find(|(name, _)| [Some(callee), callee.strip_suffix('f')].contains(&Some(name)))?;
        let is_single = name != callee;
        let load = moves(is_single).0;
        let second = if count == 2 {
            format!("{load} %xmm1, %xmm14")
        } else {
            "pxor %xmm14, %xmm14".to_owned()
        };
        Some(format!(
            "{load} %xmm0, %xmm13; {second}; subq $16, %rsp; movsd %xmm13, (%rsp); movsd %xmm14, 8(%rsp)\n\
             {instruction}\n\
             movsd (%rsp), %xmm13; movsd 8(%rsp), %xmm14; addq $16, %rsp; {}",
            self.result(
                Action::Operation(name.trim_start_matches('f').to_owned()),
                "%xmm0",
                is_single
            )
        ))
    }

    /// `instruction` with its report, if it works on a real.
    fn arithmetic(
        &mut self,
        instruction: &str,
        name: &str,
        operands: &str,
        in_heading: bool,
    ) -> Option<String> {
        let is_register = |operand: &str| operand.starts_with("%xmm");
        if matches!(name, "movsd" | "movss" | "movq" | "movd") {
            // A function's heading only puts its arguments away.
            let (from, to) = operands.split_once(", ").filter(|_| !in_heading)?;
            return (is_register(from) && !is_register(to)).then(|| {
                let report = self.result(Action::Store, from, matches!(name, "movss" | "movd"));
                format!("pxor %xmm13, %xmm13; pxor %xmm14, %xmm14; {report}\n{instruction}")
            });
        }
        let (from, to) = operands.rsplit_once(", ").filter(|(_, to)| is_register(to))?;
        let (stem, is_single) =
            (name.strip_suffix("sd").or(name.strip_suffix("ss"))?, name.ends_with("ss"));
        let load = moves(is_single).0;
        let both = format!("{load} {to}, %xmm13; {load} {from}, %xmm14");
        let (before, operation) = match stem {
            "comi" | "ucomi" => {
                return Some(format!("{both}; {}\n{instruction}", self.event(Action::Compare)));
            }
            "sqrt" => (format!("{load} {from}, %xmm13; pxor %xmm14, %xmm14"), stem),
            "add" => (both, "+"),
            "sub" => (both, "-"),
            "mul" => (both, "*"),
            "div" => (both, "/"),
            "min" | "max" => (both, stem),
            _ => return None,
        };
        Some(format!(
            "{before}\n{instruction}\n{}",
            self.result(Action::Operation(operation.to_owned()), to, is_single)
        ))
    }

    fn instruction(&mut self, text: &str, in_heading: bool) -> Option<String> {
        let (name, operands) = text.split_once(char::is_whitespace)?;
        let operands = operands.trim();
        match name.strip_prefix('j') {
            // The jumps on parity are taken only by NaN.
            Some("mp" | "mpq" | "p" | "np") => None,
            Some(condition) => Some(self.branch(condition, operands)),
            None if self.how == Instrument::Coverage => None,
            None if name.starts_with("call") => self.call(text, operands),
            None => self.arithmetic(text, name, operands, in_heading),
        }
    }

    fn file(&mut self, path: &Path) -> usize {
        self.files.iter().position(|known| known == path).unwrap_or_else(|| {
            self.files.push(path.to_owned());
            self.files.len() - 1
        })
    }

    pub(super) fn rewrite(&mut self, assembly: &str) -> Result<String> {
        if RESERVED.iter().any(|register| assembly.contains(&format!("%{register}"))) {
            return refuse!("the compiler uses registers that tracing needs");
        }
        let (mut paths, mut output) = (BTreeMap::<&str, (PathBuf, Owner)>::new(), String::new());
        // `locations` counts the `.loc`s of the current function.
        let (mut owner, mut starts_line, mut is_users_own, mut locations) =
            (Owner::Dambreak, false, false, 0);
        for whole in assembly.lines() {
            let text = whole.split(" #").next().unwrap_or_default().trim();
            let words: Vec<&str> = text.split_whitespace().take(3).collect();
            let mut rewritten = None;
            match words[..] {
                ["#APP"] => is_users_own = true,
                ["#NO_APP"] => is_users_own = false,
                [".cfi_endproc"] => (owner, locations, self.line) = (Owner::Dambreak, 0, None),
                [".file", number, _] => {
                    let path: PathBuf = strings(whole).iter().collect();
                    let owner = (self.owner)(&path);
                    paths.insert(number, (path, owner));
                }
                [".loc", file, number] => {
                    let known = paths.get(file);
                    owner = known.map_or(Owner::Dambreak, |(_, owner)| *owner);
                    let number = number.parse().ok().filter(|&number| number > 0);
                    let own = known.filter(|_| matches!(owner, Owner::User)).zip(number);
                    self.line =
                        own.map(|((path, _), number)| Line { file: self.file(path), number });
                    (starts_line, locations) = (self.line.is_some(), locations + 1);
                }
                [first, ..]
                    if !(is_users_own || first.starts_with(['.', '#']) || first.ends_with(':')) =>
                {
                    if std::mem::take(&mut starts_line) {
                        output += &(self.start_of_line() + "\n");
                    }
                    if !matches!(owner, Owner::Dambreak) {
                        rewritten = self.instruction(text, locations == 1);
                    }
                }
                _ => {}
            }
            output += rewritten.as_deref().unwrap_or(whole);
            output.push('\n');
        }
        Ok(output)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_file_name_is_read_with_its_escapes() {
        assert_eq!(super::strings(r#".file 1 "/a b" "\303\251\"\\.c""#), ["/a b", "é\"\\.c"]);
    }
}
