//! One function for each command.

mod code_facts;
mod compare;
mod decode;
mod decode_frames;
mod design;
mod encode;
mod files;
mod flags;
mod history;
mod info;
mod init;
mod locate;
mod matrix_file;
mod plot;
mod progress;
mod received;
mod results;
mod run;
mod scaffold;
mod stop;
mod structure_info;
mod subject;
mod tune;
mod verify;

use clap::CommandFactory;
use pppc_experiment::{Error, Registry, manifest_schema};

use crate::arguments::{Arguments, Code, Command};
use crate::console::print;
use crate::exit;

/// Runs a command, and returns its exit status.
pub(crate) fn execute(command: Command, registry: &Registry) -> Result<u8, Error> {
    match command {
        // These commands choose their own exit status.
        Command::Run(arguments) => return run::run(arguments, registry),
        Command::Tune(arguments) => return tune::tune(arguments, registry),
        Command::Compare(arguments) => return compare::compare(arguments),
        Command::Verify(arguments) => return verify::verify(arguments, registry),

        Command::Init { folder } => init::init(&folder)?,
        Command::Check { manifest, profile, resolved } => {
            run::check(&manifest, profile.as_deref(), resolved, registry)?
        }
        Command::Merge { shards, out } => results::merge(&shards, &out)?,
        Command::List { experiment, root } => results::list(&root.results, experiment.as_deref())?,
        Command::History(arguments) => history::history(arguments)?,
        Command::Report { result, root } => results::report(&result, &root.results)?,
        Command::Plot(arguments) => plot::plot(arguments)?,
        Command::Replay(arguments) => verify::replay(arguments, registry)?,
        Command::Encode(arguments) => encode::encode(arguments)?,
        Command::Decode(arguments) => decode::decode(arguments, registry)?,
        Command::Code(Code::Info(arguments)) => info::info(arguments)?,
        Command::Code(Code::Design(arguments)) => design::design(arguments)?,
        Command::NewDecoder(arguments) => scaffold::new_decoder(arguments)?,
        Command::Schema => print(manifest_schema(registry))?,
        Command::Completions { shell } => completions(shell)?,
    }
    Ok(exit::DONE)
}

fn completions(shell: clap_complete::Shell) -> Result<(), Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pppc", &mut script);
    print(String::from_utf8_lossy(&script))
}
