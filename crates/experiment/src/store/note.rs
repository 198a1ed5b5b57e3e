//! The line of text that a user keeps with a version.

use pppc_formats::Error;
use pppc_formats::internal::one_line;

use super::folder::Folder;

const MAX_CHARACTERS: usize = 500;

/// A note as `run.json` keeps it.
pub(crate) fn checked_note(text: &str) -> Result<String, Error> {
    let line = one_line(text);
    let length = line.chars().count();
    if length > MAX_CHARACTERS {
        let cause = format!("the note has {length} characters, and the limit is {MAX_CHARACTERS}");
        return Err(Error::Input(cause));
    }
    Ok(line)
}

impl Folder {
    /// Replaces its note in `run.json`. An empty one removes it.
    pub(crate) fn keep_note(&mut self, note: &str) -> Result<(), Error> {
        let note = if note.is_empty() { None } else { Some(note.to_owned()) };
        if note == self.info.note {
            return Ok(());
        }
        if let Some(old) = std::mem::replace(&mut self.info.note, note) {
            log::warn!("{} had another note, which is replaced: {old}", self.path.display());
        }
        self.save_info()
    }
}
