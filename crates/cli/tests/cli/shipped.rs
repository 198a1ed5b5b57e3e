//! The files that come with pppc.

use pppc_experiment::{Folder, version_folders};

use crate::sandbox::{Sandbox, assert_says, repository};

/// The paths of the manifests that `pppc init` has written.
pub(crate) fn shipped_manifests(sandbox: &Sandbox) -> Vec<String> {
    let mut paths = Vec::new();
    for folder in ["experiments", "experiments/studies"] {
        for entry in std::fs::read_dir(sandbox.path(folder)).unwrap() {
            paths.push(format!("{folder}/{}", entry.unwrap().file_name().display()));
        }
    }
    paths.retain(|path| path.ends_with(".yaml"));
    paths
}

#[test]
fn init_writes_manifests_that_pass_and_keeps_edits() {
    let sandbox = Sandbox::new("");
    sandbox.run("init");
    let mut checked = 0;
    for path in shipped_manifests(&sandbox) {
        // A manifest with Python gets as far as its script, which only the Python command runs.
        let has_python = sandbox.read(&path).contains("\npython:");
        let said =
            sandbox.expect(2 * i32::from(has_python), &format!("check {path} --profile quick"));
        assert_eq!(said.contains("cannot run Python"), has_python);
        checked += 1;
    }
    assert!(checked >= 9);
    assert!(
        sandbox.read("experiments/manifest.schema.json") == sandbox.run("schema"),
        "run `make schema`"
    );
    sandbox.write("experiments/cer-64.yaml", "mine");
    assert_says(&sandbox.run("init"), &["kept your"]);
    assert_eq!(sandbox.read("experiments/cer-64.yaml"), "mine");
    assert_says(&sandbox.run("completions bash"), &["--max-time"]);
}

#[test]
fn the_papers_first_factors_are_reproduced() {
    let sandbox = Sandbox::new("");
    sandbox.run("init");
    sandbox.edit("experiments/scaling-64.yaml", "half_iterations: 20", "half_iterations: 7");
    sandbox.edit("experiments/scaling-64.yaml", "frames: 20000,", "frames: 5000,");
    sandbox.run("run experiments/scaling-64.yaml --out o");
    let column = |file, index| -> Vec<f64> {
        sandbox
            .read(file)
            .lines()
            .skip(1)
            .take(7)
            .map(|row| row.split(',').nth(index).unwrap().parse().unwrap())
            .collect()
    };
    let (ours, published) =
        (column("o/scaling.csv", 3), column("experiments/reference/paper-scaling.csv", 1));
    assert!(
        ours.len() == 7
            && ours.iter().zip(published).all(|(ours, published)| (ours - published).abs() < 0.03),
        "{ours:?}"
    );
}

#[test]
fn the_committed_cer_256_has_every_point_of_the_paper_at_its_depth() {
    let latest = version_folders(&repository("results/cer-256")).pop().unwrap();
    let results = Folder::open(&latest).unwrap().results;
    assert_eq!(results.reference.rates().count(), 32);
    for rate in results.reference.rates() {
        let is_ours = results
            .points()
            .any(|(curve, point)| curve.name == rate.curve && point.ebn0_db == rate.x);
        assert!(is_ours, "{} at {} dB", rate.curve, rate.x);
    }
    for (curve, point) in results.points() {
        let counts = point.counts().unwrap();
        let needed = match counts.cer() {
            1e-2.. => 100,
            1e-3.. => 50,
            _ => 20,
        };
        assert!(counts.frame_errors >= needed, "{} at {} dB", curve.name, point.ebn0_db);
    }
}

#[test]
fn the_rust_scaffold_passes_its_test_without_the_command_line() {
    let sandbox = Sandbox::new("");
    sandbox.run("new-decoder mine --rust");
    sandbox.refuse("new-decoder mine", &["manifest.yaml", "exists already"]);
    sandbox.refuse("new-decoder other --rust --source mine", &["no checkout"]);
    assert!(!sandbox.path("mine/decoder.py").exists());
    sandbox.write("mine/Cargo.lock", std::fs::read(repository("Cargo.lock")).unwrap());
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args(["test", "--target-dir", concat!(env!("CARGO_TARGET_TMPDIR"), "/scaffold")]);
    let output = cargo.current_dir(sandbox.path("mine")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_says(&String::from_utf8_lossy(&output.stdout), &["it_conforms ... ok"]);
    assert!(!String::from_utf8_lossy(&output.stderr).contains("Compiling polars"));
}

#[test]
fn the_package_carries_the_profile_of_the_workspace() {
    let read = |file| std::fs::read_to_string(repository(file)).unwrap();
    let (workspace, package) = (read("Cargo.toml"), read("crates/cli/.cargo/config.toml"));
    let (_, profile) = workspace.split_once("[profile.release.package]\n").unwrap();
    for setting in profile.lines().take_while(|line| !line.is_empty()) {
        assert!(setting.starts_with("pppc-python") || package.contains(setting), "{setting}");
    }
}
