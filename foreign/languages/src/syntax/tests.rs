use super::plan::Plan;
use super::tokens::{Syntax, Tokens};
use super::writing::write;
use dambreak_core::trace::Line;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FREE: Syntax = Syntax::Fortran(None);
const FIXED: Syntax = Syntax::Fortran(Some(72));

/// Each edit of `text` with its line, and the file that holds them all.
fn edits(text: &str, syntax: Syntax) -> (Vec<(u32, String)>, String) {
    let files = [(0, Tokens::new(text, syntax))];
    let lines = (1..=text.lines().count() as u32).map(|number| (Line { file: 0, number }, 1.0));
    let plan = Plan::new(&files, &lines.collect(), usize::MAX);
    write(&plan.0[0], true);
    let all = plan.edits().0.into_iter().map(|edit| (edit.line.number, edit.text));
    (all.collect(), write(&plan.0[0], false).text)
}

#[track_caller]
fn offers(text: &str, syntax: Syntax, expected: &[(u32, &str)]) {
    let all = edits(text, syntax).0;
    for &(line, edit) in expected {
        assert!(all.contains(&(line, edit.to_owned())), "no `{edit}` on line {line}: {all:?}");
    }
}

#[test]
fn fortran_is_edited_on_the_line_that_holds_the_token() {
    let free = "subroutine f(hl, hr, s)
  ! s = hl + hr
  if (hl > 0d0) s = min(hl, &
    & 2d0*hr)
  do i = 1, 3
    if (s < hr) cycle
  end do
end";
    let expected = [
        (3, "hr > 0d0"),
        (3, "s = max(hl, 2d0*hr)"),
        (4, "s = min(hl, 2d0/hr)"),
        (5, "2"),
        (6, "exit"),
    ];
    offers(free, FREE, &expected);
    assert!(edits(free, FREE).0.iter().all(|(line, _)| *line > 2));

    let fixed = "      SUBROUTINE F(HL, HR, S)
C     S = HL + HR
      IF (HL .LT. HR) GO TO 10
      S = HL
     1  + HR
   10 CONTINUE
   20 END";
    offers(fixed, FIXED, &[(3, "HL .GE. HR"), (3, "GO TO 20"), (5, "S = HL - HR")]);
    let (all, written) = edits(fixed, FIXED);
    assert!(all.iter().all(|(_, text)| !text.contains("TO") || text.starts_with("GO TO")));
    assert!(written.lines().all(|line| line.len() <= 72));
}

#[test]
fn no_edit_jumps_into_a_loop() {
    let text = "      SUBROUTINE F(S)
      IF (S .LT. 0) GO TO 20
      DO 10 I = 1, 3
      IF (S .GT. I) GO TO 20
   10 CONTINUE
   20 CONTINUE
      END";
    let jumps = edits(text, FIXED).0.into_iter().filter(|(_, text)| text == "GO TO 10");
    assert_eq!(jumps.map(|(line, _)| line).collect::<Vec<_>>(), [4]);
}

#[test]
fn c_and_python_are_edited() {
    let c = "void f(const double *q, double ul, double ur, double *out) {
    /* out[0] = ul; */
    const double c = sqrt(q[0]) - q[1];
    if (fabs(ul) > c && ur > c) out[0] += ul / 2 * c;
}";
    let expected = [
        (3, "sqrt(q[1]) - q[0]"),
        (4, "ul > c && ur > c"),
        (4, "fabs(ul) > c || ur > c"),
        (4, "out[0] -= ul / 2 * c"),
        (4, "out[0] += ul / (2 * c)"),
    ];
    offers(c, Syntax::C, &expected);

    let python = "LIMIT = 1.0
def f(left, right):
    'left - right'
    speed = max(abs(w.u + w.c) for w in (left, right))
    return left.h, right.h * speed
";
    let expected =
        [(4, "max(abs(w.u) + w.c for w in (left, right))"), (5, "right.h * speed, left.h")];
    offers(python, Syntax::Python, &expected);
    assert!(edits(python, Syntax::Python).0.iter().all(|(line, _)| *line > 3));
}

#[test]
fn a_routine_that_names_a_file_is_not_edited() {
    for (syntax, text) in [
        (
            Syntax::C,
            "void f(int a) {\n  if (a > 1) remove(name);\n}\nint g(int a) {\n  return a + 1;\n}",
        ),
        (
            Syntax::Python,
            "def f(a):\n    if a > 1:\n        os.unlink(name)\ndef g(a):\n    return a + 1\n",
        ),
        (
            FREE,
            "subroutine f(a)\nif (a > 1) open(7, file=name)\nend\nsubroutine g(a)\na = a + 1\nend",
        ),
    ] {
        let all = edits(text, syntax).0;
        assert!(!all.is_empty() && all.iter().all(|(line, _)| *line == 5), "{all:?}");
    }
}

const WORDS: &str = "( ) ( ) [ ] { } , ; : = += - + * / ** < == . -> % & && ! ? # ' \" \\ é 1 0.5d0 10 a hl hr \
    abs std :: if else then do for in while return def lambda not call go to end subroutine double case \n \n \n";

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_read_and_its_edits_lie_within_it(
        words in prop::collection::vec((prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()), any::<bool>()), 0..24),
    ) {
        let body: String = words.iter().flat_map(|&(word, gap)| [word, if gap { " " } else { "" }]).collect();
        for (syntax, before, after) in [
            (FREE, "subroutine f(hl, hr)\n", "\nend"),
            (FREE, "subroutine f(hl, hr)\na = ", ""),
            (FIXED, "      subroutine f(hl, hr)\n      ", ""),
            (Syntax::C, "void f(double hl, double hr) {", ";}"),
            (Syntax::C, "", ""),
            (Syntax::Python, "def f(hl, hr):\n    ", ""),
            (Syntax::Python, "def f(hl, hr):\n    return ", "\n"),
        ] {
            let text = [before, &body, after].concat();
            let lines = 1..=text.lines().count() as u32;
            prop_assert!(edits(&text, syntax).0.iter().all(|(line, _)| lines.contains(line)));
        }
    }
}
