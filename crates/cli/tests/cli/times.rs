//! `times.csv`. No test here depends on how long anything takes.

use crate::command::SMALL_RUN;
use crate::support::manifests::{SMALL, small_with_stop};
use crate::support::messages::assert_says;
use crate::support::sandbox::Sandbox;

/// The last cell of each row of a folder's `times.csv`.
fn kernels(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let table = sandbox.read(&format!("{folder}/times.csv"));
    table.lines().skip(1).map(|line| line.rsplit(',').next().unwrap().into()).collect()
}

fn own_kernel() -> &'static str {
    pppc_decoders::Kernel::selected().unwrap().name()
}

/// The run in `o`, as if a kernel named `other` had measured it.
fn measured_elsewhere() -> Sandbox {
    let sandbox = SMALL_RUN.copy();
    let results = sandbox.read("o/results.json").replace(own_kernel(), "other");
    sandbox.write("o/results.json", results);
    sandbox
}

#[test]
fn each_point_has_its_time_and_its_kernel() {
    let sandbox = SMALL_RUN.copy();
    assert!(sandbox.read("o/times.csv").starts_with("curve,ebn0_db,seconds_per_frame,kernel\n"));
    let seconds = sandbox.column("o/times.csv", "seconds_per_frame");
    assert!(seconds.len() == 3 && seconds.iter().all(|&seconds| seconds > 0.0), "{seconds:?}");
    assert_eq!(kernels(&sandbox, "o"), [own_kernel(); 3]);
    assert_says(&sandbox.read("o/report.md"), &["| seconds a frame", own_kernel()]);
}

#[test]
fn reused_counts_keep_their_time_and_their_kernel() {
    let sandbox = measured_elsewhere();
    let before = sandbox.column("o/times.csv", "seconds_per_frame");
    sandbox.write("m.yaml", format!("{SMALL}title: Another\n"));
    sandbox.run("run m.yaml --out o");
    assert_eq!(sandbox.column("o/times.csv", "seconds_per_frame"), before);
    assert_eq!(kernels(&sandbox, "o"), ["other"; 3]);
}

#[test]
fn an_extended_point_names_both_kernels() {
    let sandbox = measured_elsewhere();
    sandbox.write("m.yaml", small_with_stop("{frame_errors: 50, max_frames: 20000}"));
    sandbox.run("run m.yaml --out o");
    assert_says(&kernels(&sandbox, "o")[0], &[own_kernel(), "+", "other"]);
}

#[test]
fn the_time_of_merged_shards_lies_between_theirs() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run_shards("run m.yaml", 2);
    sandbox.run("merge s1 s2 --out o");
    let [first, second, merged] = ["s1", "s2", "o"]
        .map(|folder| sandbox.column(&format!("{folder}/times.csv"), "seconds_per_frame")[0]);
    assert!((first.min(second)..=first.max(second)).contains(&merged), "{first} {second} {merged}");
}

#[test]
fn neither_verify_nor_compare_tests_the_times() {
    let sandbox = SMALL_RUN.copy();
    sandbox.write("o/times.csv", "curve,ebn0_db,seconds_per_frame,kernel\nx,1,1,none\n");
    assert_says(&sandbox.run("verify o --sample"), &["is the same"]);
    assert!(!sandbox.run("compare o o").contains("times.csv"));
}

#[test]
fn counts_of_an_earlier_release_have_no_time() {
    let sandbox = Sandbox::empty();
    sandbox.copy_in("crates/cli/tests/format-1", "old");
    sandbox.run("report old");
    assert!(!sandbox.exists("old/times.csv"));
    sandbox.refuse("plot old --x seconds --out p", &["lack the seconds", "nothing to draw"]);
}

#[test]
fn a_plot_over_the_time_names_the_kernel() {
    let sandbox = SMALL_RUN.copy();
    sandbox.run("plot o --x seconds --columns seconds --at cer=0.1 --out p");
    let label = format!("Seconds a frame on one core ({})", own_kernel());
    assert_says(&sandbox.read("p/figure.svg"), &[&label, "trained", "fixed"]);
    assert_says(&sandbox.read("p/table.tex"), &["time", own_kernel()]);
}
