//! The file that an instrumented solver maps and writes to. It outlives a crash, and needs no protocol.
//!
//! It holds sixteen words: the count of events, whether to change one, that event, its new value, the
//! operands of the last comparison, and the kind of the last exception. Two flags for each site follow, and then the events, of four words
//! each. `toolchain/trace.c` writes it, as does the support of an interpreted language.
//!
//! For a build with edits, the first four words are the count of steps, its limit, and the piece and the version
//! to run. The flags are those of the pieces. See `toolchain/edits.c`.

use crate::error::{Error, Result};
use dambreak_core::trace::{Event, Stop};
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;

pub(crate) const MAX_SITES: usize = 1 << 19;
const MAX_EVENTS: u64 = 1 << 18;
const FLAGS_AT: u64 = 16 * 8;
const EVENTS_AT: u64 = FLAGS_AT + 2 * MAX_SITES as u64;

/// An error in reading or writing it shows as a run with no events, which explains nothing.
pub(crate) struct Record(File);

impl Record {
    pub(super) fn create(path: &Path) -> Result<Self> {
        let file = File::options().read(true).write(true).create_new(true).open(path);
        file.and_then(|file| file.set_len(EVENTS_AT + 32 * MAX_EVENTS).map(|()| Self(file)))
            .map_err(Error::file("write", path))
    }

    fn read(&self, at: u64, len: usize) -> Vec<u8> {
        let mut bytes = vec![0; len];
        self.0.read_exact_at(&mut bytes, at).map_or(Vec::new(), |()| bytes)
    }

    /// Forgets the events, before a request.
    pub(super) fn restart(&self, change: Option<(Event, f64)>) {
        let mut words = [0; 10];
        if let Some((event, value)) = change {
            words[1] = 1;
            words[2..6].copy_from_slice(&event.identity());
            words[6] = value.to_bits();
        }
        let _ = self.0.write_all_at(words.map(u64::to_ne_bytes).as_flattened(), 0);
    }

    /// Starts the count of steps again, with this limit.
    pub(super) fn allow(&self, steps: u64) {
        let _ = self.0.write_all_at([0, steps].map(u64::to_ne_bytes).as_flattened(), 0);
    }

    /// Chooses a piece and its version, and forgets the flags of all the `pieces`.
    pub(super) fn choose(&self, choice: [usize; 2], pieces: usize) {
        let mut bytes = choice.map(|number| (number as u64).to_ne_bytes()).concat();
        bytes.resize(FLAGS_AT as usize - 16 + 2 * pieces, 0);
        let _ = self.0.write_all_at(&bytes, 16);
    }

    pub(super) fn steps(&self) -> u64 {
        self.read(0, 8).try_into().map_or(0, u64::from_ne_bytes)
    }

    /// A build stops itself when it has no room for another event.
    pub(super) fn stop(&self) -> Option<Stop> {
        match self.read(9 * 8, 8).try_into().map(u64::from_ne_bytes) {
            _ if self.steps() >= MAX_EVENTS => Some(Stop::Endless),
            Ok(1) => Some(Stop::Arithmetic),
            Ok(2) => Some(Stop::NotReal),
            _ => None,
        }
    }

    pub(super) fn events(&self) -> Vec<Event> {
        let values = dambreak_process::protocol::doubles(
            &self.read(EVENTS_AT, 32 * self.steps().min(MAX_EVENTS) as usize),
        );
        let event = |&[site, a, b, value]: &[f64; 4]| Event {
            site: site.to_bits() as usize,
            operands: [a, b],
            value,
        };
        values.as_chunks().0.iter().map(event).collect()
    }

    pub(super) fn first_reached(&self, sites: usize) -> Vec<[bool; 2]> {
        let flags = self.read(FLAGS_AT, 2 * sites);
        flags.as_chunks().0.iter().map(|pair: &[u8; 2]| pair.map(|flag| flag != 0)).collect()
    }
}
