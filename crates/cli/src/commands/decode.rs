//! `pppc decode`.

use pppc_codes::Code;
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, LLR_LIMIT, Messages};
use pppc_experiment::{Error, Registry};

use super::files::Input;
use super::received::{WordReader, corrected_errors};
use super::subject::{self, Chosen};
use crate::arguments::{Decode, Output};
use crate::console::print;

/// Enough words to fill the vector kernels.
const BATCH_WORDS: usize = 256;

pub(super) fn decode(arguments: Decode, registry: &Registry) -> Result<(), Error> {
    let mut settings: Vec<(&str, &str)> =
        arguments.settings.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
    settings.extend(arguments.list_size.as_deref().map(|size| ("list_size", size)));
    let code = match subject::open(&arguments.subject)? {
        Chosen::Structure(keys) => {
            return super::decode_frames::decode(keys, &arguments, &settings, registry);
        }
        Chosen::Single(_)
            if arguments.polish
                || [
                    &arguments.scaling,
                    &arguments.half_iterations,
                    &arguments.hard_passes,
                    &arguments.quantise,
                ]
                .iter()
                .any(|flag| flag.is_some()) =>
        {
            return Err(Error::Input("--scaling is for iterative decoding, and so are --half-iterations, --hard-passes, --quantise and --polish; add `--structure product` for the product of this code".into()));
        }
        Chosen::Single(code) => code,
    };
    let mut decoder = registry.build(&arguments.decoder, &settings, &code)?;

    let (length, input) = (code.length(), Input::open(arguments.input.clone())?);
    let batch_words = if input.is_typed { 1 } else { BATCH_WORDS };
    let mut reader = WordReader::new(input, arguments.received, length)?;
    let (mut llrs, mut has_more) = (Vec::new(), true);
    while has_more {
        llrs.clear();
        while has_more && llrs.len() < batch_words * length {
            match reader.next_word()? {
                Some(word) => llrs.extend(word),
                None => has_more = false,
            }
        }
        let batch = Batch::new(&llrs, length).map_err(|error| Error::Input(error.to_string()))?;
        if !llrs.is_empty() {
            warn_of_other_conventions(&code, &batch);
            let words = match arguments.output {
                Output::Bits | Output::Codeword | Output::Errors => {
                    decisions(&code, decoder.as_mut(), &batch, arguments.output)
                }
                _ => soft_outputs(decoder.as_mut(), &batch, &arguments),
            };
            let words = words.map_err(|error| Error::Failure(error.to_string()))?;
            has_more &= print(words.iter().map(|word| word.join(" ") + "\n").collect::<String>())?;
        }
    }
    Ok(())
}

type Printed = Result<Vec<Vec<String>>, DecoderError>;

fn decisions(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
    batch: &Batch<'_>,
    output: Output,
) -> Printed {
    let mut bits = vec![0; batch.llrs().len()];
    decoder.decide(batch, &mut Messages::new(), &mut bits)?;
    if output == Output::Errors {
        let errors = |(llrs, bits)| vec![corrected_errors(llrs, bits, code.contains(bits))];
        return Ok(batch.words().zip(bits.chunks(code.length())).map(errors).collect());
    }
    if bits.chunks(code.length()).any(|word| !code.contains(word)) {
        log::warn!("the decision on some words is no codeword; `--output errors` tells which");
    }
    let shown =
        |word: &[u8]| if output == Output::Codeword { word.into() } else { code.message_of(word) };
    Ok(bits
        .chunks(code.length())
        .map(|word| shown(word).iter().map(u8::to_string).collect())
        .collect())
}

fn soft_outputs(
    decoder: &mut dyn ComponentDecoder,
    batch: &Batch<'_>,
    arguments: &Decode,
) -> Printed {
    let mut messages = Messages::new();
    decoder.decode(batch, &mut messages);
    messages.check(batch)?;
    let marks = messages.sign_only().unwrap_or_default();
    if marks.contains(&true) && arguments.beta.is_none() {
        log::warn!(
            "some outputs are bare signs of ±1, not LLRs: the decoder has a decision there, but no reliability. \
             --beta gives them a magnitude, --output bits prints the decision, and Chase has \
             --set soft_output=least-reliable"
        );
    }
    let cancels = |(llrs, outputs): (&[f32], &[f32])| {
        llrs.iter()
            .zip(outputs)
            .filter(|(llr, output)| llr.abs() > 1.0 && (*llr + *output).abs() < 1e-3)
            .count()
            * 2
            > llrs.len()
    };
    if batch.words().zip(messages.values().chunks(batch.length())).any(cancels) {
        log::warn!(
            "for some words the output cancels the input. `scl` does that where its whole list is one path or a tie, \
             as with hard or erased inputs; `so-scl` does not"
        );
    }
    let value = |(index, (&message, &llr)): (usize, (&f32, &f32))| {
        let (is_sign, llr) =
            (marks.get(index) == Some(&true) && message != 0.0, llr.clamp(-LLR_LIMIT, LLR_LIMIT));
        let extrinsic = if is_sign { message * arguments.beta.unwrap_or(1.0) } else { message };
        let value = match arguments.output {
            Output::Extrinsic => extrinsic,
            // A sign is the decision, whatever the input says.
            _ if is_sign && message * llr < 0.0 => extrinsic,
            _ => extrinsic + llr,
        };
        format!("{:.5}", value + 0.0)
    };
    let values: Vec<String> =
        messages.values().iter().zip(batch.llrs()).enumerate().map(value).collect();
    Ok(values.chunks(batch.length()).map(<[String]>::to_vec).collect())
}

fn warn_of_other_conventions(code: &Code, batch: &Batch<'_>) {
    let Some(ebch) = code
        .extension()
        .unwrap_or(code)
        .as_ebch()
        .filter(|ebch| ebch.correctable() > 1 || batch.words().len() > 16)
    else {
        return;
    };
    let count = |is_mirrored: bool| {
        let is_codeword = |word: &&[f32]| {
            let mut bits: Vec<u8> =
                word.iter().map(|llr| u8::from(llr.is_sign_negative())).collect();
            bits[..if is_mirrored { ebch.length() - 1 } else { 0 }].reverse();
            code.contains(&bits)
        };
        batch.words().filter(is_codeword).count()
    };
    if count(true) > count(false) + batch.words().len() / 4 {
        let other = if ebch.has_highest_power_first() { "lowest-first" } else { "highest-first" };
        log::warn!(
            "the input fits the mirror image of this code better; does it need `bit_order: {other}`?"
        );
    }
}
