//! Sets the global variables of a loaded library.

use serde::{Deserialize, Serialize};
use std::ffi::c_void;

/// A global variable, or an array of them that all get one value.
#[derive(Clone, Serialize, Deserialize)]
pub struct Slot {
    /// As the library's file gives it.
    pub address: u64,
    pub bytes: usize,
    pub count: usize,
    pub integer: bool,
    pub value: Value,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Gravity,
    Number(f64),
}

/// Private variables have no symbol, so each is reached from one that has.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Variables {
    /// The address in the file of the symbol that `set` is given.
    pub anchor: u64,
    pub slots: Vec<Slot>,
}

impl Variables {
    pub(super) fn set(&self, anchor: *mut c_void, gravity: f64) {
        for slot in &self.slots {
            let value = match slot.value {
                Value::Gravity => gravity,
                Value::Number(number) => number,
            };
            let first = anchor.wrapping_byte_add(slot.address.wrapping_sub(self.anchor) as usize);
            for place in (0..slot.count).map(|k| first.wrapping_byte_add(k * slot.bytes)) {
                // SAFETY: the library's own file says that a variable of this size is there.
                unsafe {
                    match (slot.integer, slot.bytes) {
                        (true, 1) => place.cast::<i8>().write_unaligned(value as i8),
                        (true, 2) => place.cast::<i16>().write_unaligned(value as i16),
                        (true, 4) => place.cast::<i32>().write_unaligned(value as i32),
                        (true, _) => place.cast::<i64>().write_unaligned(value as i64),
                        (false, 4) => place.cast::<f32>().write_unaligned(value as f32),
                        (false, _) => place.cast::<f64>().write_unaligned(value),
                    }
                }
            }
        }
    }
}
