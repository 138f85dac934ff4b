//! What the declarations of a Clawpack routine say.

use crate::error::{Result, refusal, refuse};
use crate::language::{Argument, Routine, Storage, Type};
use dambreak_core::MAX_WAVES;

pub(super) const NAMES: [&str; 3] = ["rp1", "rpn2", "rpt2"];

/// What a routine's declarations fix.
#[derive(Clone, Copy, Default)]
pub(super) struct Declared {
    pub(super) integer_bytes: usize,
    pub(super) real_bytes: usize,
    pub(super) equations: Option<usize>,
    pub(super) waves: Option<usize>,
    pub(super) aux: Option<usize>,
    /// Whether its waves are named as f-waves.
    pub(super) f_waves: bool,
}

/// Whether `routine` is meant for Clawpack, by its name or by its very arguments.
pub(super) fn is_meant(routine: &Routine) -> bool {
    let has = |name: &str| routine.arguments.iter().any(|argument| argument.name == name);
    NAMES.contains(&routine.name.as_str())
        || ([14, 15].contains(&routine.arguments.len())
            && ["ql", "qr", "amdq", "apdq"].into_iter().all(has))
        || (routine.arguments.len() == 16 && ["imp", "bmasdq", "bpasdq"].into_iter().all(has))
}

pub(super) fn is_planar(routine: &Routine) -> bool {
    routine.name == "rpn2"
        || (routine.name != "rp1" && routine.arguments.len() == 15)
        || is_transverse(routine)
}

pub(super) fn is_transverse(routine: &Routine) -> bool {
    routine.name == "rpt2"
        || (!NAMES.contains(&routine.name.as_str()) && routine.arguments.len() == 16)
}

pub(super) fn declared(routine: &Routine) -> Result<Declared> {
    let Routine { name, arguments, .. } = routine;
    let expected = 14 + usize::from(is_planar(routine)) + usize::from(is_transverse(routine));
    let count = arguments.len();
    let (counts, arrays) =
        arguments.split_last_chunk::<8>().filter(|_| count == expected).ok_or_else(|| {
            refusal!("its {name} has {count} arguments, where Clawpack 5's has {expected}")
        })?;
    let [ql, _, auxl, auxr, wave, speed, ..] = arrays;
    // An array that is never used may be left undeclared, and so a scalar of any kind.
    let used = || arrays.iter().filter_map(|argument| Some((argument, argument.kind.array()?)));
    let odd_count = counts.iter().find(|count| !matches!(count.kind, Type::Integer(4 | 8)));
    let aux = &arrays[2..4 + usize::from(is_transverse(routine))];
    let is_odd = |one: &&Argument| {
        !matches!(one.kind.element(), Type::Real(4 | 8))
            || (one.kind.element() != ql.kind.element() && !aux.contains(one))
    };
    let odd_array = ql.kind.array().map_or(Some(ql), |_| used().map(|one| one.0).find(is_odd));
    for (Argument { name, .. }, array) in used() {
        if array.storage == Storage::Descriptor {
            return refuse!("`{name}` has an assumed shape, and Clawpack passes plain arrays");
        }
        if let [first, .., last] = array.dimensions[..]
            && ((first.is_shifted && !last.is_shifted)
                || (first.extent.is_none()
                    && last.extent.is_some_and(|few| (2..=MAX_WAVES).contains(&few))))
        {
            return refuse!(
                "`{name}` has its indices swapped: the cell comes first, where Clawpack 5 puts it last"
            );
        }
    }
    if let Some(odd) = odd_count.or(odd_array) {
        return refuse!(
            "`{}` does not fit Clawpack 5's {name}, which takes {} integers and then 8 arrays of one kind of real, of 4 or 8 bytes",
            odd.name,
            counts.len()
        );
    }
    // A row of one value to a cell has no first index.
    let width = |argument: &Argument| match argument.kind.array()?.dimensions[..] {
        [first, _, ..] => first.extent,
        [only] => only.is_shifted.then_some(1),
        [] => None,
    };
    Ok(Declared {
        integer_bytes: counts.iter().filter_map(|count| count.kind.bytes()).max().unwrap_or(4),
        real_bytes: ql.kind.bytes().unwrap_or(0),
        equations: width(ql),
        waves: width(speed).filter(|_| !is_transverse(routine)),
        aux: width(auxl).or(width(auxr)),
        f_waves: wave.name.starts_with("fw") || wave.name.starts_with("f_w"),
    })
}
