//! Finding the declaration that a name means, in this file or an imported one.

use std::collections::HashMap;

use super::Resolver;
use crate::diagnostic::Finding;
use crate::syntax::ast::{Declaration, DeclarationKind, Name, Path};

/// An enum may share its name with a rule or anything else that can be a term.
#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    Types,
    Terms,
}

impl Namespace {
    fn of(declaration: &Declaration) -> Self {
        match declaration.kind {
            DeclarationKind::Enum { .. } => Self::Types,
            _ => Self::Terms,
        }
    }
}

impl<'m> Resolver<'m> {
    pub(super) fn index_declarations(&mut self) {
        for module in self.modules {
            let declarations = &module.ast.declarations;
            let mut by_name: HashMap<&str, Vec<&Declaration>> = HashMap::new();
            for declaration in declarations {
                by_name.entry(&declaration.name.text).or_default().push(declaration);
            }
            self.declared.push(by_name);
            for namespace in [Namespace::Types, Namespace::Terms] {
                let inside = declarations.iter().filter(|one| Namespace::of(one) == namespace);
                self.refuse_duplicates(inside.map(|one| &one.name));
            }
        }
    }

    pub(super) fn refuse_duplicates<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>) {
        let mut first = HashMap::new();
        for name in names {
            let earlier = *first.entry(&name.text).or_insert(name.span);
            if earlier != name.span {
                let finding =
                    Finding::error("duplicate", format!("`{}` is defined twice", name.text));
                self.findings
                    .push(finding.label(name.span, "again here").label(earlier, "first here"));
            }
        }
    }

    fn declared_in(
        &self,
        module: usize,
        name: &str,
        namespace: Namespace,
    ) -> Option<&'m Declaration> {
        self.declared[module].get(name)?.iter().copied().find(|one| Namespace::of(one) == namespace)
    }

    /// The declaration that `path` means in the file where it stands.
    pub(super) fn find(&mut self, path: &Path, namespace: Namespace) -> Option<&'m Declaration> {
        let (file, name) = (path.name.span.file, path.name.text.as_str());
        if path.module.is_none()
            && let Some(own) = self.declared_in(file, name, namespace)
        {
            return Some(own);
        }
        let imports = self.modules[file].imports.iter();
        let mut found = imports
            .filter(|(stem, _)| path.module.as_ref().is_none_or(|module| module.text == *stem))
            .filter_map(|(stem, module)| Some((stem, self.declared_in(*module, name, namespace)?)));
        let (stem, first) = found.next()?;
        if let Some((other_stem, other)) =
            found.find(|(_, other)| other.name.span != first.name.span)
        {
            let finding = Finding::error("ambiguous", format!("two imports define `{name}`"))
                .label(path.span(), "")
                .label(first.name.span, "one is here")
                .label(other.name.span, "the other is here")
                .help(format!("write `{stem}::{name}` or `{other_stem}::{name}`"));
            self.findings.push(finding);
        }
        Some(first)
    }

    /// The names that a file can use, for suggestions.
    pub(super) fn visible(&self, file: usize, namespace: Namespace) -> Vec<&'m str> {
        let imported = self.modules[file].imports.iter().map(|&(_, module)| module);
        let modules = imported.chain([file]).map(|module| &self.modules[module]);
        let declarations = modules.flat_map(|module| &module.ast.declarations);
        let inside = declarations.filter(|one| Namespace::of(one) == namespace);
        inside.map(|one| one.name.text.as_str()).collect()
    }
}
