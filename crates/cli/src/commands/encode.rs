//! `pppc encode`.

use pppc_experiment::Error;
use pppc_formats::internal::BitReader;

use super::files::Input;
use super::subject::{self, Chosen};
use crate::arguments::Encode;
use crate::console::print;

pub(super) fn encode(arguments: Encode) -> Result<(), Error> {
    let (subject, input) = (subject::open(&arguments.subject)?, Input::open(arguments.input)?);
    let symbols = arguments
        .llr
        .map_or(["0", "1"].map(Into::into), |llr| [llr, -llr].map(|llr| format!("{llr:?}")));
    let show = |word: &[u8]| {
        let line: Vec<&str> = word.iter().map(|&bit| symbols[usize::from(bit)].as_str()).collect();
        print(line.join(" ") + "\n")
    };
    let refuse = |error: &dyn std::fmt::Display| Error::Input(error.to_string());
    let keys = match subject {
        Chosen::Structure(keys) => keys,
        Chosen::Single(code) => {
            let mut reader = BitReader::new(&input.name, input.reader, code.dimension())?;
            while let Some(message) = reader.read_message()?
                && show(&code.encode(&message).map_err(|error| refuse(&error))?)?
            {}
            return Ok(());
        }
    };
    let (structure, _) = pppc_experiment::internal::structure(&keys)?;
    let (dimension, length) = structure.block_bits();
    let mut reader = BitReader::new(&input.name, input.reader, dimension)?;
    // All lines are one frame of a stream, and each is a frame of any other structure.
    while let Some(mut message) = reader.read_message()? {
        while structure.stream(0).is_some()
            && let Some(block) = reader.read_message()?
        {
            message.extend(block);
        }
        for block in structure.encode(&message).map_err(|error| refuse(&error))?.chunks(length) {
            if !show(block)? {
                return Ok(());
            }
        }
    }
    Ok(())
}
