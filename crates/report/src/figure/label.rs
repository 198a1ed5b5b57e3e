//! The text beside an axis, for the pictures and for TeX.

use pppc_experiment::{Axis, AxisLabel, Metric};
use pppc_formats::internal::math_as_text;

use crate::font::drawable_label;
use crate::tex::tex;

#[derive(Clone)]
pub(super) struct Label {
    /// The text in SVG and PNG.
    pub(super) plain: String,
    pub(super) tex: String,
}

impl Label {
    pub(super) fn new(plain: &str, tex: &str) -> Self {
        Self { plain: plain.into(), tex: tex.into() }
    }

    /// A text of pppc's own, which TeX takes as it is.
    pub(super) fn verbatim(text: &str) -> Self {
        Self::new(text, text)
    }

    /// A user's text, which must be escaped.
    pub(super) fn escaped(text: &str) -> Self {
        Self::new(&drawable_label(text), &tex(text))
    }

    pub(super) fn of_axis(axis: Axis) -> Self {
        match axis {
            Axis::Esn0Db => Self::new("Es/N0 in dB", "$E_\\mathrm{s}/N_0$ in dB"),
            Axis::ChannelBer => Self::verbatim("Channel bit error rate"),
            _ => Self::new("Eb/N0 in dB", "$E_\\mathrm{b}/N_0$ in dB"),
        }
    }

    pub(super) fn of_metric(metric: Metric) -> Self {
        match metric {
            Metric::Ber => Self::verbatim("Bit error rate"),
            _ => Self::verbatim("Codeword error rate"),
        }
    }

    /// `list_size` becomes "List size". A key of one letter is a symbol, and stays as it is.
    pub(super) fn of_setting(key: &str) -> Self {
        let words = key.replace('_', " ").replace('.', ", ");
        let mut letters = words.chars();
        match letters.next() {
            Some(first) if words.chars().count() > 1 => {
                Self::escaped(&format!("{}{}", first.to_uppercase(), letters.as_str()))
            }
            _ => Self::escaped(&words),
        }
    }

    /// A label that the user has given.
    pub(super) fn given(label: &AxisLabel) -> Self {
        match label {
            AxisLabel::Math { math, text } => Self::with_math(math, text),
            AxisLabel::Text(text) => Self::escaped(text),
            _ => Self::verbatim(""),
        }
    }

    /// The mathematics is checked again, since a stored result may have been edited.
    fn with_math(math: &str, text: &str) -> Self {
        let Ok(plain_math) = math_as_text(math) else {
            return Self::escaped(&format!("{math}{text}"));
        };
        Self { plain: drawable_label(&(plain_math + text)), tex: format!("${math}${}", tex(text)) }
    }
}
