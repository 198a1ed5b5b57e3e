//! Tries the decoders from outside pppc before a run relies on them.

use pppc_codes::Code;
use pppc_decoders::{find_asymmetry, find_echo, has_memory};

use crate::manifest::{Curve, Search, Subject};
use crate::registry::{Chosen, Decoder};
use crate::results::{CurveResult, ThresholdResult};

/// Warns of each fault of a curve's own decoders, and marks the results that it spoils. A decoder
/// that fails here mostly fails in the run too, which reports it.
pub(crate) fn audit(curve: &Curve, stored: &mut CurveResult) {
    for (decoder, code) in distinct(&curve.outside_decoders) {
        audit_component(decoder, code, stored);
    }
    warn_of_memory_of_rule(curve);
    if let Some(search) = &curve.search
        && let Some(threshold) = &mut stored.threshold
    {
        audit_symmetry(search, threshold);
    }
}

/// Rows and columns mostly share their decoder and their code, which are then tried once.
fn distinct(decoders: &[(Chosen<Decoder>, Code)]) -> Vec<&(Chosen<Decoder>, Code)> {
    let mut distinct: Vec<_> = decoders.iter().collect();
    distinct.dedup_by(|(decoder, code), (other, other_code)| {
        decoder == other && code.generator_matrix() == other_code.generator_matrix()
    });
    distinct
}

fn audit_component(decoder: &Chosen<Decoder>, code: &Code, stored: &mut CurveResult) {
    let Ok(mut built) = decoder.build_component(code) else { return };
    if has_memory(code, built.as_mut()) == Ok(true) {
        decoder.node.warn(
            "keeps memory of earlier calls, so its counts depend on the threads. Each thread has \
             its own instances for rows and for columns, and an output must depend on its input \
             alone. A decoding rule gets states to remember in",
        );
    }

    let Ok(Some(echo)) = find_echo(code, built.as_mut()) else { return };
    decoder.node.warn(format!("`{}` {echo}", decoder.name));
    let caution = format!("its decoder {echo}");
    if let Some(setup) = &mut stored.setup
        && !setup.cautions.contains(&caution)
    {
        setup.cautions.push(caution);
    }
}

fn warn_of_memory_of_rule(curve: &Curve) {
    let Some(Subject::Iterative(decoding)) = &curve.subject else { return };
    let mut decoders = curve.outside_decoders.iter().map(|(decoder, _)| decoder);
    let Some(rule) = decoders.find(|decoder| !decoder.is_component()) else { return };
    if decoding.settings().any(|attempt| attempt.before_training().keeps_memory() == Ok(true)) {
        rule.node.warn(format!(
            "the rule `{}` keeps memory of its own, or draws random numbers without `words.seed`, \
             so its counts depend on the threads. All that it remembers must lie in `words.bits`, \
             `words.edges` and `words.state`",
            rule.name
        ));
    }
}

fn audit_symmetry(search: &Search, threshold: &mut ThresholdResult) {
    for (decoder, code) in distinct(&search.outside_decoders) {
        let Ok(mut built) = decoder.build_component(code) else { continue };
        let fault = match find_asymmetry(code, built.as_mut()) {
            Ok(None) => continue,
            Ok(Some(fault)) => fault,
            Err(error) => format!("is not shown to be symmetric, since the test failed ({error})"),
        };
        decoder.node.warn(format!(
            "`{}` {fault}. Density evolution sends only the all-zero word, so its threshold is \
             marked as not valid",
            decoder.name
        ));
        threshold.is_asymmetric = true;
        return;
    }
}
