//! Tells the timer whether this build is one whose times mean anything.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    let value = |name| std::env::var(name).unwrap_or_default();
    // A dev profile often optimises the dependencies alone, and so not the user's solver.
    if value("PROFILE") == "debug" || ["0", "1"].contains(&value("OPT_LEVEL").as_str()) {
        println!("cargo::rustc-cfg=unoptimised");
    }
}
