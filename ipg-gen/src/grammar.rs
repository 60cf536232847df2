//! A checked grammar: the way in to both engines.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use ipg_core::Blackbox;

use crate::analysis::Costs;
use crate::compile::{compile, with_large_stack};
use crate::diagnostic::Diagnostics;
use crate::generate::generate;
use crate::ir::Program;
use crate::source::Sources;

/// A grammar that has passed every static check.
pub struct Grammar {
    pub(crate) program: Program,
    pub(crate) sources: Sources,
    pub(crate) costs: Costs,
    /// The host's function for each blackbox that the grammar declares.
    pub(crate) blackboxes: Vec<Option<Blackbox>>,
    warnings: Diagnostics,
}

impl Grammar {
    /// Checks a grammar. `path` names it in messages, and its imports are read from beside that.
    pub fn new(path: impl AsRef<Path>, text: impl AsRef<[u8]>) -> Result<Self, Diagnostics> {
        Self::with_imports(path, text, |import| fs::read(import))
    }

    /// Checks a grammar, and asks `read` for each file that it imports.
    pub fn with_imports(
        path: impl AsRef<Path>,
        text: impl AsRef<[u8]>,
        mut read: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<Self, Diagnostics> {
        with_large_stack(|| {
            let (program, sources, findings) = compile(path.as_ref(), text.as_ref(), &mut read);
            let warnings = Diagnostics::new(findings, &sources);
            let Some(program) = program else { return Err(warnings) };
            let (costs, blackboxes) = (Costs::new(&program), vec![None; program.blackboxes.len()]);
            Ok(Self { program, sources, costs, blackboxes, warnings })
        })
    }

    /// What the checks found that is no error.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Gives the interpreter the functions for the blackboxes that have their names.
    pub fn provide(&mut self, blackboxes: &[Blackbox]) {
        for (declared, provided) in self.program.blackboxes.iter().zip(&mut self.blackboxes) {
            *provided =
                blackboxes.iter().copied().find(|one| one.name() == declared.name).or(*provided);
        }
    }

    /// The source of the parser that [`build`](crate::build) writes.
    pub fn generate(&self) -> String {
        with_large_stack(|| generate(&self.program, &self.sources, &self.costs))
    }

    /// The grammar's own file, and all that it imports.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.files.iter().map(|file| &file.path)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar")
            .field("files", &self.files().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
