//! `pppc new-decoder`.

use std::path::Path;

use pppc_experiment::Error;

use super::files::{check_is_free, write_new};
use crate::arguments::NewDecoder;
use crate::console::print;

const MANIFEST: &str = include_str!("../../templates/manifest.yaml");

pub(super) fn new_decoder(arguments: NewDecoder) -> Result<(), Error> {
    let NewDecoder { folder, rust, source, force } = arguments;
    let (files, next) = if rust {
        let commands = "cargo test\n  cargo run --release --features cli -- run manifest.yaml";
        (rust_files(source.as_deref())?, commands)
    } else {
        (python_files(), "python test_decoder.py\n  pppc run manifest.yaml")
    };
    for (name, text) in &files {
        check_is_free(&folder.join(name), force, |old| old == text.as_bytes())?;
    }
    files.iter().try_for_each(|(name, text)| write_new(&folder.join(name), text, force))?;
    let names: Vec<_> = files.iter().map(|file| file.0).collect();
    let needs = if rust { "" } else { ", with pppc's Python package installed" };
    print(format!("Wrote {}.\nIn {}{needs}, try:\n  {next}\n", names.join(", "), folder.display()))
        .map(drop)
}

fn python_files() -> Vec<(&'static str, String)> {
    vec![
        ("decoder.py", include_str!("../../templates/python/decoder.py").into()),
        ("test_decoder.py", include_str!("../../templates/python/test_decoder.py").into()),
        ("manifest.yaml", format!("python: decoder.py\n{MANIFEST}")),
    ]
}

fn rust_files(source: Option<&str>) -> Result<Vec<(&'static str, String)>, Error> {
    let mut package = String::from(include_str!("../../templates/rust/Cargo.toml.in"));
    for member in ["codes", "decoders", "cli"] {
        package = package.replace(&format!("@{member}@"), &dependency(source, member)?);
    }
    Ok(vec![
        ("src/lib.rs", include_str!("../../templates/rust/lib.rs").into()),
        ("src/main.rs", include_str!("../../templates/rust/main.rs").into()),
        ("Cargo.toml", package),
        ("manifest.yaml", MANIFEST.into()),
    ])
}

/// The key in Cargo.toml that says where one of pppc's crates lies.
fn dependency(source: Option<&str>, member: &str) -> Result<String, Error> {
    // A JSON string is a TOML string too.
    let quoted = |text: &str| serde_json::Value::from(text);
    if let Some(url) = source.filter(|source| source.contains("://")) {
        return Ok(format!("git = {}", quoted(url)));
    }
    let built_from = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
    let checkout = source.map(Path::new).or(built_from).unwrap_or(Path::new(""));
    match std::path::absolute(checkout.join("crates").join(member)) {
        Ok(path) if path.join("Cargo.toml").exists() => {
            Ok(format!("path = {}", quoted(&path.to_string_lossy())))
        }
        _ => Err(Error::in_file(
            checkout,
            "is no checkout of pppc; give --source the folder or the git URL of one",
        )),
    }
}
