//! The names of the files in a result folder.

pub(super) const RUN: &str = "run.json";
pub(super) const RESULTS: &str = "results.json";
pub(super) const MANIFEST: &str = "manifest.yaml";
pub(super) const REPORT: &str = "report.md";

/// Everything that a run or its report writes. The hash of a folder's files depends on this order.
pub(super) const OUTPUTS: [&str; 18] = [
    MANIFEST,
    RESULTS,
    "points.csv",
    "scaling.csv",
    "thresholds.csv",
    "trajectories.csv",
    "attempts.csv",
    "bounds.csv",
    "union.csv",
    "stall.csv",
    "extrapolated.csv",
    "times.csv",
    "figure.svg",
    "figure.png",
    "figure.tex",
    "table.tex",
    REPORT,
    RUN,
];
