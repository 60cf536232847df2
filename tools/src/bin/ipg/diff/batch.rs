//! A few files at a time, each compared with every peer that reads it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::ValueEnum;
use ipg_tools::input::Contents;
use serde_json::Value;
use tempfile::TempDir;

use super::compare::compare;
use super::finding::{Finding, Problem, Sample};
use super::peer::{Answer, Conditions, Peer};
use crate::facts::{self, Format};

#[derive(Default)]
pub struct Batch {
    /// Each sample, and where its bytes are.
    pub samples: Vec<(Sample, PathBuf)>,
    /// Holds the files of variants until the batch is done.
    pub folder: Option<TempDir>,
}

#[derive(Default)]
pub struct Results {
    pub findings: Vec<Finding>,
    /// How many samples each peer gave an opinion on or failed on, by peer and format.
    pub compared: BTreeMap<(String, &'static str), usize>,
    /// Samples on which no peer had an opinion.
    pub skipped: usize,
    /// Files without variants, because the grammar does not accept them.
    pub unmutated: usize,
    /// What kept the run from being whole.
    pub errors: Vec<String>,
}

impl Results {
    pub fn merge(&mut self, other: Self) {
        self.findings.extend(other.findings);
        self.skipped += other.skipped;
        self.unmutated += other.unmutated;
        self.errors.extend(other.errors);
        for (key, count) in other.compared {
            *self.compared.entry(key).or_default() += count;
        }
    }
}

/// The format in which a sample was compared, and what was found. `None` is no opinion.
type Verdict = Option<(Option<Format>, Vec<Problem>)>;

impl Batch {
    pub fn run(&self, peers: &[Peer], conditions: Conditions) -> Result<Results, String> {
        let mut results = Results::default();
        let mut by_format: Vec<_> = self.samples.iter().collect();
        by_format.sort_by_key(|(sample, _)| sample.format.map(Format::name));
        for group in by_format.chunk_by(|(a, _), (b, _)| a.format == b.format) {
            let format = group[0].0.format;
            let paths: Vec<&Path> = group.iter().map(|(_, path)| path.as_path()).collect();
            let mut has_opinion = vec![false; group.len()];
            for peer in peers.iter().filter(|peer| peer.wants(format)) {
                let mut verdicts = vec![Ok(None); group.len()];
                peer.ask(&paths, format, conditions, &mut |index, outcome| {
                    verdicts[index] = match outcome {
                        Ok(answer) => judge(paths[index], format, &answer, conditions.content),
                        Err(problem) => Ok(Some((format, vec![problem]))),
                    };
                })?;
                for (index, verdict) in verdicts.into_iter().enumerate() {
                    let Some((format, problems)) = verdict? else { continue };
                    if !matches!(problems[..], [Problem::Silence(_)]) {
                        has_opinion[index] = true;
                        let key = (peer.name(), format.map_or("unknown", Format::name));
                        *results.compared.entry(key).or_default() += 1;
                    }
                    let sample = Arc::new(Sample { format, ..group[index].0.clone() });
                    results.findings.extend(problems.into_iter().map(|problem| {
                        let shown_as = paths[index].to_string_lossy();
                        Finding::new(sample.clone(), peer.name(), problem, &shown_as)
                    }));
                }
            }
            results.skipped += has_opinion.iter().filter(|&&has| !has).count();
        }
        Ok(results)
    }
}

fn judge(
    path: &Path,
    detected: Option<Format>,
    answer: &Answer,
    content: bool,
) -> Result<Verdict, String> {
    let claimed = answer.format.as_deref().map(|name| Format::from_str(name, true).ok());
    // A ZIP parser may refuse a program. If it accepts one, then that is an archive too.
    let format = match claimed {
        Some(claimed) if claimed != detected && answer.facts.is_err() => None,
        Some(claimed) => claimed,
        None => detected,
    };
    let Some(format) = format else { return Ok(None) };
    let input = Contents::open(path).map_err(|error| super::at(path, &error))?;
    let content = content || answer.facts.as_ref().is_ok_and(mentions_content);
    let ours = facts::of(&input, format, content);
    Ok(Some((Some(format), compare(&ours, &answer.facts))))
}

/// Whether the peer has decompressed the file, so that we must too.
fn mentions_content(facts: &Value) -> bool {
    let items = ["entries", "frames"].into_iter().filter_map(|list| facts[list].as_array());
    items.flatten().any(|item| {
        ["content_size", "content_crc32", "pixels_crc32"].iter().any(|key| item.get(key).is_some())
    })
}
