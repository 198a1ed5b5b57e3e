//! `pppc history`.

use pppc_experiment::Error;
use pppc_experiment::internal::plot_options;
use pppc_report::{History, HistoryOptions};

use super::flags::{keys_of_flags, target_as_yaml};
use super::locate::find_experiment;
use crate::arguments;
use crate::console::{note, print};

pub(super) fn history(arguments: arguments::History) -> Result<(), Error> {
    let arguments::History { experiment, at, curves, out, root } = arguments;
    let at = at.as_deref().map(target_as_yaml);
    let (_, table) = plot_options(&keys_of_flags(&[]), &keys_of_flags(&[("at", at.as_deref())]))?;
    let mut options = HistoryOptions::default();
    options.at = table.at;
    options.curves = curves;

    let history = History::new(&find_experiment(&experiment, &root.results)?, &options)?;
    print(history.markdown())?;

    let out = out.unwrap_or_else(|| root.results.join(".history"));
    history.write(&out)?;
    note(format!("Figure: {}", out.join("figure.png").display()));
    Ok(())
}
