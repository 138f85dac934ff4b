//! The symbols of a shared library, read without loading it.

use crate::error::{Result, refusal};
use object::{BinaryFormat, Object, ObjectSymbol, SymbolKind};
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub(crate) address: u64,
    /// 0 where the format has none.
    pub(crate) size: usize,
    pub(crate) is_code: bool,
}

pub(crate) struct Symbols {
    pub(crate) defined: BTreeMap<String, Symbol>,
    /// Less those that are known to be `placed` in another library.
    pub(crate) undefined: Vec<String>,
    pub(crate) placed: Vec<String>,
}

impl Symbols {
    pub(crate) fn read(library: &Path) -> Result<Self> {
        let bytes = crate::project::read(library)?;
        let file = object::File::parse(bytes.as_slice())
            .map_err(|error| refusal!("this is not a shared library: {error}"))?;
        let prefix = if file.format() == BinaryFormat::MachO { "_" } else { "" };
        let mut symbols =
            Self { defined: BTreeMap::new(), undefined: Vec::new(), placed: Vec::new() };
        // The system's libraries give their symbols versions, and so are named here.
        let imports = file.imports().unwrap_or_default();
        let is_placed = |name: &str| {
            imports.iter().any(|one| one.name() == name.as_bytes() && !one.library().is_empty())
        };
        for symbol in file.dynamic_symbols().chain(file.symbols()).filter(ObjectSymbol::is_global) {
            let Some(name) = symbol.name().ok().and_then(|name| name.strip_prefix(prefix)) else {
                continue;
            };
            if symbol.is_undefined() {
                let is_open = !symbol.is_weak() && !is_placed(name) && !name.contains('@');
                symbols.placed.extend(is_placed(name).then(|| name.to_owned()));
                symbols.undefined.extend(is_open.then(|| name.to_owned()));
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
}
