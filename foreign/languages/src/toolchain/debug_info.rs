//! Reads routines and variables from the DWARF that a compiler leaves in a library.

use super::compile::bundle;
use crate::error::{Result, refusal};
use crate::language::{
    Argument, Array, Dimension, Passing, RESULT, Routine, Storage, Type, Variable,
};
use gimli::{
    AttributeValue, DwAt, DwTag, EndianSlice, Operation, RunTimeEndian, UnitOffset, constants as dw,
};
use object::{CompressionFormat, Object, ObjectSection, SectionKind};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// How many names and qualifiers of a type are followed, and how many records within records.
const LINKS: usize = 16;
const DEPTH: usize = 4;

const SCOPES: [DwTag; 3] = [dw::DW_TAG_namespace, dw::DW_TAG_class_type, dw::DW_TAG_structure_type];

type Bytes<'a> = EndianSlice<'a, RunTimeEndian>;
type Entry<'a> = gimli::DebuggingInformationEntry<Bytes<'a>>;

/// What a language's compilers say in a way of their own.
pub(crate) struct Conventions {
    /// Part of its name in DWARF. Units in another language are read as [`PLAIN`].
    pub(crate) language: &'static str,
    /// Whether arguments go by reference unless they are seen not to.
    pub(crate) passes_by_reference: bool,
    /// What comes before the name of a record's type.
    pub(crate) record_keyword: &'static str,
    /// What a record stands for, if it is a container, given its name and whether it is only declared.
    pub(crate) container: fn(&str, bool) -> Option<Type>,
    /// A routine as its author knows it, given whether it is external. `None` if it cannot be a solver.
    pub(crate) finish: fn(Routine, bool) -> Option<Routine>,
}

pub(crate) const PLAIN: Conventions = Conventions {
    language: "",
    passes_by_reference: false,
    record_keyword: "",
    container: |_, _| None,
    finish: |routine, _| Some(routine),
};

/// Empty for a stripped library.
#[derive(Clone, Debug, Default)]
pub(crate) struct DebugInfo {
    pub(crate) routines: Vec<Routine>,
    /// Those that can be written to.
    pub(crate) variables: Vec<Variable>,
    /// The modules that it defines.
    pub(crate) modules: Vec<String>,
}

impl DebugInfo {
    pub(crate) fn read(library: &Path, conventions: &Conventions) -> Result<Self> {
        let bytes = crate::project::read(library)?;
        let file = object::File::parse(bytes.as_slice())
            .map_err(|error| refusal!("this is not a shared library: {error}"))?;
        let apart =
            bundle(library).join("Contents/Resources/DWARF").read_dir().into_iter().flatten();
        let apart = apart.flatten().find_map(|entry| std::fs::read(entry.path()).ok());
        let apart = apart.as_deref().and_then(|bytes| object::File::parse(bytes).ok());
        Self::of(&file, apart.as_ref().unwrap_or(&file), conventions)
            .map_err(|error| refusal!("cannot read its debug information: {error}"))
    }

    /// `described` is the file that holds the debug information of `file`.
    fn of(
        file: &object::File,
        described: &object::File,
        conventions: &Conventions,
    ) -> gimli::Result<Self> {
        let endian =
            if file.is_little_endian() { RunTimeEndian::Little } else { RunTimeEndian::Big };
        let section = |id: gimli::SectionId| {
            let is_plain = |one: &object::Section| {
                one.compressed_file_range()
                    .is_ok_and(|range| range.format == CompressionFormat::None)
            };
            let data = described
                .section_by_name(id.name())
                .filter(is_plain)
                .and_then(|one| one.data().ok());
            Ok::<_, gimli::Error>(EndianSlice::new(data.unwrap_or_default(), endian))
        };
        let (dwarf, mut found) = (gimli::Dwarf::load(section)?, Self::default());
        let mut headers = dwarf.units();
        while let Some(header) = headers.next()? {
            let unit = dwarf.unit(header)?;
            let root = unit.entry(unit.header.root_offset())?;
            let language = match root.attr_value(dw::DW_AT_language) {
                Some(AttributeValue::Language(language)) => language,
                _ => gimli::DwLang(0),
            };
            let is_native = language.to_string().contains(conventions.language);
            let mut reader = Reader {
                unit: unit.unit_ref(&dwarf),
                file,
                conventions: if is_native { conventions } else { &PLAIN },
                is_native,
                first_index: language.default_lower_bound().unwrap_or(0),
                is_first: unit.header.offset().0 == 0,
                names: HashMap::new(),
            };
            reader.name_all(&root, "");
            reader.collect(&root, &Place::default(), &mut found);
        }
        // A header's routines come once for each file that includes it, and the compiler adds some of its own.
        found.routines.retain(|routine| {
            !routine.name.starts_with("__") && !routine.name.contains(['.', '~'])
        });
        found.routines.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        found.routines.dedup();
        Ok(found)
    }
}

fn number(entry: &Entry, attribute: DwAt) -> Option<usize> {
    usize::try_from(entry.attr_value(attribute)?.udata_value()?).ok()
}

fn is_declaration(entry: &Entry) -> bool {
    entry.has_attr(dw::DW_AT_declaration)
}

/// What an entry lies within.
#[derive(Clone, Default)]
struct Place {
    module: Option<String>,
    routine: Option<String>,
    block: Option<String>,
}

struct Reader<'a, 'f> {
    unit: gimli::UnitRef<'a, Bytes<'a>>,
    file: &'a object::File<'f>,
    conventions: &'a Conventions,
    is_native: bool,
    /// Of an array that states none.
    first_index: usize,
    is_first: bool,
    /// The names of entries within namespaces and classes, in full.
    names: HashMap<UnitOffset, String>,
}

impl<'a> Reader<'a, '_> {
    fn children(&self, entry: &Entry<'a>) -> Vec<Entry<'a>> {
        let all = || {
            let (mut tree, mut found) = (self.unit.entries_tree(Some(entry.offset()))?, Vec::new());
            let mut children = tree.root()?.children();
            while let Some(child) = children.next()? {
                found.push(child.entry().clone());
            }
            Ok::<_, gimli::Error>(found)
        };
        all().unwrap_or_default()
    }

    fn follow(&self, entry: &Entry<'a>, link: DwAt) -> Option<Entry<'a>> {
        match entry.attr_value(link)? {
            AttributeValue::UnitRef(offset) => self.unit.entry(offset).ok(),
            _ => None,
        }
    }

    fn text(&self, entry: &Entry<'a>, attribute: DwAt) -> Option<String> {
        let text = self.unit.attr_string(entry.attr_value(attribute)?).ok()?;
        Some(text.to_string_lossy().into_owned())
    }

    fn full_name(&self, entry: &Entry<'a>) -> Option<String> {
        self.names.get(&entry.offset()).cloned().or_else(|| self.text(entry, dw::DW_AT_name))
    }

    fn name_all(&mut self, parent: &Entry<'a>, prefix: &str) {
        for entry in self.children(parent) {
            let name = self.text(&entry, dw::DW_AT_name).map(|name| format!("{prefix}{name}"));
            if SCOPES.contains(&entry.tag()) {
                let inner = name.as_ref().map_or(prefix.to_owned(), |name| format!("{name}::"));
                self.name_all(&entry, &inner);
            }
            let name = name.filter(|_| !prefix.is_empty());
            self.names.extend(name.map(|name| (entry.offset(), name)));
        }
    }

    fn defining_file(&self, entry: &Entry<'a>) -> Option<PathBuf> {
        let AttributeValue::FileIndex(index) = entry.attr_value(dw::DW_AT_decl_file)? else {
            return None;
        };
        let header = self.unit.line_program.as_ref()?.header();
        let file = header.file(index)?;
        let parts = file.directory(header).into_iter().chain([file.path_name()]);
        parts
            .map(|part| Some(self.unit.attr_string(part).ok()?.to_string_lossy().into_owned()))
            .collect()
    }

    fn operations(&self, entry: &Entry<'a>) -> Vec<Operation<Bytes<'a>>> {
        let location = entry.attr_value(dw::DW_AT_location).and_then(|value| value.exprloc_value());
        let mut operations = location.map(|location| location.operations(self.unit.encoding()));
        // clang keeps addresses in a table.
        let direct = |operation| match operation {
            Operation::AddressIndex { index } => {
                Some(Operation::Address { address: self.unit.address(index).ok()? })
            }
            other => Some(other),
        };
        std::iter::from_fn(|| direct(operations.as_mut()?.next().ok()??)).collect()
    }

    fn collect(&self, parent: &Entry<'a>, place: &Place, found: &mut DebugInfo) {
        for entry in self.children(parent).iter().filter(|entry| !is_declaration(entry)) {
            let (name, mut inner) = (self.text(entry, dw::DW_AT_name), place.clone());
            let is_standard =
                name.as_ref().is_some_and(|one| one == "std" || one.starts_with("__"));
            match entry.tag() {
                dw::DW_TAG_namespace if is_standard => continue,
                dw::DW_TAG_module => {
                    found.modules.extend(name.clone());
                    inner.module = name;
                }
                dw::DW_TAG_common_block => inner.block = name,
                dw::DW_TAG_subprogram => {
                    let routine = self.routine(entry, place);
                    found.routines.extend(routine.filter(|_| place.routine.is_none()));
                    inner.routine = Some(name.unwrap_or_default());
                }
                dw::DW_TAG_variable if place.routine.is_none() || place.block.is_some() => {
                    found.variables.extend(self.variable(entry, place));
                }
                tag if !SCOPES.contains(&tag) => continue,
                _ => {}
            }
            self.collect(entry, &inner, found);
        }
    }

    fn routine(&self, entry: &Entry<'a>, place: &Place) -> Option<Routine> {
        // A member may be declared in its class or namespace, and defined apart.
        let declared = self.follow(entry, dw::DW_AT_specification).unwrap_or(entry.clone());
        let name = self.full_name(&declared)?;
        let symbol = self.text(&declared, dw::DW_AT_linkage_name).unwrap_or(name.clone());
        let line = [entry, &declared].into_iter().find_map(|one| number(one, dw::DW_AT_decl_line));
        let result = declared.has_attr(dw::DW_AT_type).then(|| self.argument(&declared, 0));
        let mut routine = Routine {
            name,
            module: place.module.clone(),
            symbol: Some(symbol),
            is_native: self.is_native,
            file: self.defining_file(entry).or_else(|| self.defining_file(&declared))?,
            line: line.unwrap_or(0) as u64,
            results: Vec::from_iter(result),
            ..Routine::default()
        };
        for child in
            self.children(entry).iter().filter(|one| one.tag() == dw::DW_TAG_formal_parameter)
        {
            let mut argument = self.argument(child, 0);
            // Only unoptimised code shows that an argument is passed by value.
            let is_on_stack = matches!(self.operations(child)[..], [Operation::FrameOffset { .. }]);
            if self.conventions.passes_by_reference
                && !(is_on_stack && argument.kind.array().is_none())
            {
                argument.passing = Passing::Reference;
            }
            routine.arguments.push(argument);
        }
        let mut routine =
            (self.conventions.finish)(routine, declared.has_attr(dw::DW_AT_external))?;
        routine.results.iter_mut().for_each(|result| result.name = RESULT.to_owned());
        Some(routine)
    }

    fn variable(&self, entry: &Entry<'a>, place: &Place) -> Option<Variable> {
        let address = match self.operations(entry)[..] {
            [Operation::Address { address }] => address,
            [Operation::Address { address }, Operation::PlusConstant { value }] => {
                address.checked_add(value)?
            }
            _ => return None,
        };
        let declared = self.follow(entry, dw::DW_AT_specification).unwrap_or(entry.clone());
        let Argument { kind, is_constant, passing, .. } = self.argument(&declared, 0);
        let (bytes, count) = (kind.bytes()?, kind.array().map_or(Some(1), Array::len)?);
        let end = address.checked_add(bytes.checked_mul(count)? as u64)?;
        let writable = [SectionKind::Data, SectionKind::UninitializedData, SectionKind::Common];
        let mut sections = self.file.sections().filter(|one| writable.contains(&one.kind()));
        let section =
            sections.find(|one| one.address() <= address && end - one.address() <= one.size())?;
        let first = section.data_range(address, bytes as u64).ok().flatten().unwrap_or_default();
        let is_plain =
            !is_constant && passing == Passing::Value && !declared.has_attr(dw::DW_AT_artificial);
        is_plain.then_some(Variable {
            name: self.full_name(&declared)?,
            kind,
            block: place.block.clone(),
            module: place.module.clone(),
            routine: place.routine.clone(),
            address,
            is_zero: first.iter().all(|&byte| byte == 0),
            is_initialised: section.kind() == SectionKind::Data,
            is_provided: false,
            is_in_first_unit: self.is_first,
        })
    }

    /// The name and type of `entry`, through its qualifiers and one pointer.
    fn argument(&self, entry: &Entry<'a>, depth: usize) -> Argument {
        let name = self.text(entry, dw::DW_AT_name).unwrap_or_default();
        let mut argument = Argument::new(&name, Type::Other);
        let mut next = self.follow(entry, dw::DW_AT_type);
        for _ in 0..LINKS {
            let Some(kind) = next else { break };
            next = self.follow(&kind, dw::DW_AT_type);
            let is_first = argument.passing == Passing::Value;
            match kind.tag() {
                dw::DW_TAG_const_type => argument.is_constant = true,
                dw::DW_TAG_restrict_type | dw::DW_TAG_volatile_type => {}
                dw::DW_TAG_pointer_type | dw::DW_TAG_reference_type if is_first => {
                    let is_pointer = kind.tag() == dw::DW_TAG_pointer_type;
                    argument.passing =
                        if is_pointer { Passing::Pointer } else { Passing::Reference };
                    argument.is_constant = false;
                    argument.spelling.clear();
                }
                tag => {
                    if let Some(name) =
                        self.full_name(&kind).filter(|_| argument.spelling.is_empty())
                    {
                        let is_record = tag == dw::DW_TAG_structure_type;
                        let keyword = if is_record { self.conventions.record_keyword } else { "" };
                        argument.spelling = format!("{keyword}{name}");
                    }
                    if tag != dw::DW_TAG_typedef {
                        // What a member points to may be the whole program.
                        let is_far = depth > 0 && argument.passing != Passing::Value;
                        argument.kind = self.kind(&kind, if is_far { DEPTH } else { depth });
                        argument.needs_arguments = self.needs_arguments(&kind);
                        break;
                    }
                }
            }
        }
        argument
    }

    fn kind(&self, entry: &Entry<'a>, depth: usize) -> Type {
        let bytes = number(entry, dw::DW_AT_byte_size).unwrap_or(0);
        match (entry.tag(), entry.attr_value(dw::DW_AT_encoding)) {
            (dw::DW_TAG_base_type, Some(AttributeValue::Encoding(encoding))) => match encoding {
                dw::DW_ATE_float => Type::Real(bytes),
                dw::DW_ATE_signed | dw::DW_ATE_unsigned => Type::Integer(bytes),
                dw::DW_ATE_boolean => Type::Logical(bytes),
                _ => Type::Other,
            },
            (dw::DW_TAG_enumeration_type, _) => Type::Integer(bytes),
            (dw::DW_TAG_array_type, _) => {
                let dimensions =
                    self.children(entry).iter().map(|one| self.dimension(one)).collect();
                let has_shape = entry.has_attr(dw::DW_AT_data_location);
                let storage = if has_shape { Storage::Descriptor } else { Storage::Plain };
                let element = self.argument(entry, depth).kind;
                Type::Array(Box::new(Array { element, dimensions, storage }))
            }
            (dw::DW_TAG_structure_type | dw::DW_TAG_class_type, _) => self.record(entry, depth),
            _ => Type::Other,
        }
    }

    fn needs_arguments(&self, class: &Entry<'a>) -> bool {
        let name = self.text(class, dw::DW_AT_name).unwrap_or_default();
        let is_constructor = |one: &Entry<'a>| {
            one.tag() == dw::DW_TAG_subprogram
                && !one.has_attr(dw::DW_AT_artificial)
                && self.text(one, dw::DW_AT_name).as_deref() == name.split('<').next()
        };
        let all = Vec::from_iter(self.children(class).into_iter().filter(is_constructor));
        // The first argument is the object. A standard type may have a template for its default.
        let is_standard = self.full_name(class).is_some_and(|name| name.starts_with("std::"));
        !is_standard && !all.is_empty() && all.iter().all(|one| self.children(one).len() > 1)
    }

    fn dimension(&self, range: &Entry<'a>) -> Dimension {
        let is_stated = range.has_attr(dw::DW_AT_lower_bound);
        let first =
            if is_stated { number(range, dw::DW_AT_lower_bound) } else { Some(self.first_index) };
        let counted = || number(range, dw::DW_AT_upper_bound)?.checked_add(1)?.checked_sub(first?);
        let extent = number(range, dw::DW_AT_count).or_else(counted);
        Dimension { extent, is_shifted: first.is_none_or(|first| first > 1) }
    }

    fn record(&self, entry: &Entry<'a>, depth: usize) -> Type {
        let name = self.full_name(entry).unwrap_or_default();
        (self.conventions.container)(&name, is_declaration(entry)).unwrap_or_else(|| {
            let members = |child: &Entry<'a>| match child.tag() {
                dw::DW_TAG_member
                    if !is_declaration(child) && !child.has_attr(dw::DW_AT_artificial) =>
                {
                    vec![self.argument(child, depth + 1)]
                }
                dw::DW_TAG_inheritance
                    if let Type::Record(all) = self.argument(child, depth).kind =>
                {
                    all
                }
                _ => Vec::new(),
            };
            if depth < DEPTH {
                Type::Record(self.children(entry).iter().flat_map(members).collect())
            } else {
                Type::Other
            }
        })
    }
}
