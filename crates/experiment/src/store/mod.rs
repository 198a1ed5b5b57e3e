//! Result folders and their versions: which one a run goes to, and what it can reuse.

mod claim;
mod files;
mod folder;
mod info;
mod migrate;
mod names;
mod note;
mod reusable;
mod revision;
mod settings;
mod versions;

pub use self::claim::Destination;
pub(crate) use self::claim::{Claim, claim, claim_folder};
pub use self::files::write_atomically;
pub(crate) use self::files::{check_is_writable, is_taken};
pub use self::folder::Folder;
pub use self::info::{RunInfo, Status};
pub(crate) use self::note::checked_note;
pub(crate) use self::reusable::read_for_reuse;
pub use self::settings::StoredSettings;
pub use self::versions::version_folders;
