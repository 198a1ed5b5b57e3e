//! Lists the files to embed.

use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=.");
    let variable = |name| std::env::var_os(name).expect("cargo sets it");
    let root = variable("CARGO_MANIFEST_DIR");
    let entry = |path: std::path::PathBuf| {
        let name = path.strip_prefix(&root).expect("the file lies under the root");
        format!("({:?}, include_bytes!({:?})),", name.to_string_lossy(), path.to_string_lossy())
    };
    let files = pppc_build::files(Path::new(&root), &["py", "txt", "yaml", "json", "csv", "md"]);
    let list = format!("&[{}]", files.into_iter().map(entry).collect::<String>());
    std::fs::write(Path::new(&variable("OUT_DIR")).join("files.rs"), list)
        .expect("OUT_DIR is writable");
}
