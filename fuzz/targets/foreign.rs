//! No reply from a solver, and no Fortran source, makes its reader panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dambreak_process::protocol::read_arbitrary_reply(bytes);
    dambreak_languages::scan_arbitrary_source(&String::from_utf8_lossy(bytes));
});
