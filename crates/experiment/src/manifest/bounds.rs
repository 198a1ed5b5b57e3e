//! The limits and estimates that are drawn beside a curve.

use std::collections::HashMap;
use std::sync::Arc;

use pppc_analysis::{bitwise_limit_db, capacity_limit_db, normal_approximation_db};
use pppc_codes::{Code, minimum_distance};
use pppc_formats::internal::Node;
use pppc_iterative::Snr;
use serde_json::json;

use super::file::BoundName;
use super::points::Estimate;
use super::scheme::Scheme;
use crate::{Bounds, Error, LightestWords};

/// The error rates at which the normal approximation is computed.
const BOUND_RATES: [f64; 14] =
    [0.9, 0.7, 0.5, 0.3, 1e-1, 3e-2, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-10];

/// The bounds that a node names, with its description. `known` spares computing them twice.
pub(super) fn read(
    node: &Node,
    scheme: &Scheme,
    known: &mut HashMap<String, Bounds>,
) -> Result<(Bounds, serde_json::Value), Error> {
    let names = node.items().iter().map(Node::parse).collect::<Result<Vec<BoundName>, _>>()?;
    let key = format!("{} {} {}", scheme.identity, scheme.description, json!(names));
    if let Some(bounds) = known.get(&key) {
        return Ok((bounds.clone(), json!(names)));
    }
    let (channel, (dimension, length)) = (&*scheme.sending.channel, scheme.block_bits());
    let [has_capacity, has_normal, has_union] =
        [BoundName::Capacity, BoundName::NormalApproximation, BoundName::Union]
            .map(|name| names.contains(&name));
    if has_normal && scheme.setup.stream.is_some() {
        return Err(node.error("the normal approximation is for a block of a fixed length, which a stream does not have"));
    }
    let no_limit = || {
        node.error("there is no limit to draw: the rate is 1, or the channel does not tell its information density")
    };
    let capacity_db = (has_capacity || has_normal)
        .then(|| capacity_limit_db(channel, length, dimension).ok_or_else(no_limit));
    let normal = |cer| Some((normal_approximation_db(channel, length, dimension, cer)?, cer));
    let bounds = Bounds {
        length,
        capacity_db: capacity_db.transpose()?.filter(|_| has_capacity),
        normal_approximation: BOUND_RATES
            .into_iter()
            .filter(|_| has_normal)
            .filter_map(normal)
            .collect(),
        bitwise_capacity_db: has_capacity
            .then(|| bitwise_limit_db(channel, length, dimension))
            .flatten(),
        lightest_words: has_union.then(|| lightest_words(node, scheme)).transpose()?,
    };
    known.insert(key, bounds.clone());
    Ok((bounds, json!(names)))
}

/// The lightest words of a product are the products of its components' lightest words.
fn lightest_words(node: &Node, scheme: &Scheme) -> Result<LightestWords, Error> {
    if !scheme.is_single_or_product() {
        return Err(node.error("`union` needs the lightest codewords, which are known only for a product or a single code"));
    }
    if scheme.sending.channel.pairwise_error(Snr::new(0.0, 1.0), 2).is_none() {
        return Err(node.error(
            "`union` has no formula for this channel; it has for BPSK on `awgn`, `rayleigh` and `bsc`, and for QPSK on `awgn`",
        ));
    }
    let mut distances = vec![minimum_distance(&scheme.codes[0])];
    if let [rows, columns] = &scheme.codes[..] {
        let is_same = rows.generator_matrix() == columns.generator_matrix();
        distances.push(if is_same { distances[0].clone() } else { minimum_distance(columns) });
    }
    let weight = distances.iter().map(|distance| distance.upper).product();
    Ok(LightestWords {
        weight,
        multiplicity: distances.iter().map(|distance| distance.multiplicity as f64).product(),
        is_exact: distances
            .iter()
            .all(|distance| distance.is_exact() && distance.multiplicity_is_exact),
        bit_share: scheme
            .codes
            .iter()
            .all(Code::is_systematic)
            .then(|| weight as f64 / scheme.block_bits().1 as f64),
    })
}

/// The union term of these words, formula (10) of docs/method.md.
pub(super) fn union_term(words: LightestWords, scheme: &Scheme) -> Estimate {
    let (channel, (dimension, length)) = (scheme.sending.channel.clone(), scheme.block_bits());
    Arc::new(move |ebn0_db| {
        let snr = Snr::new(ebn0_db, dimension as f64 / length as f64);
        Some(words.multiplicity * channel.pairwise_error(snr, words.weight)?)
    })
}
