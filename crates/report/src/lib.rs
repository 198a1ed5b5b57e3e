//! Tables, figures and comparisons of results.
//!
//! [`write_report`] fills a result folder, [`Comparison`] sets two results side by side, and
//! [`History`] follows all versions of an experiment. They read gains off a [`RateCurve`]:
//!
//! ```
//! use pppc_report::{RateCurve, RatePoint};
//!
//! let points = vec![RatePoint::counted(1.0, 100, 1000), RatePoint::counted(2.0, 100, 100_000)];
//! let curve = RateCurve::new("demo", points);
//! let crossing = curve.crossing(1e-2).expect("two points enclose 1e-2");
//! assert!((crossing.db - 1.5).abs() < 1e-9);
//! assert!(curve.crossing(1e-4).is_none(), "nothing is extrapolated");
//! ```

mod check;
mod compare;
mod cost;
mod crossing;
mod csv;
mod curve_facts;
mod decibels;
mod extrapolation;
mod figure;
mod files;
mod folder;
mod font;
mod history;
mod interval;
mod plot;
mod rates;
mod reading;
mod replay;
mod report;
mod settings;
mod significance;
mod source;
mod summary;
mod table;
mod tex;
mod thresholds;

#[doc(hidden)]
pub use check::check_files;
pub use check::{check_tables, verify_with_tables};
pub use compare::{CompareOptions, Comparison};
pub use csv::tables;
pub use decibels::Decibels;
#[doc(hidden)]
pub use figure::wiring::wiring_picture;
pub use folder::{restore_report, write_report, write_report_unless_stopped};
pub use history::{History, HistoryOptions};
pub use plot::{PlotOptions, plot, split_source};
pub use rates::{RateCurve, RatePoint};
pub use replay::write_replay;
