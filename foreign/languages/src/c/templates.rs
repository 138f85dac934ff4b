//! Has the compiler make a file's templates for `double`, since it describes none that nothing uses.

use super::outline::Outline;
use crate::binding::Reasons;
use crate::language::Routine;

/// Source that includes the file at `path` and uses those templates in its `text` that may be the flux, if any may.
pub(super) fn using(path: &str, text: &str, name: Option<&str>) -> Option<String> {
    let Outline { definitions, templates, .. } = Outline::of(text);
    let made = |routine: &Routine| {
        let (template, _) = templates.iter().find(|(template, is_class)| match is_class {
            true => {
                routine.name.strip_prefix(template).is_some_and(|rest| rest.rfind("::") == Some(0))
            }
            false => routine.name == *template,
        })?;
        let is_meant = name
            .map_or_else(|| Reasons::is_like_flux(routine), |name| routine.is_named(name, false));
        is_meant.then(|| format!("{template}<double>{}", &routine.name[template.len()..]))
    };
    let routines =
        definitions.iter().filter_map(|one| one.heading.as_ref().map(Routine::undeclared));
    let uses = routines.filter_map(|routine| made(&routine)).enumerate();
    let uses = String::from_iter(uses.map(|(k, name)| format!("auto db_made{k} = &{name};\n")));
    (!uses.is_empty()).then(|| format!("#include \"{path}\"\n{uses}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_function_and_a_method_are_made_and_a_helper_is_not() {
        let text = "namespace n { template <class T> struct Roe { Roe() {} void hll(T a) {} T sq(T x) { return x; } };
            template <typename T, int N = 2> T f(T hl, T ul, T hr, T ur) {} template <int N> void llf() {} }";
        let expected = "#include \"a.h\"\nauto db_made0 = &n::Roe<double>::hll;\nauto db_made1 = &n::f<double>;\n";
        assert_eq!(super::using("a.h", text, None).unwrap(), expected);
    }
}
