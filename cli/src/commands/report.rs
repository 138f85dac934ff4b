pub(super) fn plot_case(
    _: &dambreak_cases::Case,
    _: &[crate::project::Loaded],
    _: Option<dambreak_exact::Force>,
    _: &std::path::Path,
) -> Result<String, crate::Error> {
    Err("x".into())
}
