//! Spreads files and their variants over the cores, in batches.

use std::fs;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use ipg_tools::input::Contents;

use super::batch::{Batch, Results};
use super::finding::{Sample, Variant};
use super::peer::Peer;
use super::variants::Mutator;
use super::{Args, at};
use crate::facts::Format;

/// Enough files to hide a peer's start-up time, and few enough to retry one by one.
const LARGEST_BATCH: usize = 32;

/// Bounds the variants that are on disk at one time.
const BATCH_BYTES: usize = 64 << 20;

/// Taken away by the first worker that meets a fatal error, which stops all the rest.
type Queue = Mutex<Option<Receiver<Batch>>>;

pub fn compare_all(files: &[PathBuf], peers: &[Peer], args: &Args) -> Result<Results, String> {
    let jobs = args.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let expected = files.len().saturating_mul(args.mutate.saturating_add(1));
    let jobs = jobs.min(expected).max(1);
    // It draws only where standard error is a terminal.
    let progress = &ProgressBar::new(expected as u64).with_style(
        ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left")
            .expect("a valid template"),
    );
    let (sender, receiver) = mpsc::sync_channel(0);
    let queue = Mutex::new(Some(receiver));
    let results = thread::scope(|scope| {
        let workers: Vec<_> =
            (0..jobs).map(|_| scope.spawn(|| work(&queue, peers, args, progress))).collect();
        let size = expected.div_ceil(jobs * 4).min(LARGEST_BATCH);
        let results = Results::default();
        let feeder = Feeder {
            args,
            peers,
            sender,
            mutator: Mutator::default(),
            size,
            batch: Batch::default(),
            results,
            progress,
        };
        let mut results = feeder.feed(files);
        for worker in workers {
            results.merge(worker.join().expect("a worker that does not panic")?);
        }
        Ok(results)
    });
    progress.finish_and_clear();
    results
}

fn work(
    queue: &Queue,
    peers: &[Peer],
    args: &Args,
    progress: &ProgressBar,
) -> Result<Results, String> {
    let lock = || queue.lock().expect("a worker that does not panic");
    let next = || lock().as_ref()?.recv().ok();
    let mut results = Results::default();
    while let Some(batch) = next() {
        results.merge(batch.run(peers, args.conditions()).inspect_err(|_| *lock() = None)?);
        progress.inc(batch.samples.len() as u64);
    }
    Ok(results)
}

struct Feeder<'a> {
    args: &'a Args,
    peers: &'a [Peer],
    sender: SyncSender<Batch>,
    mutator: Mutator,
    /// How many files make a batch.
    size: usize,
    batch: Batch,
    /// Of the files that never reach a peer.
    results: Results,
    progress: &'a ProgressBar,
}

/// Why a file was not fed whole.
enum Stop {
    File(String),
    WorkersGone,
}

impl Feeder<'_> {
    fn feed(mut self, files: &[PathBuf]) -> Results {
        for path in files {
            match self.feed_file(path) {
                Ok(()) => {}
                Err(Stop::File(error)) => self.results.errors.push(error),
                Err(Stop::WorkersGone) => break,
            }
        }
        // The workers have their own error to tell if they are gone.
        let _ = self.sender.send(self.batch);
        self.results
    }

    fn feed_file(&mut self, path: &Path) -> Result<(), Stop> {
        let input = Contents::open(path).map_err(|error| Stop::File(at(path, &error)))?;
        let format = self.args.format.or_else(|| Format::detect(&input));
        let sample = |size, variant| Sample { path: path.to_owned(), size, format, variant };
        self.add(sample(input.len(), None), path.to_owned())?;

        let is_wanted = self.args.mutate > 0 && self.peers.iter().any(|peer| peer.wants(format));
        let mut unmade = self.args.mutate;
        if let Some(format) = format.filter(|_| is_wanted) {
            let variants = self.mutator.variants(&input, format, self.args.seed);
            self.results.unmutated += usize::from(variants.is_none());
            for (number, variant) in variants.into_iter().flatten().take(unmade).enumerate() {
                let (change, bytes) = (variant.to_string(), variant.apply(&input));
                let place = self.store(&bytes, format).map_err(|error| {
                    Stop::File(at(&std::env::temp_dir().join("(a variant)"), &error))
                })?;
                self.add(sample(bytes.len(), Some(Variant { number, change })), place)?;
                unmade -= 1;
            }
        }
        self.progress.dec_length(unmade as u64);
        Ok(())
    }

    fn store(&mut self, bytes: &[u8], format: Format) -> std::io::Result<PathBuf> {
        let folder = match self.batch.folder.take() {
            Some(folder) => folder,
            None => tempfile::Builder::new().prefix("ipg-diff-").tempdir()?,
        };
        let name = format!("{}.{}", self.batch.samples.len(), format.name());
        let path = self.batch.folder.insert(folder).path().join(name);
        fs::write(&path, bytes).map(|()| path)
    }

    fn add(&mut self, sample: Sample, place: PathBuf) -> Result<(), Stop> {
        self.batch.samples.push((sample, place));
        let bytes: usize = self.batch.samples.iter().map(|(sample, _)| sample.size).sum();
        if self.batch.samples.len() >= self.size || bytes >= BATCH_BYTES {
            self.sender.send(std::mem::take(&mut self.batch)).map_err(|_| Stop::WorkersGone)?;
        }
        Ok(())
    }
}
