//! Any bytes are refused, or give valid cases.
#![no_main]

use dambreak_cases::read::{decode, from_table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(file) = decode(bytes).and_then(|text| from_table(&text)) {
        assert!(file.cases.iter().all(|case| case.problem.validate().is_ok()));
    }
});
