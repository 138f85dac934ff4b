fn main() -> std::process::ExitCode {
    dambreak::bench(&[&my_solver::MyHlle], &["hlle", "rusanov"])
}
