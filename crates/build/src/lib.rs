//! What the build scripts of pppc's crates share. Not part of the API.
#![doc(hidden)]

use std::fs;
use std::path::{Path, PathBuf};

/// The files under a folder with one of these extensions, in order. Hidden files and dangling
/// links, such as an editor's locks, are passed over.
pub fn files(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    let expand = |path: PathBuf| {
        let is_wanted =
            path.extension().is_some_and(|found| extensions.iter().any(|e| found == *e));
        if path.is_file() && is_wanted { vec![path] } else { files(&path, extensions) }
    };
    paths.into_iter().flat_map(expand).collect()
}

/// Sets `PPPC_SOURCE_HASH` to a hash of the Rust source in these folders, less comment lines and
/// the files or folders called `skipped`.
pub fn export_source_hash(folders: &[&str], skipped: &[&str]) {
    let mut source = String::new();
    for folder in folders {
        println!("cargo::rerun-if-changed={folder}");
        for path in files(Path::new(folder), &["rs", "csv"]) {
            if !path.iter().any(|part| skipped.iter().any(|name| part == *name)) {
                let text = fs::read_to_string(path).expect("a source file is readable text");
                source.extend(text.lines().map(str::trim).filter(|line| !line.starts_with("//")));
            }
        }
    }
    // FNV-1a, since a crate for this would be compiled a second time for the host.
    let step = |hash: u128, byte| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
    let hash = source.bytes().fold(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d, step);
    println!("cargo::rustc-env=PPPC_SOURCE_HASH={hash:032x}");
}

#[cfg(unix)]
#[test]
fn an_editors_locks_are_passed_over() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("lib.rs"), "").unwrap();
    for lock in [".#lib.rs", "dangling.rs"] {
        std::os::unix::fs::symlink("user@host.1234", path(lock)).unwrap();
    }
    assert_eq!(files(folder.path(), &["rs"]), [path("lib.rs")]);
}
