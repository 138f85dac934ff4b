//! Splits C or C++ into its definitions, without the preprocessor.

use super::editing::Editor;
use crate::syntax::{Definition, Editing, Heading, Kind, Tokens, is_among};
use std::ops::Range;

const DEEPEST: usize = 32;

pub(super) struct Outline {
    pub(super) definitions: Vec<Definition>,
    /// The macros that its conditionals test.
    pub(super) tested: Vec<String>,
    /// Each template whose first parameter is a type and the only one that must be given, and whether it is a class.
    pub(super) templates: Vec<(String, bool)>,
}

#[derive(Clone, Default)]
struct Scope {
    /// Its namespaces and classes.
    path: Vec<String>,
    /// The class that it is directly in.
    class: Option<String>,
}

/// The names in a line for the preprocessor, after its first word.
fn directive(text: &str) -> (String, Vec<String>) {
    let tokens = Editor.tokens(&text[1..]);
    let names = tokens.all.iter().skip(1).filter(|token| token.kind == Kind::Name);
    (tokens.word(0).to_owned(), names.map(|token| token.word.clone()).collect())
}

/// The position after the angle brackets that open at `open`, if they close.
fn after_angles(tokens: &Tokens, open: usize) -> Option<usize> {
    let mut depth = 0;
    for at in tokens.outermost(open..tokens.all.len()) {
        match tokens.word(at) {
            "<" => depth += 1,
            ">" => depth -= 1,
            ">>" => depth -= 2,
            ";" | "{" => return None,
            _ => {}
        }
        if depth <= 0 {
            return Some(at + 1);
        }
    }
    None
}

/// The outermost tokens of the definition at the start of `range`, less attributes and what is in angle brackets.
fn top(tokens: &Tokens, range: Range<usize>) -> Vec<usize> {
    let (mut all, mut at) = (Vec::new(), range.start);
    while at < range.end {
        let (word, has) =
            (tokens.word(at), |words| all.iter().any(|&k| is_among(tokens.word(k), words)));
        let is_attribute = word.starts_with("__") || is_among(word, "alignas decltype noexcept");
        let is_generic =
            tokens.is(at.wrapping_sub(1), Kind::Name) || tokens.before(at) == "template";
        let angles = (word == "<" && is_generic && tokens.before(at) != "operator")
            .then(|| after_angles(tokens, at));
        if let Some(next) = angles.flatten() {
            at = next;
        } else if is_attribute && tokens.word(at + 1) == "(" {
            at = tokens.after(at + 1);
        } else if tokens.is(at, Kind::Directive) {
            at += 1;
        } else {
            let is_scope = has("namespace") || tokens.is(at.wrapping_sub(1), Kind::Text);
            let starts_member = has(":") && (is_generic || tokens.before(at) == ">");
            let is_body = has("(") && (!has("=") || has("operator")) && !starts_member;
            let is_last = word == ";" || (word == "{" && (is_scope || is_body));
            all.push(at);
            at = if is_last { range.end } else { tokens.after(at) };
        }
    }
    all
}

/// The name of each argument in the brackets that open at `open`.
fn arguments(tokens: &Tokens, open: usize) -> Vec<String> {
    let all = top(tokens, open + 1..tokens.partner(open));
    let name = |item: &[usize]| {
        let declared = item.split(|&at| tokens.word(at) == "=").next()?;
        declared
            .iter()
            .rfind(|&&at| tokens.is(at, Kind::Name))
            .map(|&at| tokens.word(at).to_owned())
    };
    all.split(|&at| tokens.word(at) == ",").filter_map(name).collect()
}

/// Those of the tokens in `top` that are declared.
fn declared(tokens: &Tokens, top: &[usize]) -> Vec<usize> {
    let (mut found, mut is_passed) = (Vec::new(), false);
    for (&at, &next) in top.iter().zip(&top[1..]) {
        match tokens.word(at) {
            ":" if top.iter().any(|&k| k < at && tokens.word(k) == "(") => break,
            "=" | ":" => is_passed = true,
            "," if top.iter().all(|&k| k < at || tokens.word(k) != "{") => is_passed = false,
            "," if top.iter().all(|&k| tokens.word(k) != ":") => is_passed = false,
            "{" if top.iter().any(|&k| tokens.word(k) == "enum") => {
                found.extend(tokens.items(at + 1..tokens.partner(at)).iter().map(|one| one.start));
                is_passed = false;
            }
            "{" => is_passed = false,
            "(" if tokens.word(at + 1) == "*" && !is_passed => found.push(at + 2),
            "operator" => return vec![at],
            "final" | "override" => found.extend(at.checked_sub(1)),
            _ if !is_passed && is_among(tokens.word(next), "( ; , = [ { :") => found.push(at),
            _ => {}
        }
    }
    found.retain(|&at| tokens.is(at, Kind::Name));
    found
}

/// What the tokens in `range` mention. In a method, any name may be a member's.
fn mentions(tokens: &Tokens, range: Range<usize>, is_method: bool, own: &[String]) -> Vec<String> {
    let mut found = Vec::new();
    for at in range {
        let (word, before) = (tokens.word(at), tokens.before(at));
        let is_free = !is_among(before, ". ->");
        if tokens.is(at, Kind::Sign) {
            found.push(word.to_owned());
        } else if tokens.is(at, Kind::Name) && !(is_free && own.iter().any(|name| name == word)) {
            found.extend(is_free.then(|| word.to_owned()));
            found.extend((!is_free || is_method || before == "::").then(|| format!(".{word}")));
        }
    }
    found
}

/// The classes and namespaces that stand before the name at `at` in `top`.
fn qualifiers(tokens: &Tokens, top: &[usize], at: usize) -> Vec<String> {
    let before = Vec::from_iter(top.iter().copied().take_while(|&k| k < at));
    let before = before
        .strip_suffix(&[at.wrapping_sub(1)])
        .filter(|_| tokens.before(at) == "~")
        .unwrap_or(&before);
    let pairs = before.rchunks_exact(2).take_while(|pair| tokens.word(pair[1]) == "::");
    let mut all = Vec::from_iter(pairs.map(|pair| tokens.word(pair[0]).to_owned()));
    all.reverse();
    all
}

impl Outline {
    pub(super) fn of(text: &str) -> Self {
        let tokens = Editor.tokens(text);
        let mut outline = Self { definitions: vec![], tested: vec![], templates: vec![] };
        outline.scan(&tokens, 0..tokens.all.len(), &Scope::default(), 0);
        outline.read_directives(&tokens);
        outline
    }

    fn scan(&mut self, tokens: &Tokens, range: Range<usize>, scope: &Scope, depth: usize) {
        let mut at = range.start;
        while at < range.end && depth < DEEPEST {
            if tokens.is(at, Kind::Directive)
                || is_among(tokens.word(at), "; : public protected private")
            {
                at += 1;
                continue;
            }
            let top = top(tokens, at..range.end);
            let Some(&last) = top.last() else { break };
            let (start, has) = (at, |words| top.iter().any(|&k| is_among(tokens.word(k), words)));
            at = tokens.after(last).min(range.end);
            let braces = top.iter().copied().find(|&k| tokens.word(k) == "{");
            let inside = braces.map(|open| open + 1..tokens.partner(open)).unwrap_or_default();
            let mut inner = Scope { path: scope.path.clone(), class: None };
            if tokens.word(last) == "{" && !has("(") {
                let names = top.iter().filter(|&&k| tokens.is(k, Kind::Name) && has("namespace"));
                inner.path.extend(names.map(|&k| tokens.word(k).to_owned()));
                self.scan(tokens, inside, &inner, depth + 1);
                continue;
            }
            let mut whole = definition(tokens, start..at, &top, scope);
            let is_class =
                has("class struct") && !has("enum (") && tokens.find(inside.clone(), "(").is_some();
            let class = whole.names.first().filter(|_| is_class).cloned();
            if takes_one_type(tokens, start) && scope.class.is_none() {
                let free = whole
                    .heading
                    .as_ref()
                    .filter(|_| !whole.names.iter().any(|name| name.starts_with('.')));
                self.templates.extend(free.map(|heading| (heading.name.clone(), false)));
                self.templates.extend(class.iter().map(|name| {
                    ([&scope.path[..], std::slice::from_ref(name)].concat().join("::"), true)
                }));
            }
            if let Some(class) = class {
                // Its members stand or fall by themselves.
                whole.mentions =
                    mentions(tokens, start..inside.start, false, &[]).into_iter().collect();
                whole.mentions.extend(whole.names.clone());
                inner.path.push(class.trim_start_matches('.').to_owned());
                inner.class = Some(class);
                self.scan(tokens, inside, &inner, depth + 1);
            }
            self.definitions.push(whole);
        }
    }

    /// Adds the macros, and has each definition mention those that choose among its lines.
    fn read_directives(&mut self, tokens: &Tokens) {
        let (mut open, mut closed) = (Vec::<(u32, Vec<String>)>::new(), Vec::new());
        let mut choosing = Vec::new();
        for token in tokens.all.iter().filter(|token| token.kind == Kind::Directive) {
            let (word, mut names) = directive(&token.word);
            names.retain(|name| name != "defined");
            match &*word {
                "if" | "ifdef" | "ifndef" => open.push((token.line, names)),
                "elif" => {
                    open.last_mut().into_iter().for_each(|group| group.1.extend(names.clone()))
                }
                "endif" => {
                    closed.extend(open.pop().map(|(first, names)| (first..token.line, names)))
                }
                // Which of the project's headers it chooses may change anything in the file.
                "include" if token.word.contains('"') => {
                    choosing.extend(open.iter().flat_map(|group| group.1.clone()))
                }
                "define" => self.definitions.push(Definition {
                    names: names.iter().take(1).cloned().collect(),
                    mentions: names
                        .iter()
                        .flat_map(|name| [name.clone(), format!(".{name}")])
                        .collect(),
                    lines: token.line..token.line + token.word.lines().count() as u32,
                    ..Definition::default()
                }),
                _ => {}
            }
        }
        self.definitions.iter_mut().for_each(|one| one.mentions.extend(choosing.clone()));
        for (lines, names) in closed {
            let is_chosen = |one: &&mut Definition| {
                lines.contains(&one.lines.start) || one.lines.contains(&lines.start)
            };
            let mut chosen = Vec::from_iter(self.definitions.iter_mut().filter(is_chosen));
            // Of a class, it chooses only members, and those come first.
            let first = chosen.first().map(|one| (**one).clone()).unwrap_or_default();
            chosen.retain(|one| lines.contains(&one.lines.start) || !one.holds(&first));
            chosen.iter_mut().for_each(|one| one.mentions.extend(names.clone()));
            self.tested.extend(names);
        }
    }
}

/// Whether a template starts at `start` that needs only a type.
fn takes_one_type(tokens: &Tokens, start: usize) -> bool {
    let end = (tokens.word(start) == "template").then(|| after_angles(tokens, start + 1)).flatten();
    end.is_some_and(|end| {
        let all = tokens.items(start + 2..end - 1);
        is_among(tokens.word(start + 2), "class typename")
            && all[1..].iter().all(|item| tokens.find(item.clone(), "=").is_some())
    })
}

fn definition(tokens: &Tokens, range: Range<usize>, top: &[usize], scope: &Scope) -> Definition {
    let (mut whole, places) = (Definition::of(tokens, range.clone()), declared(tokens, top));
    let (mut own, mut class) = (Vec::new(), scope.class.clone());
    let has_body = top.last().is_some_and(|&last| tokens.word(last) == "{");
    for &at in &places {
        let (name, before) = (tokens.word(at), qualifiers(tokens, top, at));
        class = before.last().cloned().or(class);
        let open = top.iter().find(|&&k| k > at).filter(|&&k| tokens.word(k) == "(");
        own = open.map(|&open| arguments(tokens, open)).unwrap_or_default();
        match &class {
            // What is called without a name stands or falls with its class, or else with its sign.
            Some(class) if name == "operator" || name == class => whole.names.push(class.clone()),
            None if name == "operator" => whole.names.push(tokens.word(at + 1).to_owned()),
            Some(_) if before.is_empty() => whole.names.push(format!(".{name}")),
            Some(_) => whole.names.extend([name.to_owned(), format!(".{name}")]),
            None => whole.names.push(name.to_owned()),
        }
        let name = [&scope.path[..], &before, &[name.to_owned()]].concat().join("::");
        whole.heading = has_body.then(|| Heading { name, arguments: own.clone() });
    }
    let is_local = |&at: &usize| {
        has_body
            && is_among(tokens.before(at), "double float int auto")
            && tokens.word(at + 1) != "("
    };
    own.extend(range.clone().filter(is_local).map(|at| tokens.word(at).to_owned()));
    whole.mentions = mentions(tokens, range, class.is_some(), &own).into_iter().collect();
    whole.mentions.extend(whole.names.iter().cloned().chain(class));
    whole
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> Vec<String> {
        Outline::of(text).definitions.iter().map(|one| one.names.join(" ")).collect()
    }

    #[test]
    fn each_definition_has_the_names_that_it_brings_in() {
        let text = "static std::map<A, B> a = {}, b[2]; typedef struct S { int h; } T; enum E { X = 1, Y };
            extern \"C\" { void (*hook)(int n); } template <class R, int N = 2> R f(R x) { return x; }
            class C final : public D, F { public: C(int n) : g{n}, k(1) {} double g; void io(); };
            void C::io() {} V operator*(V a, V b) {} __attribute__((cold)) int z();\n#define M(x) x";
        let expected =
            ["a b", "S T", "E X Y", "hook", "f", "C", ".g", ".io", "C", "io .io", "*", "z", "M"];
        assert_eq!(names(text), expected);
    }

    #[test]
    fn a_routine_mentions_what_it_uses_and_the_macros_that_choose_its_lines() {
        let text = "namespace a {\ndouble f(std::array<double, 2> q, int n = N) {\n#ifdef FIX\n#endif\n  double c = G; return c * q.h; } }";
        let Outline { definitions, tested, .. } = Outline::of(text);
        let heading = Heading { name: "a::f".into(), arguments: vec!["q".into(), "n".into()] };
        assert_eq!((&definitions[0].heading, tested), (&Some(heading), vec!["FIX".to_owned()]));
        let has = |name: &str| definitions[0].mentions.contains(name);
        assert_eq!(
            ["G", "N", "FIX", ".h", "h", "c", "q"].map(has),
            [true, true, true, true, false, false, false]
        );
    }

    #[test]
    fn any_text_is_read() {
        let text = "template <class T> struct A : B<T> { ~A() {} T operator()(T (*f)(T)) final; }; #if a\nenum {";
        for (start, end) in (0..text.len()).flat_map(|a| (a..=text.len()).map(move |b| (a, b))) {
            assert!(names(&text[start..end]).len() <= end - start);
        }
    }
}
