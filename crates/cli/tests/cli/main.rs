//! The `pppc` binary, used as a researcher would use it.

mod ber;
mod codes;
mod compare;
mod conventions;
mod decode;
mod definitions;
mod experiments;
mod fallback;
mod figures;
mod losses;
mod manifests;
mod numbers;
mod plugins;
mod polish;
mod resume;
mod sandbox;
mod shards;
mod shipped;
#[cfg(unix)]
mod slurm;
mod structures;
mod sweeps;
mod tex;
mod verify;
mod versions;
mod walks;
