//! `--mutate`: the variants of a file, and those of them that are worth keeping.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use ipg_gen::Grammar;
use ipg_tools::input::Contents;

use super::finding::{Finding, Sample, Variant};
use super::{Args, at};
use crate::facts::Format;
use crate::mutate::{self, name_part};

/// Loads each bundled grammar when it is first needed.
#[derive(Default)]
pub struct Mutator(HashMap<&'static str, Grammar>);

impl Mutator {
    /// `None` if the grammar does not accept the file.
    pub fn variants<'a>(
        &mut self,
        input: &'a [u8],
        format: Format,
        seed: u64,
    ) -> Option<impl Iterator<Item = mutate::Variant> + use<'a>> {
        let load = || crate::grammar::load(Path::new(format.name())).ok();
        let grammar =
            self.0.entry(format.name()).or_insert_with(|| load().expect("a sound grammar"));
        mutate::variants(grammar, input, seed).ok()
    }
}

/// What a file shows unchanged is not the doing of a change.
pub fn drop_inherited(findings: &mut Vec<Finding>) {
    let key = |finding: &Finding| (finding.sample.path.clone(), finding.kind.clone());
    let is_original = |finding: &&Finding| finding.sample.variant.is_none();
    let inherited: HashSet<_> = findings.iter().filter(is_original).map(key).collect();
    findings.retain(|finding| is_original(&finding) || !inherited.contains(&key(finding)));
}

/// Saves the example of each kind, where that is a variant. `findings` are sorted.
pub fn keep_examples(findings: &mut [Finding], args: &Args) -> Result<(), String> {
    let mut mutator = Mutator::default();
    for kind in findings.chunk_by_mut(|a, b| a.kind == b.kind) {
        let Sample { path, variant: Some(variant), .. } = &*kind[0].sample else { continue };
        let input = Contents::open(path).map_err(|error| at(path, &error))?;
        let remade = args
            .format
            .or_else(|| Format::detect(&input))
            .and_then(|format| mutator.variants(&input, format, args.seed)?.nth(variant.number));
        let remade = remade.ok_or_else(|| format!("{} has changed", path.display()))?;
        let kept = save(&remade.apply(&input), path, variant, &args.output);
        kind[0].kept = Some(kept.map_err(|error| at(&args.output, &error))?);
    }
    Ok(())
}

/// It never replaces a file with other bytes.
fn save(
    bytes: &[u8],
    original: &Path,
    variant: &Variant,
    folder: &Path,
) -> std::io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let stem = name_part(&original.file_stem().unwrap_or_default().to_string_lossy());
    let name = format!("{stem}-{}", name_part(&variant.change));
    let mut path = folder.join(&name);
    for copy in 2.. {
        path.add_extension(original.extension().unwrap_or_default());
        if !path.exists() {
            fs::write(&path, bytes)?;
            break;
        }
        if fs::read(&path)? == bytes {
            break;
        }
        path = folder.join(format!("{name}-{copy}"));
    }
    Ok(path)
}
