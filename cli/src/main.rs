//! The `dambreak` command.

fn main() -> std::process::ExitCode {
    dambreak::main_with(Vec::new())
}
