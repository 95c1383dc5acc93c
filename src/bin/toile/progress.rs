//! The progress bar.

use indicatif::{ProgressBar, ProgressStyle};

/// A bar over `length` frames or other `units`. It is drawn only when standard error is a terminal.
pub fn progress_bar(activity: &'static str, length: u64, units: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{msg:10}} {{wide_bar}} {{pos}}/{{len}} {units}, {{eta}} left"));
    ProgressBar::new(length).with_style(style.expect("the template is valid")).with_message(activity)
}
