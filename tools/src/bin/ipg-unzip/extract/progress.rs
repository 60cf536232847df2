//! A progress bar, for someone who watches a long job on a terminal.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::options::Options;

/// Work that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_secs(1);

const TEMPLATE: &str = "{wide_bar} {percent:>3}%  {binary_bytes}/{binary_total_bytes}  {eta} left";

pub struct Progress(Option<ProgressBar>);

impl Progress {
    /// A bar for `total` bytes of content, unless it would be unseen, unwanted or in the way.
    pub fn new(total: u64, options: &Options) -> Self {
        let is_wanted = options.quiet == 0
            && io::stderr().is_terminal()
            && !(options.to_stdout && io::stdout().is_terminal());
        Self(is_wanted.then(|| {
            let style = ProgressStyle::with_template(TEMPLATE).expect("a valid template");
            ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden())
                .with_style(style)
        }))
    }

    pub fn advance(&self, bytes: u64) {
        let Some(bar) = &self.0 else { return };
        if bar.is_hidden() && bar.elapsed() > PATIENCE {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc(bytes);
    }

    /// Takes the bar off the screen while `action` writes there.
    pub fn suspend<T>(&self, action: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(action),
            None => action(),
        }
    }

    pub fn finish(&self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
