//! The file of findings that a project knows about. A line is a kind, and may go on with a tab and
//! the one file in which that kind is accepted.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::finding::Finding;

#[derive(Default)]
pub struct Accepted {
    /// For each kind, the ends of its files' paths. An empty one matches all.
    files_by_kind: HashMap<String, Vec<String>>,
    lacks_final_newline: bool,
}

/// A path as the file holds it, on one line.
fn path_text(finding: &Finding) -> String {
    finding.sample.path.to_string_lossy().trim_start_matches("./").replace(char::is_control, "?")
}

impl Accepted {
    pub fn read(path: &Path) -> io::Result<Self> {
        let text = fs::read_to_string(path)?;
        let mut files_by_kind = HashMap::<_, Vec<_>>::new();
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let (kind, file) = line.split_once('\t').unwrap_or((line, ""));
            files_by_kind.entry(kind.trim().to_owned()).or_default().push(file.to_owned());
        }
        Ok(Self { files_by_kind, lacks_final_newline: !text.is_empty() && !text.ends_with('\n') })
    }

    pub fn covers(&self, finding: &Finding) -> bool {
        self.files_by_kind.get(&finding.kind).is_some_and(|files| {
            let path = path_text(finding);
            files.iter().any(|file| Path::new(&path).ends_with(file))
        })
    }

    /// Appends, so that comments and the lines of other shards stay.
    pub fn add_to(&self, path: &Path, findings: &[Finding]) -> io::Result<()> {
        let line = |finding: &Finding| format!("{}\t{}\n", finding.kind, path_text(finding));
        let lines: BTreeSet<_> = findings.iter().map(line).collect();
        let mut text = String::from(if self.lacks_final_newline { "\n" } else { "" });
        text.extend(lines);
        File::options().append(true).create(true).open(path)?.write_all(text.as_bytes())
    }
}
