//! The `wct` command: arguments, files, progress and exit codes.

mod args;
mod commands;
mod failure;
mod input;
mod names;
mod output;
mod paths;
mod prompt;
mod settings;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

/// It keeps freed memory and asks for huge pages, which speeds up a large decomposition.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let args::Cli { command, common } = args::Cli::parse();
    terminal::start_tracing(common.verbose);
    match commands::run(&command, &common) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(failure) => {
            failure.show();
            ExitCode::from(2)
        }
    }
}
