//! The flags of the commands that run experiments and work on their results.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use pppc_analysis::Shard;
use pppc_experiment::Metric;

use super::values::{decibels, duration, frame_count, metric, probability, shard, thread_count};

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
    #[arg(long, value_name = "N", value_parser = thread_count())]
    pub(crate) threads: Option<u16>,
    /// Write into this folder instead of results/NAME/vNNN
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Keep this line of text with the version, for `pppc list` and `pppc history`
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) note: Option<String>,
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
    /// Check the flags and the manifest, and print it with every default filled in instead of
    /// running it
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
    /// The Eb/N0 at which its error rate is to be lowest
    #[arg(long, value_name = "DB", value_parser = decibels, allow_negative_numbers = true)]
    pub(crate) ebn0_db: f64,
    /// The numeric settings to vary, such as a key of the decoder [default: scaling]
    #[arg(long, num_args = 1.., value_name = "KEY")]
    pub(crate) vary: Vec<String>,
    /// The time for the search and its test: seconds, or a time such as 10m [default: 4m]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(crate) max_time: Option<Duration>,
    /// Decode about this many frames instead, which gives the same search on every machine
    #[arg(long, value_name = "N", conflicts_with = "max_time", value_parser = frame_count())]
    pub(crate) max_frames: Option<u64>,
    /// The manifest to write, with the curve's settings replaced
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// Use the settings under this name in the manifest's `profiles`
    #[arg(long, value_name = "NAME")]
    pub(crate) profile: Option<String>,
    /// Use this many threads instead of all cores
    #[arg(long, value_name = "N", value_parser = thread_count())]
    pub(crate) threads: Option<u16>,
    /// Replace a file that is not from an earlier tuning
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct History {
    /// The experiment's name, or the folder that holds its versions
    pub(crate) experiment: PathBuf,
    /// The error rate at which the curves are read off, as in cer=1e-2 [default: the deepest decade
    /// that the most curves cross]
    #[arg(long, value_name = "TARGET")]
    pub(crate) at: Option<String>,
    /// Show only these curves
    #[arg(long, num_args = 1.., value_name = "NAME")]
    pub(crate) curves: Vec<String>,
    /// The folder for the figure and the tables [default: RESULTS/.history]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) root: Root,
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
    /// The error rate to compare. A table without such a column is read as holding this one
    /// [default: the one in the result's figure]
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
    /// Result folders, experiments for their latest versions, or tables of published points.
    /// SOURCE:NAME=LABEL takes one curve from a source
    #[arg(required = true, value_name = "SOURCE")]
    pub(crate) sources: Vec<PathBuf>,
    /// The folder for figure.svg, figure.png, figure.tex and table.tex
    #[arg(long, value_name = "DIR")]
    pub(crate) out: PathBuf,
    /// Draw only these curves, in this order; NAME=LABEL also sets the text in the legend
    #[arg(long, num_args = 1.., value_name = "NAME")]
    pub(crate) curves: Vec<String>,
    /// cer or ber, or both for two panels; with --at also ebn0_db or net_coding_gain_db; alpha for
    /// the trained factors, or threshold_db
    #[arg(long, num_args = 1..=2, value_delimiter = ',', value_name = "AXIS")]
    pub(crate) y: Vec<String>,
    /// The target error rate of the table, and of a figure of ebn0_db or net_coding_gain_db, as in
    /// ber=1e-5
    #[arg(long, value_name = "TARGET")]
    pub(crate) at: Option<String>,
    /// The table's columns: rate, overhead, latency, decodings, seconds, ebn0_db,
    /// net_coding_gain_db or gap_db
    #[arg(long, num_args = 1.., value_delimiter = ',', value_name = "NAME")]
    pub(crate) columns: Vec<String>,
    /// The horizontal axis: ebn0_db, esn0_db, channel_ber, decodings, seconds, or a setting such as
    /// list_size
    #[arg(long, value_name = "AXIS")]
    pub(crate) x: Option<String>,
    /// The lowest and the highest value of the horizontal axis
    #[arg(long, num_args = 2, value_names = ["A", "B"], allow_hyphen_values = true)]
    pub(crate) x_range: Vec<String>,
    /// The lowest and the highest value of the vertical axis, such as 1e-8 1e-2
    #[arg(long, num_args = 2, value_names = ["A", "B"], allow_hyphen_values = true)]
    pub(crate) y_range: Vec<String>,
    /// The text below the horizontal axis, or {math: ..., text: ...}
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) x_label: Option<String>,
    /// The text beside the vertical axis; give it twice for two panels
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) y_label: Vec<String>,
    /// south-west, north-east, south-east, north-west, below or none [default: a free corner, or
    /// else below]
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
    #[arg(long, value_name = "N", value_parser = thread_count())]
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
