//! The progress bar, and plain lines where standard error is a log.

use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use pppc_experiment::Progress;

use crate::console::note;

const FIRST_LINE: Duration = Duration::from_secs(1);
const LOG_INTERVAL: Duration = Duration::from_secs(30);
const TICKS: u64 = 1000;

pub(super) struct ProgressDisplay {
    bar: ProgressBar,
    /// When a log is due for its next line. The first comes soon, to show that work has begun.
    next_line: Instant,
}

impl ProgressDisplay {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{prefix} [{bar:20}] {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            bar: ProgressBar::new(TICKS).with_style(style.progress_chars("=> ")),
            next_line: Instant::now() + FIRST_LINE,
        }
    }

    pub(super) fn show(&mut self, progress: &Progress) {
        let Progress { job, detail, fraction, seconds, done, jobs: (finished, all), .. } = progress;
        let prefix = format!("[{}/{all}] {job}", finished + usize::from(!done));
        let left = Duration::try_from_secs_f64(seconds * (1.0 - fraction) / fraction)
            .ok()
            .filter(|left| !done && !left.is_zero());
        let message = left.map_or_else(
            || detail.clone(),
            |left| format!("{detail}, about {} left", HumanDuration(left)),
        );
        if *done || self.bar.is_hidden() && Instant::now() > self.next_line {
            self.bar.suspend(|| note(format!("{prefix}: {message}")));
            self.next_line = Instant::now() + LOG_INTERVAL;
        }
        self.bar.set_prefix(prefix);
        self.bar.set_message(message);
        self.bar.set_position((fraction * TICKS as f64) as u64);
    }
}

impl Drop for ProgressDisplay {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
