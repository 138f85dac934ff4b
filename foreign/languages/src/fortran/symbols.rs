//! How procedures and the variables of modules are named in a library.

use crate::toolchain::{Symbol, Symbols};

/// The symbol of the procedure `name`: external, bound to C, or in a module.
pub(super) fn procedure<'a>(symbols: &'a Symbols, name: &str) -> Option<&'a str> {
    let matches = |symbol: &str| {
        symbol.trim_end_matches('_') == name
            || symbol.split_once("_MOD_").is_some_and(|(_, own)| own == name)
    };
    symbols
        .defined
        .iter()
        .find(|(name, symbol)| symbol.is_code && matches(name))
        .map(|(name, _)| name.as_str())
}

/// The external procedures among symbols that are `undefined`.
pub(super) fn missing_procedures(undefined: &[String]) -> Vec<String> {
    let procedures = undefined.iter().filter(|name| !name.starts_with('_'));
    procedures.filter_map(|name| Some(name.strip_suffix('_')?.to_owned())).collect()
}

/// The name and symbol of each variable in a module.
pub(super) fn module_variables(symbols: &Symbols) -> impl Iterator<Item = (&str, Symbol)> {
    let data = symbols.defined.iter().filter(|(_, symbol)| !symbol.is_code);
    data.filter_map(|(name, symbol)| Some((name.split_once("_MOD_")?.1, *symbol)))
}
