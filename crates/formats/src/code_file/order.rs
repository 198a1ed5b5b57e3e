//! Lists of all positions of a polar code in the order of their reliability.

use std::path::Path;

use pppc_codes::{bit_reversed, order_5g};

use super::keys::{End, Profile};

use crate::Error;
use crate::document::{Node, Value, same_name};
use crate::fields::{content, integer_lines};
use crate::text::read_text;

/// The `channel_order` of a code, the most reliable first. A longer order is cut down.
pub(super) fn best_first(node: &Node, profile: &Profile) -> Result<Vec<usize>, Error> {
    let (source, length) = (node.require("channel_order")?, profile.length);
    if matches!(&source.value, Value::Text(name) if same_name(name, "5g")) && source.path().is_err()
    {
        if let Some(key) = ["most_reliable", "index_base", "bit_reversed"]
            .iter()
            .find(|key| node.get(key).is_some())
        {
            return Err(node.error_at(key, "does not apply to `channel_order: 5g`"));
        }
        let order = order_5g(length.next_power_of_two())
            .map_err(|_| node.error_at("length", "is above 1024, where the sequence of 5G ends"))?;
        return Ok(order.into_iter().filter(|&position| position < length).collect());
    }
    let file = source.file()?;
    let place = |cause: String| {
        file.as_ref().map_or_else(|| source.error(&cause), |path| Error::in_file(path, &cause))
    };
    let (listed, stated) = match &file {
        Some(path) => read(path)?,
        None => (source.parse()?, None),
    };
    let (base, count) = (profile.index_base.unwrap_or(0), stated.unwrap_or(listed.len()));
    if count < length {
        return Err(place(format!("orders {count} positions, but the code has length {length}")));
    }
    let mut sorted = listed.clone();
    sorted.sort_unstable();
    if !sorted.into_iter().eq((base..).take(count)) {
        return Err(place(format!(
            "must list each of {count} positions once, most reliable first and counting from {base}; \
             see `most_reliable` and `index_base`"
        )));
    }
    let mut order: Vec<usize> = listed.into_iter().map(|position| position - base).collect();
    if profile.most_reliable == Some(End::Last) {
        order.reverse();
    }
    if runs_backwards(&order) {
        let (found, fix) = match profile.most_reliable {
            Some(End::Last) => ("has its most reliable positions first", "first"),
            _ => (
                "begins with the least reliable positions, but is read most reliable first",
                "last",
            ),
        };
        return Err(place(format!("{found}; say `most_reliable: {fix}`")));
    }
    if profile.bit_reversed == Some(true) {
        order.iter_mut().for_each(|position| *position = bit_reversed(*position, count));
    }
    if count > length.next_power_of_two() && !order_5g(count).is_ok_and(|nested| nested == order) {
        let cause = format!(
            "is an order for length {count}, cut down to length {length}; that is right only if the \
             order is nested, as 5G's is"
        );
        log::warn!("{}", place(cause));
    }
    Ok(order.into_iter().filter(|&position| position < length).collect())
}

/// On every channel, more ones in a position make it more reliable.
fn runs_backwards(order: &[usize]) -> bool {
    let ones = |half: &[usize]| half.iter().map(|position| position.count_ones()).sum::<u32>();
    let half = order.len() / 2;
    ones(&order[..half]) < ones(&order[order.len() - half..])
}

/// The positions in a file, and the length that it states. AFF3CT's files begin with the length,
/// the channel type and the noise level. Sionna's have the rank before each position.
fn read(path: &Path) -> Result<(Vec<usize>, Option<usize>), Error> {
    let text = read_text(path)?;
    let mut lines: Vec<&str> = text.lines().collect();
    let header: Vec<usize> =
        (0..lines.len()).filter(|&index| !content(lines[index]).is_empty()).take(3).collect();
    let names_channel =
        header.len() == 3 && content(lines[header[1]]).starts_with(char::is_alphabetic);
    let stated = header
        .first()
        .filter(|_| names_channel)
        .and_then(|&index| content(lines[index]).parse().ok());
    if stated.is_some() {
        header.iter().for_each(|&index| lines[index] = "");
    }
    let rows: Vec<_> =
        integer_lines(path, &lines.join("\n"))?.into_iter().map(|(_, row)| row).collect();
    let is_ranked =
        |first: usize| (first..).zip(&rows).all(|(rank, row)| row.len() == 2 && row[0] == rank);
    match rows.len() > 2 && (is_ranked(0) || is_ranked(1)) {
        true => Ok((rows.iter().map(|row| row[1]).collect(), stated)),
        false => Ok((rows.concat(), stated)),
    }
}
