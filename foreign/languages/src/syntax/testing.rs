//! For the tests of each language's edits.

use super::plan::{Editing, Plan, Text};
use dambreak_core::trace::Line;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

pub(crate) trait Tested: Editing + Copy + 'static {}
impl<T: Editing + Copy + 'static> Tested for T {}

const WORDS: &str = "( ) ( ) [ ] { } , ; : = += - + * / ** < == . -> % & && ! ? # ' \" \\ é 1 0.5d0 10 a hl hr \
    abs std :: if else then do for in while return def lambda not call go to end subroutine double case \n \n \n";

/// Each edit of `text` with its line, and the file that holds them all.
pub(crate) fn edits(text: &str, editing: impl Tested) -> (Vec<(u32, String)>, String) {
    let files =
        [Text { number: 0, path: "".into(), text: text.into(), editing: Box::new(editing) }];
    let lines = (1..=text.lines().count() as u32).map(|number| (Line { file: 0, number }, 1.0));
    let plan = Plan::new(&files, &lines.collect(), usize::MAX);
    plan.0[0].write(true);
    let all = plan.edits().0.into_iter().map(|edit| (edit.line.number, edit.text));
    (all.collect(), plan.0[0].write(false).text)
}

#[track_caller]
pub(crate) fn offers(text: &str, editing: impl Tested, expected: &[(u32, &str)]) {
    let all = edits(text, editing).0;
    for &(line, edit) in expected {
        assert!(all.contains(&(line, edit.to_owned())), "no `{edit}` on line {line}: {all:?}");
    }
}

#[track_caller]
pub(crate) fn edits_only(line: u32, text: &str, editing: impl Tested) {
    let all = edits(text, editing).0;
    assert!(!all.is_empty() && all.iter().all(|edit| edit.0 == line), "{all:?}");
}

/// Any text is read in place of the `…` of each of `frames`, and its edits lie within it.
pub(crate) fn reads_any_text(frames: &[&str], editing: impl Tested) {
    let config = ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let word = (
        prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()),
        prop::sample::select(&["", " "]),
    );
    let test = |words: Vec<(&str, &str)>| {
        let body: String = words.iter().flat_map(|&(word, gap)| [word, gap]).collect();
        for text in frames.iter().map(|frame| frame.replace('…', &body)) {
            let lines = 1..=text.lines().count() as u32;
            prop_assert!(edits(&text, editing).0.iter().all(|(line, _)| lines.contains(line)));
        }
        Ok(())
    };
    TestRunner::new(config).run(&prop::collection::vec(word, 0..24), test).unwrap();
}
