//! The text beside an axis, for the pictures and for TeX.

use pppc_experiment::AxisLabel;
use pppc_formats::internal::math_as_text;

use super::layout::shown;
use crate::tex::tex;

#[derive(Clone)]
pub(super) struct Label {
    pub(super) plain: String,
    pub(super) tex: String,
}

impl Label {
    pub(super) fn new(plain: &str, tex: &str) -> Self {
        Self { plain: plain.into(), tex: tex.into() }
    }

    /// For a text of pppc's own that TeX takes as it is.
    pub(super) fn plain(text: &str) -> Self {
        Self::new(text, text)
    }

    /// For a user's text.
    fn text(text: &str) -> Self {
        Self::new(&shown(text), &tex(text))
    }

    /// `list_size` becomes "List size". A key of one letter is a symbol, and stays as it is.
    pub(super) fn of_setting(key: &str) -> Self {
        let words = key.replace('_', " ").replace('.', ", ");
        let mut letters = words.chars();
        match letters.next() {
            Some(first) if words.chars().count() > 1 => {
                Self::text(&format!("{}{}", first.to_uppercase(), letters.as_str()))
            }
            _ => Self::text(&words),
        }
    }

    /// Mathematics is checked again, since a stored result may have been edited.
    pub(super) fn given(label: &AxisLabel) -> Self {
        match label {
            AxisLabel::Math { math, text } => match math_as_text(math) {
                Ok(plain) => Self::new(&shown(&(plain + text)), &format!("${math}${}", tex(text))),
                Err(_) => Self::text(&format!("{math}{text}")),
            },
            AxisLabel::Text(text) => Self::text(text),
            _ => Self::plain(""),
        }
    }
}
