//! Reading a grammar and all that it imports.

use std::collections::hash_map::{Entry, HashMap};
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::diagnostic::Finding;
use crate::source::{SourceFile, Sources, decode};
use crate::syntax::{self, ast};

/// Gives the bytes of an imported file.
pub type Reader<'r> = &'r mut dyn FnMut(&Path) -> io::Result<Vec<u8>>;

pub struct Module {
    pub ast: ast::File,
    /// The name that qualifies each import, and its index among the modules.
    pub imports: Vec<(String, usize)>,
}

/// Links can give one file ever new paths.
const MOST_FILES: usize = 256;

/// The modules, in the order of `sources`. The first is the grammar's own.
pub fn load(
    path: &Path,
    bytes: &[u8],
    read: Reader<'_>,
    findings: &mut Vec<Finding>,
) -> (Vec<Module>, Sources) {
    let mut files = vec![SourceFile { path: path.to_owned(), text: decode(bytes) }];
    let mut known = HashMap::from([(tidy(path), 0)]);
    let mut modules = Vec::new();
    while let Some(file) = files.get(modules.len()) {
        let ast = syntax::parse(modules.len(), &file.text, findings);
        let folder = file.path.parent().unwrap_or(Path::new("")).to_owned();
        let mut imports = Vec::new();
        for import in &ast.imports {
            let path = folder.join(&import.text);
            let index = match known.entry(tidy(&path)) {
                Entry::Occupied(known) => Ok(*known.get()),
                Entry::Vacant(_) if files.len() >= MOST_FILES => {
                    Err(io::Error::other(format!("over {MOST_FILES} files are imported")))
                }
                Entry::Vacant(new) => read(&path).map(|bytes| {
                    files.push(SourceFile { path: path.clone(), text: decode(&bytes) });
                    *new.insert(files.len() - 1)
                }),
            };
            match index {
                Ok(index) => imports.push((stem(&path), index)),
                Err(error) => {
                    let message = format!("cannot read `{}`: {error}", path.display());
                    findings.push(Finding::error("import", message).label(import.span, ""));
                }
            }
        }
        modules.push(Module { ast, imports });
    }
    (modules, Sources { files })
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The path without `.` and `..`, so that a file imported by two routes is one module.
fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() && tidied.pop() => {}
            other => tidied.push(other),
        }
    }
    tidied
}
