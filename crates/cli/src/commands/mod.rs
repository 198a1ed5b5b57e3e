//! One function for each command.

mod decode;
mod decode_frames;
mod design;
mod encode;
mod files;
mod info;
mod init;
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

pub(crate) fn execute(command: Command, registry: &Registry) -> Result<u8, Error> {
    match command {
        Command::Run(arguments) => return run::run(arguments, registry),
        Command::Compare(arguments) => return results::compare(arguments),
        Command::Tune(arguments) => return tune::tune(arguments, registry),
        Command::Init { folder } => init::init(&folder)?,
        Command::Check { manifest, profile, resolved } => {
            run::check(&manifest, profile.as_deref(), resolved, registry)?
        }
        Command::Merge { shards, out } => results::announce_stored(&pppc_experiment::merge(
            &shards,
            &out,
            pppc_report::write_report,
        )?)?,
        Command::List { experiment, root } => results::list(&root.results, experiment.as_deref())?,
        Command::Plot(arguments) => results::plot(arguments)?,
        Command::Report { result, root } => results::report(&result, &root.results)?,
        Command::Decode(arguments) => decode::decode(arguments, registry)?,
        Command::Encode(arguments) => encode::encode(arguments)?,
        Command::Verify(arguments) => return verify::verify(arguments, registry),
        Command::Replay(arguments) => verify::replay(arguments, registry)?,
        Command::Code(Code::Info(arguments)) => info::info(arguments)?,
        Command::Code(Code::Design(arguments)) => design::design(arguments)?,
        Command::NewDecoder(arguments) => scaffold::new_decoder(arguments)?,
        Command::Schema => _ = print(manifest_schema(registry))?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "pppc", &mut script);
            print(String::from_utf8_lossy(&script))?;
        }
    }
    Ok(crate::exit::DONE)
}
