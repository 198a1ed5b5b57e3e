//! Rewrites the tables between `<!-- table NAME -->` and `<!-- end -->` in docs/ from the latest
//! version of each experiment in results/.

mod paper;
mod stored;
mod studies;
mod table;

use std::fs;

use crate::stored::repository;
use crate::table::Table;

const PAGES: [&str; 2] = ["docs/reproduction.md", "docs/studies.md"];
const START: &str = "<!-- table ";
const END: &str = "<!-- end -->";

/// The table for a name in the docs. The words after the first are its arguments.
fn table_named(name: &str) -> Table {
    let words: Vec<&str> = name.split(' ').collect();
    match words[..] {
        ["claims"] => paper::claims(),
        ["thresholds"] => paper::thresholds(),
        ["readings"] => paper::readings(),
        ["gaps", first, second, lowest] => paper::gaps([first, second], lowest.parse().unwrap()),
        ["deepest-points"] => paper::deepest_points(),
        ["headline", study] => studies::headline(study),
        ["points", study, curve] => studies::points(study, curve),
        ["bit-error-rates", study] => studies::bit_error_rates(study),
        ["rivals"] => studies::rivals(),
        ["work", study] => studies::work(study),
        ["times", study] => studies::times(study),
        ["extrapolations", study] => studies::extrapolations(study),
        ["low-rates"] => studies::low_rates(),
        ["loss-of-fast"] => studies::loss_of_fast(),
        _ => studies::gains(name),
    }
}

/// The text of a page with each of its tables computed anew.
fn with_fresh_tables(page: &str) -> String {
    let mut parts = page.split(START);
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let (name, _) = part.split_once(" -->").unwrap();
        let (_, after_table) = part.split_once(END).unwrap();
        let table = table_named(name);
        text += &format!("{START}{name} -->\n{table}{END}{after_table}");
    }
    text
}

fn main() {
    for path in PAGES.map(repository) {
        let page = fs::read_to_string(&path).unwrap();
        fs::write(&path, with_fresh_tables(&page)).unwrap();
    }
}

#[test]
fn the_docs_show_the_committed_results() {
    for name in PAGES {
        let page = fs::read_to_string(repository(name)).unwrap();
        assert!(page.contains(START), "{name} has no table");
        assert!(with_fresh_tables(&page) == page, "{name} is stale; run `make docs`");
    }
}
