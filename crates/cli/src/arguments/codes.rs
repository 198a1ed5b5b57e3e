//! The flags of the commands that work on a code or a decoder, without a manifest.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};

use super::values::{decibels, list_size, magnitude, setting};

#[derive(Args)]
pub(crate) struct Subject {
    /// A code file, or a file with the `rows` and `columns` of a product
    #[arg(long, value_name = "FILE", required_unless_present = "structure")]
    pub(crate) code: Option<PathBuf>,
    /// A structure such as product or staircase, or its keys as in a manifest; a line is then a
    /// whole block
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
    /// A decoder type, such as so-scl, scl, sc, escl, osd, chase-pyndiah, sogrand, map or bdd, or a
    /// rule such as anchor or drsd. A product also takes {rows: ..., columns: ...}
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
    /// The maximum number of half iterations of a product or a GLDPC code [default: 20]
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
    /// The magnitude for outputs that are only a sign, which Chase-Pyndiah gives where no candidate
    /// disagrees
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
    /// The code file, given as a flag as for `encode` and `decode`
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
    #[arg(long, value_name = "DB", default_value = "4")]
    #[arg(value_parser = decibels, allow_negative_numbers = true)]
    pub(crate) ebn0_db: f64,
    /// Write the generator matrix of `pppc encode`: rows of bits, or an .alist file
    #[arg(long, value_name = "FILE")]
    pub(crate) generator: Option<PathBuf>,
    /// Write a parity-check matrix in the same way
    #[arg(long, value_name = "FILE")]
    pub(crate) parity_check: Option<PathBuf>,
    /// Replace an existing file that has other contents
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct Design {
    /// Search for a row code and a column code: N is the length of each, and K and D are those of
    /// the product
    #[arg(long, conflicts_with = "ebn0_db")]
    pub(crate) product: bool,
    /// Choose the pair for a decoder that polishes; a lower distance will then do
    #[arg(long, requires = "product")]
    pub(crate) polish: bool,
    /// The list size that a pair is chosen for
    #[arg(long, value_name = "L", requires = "product", value_parser = list_size())]
    pub(crate) list_size: Option<u16>,
    /// A power of two up to 1024
    #[arg(long, value_name = "N")]
    pub(crate) length: usize,
    /// The number of message bits
    #[arg(long, value_name = "K")]
    pub(crate) dimension: usize,
    /// The lowest minimum distance that will do
    #[arg(long, value_name = "D")]
    pub(crate) distance: usize,
    /// The code file to write
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// Replace the file if it exists and has other contents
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
    /// Replace existing files that have other contents
    #[arg(long)]
    pub(crate) force: bool,
}
