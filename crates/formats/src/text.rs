//! Bytes to text: UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and any line
//! ending.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::arrays::{self, Binary, Bytes};
use crate::fields::content;
use crate::{Error, hints::excerpt};

pub(crate) const MAX_FILE_BYTES: u64 = 32 << 20;

/// The text of a file, with `\n` at the end of its lines.
pub fn read_text(path: &Path) -> Result<String, Error> {
    text_of(path, &read_bytes(path)?)
}

/// The same for a file that pppc has written, which may hold large matrices.
pub fn read_long_text(path: &Path) -> Result<String, Error> {
    let bytes = read_bytes(path)?;
    let is_long = (MAX_FILE_BYTES as usize..=arrays::MAX_BYTES).contains(&bytes.len());
    str::from_utf8(&bytes)
        .ok()
        .filter(|_| is_long)
        .map_or_else(|| text_of(path, &bytes), |text| Ok(text.into()))
}

/// The bytes of a file, or enough of them to see that it is too large.
pub(crate) fn read_bytes(path: &Path) -> Result<Bytes, Error> {
    /// A pipe can be read only once, but a manifest may need a file several times.
    static PIPES: Mutex<BTreeMap<PathBuf, Bytes>> = Mutex::new(BTreeMap::new());
    let pipes = || PIPES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(bytes) = pipes().get(path).filter(|_| !path.is_file()) {
        return Ok(bytes.clone());
    }
    let file = std::fs::File::open(path).map_err(|error| Error::reading(path, error))?;
    let bytes = read_to_limit(path, file)?;
    if !path.is_file() {
        pipes().insert(path.into(), bytes.clone());
    }
    Ok(bytes)
}

/// The same from a reader, whose `path` may tell how much room it needs.
pub(crate) fn read_to_limit(path: &Path, reader: impl Read) -> Result<Bytes, Error> {
    let limit = arrays::MAX_BYTES as u64 + 1;
    let size = path.metadata().map_or(0, |file| file.len().min(limit));
    let mut bytes = Vec::with_capacity(size as usize);
    reader.take(limit).read_to_end(&mut bytes).map_err(|error| Error::reading(path, error))?;
    Ok(bytes.into())
}

pub(crate) fn text_of(path: &Path, bytes: &[u8]) -> Result<String, Error> {
    if let Some(kind) = Binary::of(bytes) {
        return Err(Error::in_file(
            path,
            format!("is {kind}, but text is needed here; save it as CSV"),
        ));
    }
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Error::in_file(
            path,
            format!("is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20),
        ));
    }
    let text = match utf16_order(bytes) {
        Some(unit) => {
            let (pairs, rest) = bytes.as_chunks();
            let text =
                String::from_utf16(&pairs.iter().map(|&pair| unit(pair)).collect::<Vec<_>>());
            text.ok()
                .filter(|_| rest.is_empty())
                .ok_or_else(|| Error::in_file(path, "is broken UTF-16; save it as UTF-8"))?
        }
        None => from_bytes(path, 1, bytes.into()),
    };
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    match text.find('\0') {
        Some(index) => Err(Error::at_line(
            path,
            1 + text[..index].matches('\n').count(),
            "holds a NUL byte; save it as UTF-8 text",
        )),
        None => Ok(text),
    }
}

/// How to read a code unit, if these first bytes are UTF-16. Without a mark, ASCII shows by its zeros.
pub(crate) fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// UTF-8, except that a line which is not is taken for Windows-1252, which includes Latin-1. No
/// file says which code page it has, so the guess is shown wherever it matters.
pub(crate) fn from_bytes(path: &Path, first_line: usize, bytes: Vec<u8>) -> String {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return text,
        Err(error) => error.into_bytes(),
    };
    let (mut text, mut has_warned) = (String::new(), false);
    for (number, line) in (first_line..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
        if let Ok(line) = str::from_utf8(line) {
            text += line;
            continue;
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let line = encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0;
        // Five bytes have no letter there, and YAML refuses what they become, even in a comment.
        let line = line.replace(|letter| ('\u{80}'..='\u{9f}').contains(&letter), "\u{fffd}");
        let guessed = line.split('\r').map(content).find(|part| !part.is_ascii());
        if let Some(guessed) = guessed.filter(|_| !has_warned && !bytes.contains(&0)) {
            has_warned = true;
            let cause =
                format!("is not UTF-8, and was read as Windows-1252: `{}`", excerpt(guessed));
            log::warn!("{}", Error::at_line(path, number, cause));
        }
        text += &line;
    }
    text
}
