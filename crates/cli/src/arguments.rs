//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use pppc_analysis::Shard;
use pppc_experiment::Metric;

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
    /// Show the versions of each experiment
    List {
        /// Show only this experiment
        experiment: Option<String>,
        #[command(flatten)]
        root: Root,
    },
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
    Compare(Compare),
    /// Draw chosen curves of any results and tables into one figure
    Plot(Plot),
    /// Check a stored result by computing all or part of it again
    ///
    /// The exit status is 1 if something differs, or if nothing could be checked.
    Verify(Verify),
    /// Decode a frame that failed again, and show where it went wrong
    Replay(Replay),
    /// Encode messages of bits, one to a line
    Encode(Encode),
    /// Decode words of LLRs or of received bits, one to a line
    ///
    /// The last blocks of a stream are not fully decoded, since the words that protect them have not
    /// arrived. An LLR of zero is an erasure, whatever its sign.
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

#[derive(Args)]
pub(crate) struct Root {
    /// The folder that holds the versions of all experiments
    #[arg(long, value_name = "DIR", default_value = "results")]
    pub(crate) results: PathBuf,
}

#[derive(Args)]
#[command(args_override_self = true)]
pub(crate) struct Run {
    pub(crate) manifest: PathBuf,
    /// Use the settings under this name in the manifest's `profiles`, such as quick
    #[arg(long, value_name = "NAME")]
    pub(crate) profile: Option<String>,
    /// Replace the manifest's seed
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// Use this many threads instead of all cores; the counts stay the same
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub(crate) threads: Option<u16>,
    /// Write into this folder instead of results/NAME/vNNN
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Compute everything again, and reuse no stored counts
    #[arg(long)]
    pub(crate) fresh: bool,
    /// Also reuse counts from other builds of pppc, if a recomputed sample of their curve matches
    #[arg(long)]
    pub(crate) reuse_verified: bool,
    /// Compute only part I of N, counted from 1; `pppc merge` adds up the parts
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub(crate) shard: Option<Shard>,
    /// Stop with a partial report after this long: seconds, or a time such as 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(crate) max_time: Option<Duration>,
    /// Check the flags and the manifest, and print it with every default filled in instead of running it
    #[arg(long)]
    pub(crate) dry_run: bool,
    #[command(flatten)]
    pub(crate) root: Root,
}

#[derive(Args)]
pub(crate) struct Tune {
    pub(crate) manifest: PathBuf,
    /// The curve's name
    #[arg(long, value_name = "NAME")]
    pub(crate) curve: String,
    /// Where its error rate is to be lowest
    #[arg(long, value_name = "DB", value_parser = decibels, allow_negative_numbers = true)]
    pub(crate) ebn0_db: f64,
    /// The numeric settings to vary, such as a key of the decoder [default: scaling]
    #[arg(long, num_args = 1.., value_name = "KEY")]
    pub(crate) vary: Vec<String>,
    /// The time for the search and its test: seconds, or a time such as 10m [default: 4m]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(crate) max_time: Option<Duration>,
    /// Decode about this many frames instead, which gives the same search on every machine
    #[arg(long, value_name = "N", conflicts_with = "max_time", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) max_frames: Option<u64>,
    /// The manifest to write, with the curve's settings replaced
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// Use the settings under this name in the manifest's `profiles`
    #[arg(long, value_name = "NAME")]
    pub(crate) profile: Option<String>,
    /// Use this many threads instead of all cores
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub(crate) threads: Option<u16>,
    /// Replace a file that is not from an earlier tuning
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct Compare {
    /// A result folder, EXPERIMENT/vNNN, vNNN, EXPERIMENT for its latest version, or a CSV file
    pub(crate) a: PathBuf,
    /// The result to compare it with, in any of the same forms
    pub(crate) b: PathBuf,
    /// The folder for the overlay figure and tables [default: RESULTS/.comparison]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Pair a curve of A with a curve of B; may be repeated
    #[arg(long, num_args = 2, value_names = ["A_NAME", "B_NAME"])]
    pub(crate) curves: Vec<String>,
    /// The experiment that a bare version or a CSV file refers to
    #[arg(long, value_name = "NAME")]
    pub(crate) experiment: Option<String>,
    /// The error rate to compare. A table without such a column is read as holding this one [default: the one in the result's figure]
    #[arg(long, value_name = "cer|ber", value_parser = metric)]
    pub(crate) metric: Option<Metric>,
    /// The chance of a false alarm, over all points together [default: 0.001]
    #[arg(long, value_name = "LEVEL", value_parser = probability)]
    pub(crate) significance: Option<f64>,
    #[command(flatten)]
    pub(crate) root: Root,
}

#[derive(Args)]
pub(crate) struct Plot {
    /// Result folders, experiments for their latest versions, or tables of published points. SOURCE:NAME=LABEL is one curve of one
    #[arg(required = true, value_name = "SOURCE")]
    pub(crate) sources: Vec<PathBuf>,
    /// The folder for figure.svg, figure.png, figure.tex and table.tex
    #[arg(long, value_name = "DIR")]
    pub(crate) out: PathBuf,
    /// Draw only these curves, in this order; NAME=LABEL also sets the text in the legend
    #[arg(long, num_args = 1.., value_name = "NAME")]
    pub(crate) curves: Vec<String>,
    /// cer or ber, or both for two panels; with --at also ebn0_db or net_coding_gain_db
    #[arg(long, num_args = 1..=2, value_delimiter = ',', value_name = "AXIS")]
    pub(crate) y: Vec<String>,
    /// The target error rate of the table, and of such a figure, as in ber=1e-5
    #[arg(long, value_name = "TARGET")]
    pub(crate) at: Option<String>,
    /// The table's columns: rate, overhead, latency, decodings, ebn0_db, net_coding_gain_db or gap_db
    #[arg(long, num_args = 1.., value_delimiter = ',', value_name = "NAME")]
    pub(crate) columns: Vec<String>,
    /// The horizontal axis: ebn0_db, esn0_db, channel_ber, decodings, or a setting such as list_size
    #[arg(long, value_name = "AXIS")]
    pub(crate) x: Option<String>,
    /// The least and the greatest value of the horizontal axis
    #[arg(long, num_args = 2, value_names = ["A", "B"], allow_hyphen_values = true)]
    pub(crate) x_range: Vec<String>,
    /// The least and the greatest value of the vertical axis, such as 1e-8 1e-2
    #[arg(long, num_args = 2, value_names = ["A", "B"], allow_hyphen_values = true)]
    pub(crate) y_range: Vec<String>,
    /// The text below the horizontal axis, or {math: ..., text: ...}
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) x_label: Option<String>,
    /// The text beside the vertical axis; give it twice for two panels
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) y_label: Vec<String>,
    /// south-west, north-east, south-east, north-west, below or none [default: a free corner, or else below]
    #[arg(long, value_name = "PLACE")]
    pub(crate) legend: Option<String>,
    /// page for 15 cm, or column for 8.8 cm [default: page]
    #[arg(long, value_name = "SIZE")]
    pub(crate) size: Option<String>,
    /// The experiment that is meant, in a table that holds several
    #[arg(long, value_name = "NAME")]
    pub(crate) experiment: Option<String>,
    #[command(flatten)]
    pub(crate) root: Root,
}

#[derive(Args)]
pub(crate) struct Verify {
    /// A result folder, EXPERIMENT/vNNN, or EXPERIMENT for its latest version
    pub(crate) result: PathBuf,
    /// Stop after this long: seconds, or a time such as 10m or 2h
    #[arg(long, value_name = "TIME", default_value = "10", value_parser = duration)]
    pub(crate) max_time: Duration,
    /// Check a fixed sample instead, however long it takes
    #[arg(long, conflicts_with = "max_time")]
    pub(crate) sample: bool,
    /// Use this many threads instead of all cores
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub(crate) threads: Option<u16>,
    #[command(flatten)]
    pub(crate) root: Root,
}

#[derive(Args)]
pub(crate) struct Replay {
    /// A result folder, EXPERIMENT/vNNN, or EXPERIMENT for its latest version
    pub(crate) result: PathBuf,
    /// The curve's name
    #[arg(long, value_name = "NAME")]
    pub(crate) curve: String,
    /// The Eb/N0 of the point
    #[arg(
        long,
        value_name = "DB",
        allow_negative_numbers = true,
        required_unless_present = "esn0_db"
    )]
    pub(crate) ebn0_db: Option<f64>,
    /// The Es/N0 of the point, if the curve was given that way
    #[arg(long, value_name = "DB", allow_negative_numbers = true, conflicts_with = "ebn0_db")]
    pub(crate) esn0_db: Option<f64>,
    /// The frame's index, counted from 0 [default: the first that failed]
    #[arg(long, value_name = "I")]
    pub(crate) frame: Option<u64>,
    /// The folder for the LLRs, the table and the picture
    #[arg(long, value_name = "DIR")]
    pub(crate) out: PathBuf,
    #[command(flatten)]
    pub(crate) root: Root,
}

#[derive(Args)]
pub(crate) struct Subject {
    /// A code file, or a file with the `rows` and `columns` of a product
    #[arg(long, value_name = "FILE", required_unless_present = "structure")]
    pub(crate) code: Option<PathBuf>,
    /// A structure such as product or staircase, or its keys as in a manifest; a line is then a whole block
    #[arg(long, value_name = "KEYS")]
    pub(crate) structure: Option<String>,
}

#[derive(Args)]
pub(crate) struct Encode {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// Print LLRs of this magnitude instead of bits, as `pppc decode` takes them
    #[arg(long, value_name = "MAGNITUDE", value_parser = magnitude)]
    pub(crate) llr: Option<f32>,
    /// A file of messages; standard input if absent or -
    pub(crate) input: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Output {
    /// What the other bits tell about each bit
    Extrinsic,
    /// The extrinsic LLR plus the input
    APosteriori,
    /// The decided message, as `pppc encode` takes it
    Bits,
    /// The whole decided word
    Codeword,
    /// The number of errors that were corrected, or -1 where the decision is no codeword
    Errors,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Received {
    /// ln P(0)/P(1) for each bit
    Llrs,
    /// Hard decisions, 0 or 1
    Bits,
}

#[derive(Args)]
pub(crate) struct Decode {
    #[command(flatten)]
    pub(crate) subject: Subject,
    /// A decoder type, such as so-scl, scl, sc, escl, chase-pyndiah, sogrand, map or bdd, or a rule such as anchor or drsd. A product also takes {rows: ..., columns: ...}
    #[arg(long, value_name = "TYPE")]
    pub(crate) decoder: String,
    /// The list size
    #[arg(long, value_name = "L")]
    pub(crate) list_size: Option<String>,
    /// Any other setting of the decoder, as in a manifest; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    pub(crate) settings: Vec<(String, String)>,
    /// For a product or another structure: the scaling as in a manifest, such as 0.7 or hard
    #[arg(long, value_name = "SCALING")]
    pub(crate) scaling: Option<String>,
    /// The most half iterations of a product or a GLDPC code [default: 20]
    #[arg(long, value_name = "N")]
    pub(crate) half_iterations: Option<String>,
    /// Passes on hard decisions after soft decoding
    #[arg(long, value_name = "N")]
    pub(crate) hard_passes: Option<String>,
    /// What to quantise, as in a manifest
    #[arg(long, value_name = "KEYS")]
    pub(crate) quantise: Option<String>,
    /// Search for a likelier product codeword near the one that was found
    #[arg(long)]
    pub(crate) polish: bool,
    /// What the input holds
    #[arg(
        long = "input",
        id = "received",
        value_name = "KIND",
        value_enum,
        default_value = "llrs"
    )]
    pub(crate) received: Received,
    /// What to print for each word; `bits` by default where the input is bits
    #[arg(
        long,
        value_enum,
        default_value = "extrinsic",
        default_value_if("received", "bits", "bits")
    )]
    pub(crate) output: Output,
    /// The magnitude for outputs that are only a sign, which Chase-Pyndiah gives where no candidate disagrees
    #[arg(long, value_name = "B", value_parser = magnitude)]
    pub(crate) beta: Option<f32>,
    /// A file of words, as text or an array of numpy or MATLAB; standard input if absent or -
    pub(crate) input: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum Code {
    /// Show a code's dimension, distance, multiplicity and frozen bits, and export its matrices
    Info(Info),
    /// Design a precoded polar code with a proved distance, or a pair for a product
    Design(Design),
}

#[derive(Args)]
pub(crate) struct Info {
    /// A code file, or a file with the `rows` and `columns` of a product
    #[arg(required_unless_present_any = ["structure", "code"])]
    pub(crate) file: Option<PathBuf>,
    /// The same, as `encode` and `decode` take it
    #[arg(long, value_name = "FILE", conflicts_with = "file")]
    pub(crate) code: Option<PathBuf>,
    /// Describe this structure of the code instead, given as in a manifest
    #[arg(long, value_name = "KEYS", conflicts_with_all = ["generator", "parity_check"])]
    pub(crate) structure: Option<String>,
    /// Draw a few blocks with one word marked, as .svg or .png
    #[arg(long, value_name = "FILE", requires = "structure")]
    pub(crate) picture: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Eb/N0 for the SC error estimate at the code's own rate, or for a pair's union estimate
    #[arg(long, value_name = "DB", default_value = "4", value_parser = decibels, allow_negative_numbers = true)]
    pub(crate) ebn0_db: f64,
    /// Write the generator matrix of `pppc encode`: rows of bits, or an .alist file
    #[arg(long, value_name = "FILE")]
    pub(crate) generator: Option<PathBuf>,
    /// Write a parity-check matrix in the same way
    #[arg(long, value_name = "FILE")]
    pub(crate) parity_check: Option<PathBuf>,
    /// Replace a file that holds something else
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct Design {
    /// Search a row code and a column code: N is a side, and K and D are those of the product
    #[arg(long, conflicts_with = "ebn0_db")]
    pub(crate) product: bool,
    /// Choose the pair for a decoder that polishes; a lower distance will then do
    #[arg(long, requires = "product")]
    pub(crate) polish: bool,
    /// The list size that a pair is chosen for
    #[arg(long, value_name = "L", requires = "product", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub(crate) list_size: Option<u16>,
    /// A power of two up to 1024
    #[arg(long, value_name = "N")]
    pub(crate) length: usize,
    /// The number of message bits
    #[arg(long, value_name = "K")]
    pub(crate) dimension: usize,
    /// The least distance that will do
    #[arg(long, value_name = "D")]
    pub(crate) distance: usize,
    /// The code file to write
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// Replace the file if it holds something else
    #[arg(long)]
    pub(crate) force: bool,
    /// Design for this Eb/N0 [default: where the best plain polar code fails one word in ten]
    #[arg(long, value_name = "DB", value_parser = decibels, allow_negative_numbers = true)]
    pub(crate) ebn0_db: Option<f64>,
    /// The seed of the search
    #[arg(long, value_name = "N", default_value = "1")]
    pub(crate) seed: u64,
}

#[derive(Args)]
pub(crate) struct NewDecoder {
    #[arg(value_name = "DIR")]
    pub(crate) folder: PathBuf,
    /// Write a decoding rule instead of a component decoder
    #[arg(long)]
    pub(crate) rule: bool,
    /// Write a Rust package instead of Python
    #[arg(long)]
    pub(crate) rust: bool,
    /// The checkout or git URL of pppc that it depends on [default: the one this was built from]
    #[arg(long, value_name = "DIR|URL", requires = "rust")]
    pub(crate) source: Option<String>,
    /// Replace files that hold something else
    #[arg(long)]
    pub(crate) force: bool,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let parse =
        |(number, count): (&str, &str)| Shard::new(number.parse().ok()?, count.parse().ok()?);
    let shard = text.split_once('/').and_then(parse).filter(|shard| shard.count() <= 100_000);
    shard.ok_or("expected I/N with I from 1 to N and N up to 100000, such as 2/8")
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .or_else(|| humantime::parse_duration(text).ok())
        .ok_or("expected seconds, or a time such as 90s, 10m or 2h")
}

fn metric(text: &str) -> Result<Metric, &'static str> {
    serde_json::from_value(text.to_lowercase().into()).map_err(|_| "expected cer or ber")
}

fn probability(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&level| level > 0.0 && level < 1.0)
        .ok_or("expected a number between 0 and 1")
}

fn decibels(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|db| (-20.0..=30.0).contains(db))
        .ok_or("expected a number from -20 to 30")
}

fn magnitude(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=1000.0).contains(value))
        .ok_or("expected a number from 0 to 1000")
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.into(), value.into())).ok_or("expected KEY=VALUE")
}
