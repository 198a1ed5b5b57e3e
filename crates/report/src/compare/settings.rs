//! The sections of a comparison on how the two sides were run.

use pppc_experiment::{CurveResult, Error, Folder};

use super::pairing::Pairing;
use super::side::Side;
use crate::settings::{CurveSettings, Difference, Settings, merged};
use crate::table::{Table, markdown};

/// The table cuts a value that is longer than this.
const MAX_VALUE_LENGTH: usize = 120;

/// A paragraph for each pair of simulated curves whose codes differ in rate.
pub(super) fn unequal_code_rates(a: &Side, b: &Side, pairing: &Pairing) -> String {
    let code_rate = |side: &Side, name: &str| Some(side.result_named(name)?.setup.as_ref()?.rate);

    let mut text = String::new();
    for &[name_a, name_b] in &pairing.names {
        let Some(rate_a) = code_rate(a, name_a) else { continue };
        let Some(rate_b) = code_rate(b, name_b) else { continue };
        if (rate_a - rate_b).abs() > 1e-9 {
            let name = markdown(name_a);
            text += &format!(
                "\n**The rates differ** for {name}: {rate_a:.4} in A and {rate_b:.4} in B. A code \
                 of lower rate can need less Eb/N0 without being the better design.\n"
            );
        }
    }
    text
}

/// What differs between the paired curves in settings, in Python source and in the build. It is
/// empty unless both sides are result folders.
pub(super) fn differences(a: &Side, b: &Side, pairing: &Pairing) -> Result<String, Error> {
    let (Some(folder_a), Some(folder_b)) = (&a.source.folder, &b.source.folder) else {
        return Ok(String::new());
    };
    let a = Settings::of(folder_a)?;
    let b = Settings::of(folder_b)?;
    let pairs: Vec<[&CurveSettings; 2]> = pairing
        .names
        .iter()
        .filter_map(|&[name_a, name_b]| Some([a.curve(name_a)?, b.curve(name_b)?]))
        .collect();

    let run_own_code =
        pairs.iter().any(|pair| pair.iter().all(|curve| curve.outside_code().is_some()));
    let edits = if run_own_code { a.edits_in(&b) } else { Vec::new() };

    let mut of_pairs = Vec::new();
    for [a, b] in pairs {
        let mut differences = a.differences_to(b);
        differences.extend(differences_of_setups(a.result, b.result));
        // Where the source is not stored, as for Rust or a notebook, only its hash can be shown.
        if edits.is_empty() {
            differences.extend(a.other_source_in(b));
        }
        of_pairs.push((Pairing::title([&a.result.name, &b.result.name]), differences));
    }

    let mut table = Table::new(&["setting", "A", "B"]);
    for difference in [merged(&of_pairs), differences_of_builds(folder_a, folder_b)].concat() {
        let [value_a, value_b] = difference.excerpts(MAX_VALUE_LENGTH);
        table.push([difference.key, value_a, value_b]);
    }

    let mut text = table.section("What differs in settings and build", "");
    for edit in edits {
        text += &format!("\n## What differs in {}\n\n{}", markdown(&edit.file), edit.markdown());
    }
    Ok(text)
}

/// What the manifest does not show of two curves, although it changes the system.
fn differences_of_setups(a: &CurveResult, b: &CurveResult) -> Vec<Difference> {
    let facts = |curve: &CurveResult| {
        let size = curve.block_bits().map(|(dimension, length)| format!("({length}, {dimension})"));
        let interleaver = curve.setup.as_ref().and_then(|setup| setup.interleaver.clone());
        [("length and dimension", size), ("interleaver in use", interleaver)]
    };
    differences_of_facts(facts(a), facts(b))
}

fn differences_of_builds(a: &Folder, b: &Folder) -> Vec<Difference> {
    let facts = |folder: &Folder| {
        let info = folder.info.clone();
        let shard = folder.results.shard;
        [
            ("status", Some(folder.condition())),
            ("shard", Some(format!("{}/{}", shard.number(), shard.count()))),
            ("pppc version", Some(info.pppc_version)),
            ("build fingerprint", Some(info.build_fingerprint)),
            ("commit", info.commit),
            ("kernel", Some(info.kernel)),
            ("CPU", Some(info.cpu)),
        ]
    };
    differences_of_facts(facts(a), facts(b))
}

/// Both lists have the same keys in the same order.
fn differences_of_facts<const N: usize>(
    a: [(&str, Option<String>); N],
    b: [(&str, Option<String>); N],
) -> Vec<Difference> {
    let pairs = a.into_iter().zip(b);
    pairs
        .filter_map(|((key, a), (_, b))| Difference::of_texts(key, a.as_deref(), b.as_deref()))
        .collect()
}
