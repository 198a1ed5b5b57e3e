//! Hashes the source for the build fingerprint, and tells the crate whether it is optimised.

fn main() {
    pppc_build::export_source_hash(&["src"], &[]);

    println!("cargo::rustc-check-cfg=cfg(optimised)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimised");
    }
}
