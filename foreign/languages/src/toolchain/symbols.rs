//! The symbols of a shared library, read without loading it.

use object::{BinaryFormat, Object, ObjectSymbol, SymbolKind};
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub(crate) address: u64,
    /// 0 where the format has none.
    pub(crate) size: usize,
    is_code: bool,
}

pub(crate) struct Symbols {
    defined: BTreeMap<String, Symbol>,
    undefined: Vec<String>,
}

impl Symbols {
    pub(crate) fn read(library: &Path) -> Result<Self, String> {
        let bytes = crate::toolchain::cache::read(library)?;
        let file = object::File::parse(bytes.as_slice())
            .map_err(|error| format!("this is not a shared library: {error}"))?;
        let prefix = if file.format() == BinaryFormat::MachO { "_" } else { "" };
        let mut symbols = Self { defined: BTreeMap::new(), undefined: Vec::new() };
        for symbol in file.dynamic_symbols().chain(file.symbols()).filter(ObjectSymbol::is_global) {
            let Some(name) = symbol.name().ok().and_then(|name| name.strip_prefix(prefix)) else {
                continue;
            };
            if symbol.is_undefined() {
                symbols.undefined.push(name.to_owned());
            } else {
                let is_code = symbol.kind() == SymbolKind::Text;
                symbols.defined.insert(
                    name.to_owned(),
                    Symbol { address: symbol.address(), size: symbol.size() as usize, is_code },
                );
            }
        }
        Ok(symbols)
    }

    pub(crate) fn get(&self, name: &str) -> Option<Symbol> {
        self.defined.get(name).copied()
    }

    /// Whether it is written against `dambreak.h`.
    pub(crate) fn has_solve(&self) -> bool {
        ["dambreak_solve", "dambreak_solve_many"].into_iter().any(|name| self.get(name).is_some())
    }

    /// The symbol of the Fortran procedure `name`: external, bound to C, or in a module.
    pub(crate) fn procedure(&self, name: &str) -> Option<&str> {
        let matches = |symbol: &str| {
            symbol.trim_end_matches('_') == name
                || symbol.split_once("_MOD_").is_some_and(|(_, own)| own == name)
        };
        self.defined
            .iter()
            .find(|(name, symbol)| symbol.is_code && matches(name))
            .map(|(name, _)| name.as_str())
    }

    /// The external Fortran procedures that it calls and does not define.
    pub(crate) fn missing_procedures(&self) -> Vec<String> {
        let procedures = self.undefined.iter().filter(|name| !name.starts_with('_'));
        procedures.filter_map(|name| Some(name.strip_suffix('_')?.to_owned())).collect()
    }

    /// The name and symbol of each variable in a gfortran module.
    pub(crate) fn module_variables(&self) -> impl Iterator<Item = (&str, Symbol)> {
        let data = self.defined.iter().filter(|(_, symbol)| !symbol.is_code);
        data.filter_map(|(name, symbol)| Some((name.split_once("_MOD_")?.1, *symbol)))
    }
}
