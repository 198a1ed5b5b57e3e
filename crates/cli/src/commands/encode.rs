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
            let mut reader = BitReader::of_messages(&input.name, input.reader, code.dimension())?;
            while let Some(message) = reader.read_message()?
                && show(&code.encode(&message).map_err(|error| refuse(&error))?)?
            {}
            return Ok(());
        }
    };
    let (structure, _) = pppc_experiment::internal::structure(&keys)?;
    let (dimension, _) = structure.block_bits();
    let mut reader = BitReader::of_messages(&input.name, input.reader, dimension)?;
    // All lines are one frame of a stream, and each is a frame of any other structure.
    let mut stream = structure.stream_cursor();
    while let Some(message) = reader.read_message()? {
        let is_read = match &mut stream {
            Some(stream) => show(stream.encode(&message))?,
            None => show(&structure.encode(&message).map_err(|error| refuse(&error))?)?,
        };
        if !is_read {
            break;
        }
    }
    Ok(())
}
