//! The progress bar. It is drawn only on a terminal.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The clock keeps moving while a slow case runs, so that waiting never looks like hanging.
const REDRAW: Duration = Duration::from_millis(250);

pub struct Progress {
    bar: ProgressBar,
    failures: AtomicUsize,
}

impl Progress {
    pub fn new(activity: &'static str, steps: usize) -> Progress {
        let style = ProgressStyle::with_template(
            "{prefix} [{bar:30}] {pos}/{len} in {elapsed}, {eta} left{msg}",
        )
        .expect("the template is valid");
        let bar = ProgressBar::new(steps as u64)
            .with_style(style.progress_chars("=> "))
            .with_prefix(activity)
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(REDRAW);
        }
        Progress { bar, failures: AtomicUsize::new(0) }
    }

    /// Counts a step, with the words for its failure if it has failed.
    pub fn advance(&self, failure: Option<&str>) {
        if let Some(failure) = failure {
            let failures = self.failures.fetch_add(1, Ordering::Relaxed) + 1;
            self.bar.set_message(format!("; {failures} failed (last: {failure})"));
        }
        self.bar.inc(1);
    }
}
