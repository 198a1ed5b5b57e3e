//! Manifests as people write them, and the counts that they give.

#[path = "../support/runs.rs"]
mod runs;
#[path = "../../../formats/tests/support/mod.rs"]
mod support;

mod code_warnings;
mod committed_results;
mod figure_options;
mod ignored_keys;
mod job_keys;
mod ldpc_codes;
mod loading;
mod mistakes;
mod osd;
mod plugins;
mod profiles;
mod simulations;
mod spellings;
mod structures;
mod sweeps;
