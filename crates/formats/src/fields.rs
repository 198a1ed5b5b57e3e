//! The values on a line of text, and numbers as people write them.

use std::path::Path;

use crate::Error;
use crate::hints::excerpt;

/// A line without its comment, which begins with `#`, `%` or `//`, and without outer space.
pub(crate) fn content(line: &str) -> &str {
    // Taken for a comment, a spreadsheet's error in the first cell would drop its row unnoticed.
    const CELL_ERRORS: [&str; 7] =
        ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let is_comment = |&index: &usize| !CELL_ERRORS.iter().any(|e| line[index..].starts_with(e));
    let mark = line.match_indices(['#', '%']).map(|(index, _)| index).find(is_comment);
    let end = [mark, line.find("//")].into_iter().flatten().min();
    line[..end.unwrap_or(line.len())].trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

/// The values on a line, between spaces, tabs, commas or semicolons, and perhaps in brackets.
/// Between semicolons or tabs, or in quotes, a comma is a decimal comma and comes back as a point.
pub(crate) fn fields(line: &str) -> Result<Vec<String>, String> {
    let line = content(line).trim_end_matches([';', ',']).trim_start_matches('[');
    let line = line.trim_end_matches(']').trim().trim_end_matches([';', ',']);
    let clean = |field: &str| field.trim().trim_matches('"').to_owned();
    if line.starts_with("sep=") {
        return Ok(Vec::new());
    }
    if let Some(fields) = with_decimal_commas(line) {
        return Ok(fields);
    }
    let Some(separator) = [';', ','].into_iter().find(|&separator| line.contains(separator)) else {
        return Ok(line.split_whitespace().map(clean).collect());
    };
    let fields: Vec<String> = line.split(separator).map(clean).collect();
    match fields.iter().position(String::is_empty) {
        Some(0) => {
            return Err("value 1 is empty; if this column numbers the rows, save without it".into());
        }
        Some(index) => return Err(format!("value {} is empty", index + 1)),
        None => {}
    }
    if fields.iter().any(|field| field.contains(|c: char| c.is_whitespace() || c == ',')) {
        return Err(
            "the line mixes separators, so it is ambiguous: a comma may be a decimal comma; \
                    use decimal points and one kind of separator, or decimal commas and semicolons"
                .into(),
        );
    }
    Ok(fields)
}

fn with_decimal_commas(line: &str) -> Option<Vec<String>> {
    (line.contains(',') && !line.contains('.')).then_some(())?;
    let cells = match [b';', b'\t'].into_iter().find(|&byte| line.contains(char::from(byte))) {
        Some(separator) => cells(line, separator),
        None if line.contains('"') => cells(line, b','),
        None => return None,
    };
    let number = |cell: String| {
        let cell = cell.replacen(',', ".", 1);
        (!cell.ends_with('.') && parse_number(&cell).is_some()).then_some(cell)
    };
    cells.into_iter().map(number).collect()
}

/// The cells of one line of a CSV file.
pub(crate) fn cells(line: &str, separator: u8) -> Vec<String> {
    // Setting up a reader takes far longer than reading a line.
    if !line.contains(['"', '\u{feff}']) && !line.is_empty() {
        return line.split(char::from(separator)).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).delimiter(separator).from_reader(line.as_bytes());
    let record = reader.records().flatten().next().unwrap_or_default();
    record.iter().map(|cell| cell.trim().trim_matches('"').trim().to_owned()).collect()
}

/// The number that this is if its points, commas, spaces or apostrophes separate thousands.
pub(crate) fn with_thousands(text: &str) -> Option<u64> {
    let separator = text.chars().find(|c| ".,' ’\u{a0}\u{202f}".contains(*c))?;
    let groups: Vec<&str> = text.split(separator).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !text.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    groups.concat().parse().ok().filter(|_| is_grouped)
}

/// A number as people write it, with underscores or a typographic minus.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| text.trim().replace('_', "").replace('\u{2212}', "-").parse().ok())
}

/// Each line that holds values, with its number, as whole numbers.
pub(crate) fn integer_lines(path: &Path, text: &str) -> Result<Vec<(usize, Vec<usize>)>, Error> {
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let whole = |field: &String| {
            let value = parse_number(field)
                .filter(|value| (0.0..1e15).contains(value) && value.fract() == 0.0);
            value
                .map(|value| value as usize)
                .ok_or_else(|| format!("`{}` is not a whole number from 0 up", excerpt(field)))
        };
        let values: Result<Vec<usize>, String> =
            fields(line).and_then(|fields| fields.iter().map(whole).collect());
        let values = values.map_err(|cause| Error::at_line(path, number, cause))?;
        lines.extend((!values.is_empty()).then_some((number, values)));
    }
    Ok(lines)
}

/// A row of bits, with or without separators.
pub(crate) fn bits(line: &str) -> Result<Vec<u8>, String> {
    let mut bits = Vec::new();
    for field in fields(line)? {
        match parse_number(&field) {
            _ if field.bytes().all(|digit| digit == b'0' || digit == b'1') => {
                bits.extend(field.bytes().map(|digit| digit - b'0'))
            }
            Some(number) if number == 0.0 || number == 1.0 => bits.push(number as u8),
            _ if field.eq_ignore_ascii_case("false") => bits.push(0),
            _ if field.eq_ignore_ascii_case("true") => bits.push(1),
            _ => return Err(format!("`{}` is not 0 or 1", excerpt(&field))),
        }
    }
    Ok(bits)
}

/// The bits of a text, if it holds just so many and nothing else. A few could be positions instead.
pub(crate) fn mask(text: &str, length: usize) -> Option<Vec<usize>> {
    let rows = text.lines().map(bits).collect::<Result<Vec<_>, _>>().ok()?;
    let mask: Vec<usize> = rows.into_iter().flatten().map(Into::into).collect();
    (mask.len() == length && length > 4).then_some(mask)
}

#[test]
fn a_comma_is_a_separator_or_a_decimal_comma_but_never_guessed() {
    assert_eq!(fields("[1, 2.5, 3] # note").unwrap(), ["1", "2.5", "3"]);
    assert_eq!(fields("1,5;-2,25").unwrap(), ["1.5", "-2.25"]);
    assert!(fields("1,5 2,5").is_err());
    assert_eq!(
        ["100.000", "1'000'000", "0.125", "1.25"].map(with_thousands),
        [Some(100_000), Some(1_000_000), None, None]
    );
    assert_eq!(bits("01 1.0 False").unwrap(), [0, 1, 1, 0]);
}
