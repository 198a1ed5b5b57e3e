//! The lines in which the Python files of two results differ.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use pppc_formats::internal::without_controls;
use similar::{ChangeTag, TextDiff};

use super::difference::Difference;

/// The text of each file, by its name.
pub(super) type Sources = BTreeMap<String, String>;

/// After this long, the search settles for a diff that is not the shortest.
const TIME_LIMIT: Duration = Duration::from_secs(1);
const MAX_SHOWN_LINES: usize = 200;

/// A Python file that differs between two results.
pub(crate) struct Edit {
    pub(crate) file: String,
    old: String,
    new: String,
}

pub(super) fn edits(old: &Sources, new: &Sources) -> Vec<Edit> {
    let files: BTreeSet<&String> = old.keys().chain(new.keys()).collect();
    let mut edits = Vec::new();
    for file in files {
        let [old, new] = [old, new].map(|sources| sources.get(file).map_or("", String::as_str));
        let edit = Edit { file: file.clone(), old: plain_lines(old), new: plain_lines(new) };
        if edit.old != edit.new {
            edits.push(edit);
        }
    }
    edits
}

/// The text with one kind of line end, and with nothing that a terminal would act on.
fn plain_lines(text: &str) -> String {
    text.lines().map(|line| without_controls(&line.replace('\t', "    ")) + "\n").collect()
}

impl Edit {
    fn diff(&self) -> TextDiff<'_, '_, '_, str> {
        TextDiff::configure().timeout(TIME_LIMIT).diff_lines(&self.old, &self.new)
    }

    /// The changed lines with one line around them, as a block of Markdown.
    pub(crate) fn markdown(&self) -> String {
        let unified = self.diff().unified_diff().context_radius(1).to_string();
        let mut shown: Vec<&str> = unified.lines().take(MAX_SHOWN_LINES).collect();
        if unified.lines().count() > MAX_SHOWN_LINES {
            shown.push("…");
        }
        let text = shown.join("\n");

        // The fence must be longer than any that the source holds.
        let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        format!("{fence}diff\n{text}\n{fence}\n")
    }

    /// The first changed line, under the name of the file and the number of changed lines.
    pub(crate) fn first_change(&self) -> Difference {
        let diff = self.diff();
        let lines = |tag: ChangeTag| -> Vec<&str> {
            let changes = diff.iter_all_changes().filter(|change| change.tag() == tag);
            changes.map(|change| change.value().trim()).filter(|line| !line.is_empty()).collect()
        };
        let removed = lines(ChangeTag::Delete);
        let added = lines(ChangeTag::Insert);

        let key = match removed.len().max(added.len()) {
            0 | 1 => self.file.clone(),
            count => format!("{} ({count} lines)", self.file),
        };
        let [old, new] = [removed, added].map(|lines| lines.first().copied().unwrap_or("no line"));
        Difference { key, a: old.into(), b: new.into() }
    }
}
