//! The whole `dambreak` command line, with `my-hlle` among the solvers.

fn main() -> std::process::ExitCode {
    my_solver::gate().main_with(vec![Box::new(my_solver::MyHlle)])
}
