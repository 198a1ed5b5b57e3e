//! `pppc new-decoder`.

use std::path::Path;

use pppc_experiment::Error;

use super::files::{check_is_free, write_new};
use crate::arguments::NewDecoder;
use crate::console::print;

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../templates/", $name))
    };
}

pub(super) fn new_decoder(arguments: NewDecoder) -> Result<(), Error> {
    let NewDecoder { folder, rule, rust, source, force } = arguments;
    let manifest = if rule { template!("rule-manifest.yaml") } else { template!("manifest.yaml") };
    let (files, next) = if rust {
        (
            rust_files(source.as_deref(), rule, manifest)?,
            "cargo test\n  cargo run --release --features cli -- run manifest.yaml".into(),
        )
    } else {
        let files = python_files(rule, manifest);
        let next = format!("python {}\n  pppc run manifest.yaml", files[1].0);
        (files, next)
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

fn python_files(rule: bool, manifest: &str) -> Vec<(&'static str, String)> {
    let [source, test] = match rule {
        true => [
            ("rule.py", template!("python/rule.py")),
            ("test_rule.py", template!("python/test_rule.py")),
        ],
        false => [
            ("decoder.py", template!("python/decoder.py")),
            ("test_decoder.py", template!("python/test_decoder.py")),
        ],
    };
    vec![
        (source.0, source.1.into()),
        (test.0, test.1.into()),
        ("manifest.yaml", format!("python: {}\n{manifest}", source.0)),
    ]
}

fn rust_files(
    source: Option<&str>,
    rule: bool,
    manifest: &str,
) -> Result<Vec<(&'static str, String)>, Error> {
    let lines = template!("rust/Cargo.toml.in").split_inclusive('\n');
    let mut package: String = lines.filter(|line| rule || !line.contains("@iterative@")).collect();
    for member in ["codes", "decoders", "iterative", "cli"] {
        package = package.replace(&format!("@{member}@"), &dependency(source, member)?);
    }
    let [library, main] = match rule {
        true => [template!("rust/rule.rs"), template!("rust/rule_main.rs")],
        false => [template!("rust/lib.rs"), template!("rust/main.rs")],
    };
    Ok(vec![
        ("src/lib.rs", library.into()),
        ("src/main.rs", main.into()),
        ("Cargo.toml", package),
        ("manifest.yaml", manifest.into()),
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
