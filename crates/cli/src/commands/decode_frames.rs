//! `pppc decode` for a product or another structure.

use pppc_analysis::Receiver;
use pppc_decoders::LLR_LIMIT;
use pppc_experiment::{Error, Registry};
use pppc_formats::internal::{Node, counted};

use super::files::Input;
use super::received::{WordReader, corrected_errors, warn_of_bits};
use super::subject::FLAGS;
use crate::arguments::{Decode, Output, Received};
use crate::console::print;

/// The keys of the curve that the flags stand for. `settings` are the decoder's.
fn curve(keys: Node, arguments: &Decode, settings: &[(&str, &str)]) -> Node {
    let scaling =
        arguments.scaling.as_deref().or((arguments.received == Received::Bits).then_some("hard"));
    let mut flags = vec![("decoder", arguments.decoder.as_str())];
    flags.extend(scaling.map(|scaling| ("scaling", scaling)));
    flags.extend(arguments.quantise.as_deref().map(|keys| ("quantise", keys)));
    flags.extend(arguments.half_iterations.as_deref().map(|count| ("half_iterations", count)));
    flags.extend(arguments.hard_passes.as_deref().map(|count| ("hard_passes", count)));
    flags.extend(arguments.polish.then_some(("polish", "true")));
    let mut flags = Node::from_pairs(FLAGS, &flags);
    if !settings.is_empty() {
        flags = flags.with(
            "decoder",
            Node::from_pairs(
                "the decoder",
                &[&[("type", arguments.decoder.as_str())], settings].concat(),
            ),
        );
    }
    flags.entries().iter().fold(keys, |keys, (key, value)| keys.with(key, value.clone()))
}

pub(super) fn decode(
    keys: Node,
    arguments: &Decode,
    settings: &[(&str, &str)],
    registry: &Registry,
) -> Result<(), Error> {
    if arguments.beta.is_some() {
        return Err(Error::Input(
            "--beta is for a code on its own; here --scaling gives signs their magnitude".into(),
        ));
    }
    let (structure, attempts) = pppc_experiment::internal::attempts(&curve(keys, arguments, settings), registry).map_err(|error| {
    match error.to_string().contains("missing key `scaling`") {
        true => Error::Input("iterative decoding needs --scaling: a factor such as 0.7, a list, heuristic, pyndiah or hard".into()),
        false => error,
    }
})?;
    let failure = |error: pppc_iterative::IterativeError| Error::Failure(error.to_string());
    let (mut receiver, (dimension, length)) =
        (Receiver::new(&attempts).map_err(failure)?, structure.block_bits());
    let input = Input::open(arguments.input.clone())?;
    let (mut reader, mut llrs) = (WordReader::new(input, arguments.received, length)?, Vec::new());
    // All lines are one frame of a stream, and each is a frame of any other structure.
    while reader.read_word(&mut llrs)? {
        while structure.stream(0).is_some() && reader.read_word(&mut llrs)? {}
        warn_of_bits(&llrs);
        let decoded = receiver.decode(&llrs).map_err(failure)?;
        if !decoded.is_codeword && arguments.output != Output::Errors {
            log::warn!("the decision on some frames is no codeword");
            let unfinished = llrs.len() / length - decoded.counted.len();
            if unfinished > 0 {
                log::warn!(
                    "the last {} of this stream cannot be fully decoded until more blocks follow",
                    counted(unfinished, "block")
                );
            }
        }
        if let Some(caution) = &decoded.caution {
            log::warn!("{caution}");
        }
        let soft = |(&posterior, llr): (&f32, f32)| {
            let own = if arguments.output == Output::Extrinsic {
                llr.clamp(-LLR_LIMIT, LLR_LIMIT)
            } else {
                0.0
            };
            format!("{:.5}", posterior - own + 0.0)
        };
        let (values, width): (Vec<String>, _) = match arguments.output {
            Output::Bits => (decoded.message.iter().map(u8::to_string).collect(), dimension),
            Output::Errors => {
                let blocks = llrs
                    .chunks(length)
                    .zip(decoded.bits.chunks(length))
                    .zip(structure.are_codewords(&decoded.bits).map_err(failure)?);
                (
                    blocks
                        .map(|((llrs, bits), is_codeword)| {
                            corrected_errors(llrs, bits, is_codeword)
                        })
                        .collect(),
                    1,
                )
            }
            Output::Codeword => (decoded.bits.iter().map(u8::to_string).collect(), length),
            _ => (decoded.llrs.iter().zip(llrs.iter().copied()).map(soft).collect(), length),
        };
        llrs.clear();
        if !print(values.chunks(width).map(|line| line.join(" ") + "\n").collect::<String>())? {
            break;
        }
    }
    Ok(())
}
