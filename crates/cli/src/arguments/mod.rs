//! The commands and their flags. The doc comments in this module are the help texts.

mod codes;
mod experiments;
mod values;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

pub(crate) use self::codes::{
    Code, Decode, Design, Encode, Info, NewDecoder, Output, Received, Subject,
};
pub(crate) use self::experiments::{Compare, History, Plot, Replay, Root, Run, Tune, Verify};

/// Simulates product codes and their relatives, and draws their error rates.
#[derive(Parser)]
#[command(name = "pppc", version)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Write out the paper's manifests, codes and reference data
    Init {
        /// Where to put experiments/
        #[arg(default_value = ".")]
        folder: PathBuf,
    },
    /// Run the experiment that a manifest describes, or resume it
    Run(Run),
    /// Search for the settings of one curve that give the lowest error rate at one Eb/N0
    Tune(Tune),
    /// Check a manifest without running it
    Check {
        manifest: PathBuf,
        /// Describe this profile; all profiles are checked in any case
        #[arg(long)]
        profile: Option<String>,
        /// Print the manifest with every default filled in
        #[arg(long)]
        resolved: bool,
    },
    /// Add up the parts of a run that was split with --shard
    Merge {
        #[arg(required = true, value_name = "SHARD_DIR")]
        shards: Vec<PathBuf>,
        /// The folder for the merged result
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Show the versions of each experiment, with their titles and notes
    List {
        /// Show only this experiment
        experiment: Option<String>,
        #[command(flatten)]
        root: Root,
    },
    /// Show what each version of an experiment has changed and gained, and draw them all
    History(History),
    /// Redraw the tables, figures and report of a result without simulating
    Report {
        /// A result folder, EXPERIMENT/vNNN, or EXPERIMENT for its latest version
        #[arg(value_name = "DIR")]
        result: PathBuf,
        #[command(flatten)]
        root: Root,
    },
    /// Compare two results
    ///
    /// The exit status is 1 if an error rate differs significantly, and 4 if none could be tested.
    /// Factors and thresholds never change it.
    Compare(Compare),
    /// Draw chosen curves of any results and tables into one figure
    Plot(Plot),
    /// Check a stored result by computing all or part of it again
    ///
    /// The exit status is 1 if something differs, or if nothing could be checked.
    Verify(Verify),
    /// Decode a failed frame again, and show where it went wrong
    Replay(Replay),
    /// Encode messages of bits, one to a line
    Encode(Encode),
    /// Decode words of LLRs or of received bits, one to a line
    ///
    /// The last blocks of a stream are not fully decoded, since the words that protect them have
    /// not arrived. An LLR of zero is an erasure, whatever its sign.
    Decode(Decode),
    /// Inspect or design a component code
    #[command(subcommand)]
    Code(Code),
    /// Write a working decoder, with a manifest and a test, to start your own from
    NewDecoder(NewDecoder),
    /// Print the JSON Schema of manifests
    Schema,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}
