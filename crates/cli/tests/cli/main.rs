//! The `pppc` binary, used as a researcher would use it.

// The scaffold's command imports its decoder under this name.
extern crate self as my_decoder;

mod ber;
mod codes;
mod compare;
mod conclusions;
mod conventions;
mod decode;
mod deep;
mod definitions;
mod experiments;
mod fallback;
mod figures;
mod hard_decisions;
mod ldpc;
mod losses;
mod manifests;
mod matrices;
#[cfg(target_os = "linux")]
mod memory;
mod misleading;
mod numbers;
mod papers;
mod plugins;
mod polish;
mod profiles;
mod published_parameters;
mod resume;
mod revisions;
mod rules;
mod sandbox;
mod saved_files;
mod shards;
mod shipped;
#[cfg(unix)]
mod slurm;
mod structures;
mod styles;
mod sweeps;
mod tables;
mod tex;
mod tuning;
mod verify;
mod versions;
mod walks;
mod warnings;
mod wirings;

use rules::scaffold::Cautious;

#[expect(dead_code, reason = "it is only compiled, so that the scaffold cannot fall behind")]
#[path = "../../templates/rust/rule_main.rs"]
mod scaffold_rule_command;

#[expect(dead_code, reason = "it is only compiled, so that the scaffold cannot fall behind")]
#[path = "../../templates/rust/main.rs"]
mod scaffold_command;
#[allow(unreachable_pub, reason = "it is a library of its own in the scaffold")]
#[path = "../../templates/rust/lib.rs"]
mod scaffold_decoder;

use scaffold_decoder::MinSum;
