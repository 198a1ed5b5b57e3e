//! `pppc decode` for a product or another structure.

use std::collections::VecDeque;

use pppc_analysis::{Attempt, Decoded, DecodedBlock, Receiver, StreamReceiver};
use pppc_decoders::LLR_LIMIT;
use pppc_experiment::{Error, Registry};
use pppc_formats::internal::{Node, counted};
use pppc_iterative::IterativeError;

use super::files::Input;
use super::received::{WordReader, corrected_errors};
use super::subject::FLAGS;
use crate::arguments::{Decode, Output, Received};
use crate::console::print;

const NO_CODEWORD: &str = "the decision on some frames is no codeword";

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
    let (_, length) = structure.block_bits();
    let input = Input::open(arguments.input.clone())?;
    let reader = WordReader::new(input, arguments.received, length)?;
    // All lines are one frame of a stream, and each is a frame of any other structure.
    match StreamReceiver::new(&attempts[0]).map_err(failure)? {
        Some(receiver) => decode_stream(receiver, reader, arguments.output),
        None => decode_frames(&attempts, reader, arguments.output),
    }
}

fn failure(error: IterativeError) -> Error {
    Error::Failure(error.to_string())
}

fn decode_frames(
    attempts: &[Attempt],
    mut reader: WordReader,
    output: Output,
) -> Result<(), Error> {
    let mut receiver = Receiver::new(attempts).map_err(failure)?;
    let structure = attempts[0].system.structure();
    while let Some(received) = reader.next_word()? {
        let Decoded { bits, message, llrs, is_codeword, caution, .. } =
            receiver.decode(&received).map_err(failure)?;
        if !is_codeword && output != Output::Errors {
            log::warn!("{NO_CODEWORD}");
        }
        if let Some(caution) = caution {
            log::warn!("{caution}");
        }
        // `--output errors` speaks of the bits that were sent, without the punctured ones.
        let is_codeword =
            output == Output::Errors && structure.are_codewords(&bits).map_err(failure)?[0];
        if !print_block(&received, &DecodedBlock { bits, message, llrs, is_codeword }, output)? {
            break;
        }
    }
    Ok(())
}

fn decode_stream(
    mut receiver: StreamReceiver,
    mut reader: WordReader,
    output: Output,
) -> Result<(), Error> {
    let mut pending = VecDeque::new();
    let mut is_codeword = true;
    while let Some(received) = reader.next_word()? {
        let decoded = receiver.receive(&received).map_err(failure)?;
        pending.push_back(received);
        if let Some(block) = decoded {
            is_codeword &= block.is_codeword;
            if !print_block(&pending.pop_front().unwrap_or_default(), &block, output)? {
                return Ok(());
            }
        }
    }
    let unfinished = pending.len();
    for received in pending {
        let Some(block) = receiver.drain().map_err(failure)? else { break };
        is_codeword &= block.is_codeword;
        if !print_block(&received, &block, output)? {
            return Ok(());
        }
    }
    if !is_codeword && output != Output::Errors {
        log::warn!("{NO_CODEWORD}");
        if unfinished > 0 {
            log::warn!(
                "the last {} of this stream cannot be fully decoded until more blocks follow",
                counted(unfinished, "block")
            );
        }
    }
    Ok(())
}

/// Prints the line of a block. Returns false once nobody reads it.
fn print_block(received: &[f32], block: &DecodedBlock, output: Output) -> Result<bool, Error> {
    let soft = |(&posterior, &llr): (&f32, &f32)| {
        let own = if output == Output::Extrinsic { llr.clamp(-LLR_LIMIT, LLR_LIMIT) } else { 0.0 };
        format!("{:.5}", posterior - own + 0.0)
    };
    let values: Vec<String> = match output {
        Output::Bits => block.message.iter().map(u8::to_string).collect(),
        Output::Codeword => block.bits.iter().map(u8::to_string).collect(),
        Output::Errors => vec![corrected_errors(received, &block.bits, block.is_codeword)],
        _ => block.llrs.iter().zip(received).map(soft).collect(),
    };
    print(values.join(" ") + "\n")
}
