//! Any bytes are refused, or give cases or a snapshot that can be written and read back.
#![no_main]

use dambreak_cases::read::{decode, from_toml, to_toml};
use dambreak_harness::results::Snapshot;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    if let Ok(cases) = from_toml(&text) {
        assert_eq!(from_toml(&to_toml(&cases)), Ok(cases));
    }
    if let Ok(snapshot) = Snapshot::from_toml(&text) {
        assert!(Snapshot::from_toml(&snapshot.to_toml()).is_ok());
    }
});
