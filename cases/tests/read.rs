//! Case files as people save them: each form gives the clean result, or a message with its place.

use dambreak_cases::read::{decode, from_file, from_table, from_toml, to_toml};
use dambreak_cases::{Case, Family, curated};
use dambreak_core::{Problem, State, Support};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const CLEAN: &str = "name,h_l,u_l,h_r,u_r,g\ncrêt,2.5,-0.5,0.001,0,9.81\nb,1,0,0,0,1\n";
const TOML: &str = "format_version = 1\n[[case]]\nname = \"crêt\"\nleft = { h = 2.5, u = -0.5 }\nright = { h = 1e-3 }\n\n\
                    [[case]]\nname = \"b\"\nleft = { h = 1, hu = 0 }\nright = { h = 0, u = 0 }\ngravity = 1\n";

fn expected() -> Vec<Case> {
    vec![
        Case::new("crêt", Problem::new(State::new(2.5, -0.5), State::new(0.001, 0.0), 9.81)),
        Case::new("b", Problem::new(State::new(1.0, 0.0), State::new(0.0, 0.0), 1.0)),
    ]
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    for bytes in encodings(CLEAN) {
        assert_eq!(from_table(&decode(&bytes).unwrap()).unwrap().cases, expected());
    }
    for bytes in encodings(TOML) {
        assert_eq!(from_toml(&decode(&bytes).unwrap()).unwrap(), expected());
    }
}

#[test]
fn every_layout_of_a_table_reads_alike() {
    for text in [
        "name\th_l\tu_l\th_r\tu_r\tg\ncrêt\t2.5\t-0.5\t0.001\t0\t9.81\nb\t1\t0\t0\t0\t1\n",
        "sep=;\nname;h_l;u_l;h_r;u_r;g\ncrêt;2,5;-0,5;0,001;0;9,81\nb;1,000;0;0;0;1\n",
        "name,h_l,u_l,h_r,u_r,g\n\"crêt\",\"2,5\",\"-0,5\",\"0,001\",0,\"9,81\"\nb,1,0,0,0,1\n",
        "  name   H_L (m)  U_L (m/s)  H_R (m)  U_R (m/s)   g\n  ----  -----\n  crêt   2.5\t-0.5   1.0D-3   0.   9.81\n  b  1 0 0 0 1\n",
        "name, h_l, u_l, h_r, u_r, g\n \"crêt\", 0.25d+1, \u{2212}0.5, 1.0-003, +0, 9.81 \nb,1,0,0,0,1,,\n",
        "Case,hL,uL,h_right,Right velocity [m s-1],Gravity (m/s²)\ncrêt,2.5,-0.5,0.001,0,9.81\nb,1,0,0,0,1\n",
        ",g,u_r,note,h_r,hu_l,h_l,name\n0,9.81,0,\"two\nlines\",0.001,-1.25,2.5,crêt\n1,1,0,,0,0,1,b\n",
        "name,h_l,u_l,hu_l,h_r,u_r,g\ncrêt,2.5,-0.5,-1.25,0.001,0,\nb,1,0,0,0,,1\n",
        "Flume runs of h_l and h_r\n\n# columns: h_l, u_l, h_r, u_r\nname,h_l,u_l,h_r,u_r,g\n\ncrêt,2.5,-0.5,0.001,0,9.81\n,,,,,\n\
         ! a 5\" pipe, \"unclosed\n#old,9,9,9,9,9\nname,h_l,u_l,h_r,u_r,g\nb,1,0,0,0,1\n\n",
        "# name h_l u_l h_r u_r g\ncrêt 2.5e0 -5e-1 1e-3 0 9.81\nb 1 0 0 0 1\n",
    ] {
        assert_eq!(from_table(text).map(|file| file.cases), Ok(expected()), "{text}");
    }
}

#[test]
fn a_comment_or_a_name_that_only_resembles_a_spreadsheets_is_read() {
    let text = "name,h_l,u_l,h_r,u_r\n#I/O test\n######\na,1,0,1,0\nb,2,0,1,0\nmax,9,0,1,0\n";
    assert_eq!(from_table(text).unwrap().cases.len(), 3);
}

#[test]
fn tracers_beds_and_unused_columns_are_read() {
    let file =
        from_table("h_l,u_l,v_l,b_l,h_r,u_r,v_r,b_r,gravty\n2,1,3,-10,4,0,0.5,0,1\n").unwrap();
    let problem = Problem::from_array([2.0, 2.0, 6.0, -10.0, 4.0, 0.0, 2.0, 0.0, 9.81]);
    assert_eq!(
        (file.cases, file.ignored),
        (vec![Case::new("case-1", problem)], vec!["gravty".to_owned()])
    );
}

#[test]
fn a_doubtful_or_invalid_table_is_refused_at_its_place() {
    for (rows, place, words) in [
        ("a,\"1,000\",0,1,0", (2, 2), "ambiguous"),
        ("a,1,000,0,1,0", (2, 6), "6 cells and the header has 5"),
        ("a,1,0,1", (2, 5), "4 cells"),
        ("a,\"1,234.5\",0,1,0", (2, 2), "thousands"),
        ("a,1.5,0,1,0\nb,\"1,5\",0,1,0", (3, 2), "different decimal mark"),
        ("a,1,0,1,0\n\n# remark\nb,1,0,,0", (5, 4), "depth is empty"),
        ("a,1,,1,0", (2, 3), "empty"),
        ("a,NaN,0,1,0", (2, 2), "not a finite number"),
        ("a,1,1e999,1,0", (2, 3), "not a finite number"),
        ("a,1e-999,0,1,0", (2, 2), "too small"),
        ("a,1,*****,1,0", (2, 3), "not a number"),
        ("a,1,0,-1,0", (2, 4), "right depth is -1"),
        ("a,1,1e200,1,0", (2, 3), "overflow"),
        ("a,1,0,1,0\nb,1,0,1,0\na,2,0,1,0", (4, 1), "already used on line 2"),
        ("\"a,1,0,1,0\nb,1,0,1,0", (2, 1), "never closed"),
        ("#1,1,0,1,0", (2, 1), "comment or a case"),
        ("a,1,0,1,0\n#N/A,2,0,1,0", (3, 1), "a spreadsheet's error"),
        ("#REF!,#REF!,0,1,0\na,1,0,1,0", (2, 1), "a spreadsheet's error"),
        ("a,1,0,1,0\n\"#DIV/0!\",,,,", (3, 1), "a spreadsheet's error"),
        ("a,1,0,1,0\nb,2,0,1,0\nTotal,3,0,2,0", (4, 1), "a sum"),
        ("a,1,0,1,0\nb,2,0,1,0\nGrand total (2):,3,0,2,0", (4, 1), "a sum"),
        ("a,1,0,1,0\nb,2,0,1,0\nAverage,1.5,0,1,0", (4, 1), "a statistic"),
        ("", (1, 1), "no cases"),
    ] {
        let error = from_table(&format!("name,h_l,u_l,h_r,u_r\n{rows}\n")).unwrap_err();
        assert!(error.place == Some(place) && error.message.contains(words), "{rows}: {error}");
    }
    for (text, place, words) in [
        ("h_l;u_l;h_r;u_r\n1.000;0;2;0\n", (2, 1), "ambiguous"),
        ("h_l;u_l;h_r;u_r\n1.000;0,5;2;0\n", (2, 1), "ambiguous"),
        ("h_l,u_l,hu_l,h_r,u_r\n2,1,3,1,0\n", (2, 3), "disagrees"),
        ("h_l,hu_l,h_r,hu_r\n1,0,0,2\n", (2, 4), "dry but has momentum"),
        ("h_l,u_l,h_r,u_r,g\n1,0,1,0,0\n", (2, 5), "gravity"),
        ("h_l (cm),u_l,h_r,u_r\n1,0,1,0\n", (1, 1), "metres"),
        ("h_l,u_l,h_r,u_r,H_left\n1,0,1,0,2\n", (1, 5), "means the same"),
        ("h_l,u_l,h_r\n1,0,1\n", (1, 1), "no column u_r"),
        ("1,0,1,0\n", (1, 1), "no header"),
    ] {
        let error = from_table(text).unwrap_err();
        assert!(error.place == Some(place) && error.message.contains(words), "{text}: {error}");
    }
}

#[test]
fn invalid_toml_is_refused_at_its_line() {
    for (from, to, line, words) in [
        ("h = 2.5", "h = nan", 4, "depth is NaN"),
        ("u = -0.5", "u = -0.5, hu = 7", 4, "disagrees"),
        ("gravity = 1", "gravity = -1", 11, "gravity"),
        ("gravity = 1", "gravty = 1", 11, "unknown field `gravty`"),
        ("gravity = 1", "family = \"colision\"", 11, "did you mean `collision`"),
        ("gravity = 1", "pattern = \"left-shock\"", 11, "`left-fan dry`"),
        ("gravity = 1", "domain = [1, 2]", 11, "both sides"),
        ("gravity = 1", "time = 0", 11, "positive"),
        ("\"b\"", "\"crêt\"", 8, "already used"),
        ("format_version = 1", "format_version = 3\nnovelty = 1", 1, "upgrade"),
    ] {
        let error = from_toml(&TOML.replace(from, to)).unwrap_err();
        assert!(error.place.unwrap().0 == line && error.message.contains(words), "{to}: {error}");
    }
}

#[test]
fn files_past_a_limit_are_refused() {
    assert!(from_toml(&format!("case = {}", "[".repeat(100_000))).is_err());
    assert!(
        from_table(&format!("{CLEAN}{}\n", "1".repeat(2 << 20)))
            .unwrap_err()
            .message
            .contains("1 MiB")
    );
    assert!(decode(b"PK\x03\x04\x14\x00\x06\x00").unwrap_err().message.contains("not a text file"));
    let file = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
    file.as_file().set_len(600 << 20).unwrap();
    let message = from_file(file.path()).unwrap_err().to_string();
    assert!(message.contains("512 MiB") && message.contains(".csv"), "{message}");
}

#[test]
fn a_million_rows_are_read() {
    let rows: String = (0..1_000_000).map(|k| format!("r{k},{k}.5,0,1,0\n")).collect();
    let cases = from_table(&format!("name,h_l,u_l,h_r,u_r\n{rows}")).unwrap().cases;
    assert_eq!((cases.len(), cases[999_999].problem.left.h), (1_000_000, 999_999.5));
}

#[test]
fn the_curated_cases_each_explain_themselves() {
    assert!(curated().len() >= 30);
    assert!(curated().iter().all(|case| case.description.ends_with('.')));
    for key in ["pattern", "domain", "time"] {
        assert_eq!(
            include_str!("../curated.toml").matches(&format!("\n{key} = ")).count(),
            curated().len()
        );
    }
}

fn any_problem() -> impl Strategy<Value = Problem> {
    (0..Family::all().len())
        .prop_flat_map(|k| Family::all()[k].strategy(Support::default().with_tracer().with_bed()))
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn written_cases_read_back_exactly(problem in any_problem(), name in "[a-z<\"'\\\\é\n]{0,8}") {
        let cases = vec![Case::new(format!("x{name}x"), problem).until(0.3)];
        prop_assert_eq!(from_toml(&to_toml(&cases)), Ok(cases));
    }

    #[test]
    fn a_table_carries_any_problem_exactly(problem in any_problem(), form in 0..4_usize) {
        let (delimiter, mark, exponent) = [(",", ".", "e"), (";", ",", "E"), ("\t", ".", "D"), ("   ", ".", "d")][form];
        let cells = problem.to_array().map(|x| format!("{x:e}").replace('.', mark).replace('e', exponent));
        let header = ["h_l", "hu_l", "hv_l", "b_l", "h_r", "hu_r", "hv_r", "b_r", "g"];
        let file = from_table(&format!("{}\n{}\n", header.join(delimiter), cells.join(delimiter)));
        prop_assert_eq!(file.map(|file| file.cases[0].problem), Ok(problem));
    }

    #[test]
    fn a_damaged_file_is_refused_or_gives_valid_cases(at in 0..200_usize, noise in prop::collection::vec(prop::sample::select(b"\",;#\n\t -.1e[=\0\xff".to_vec()), 1..5)) {
        for (sample, is_toml) in [(CLEAN, false), (TOML, true)] {
            let mut bytes = sample.as_bytes().to_vec();
            bytes.splice(at % sample.len()..at % sample.len(), noise.iter().copied());
            let read = decode(&bytes).and_then(|text| if is_toml { from_toml(&text) } else { from_table(&text).map(|file| file.cases) });
            prop_assert!(read.iter().flatten().all(|case| case.problem.validate().is_ok()));
        }
    }
}
