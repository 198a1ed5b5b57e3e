//! Rewrites the tables between `<!-- table NAME -->` and `<!-- end -->` in docs/ from the latest
//! version of each experiment in results/.

mod paper;
mod studies;

use std::fs;
use std::path::{Path, PathBuf};

use pppc_experiment::{CurveResult, Folder, Results, version_folders};
use pppc_report::{Decibels, RateCurve};

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn results(experiment: &str) -> Results {
    let latest = version_folders(&repository(&format!("results/{experiment}"))).pop().unwrap();
    Folder::open(&latest).unwrap().results
}

fn curve<'a>(results: &'a Results, name: &str) -> &'a CurveResult {
    results.curves.iter().find(|known| known.name == name).unwrap()
}

fn ours(results: &Results, name: &str, target: f64) -> Option<Decibels> {
    RateCurve::simulated(curve(results, name)).crossing(target)
}

fn published(results: &Results, curve: &str, target: f64) -> Option<Decibels> {
    RateCurve::published(&results.reference, curve).crossing(target)
}

fn signed(value: Option<Decibels>) -> String {
    value.map_or("–".into(), |value| format!("{value:+}"))
}

fn minus(a: Option<Decibels>, b: Option<Decibels>) -> Option<Decibels> {
    Some(a? - b?)
}

fn table(header: &str, rows: impl Iterator<Item = String>) -> String {
    let rule = "|---".repeat(header.split('|').count());
    let line =
        |cells: &str| format!("|{}|\n", Vec::from_iter(cells.split('|').map(str::trim)).join("|"));
    rows.fold(format!("{}{rule}|\n", line(header)), |text, row| text + &line(&row))
}

/// Our Eb/N0 less the published one, at each decade from 1e-1 down to the `deepest`.
fn gaps(experiments: [&str; 2], deepest: &str) -> String {
    let deepest: f64 = deepest.parse().unwrap();
    let targets =
        Vec::from_iter([1e-1, 1e-2, 1e-3, 1e-4].into_iter().filter(|&cer| cer >= deepest));
    let mut rows = Vec::new();
    for results in experiments.map(results) {
        for curve in &results.curves {
            let mut row = format!("{} | {}", results.name, curve.label);
            for &target in &targets {
                row += &format!(" | {}", signed(gap(&results, &curve.name, target)));
            }
            rows.push(row);
        }
    }
    let titles: String = targets.iter().map(|target| format!(" | at {target:e}")).collect();
    table(&format!("experiment | curve{titles}"), rows.into_iter())
}

fn gap(results: &Results, curve: &str, target: f64) -> Option<Decibels> {
    minus(ours(results, curve, target), published(results, curve, target))
}

fn rewrite(page: &str) -> String {
    let mut parts = page.split("<!-- table ");
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |text, part| {
        let (name, rest) =
            (part.split_once(" -->").unwrap().0, part.split_once("<!-- end -->").unwrap().1);
        let table = match name.split(' ').collect::<Vec<_>>()[..] {
            ["claims"] => paper::claims(),

            ["thresholds"] => paper::thresholds(),
            ["gaps", first, second, deepest] => gaps([first, second], deepest),
            ["deepest-points"] => paper::deepest_points(),
            ["headline", study] => studies::headline(study),
            ["points", study, curve] => studies::points(study, curve),
            ["bit-error-rates", study] => studies::bit_error_rates(study),
            ["rivals"] => studies::rivals(),
            ["work", study] => studies::work(study),
            ["times", study] => studies::times(study),
            ["extrapolations", study] => studies::extrapolations(study),
            ["loss-of-fast"] => studies::loss_of_fast(),
            _ => studies::gains(name),
        };
        format!("{text}<!-- table {name} -->\n{table}<!-- end -->{rest}")
    })
}

fn pages() -> [PathBuf; 2] {
    ["docs/reproduction.md", "docs/studies.md"].map(repository)
}

fn main() {
    pages()
        .iter()
        .for_each(|page| fs::write(page, rewrite(&fs::read_to_string(page).unwrap())).unwrap());
}

#[test]
fn the_docs_show_the_committed_results() {
    for page in pages().map(|page| fs::read_to_string(page).unwrap()) {
        assert!(page.contains("<!-- table ") && rewrite(&page) == page, "run `make docs`");
    }
}
