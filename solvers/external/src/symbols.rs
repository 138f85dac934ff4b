//! The symbols of a shared library, read without loading it.

use object::{BinaryFormat, Object, ObjectSymbol, SymbolKind};
use std::collections::BTreeMap;
use std::path::Path;

/// Each defined name, with its size (0 where the format has none) and whether it is code.
pub(crate) struct Symbols(BTreeMap<String, (usize, bool)>);

impl Symbols {
    pub(crate) fn read(library: &Path) -> Result<Self, String> {
        let bytes = crate::cache::read(library)?;
        let file = object::File::parse(bytes.as_slice())
            .map_err(|error| format!("this is not a shared library: {error}"))?;
        let prefix = if file.format() == BinaryFormat::MachO { "_" } else { "" };
        let defined = file
            .dynamic_symbols()
            .chain(file.symbols())
            .filter(|symbol| symbol.is_global() && !symbol.is_undefined());
        let entries = defined.filter_map(|symbol| {
            let name = symbol.name().ok()?.strip_prefix(prefix)?.to_owned();
            Some((name, (symbol.size() as usize, symbol.kind() == SymbolKind::Text)))
        });
        Ok(Self(entries.collect()))
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub(crate) fn size(&self, name: &str) -> Option<usize> {
        self.0.get(name).map(|(size, _)| *size)
    }

    /// The symbol of the Fortran procedure `name`: external, bound to C, or in a module.
    pub(crate) fn procedure(&self, name: &str) -> Option<&str> {
        let matches = |symbol: &str| {
            symbol.trim_end_matches('_') == name
                || symbol.split_once("_MOD_").is_some_and(|(_, own)| own == name)
        };
        self.0
            .iter()
            .find(|(symbol, (_, is_code))| *is_code && matches(symbol))
            .map(|(symbol, _)| symbol.as_str())
    }

    /// The symbol, name and size of each variable in a gfortran module.
    pub(crate) fn module_variables(&self) -> impl Iterator<Item = (&str, &str, usize)> {
        let data = self.0.iter().filter(|(_, (_, is_code))| !is_code);
        data.filter_map(|(symbol, (size, _))| {
            Some((symbol.as_str(), symbol.split_once("_MOD_")?.1, *size))
        })
    }
}
