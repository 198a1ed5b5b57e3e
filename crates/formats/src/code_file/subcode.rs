//! The specification of a polar subcode, as Trifonov's group publishes it.
//!
//! Its first line holds m, the dimension, the distance, the length, and the numbers of shortened and
//! of punctured bits. Each later line holds a count and so many bits of u, the last of which is
//! frozen to the sum of the others.

use std::path::Path;

use pppc_codes::{MAX_LENGTH, PolarCode};

use super::has_extension;
use crate::Error;
use crate::fields::{content, integer_lines};
use crate::text::read_text;

/// The code in a file, if that is such a specification.
pub(super) fn read(path: &Path) -> Result<Option<PolarCode>, Error> {
    // Another reader has the better words for a file that is no text.
    let Ok(text) = read_text(path) else { return Ok(None) };
    let mut lines = text.lines().filter(|line| !content(line).is_empty());
    let header = integer_lines(path, lines.next().unwrap_or("")).unwrap_or_default();
    let Some(&[levels, dimension, _, length, shortened, punctured]) =
        header.first().map(|(_, header)| &header[..])
    else {
        return Ok(None);
    };
    // With other kernels the length comes first, and the second line names them.
    let names_kernels =
        lines.next().is_some_and(|line| content(line).starts_with(char::is_alphabetic));
    if names_kernels && dimension <= levels {
        let cause = "specifies a polar subcode with named kernels, which pppc does not read; \
                     give its generator matrix to `{type: linear, generator: FILE}`";
        return Err(Error::in_file(path, cause));
    }
    let is_header = levels < 32
        && 1 << levels == length + shortened + punctured
        && levels < dimension
        && dimension <= length;
    if !is_header && !has_extension(path, "spec") {
        return Ok(None);
    }
    let lines = integer_lines(path, &text)?;
    let refuse = |line: usize, cause: String| {
        Error::at_line(path, line, format!("as the specification of a polar subcode, this {cause}"))
    };
    let first = lines[0].0;
    if shortened + punctured > 0 {
        let cause = "has shortened or punctured bits, which pppc does not read; give the generator \
                     matrix of the code to `{type: linear, generator: FILE}`";
        return Err(refuse(first, cause.into()));
    }
    if length > MAX_LENGTH || levels >= 32 || 1 << levels != length {
        return Err(refuse(
            first,
            format!("must have the length 2^m, up to the limit of {MAX_LENGTH}"),
        ));
    }
    let mut constraints = Vec::new();
    for (line, values) in &lines[1..] {
        match &values[..] {
            [count, terms @ .., frozen] if *count == terms.len() + 1 => {
                constraints.push((*frozen, terms.to_vec()))
            }
            _ => return Err(refuse(*line, "must hold a count, and then so many bits".into())),
        }
    }
    if constraints.len() + dimension != length {
        let cause = format!(
            "announces a ({length},{dimension}) code, but {} constraints follow",
            constraints.len()
        );
        return Err(refuse(first, cause));
    }
    PolarCode::new(length, &[], &constraints).map(Some).map_err(|error| Error::in_file(path, error))
}
