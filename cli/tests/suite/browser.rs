//! The pages, in a real browser.

use crate::explorer::Explorer;
use crate::support::{Folder, Ran, example, repository};
use std::process::Command;

#[test]
#[ignore = "needs Chromium, playwright from PyPI, and gfortran"]
fn the_report_and_the_explorer_work_in_chromium() {
    let folder = Folder::new();
    folder.run("report --out out").exits(0);
    let size: u64 =
        folder.files().iter().map(|name| folder.path(name).metadata().unwrap().len()).sum();
    assert!(size < 15_000_000, "{size}");

    let explorer = Explorer::start(
        folder.write("mine.f90", &example("fortran/rp1_hlle.f90")),
        "roe hlle mine.f90",
    );
    let mut python = Command::new("python3");
    python
        .arg(repository("cli/tests/scripts/browser.py"))
        .arg(folder.path("out"))
        .arg(format!("http://{}/", explorer.host));
    Ran::of(&mut python).exits(0).says("explorer ok");
}
