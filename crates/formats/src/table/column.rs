//! The columns that pppc reads, and the titles under which tables hold them.

use std::fmt;

use crate::measures::Metric;

/// The most words in a title that names a column.
const MAX_WORDS_IN_TITLE: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Column {
    Ebn0Db,
    Esn0Db,
    SnrDb,
    ChannelBer,
    Cer,
    Ber,
    Frames,
    FrameErrors,
    Curve,
    Experiment,
    HalfIteration,
    Alpha,
    AlphaSignOnly,
    ListSize,
    ThresholdDb,
}

/// The columns that error rates can be drawn against. If a table has several, the one that comes
/// first here is read.
pub(super) const AXES: [Column; 4] =
    [Column::Ebn0Db, Column::Esn0Db, Column::ChannelBer, Column::SnrDb];

/// Each column with its titles, in lower case and without punctuation or a unit of dB.
const TITLES: [(Column, &[&str]); 15] = [
    (Column::Ebn0Db, &["ebn0", "ebno", "ebn0in", "ebnoin"]),
    (Column::Esn0Db, &["esn0", "esno", "esn0in", "esnoin"]),
    (Column::SnrDb, &["snr", "snrin"]),
    (
        Column::ChannelBer,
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
        Column::Cer,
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
    (Column::Ber, &["ber", "biterrorrate", "biterrorratio", "postfecber", "berout", "outputber"]),
    (Column::Frames, &["frames", "fra", "blocks", "numblocks", "numframes", "nframes"]),
    (Column::FrameErrors, &["frameerrors", "fe", "blockerrors", "numblockerrors", "worderrors"]),
    (Column::Curve, &["curve"]),
    (Column::Experiment, &["experiment"]),
    (Column::HalfIteration, &["halfiteration"]),
    (Column::Alpha, &["alpha", "α"]),
    (Column::AlphaSignOnly, &["alphasignonly"]),
    (Column::ListSize, &["listsize"]),
    (Column::ThresholdDb, &["threshold"]),
];

impl Column {
    /// The column that a title in a header names.
    pub(super) fn titled(title: &str) -> Option<Self> {
        let mut plain = title.to_lowercase().replace("mathrm", "").replace('₀', "0");
        // A per cent sign stays, so that `BER (%)` is not taken for a plain error rate.
        plain.retain(|c| c.is_alphanumeric() || c == '%');

        if let Some(column) = Self::with_plain_title(&plain) {
            return Some(column);
        }
        let without_unit = plain.strip_suffix("db")?;
        Self::with_plain_title(without_unit).filter(|column| column.is_in_db())
    }

    fn with_plain_title(title: &str) -> Option<Self> {
        let (column, _) = TITLES.iter().find(|(_, titles)| titles.contains(&title))?;
        Some(*column)
    }

    fn is_in_db(self) -> bool {
        matches!(self, Self::Ebn0Db | Self::Esn0Db | Self::SnrDb | Self::ThresholdDb)
    }

    pub(super) fn is_axis(self) -> bool {
        AXES.contains(&self)
    }

    /// The kind of error rate in this column, if it holds one.
    fn metric(self) -> Option<Metric> {
        match self {
            Self::Cer => Some(Metric::Cer),
            Self::Ber => Some(Metric::Ber),
            _ => None,
        }
    }
}

impl From<Metric> for Column {
    fn from(metric: Metric) -> Self {
        match metric {
            Metric::Cer => Self::Cer,
            Metric::Ber => Self::Ber,
        }
    }
}

/// The name that pppc itself gives to the column.
impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Ebn0Db => "ebn0_db",
            Self::Esn0Db => "esn0_db",
            Self::SnrDb => "snr_db",
            Self::ChannelBer => "channel_ber",
            Self::Cer => "cer",
            Self::Ber => "ber",
            Self::Frames => "frames",
            Self::FrameErrors => "frame_errors",
            Self::Curve => "curve",
            Self::Experiment => "experiment",
            Self::HalfIteration => "half_iteration",
            Self::Alpha => "alpha",
            Self::AlphaSignOnly => "alpha_sign_only",
            Self::ListSize => "list_size",
            Self::ThresholdDb => "threshold_db",
        })
    }
}

/// Splits a title such as `BER Chase` or `L = 8 (FER)` into the error rate that its first or last
/// word names, and the name of the curve.
pub(super) fn metric_and_curve(title: &str) -> Option<(Metric, String)> {
    let is_break = |c: char| " _-:,()[]".contains(c);
    let metric_of = |word: &str| Column::titled(word)?.metric();

    let title = title.trim_matches(is_break);
    let (first_word, after_first) = title.split_once(is_break)?;
    let (before_last, last_word) = title.rsplit_once(is_break)?;
    let (metric, curve) = match metric_of(first_word) {
        Some(metric) => (metric, after_first),
        None => (metric_of(last_word)?, before_last),
    };

    // In `BER (%)` the rest is a unit and not a curve, and the numbers are not plain rates.
    if curve.contains('%') {
        return None;
    }
    Some((metric, curve.trim_matches(is_break).into()))
}

/// The titles in a header whose words are only separated by spaces. Neighbouring words that name
/// a column together, such as `Frame Errors`, are one title.
pub(super) fn group_into_titles(words: &[String]) -> Vec<String> {
    let mut titles = Vec::new();
    let mut rest = words;
    while !rest.is_empty() {
        let names_column = |&count: &usize| Column::titled(&rest[..count].concat()).is_some();
        let longest = rest.len().min(MAX_WORDS_IN_TITLE);
        let word_count = (2..=longest).rev().find(names_column).unwrap_or(1);

        titles.push(rest[..word_count].join(" "));
        rest = &rest[word_count..];
    }
    titles
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_known_by_their_usual_titles() {
        assert_eq!(Column::titled("Eb/N0 [dB]"), Some(Column::Ebn0Db));
        assert_eq!(Column::titled("BLER"), Some(Column::Cer));
    }

    #[test]
    fn a_column_in_per_cent_is_not_an_error_rate() {
        assert_eq!(Column::titled("BER (%)"), None);
    }

    #[test]
    fn a_title_may_name_a_curve_and_its_error_rate() {
        assert_eq!(metric_and_curve("L = 8 (FER)"), Some((Metric::Cer, "L = 8".into())));
    }
}
