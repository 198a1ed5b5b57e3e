//! An empty folder to run `pppc` in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A manifest that runs in a fraction of a second.
pub(crate) const SMALL: &str = "\
name: small
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
stop: {frame_errors: 40, max_frames: 20000}
training: {frames: 200, max_frames: 400}
half_iterations: 8
curves:
  - name: trained
    decoder: {type: so-scl, list_size: 4}
    scaling: gmi
    ebn0_db: [1.0, 2.5]
  - name: fixed
    decoder: {type: chase-pyndiah, p: 3}
    scaling: pyndiah
    ebn0_db: [2.0]
";

pub(crate) struct Sandbox(tempfile::TempDir);

pub(crate) fn repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

impl Sandbox {
    /// A folder in which `m.yaml` holds this manifest.
    pub(crate) fn new(manifest: &str) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("m.yaml", manifest);
        sandbox
    }

    /// A folder with the files of one of `tests/cases`.
    pub(crate) fn of_case(name: &str) -> Self {
        let sandbox = Self::new("");
        sandbox.copy_in(&format!("crates/cli/tests/cases/{name}"), ".");
        sandbox
    }

    /// Copies the files of a folder of the repository.
    pub(crate) fn copy_in(&self, source: &str, folder: &str) {
        for entry in fs::read_dir(repository(source)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().display().to_string();
            if entry.path().is_dir() {
                self.copy_in(&format!("{source}/{name}"), &format!("{folder}/{name}"));
            } else {
                self.write(&format!("{folder}/{name}"), fs::read(entry.path()).unwrap());
            }
        }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A column of numbers in a CSV file.
    #[track_caller]
    pub(crate) fn column(&self, name: &str, column: &str) -> Vec<f64> {
        let text = self.read(name);
        let index =
            text.lines().next().unwrap().split(',').position(|known| known == column).unwrap();
        text.lines()
            .skip(1)
            .map(|row| row.split(',').nth(index).unwrap().parse().unwrap())
            .collect()
    }

    pub(crate) fn edit(&self, name: &str, from: &str, to: &str) {
        assert!(self.read(name).contains(from), "{name} lacks {from}");
        self.write(name, self.read(name).replace(from, to));
    }

    /// The name and contents of each file in a folder.
    pub(crate) fn snapshot(&self, folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
        let mut paths: Vec<_> =
            fs::read_dir(self.path(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths.into_iter().map(|path| (path.clone(), fs::read(path).unwrap())).collect()
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pppc"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command
    }

    /// Runs a command line that must end with this status. Returns its output and its errors.
    #[track_caller]
    pub(crate) fn expect(&self, status: i32, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "pppc {line}\n{text}");
        text
    }

    #[track_caller]
    pub(crate) fn run(&self, line: &str) -> String {
        self.expect(0, line)
    }

    /// Runs a command line that must be refused as bad input, with all these words.
    #[track_caller]
    pub(crate) fn refuse(&self, line: &str, words: &[&str]) {
        assert_says(&self.expect(2, line), words);
    }
}

#[track_caller]
pub(crate) fn assert_says(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "`{word}` is missing from:\n{text}");
    }
}

/// The text as Windows tools and old Macs save it.
pub(crate) fn encodings(text: &str) -> [Vec<u8>; 5] {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace('\n', "\r").into(),
        windows.into(),
    ]
}

#[track_caller]
pub(crate) fn assert_is_quiet(text: &str) {
    assert!(!text.contains("warning"), "{text}");
}

/// A `.npy` file with this type and shape, as they stand in its header.
pub(crate) fn npy(kind: &str, shape: &str, values: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), values]
        .concat()
}
