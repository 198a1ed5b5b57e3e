//! The names under which tables hold the columns that pppc reads.

/// Each column with its other names, in lower case and without punctuation or a unit of dB.
const NAMES: [(&str, &[&str]); 14] = [
    ("ebn0_db", &["ebn0", "ebno", "ebn0in", "ebnoin"]),
    ("esn0_db", &["esn0", "esno", "esn0in", "esnoin"]),
    ("snr_db", &["snr", "snrin"]),
    (
        "channel_ber",
        &[
            "channelber",
            "crossover",
            "crossoverprobability",
            "p",
            "pe",
            "ep",
            "prefecber",
            "berin",
            "inputber",
            "rawber",
            "rber",
            "uncodedber",
        ],
    ),
    (
        "cer",
        &[
            "cer",
            "fer",
            "bler",
            "wer",
            "codeworderrorrate",
            "frameerrorrate",
            "blockerrorrate",
            "worderrorrate",
        ],
    ),
    ("ber", &["ber", "biterrorrate", "biterrorratio", "postfecber", "berout", "outputber"]),
    ("frames", &["frames", "fra", "blocks", "numblocks", "numframes", "nframes"]),
    ("frame_errors", &["frameerrors", "fe", "blockerrors", "numblockerrors", "worderrors"]),
    ("curve", &["curve"]),
    ("experiment", &["experiment"]),
    ("half_iteration", &["halfiteration"]),
    ("alpha", &["alpha", "α"]),
    ("list_size", &["listsize"]),
    ("threshold_db", &["threshold"]),
];

/// The column that a cell of a header names.
pub(crate) fn column_named(cell: &str) -> Option<&'static str> {
    let plain: String = cell.to_lowercase().replace("mathrm", "").replace('₀', "0");
    let plain: String = plain.chars().filter(|&c| c.is_alphanumeric() || c == '%').collect();
    let find =
        |name: &str| NAMES.iter().find(|(_, names)| names.contains(&name)).map(|entry| entry.0);
    find(&plain)
        .or_else(|| find(plain.strip_suffix("db")?).filter(|column| column.ends_with("_db")))
}

/// For a title such as `BER Chase` or `L = 8 (FER)`, the error rate that it names, and the rest.
pub(crate) fn rate_and_curve(cell: &str) -> Option<(&'static str, String)> {
    let is_break = |c: char| " _-:,()[]".contains(c);
    let rate = |word: &str| column_named(word).filter(|column| ["cer", "ber"].contains(column));
    let cell = cell.trim_matches(is_break);
    let first = cell.split_once(is_break);
    let last = cell.rsplit_once(is_break).map(|(rest, word)| (word, rest));
    let (column, rest) =
        [first, last].into_iter().flatten().find_map(|(word, rest)| Some((rate(word)?, rest)))?;
    // `BER (%)` is no curve, and its numbers are no rates.
    (!rest.contains('%')).then(|| (column, rest.trim_matches(is_break).into()))
}

/// The titles in a header whose words are only separated by spaces. Neighbouring words that name
/// a column together, such as `Frame Errors`, are one title.
pub(crate) fn titles(words: &[String]) -> Vec<String> {
    let (mut titles, mut rest) = (Vec::new(), words);
    while !rest.is_empty() {
        let count = (2..=rest.len().min(4))
            .rev()
            .find(|&count| column_named(&rest[..count].concat()).is_some());
        let (title, later) = rest.split_at(count.unwrap_or(1));
        titles.push(title.join(" "));
        rest = later;
    }
    titles
}

#[test]
fn columns_are_known_by_their_usual_titles() {
    assert_eq!(
        ["Eb/N0 [dB]", "BLER", "BER (%)"].map(column_named),
        [Some("ebn0_db"), Some("cer"), None]
    );
    assert_eq!(rate_and_curve("L = 8 (FER)"), Some(("cer", "L = 8".into())));
}
