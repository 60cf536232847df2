//! What the checks find, and how it is shown.

use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::source::{Sources, Span};

/// One error or warning, before it is rendered.
#[derive(Clone, Debug)]
pub struct Finding {
    pub is_error: bool,
    pub code: &'static str,
    pub message: String,
    /// The first is the primary one.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

impl Finding {
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { is_error: true, code, message, labels: vec![], notes: vec![], helps: vec![] }
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(code, message) }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    /// Adds "did you mean", if one of the candidates is close to `name`.
    pub fn suggest<'c>(self, name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Self {
        match closest(name, candidates) {
            Some(closest) => self.help(format!("did you mean `{closest}`?")),
            None => self,
        }
    }

    fn render(&self, sources: &Sources, renderer: &Renderer) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut files: Vec<usize> = Vec::new();
        for (span, _) in &self.labels {
            if !files.contains(&span.file) {
                files.push(span.file);
            }
        }
        let snippets = files.into_iter().map(|file| {
            let labels = self.labels.iter().enumerate().filter(|(_, (span, _))| span.file == file);
            let annotations = labels.map(|(index, (span, text))| {
                let kind =
                    if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(span.start..span.end).label((!text.is_empty()).then_some(text.as_str()))
            });
            let source = &sources.files[file];
            Snippet::source(source.text.as_str())
                .path(source.path.display().to_string())
                .annotations(annotations)
        });
        let group = level
            .primary_title(self.message.as_str())
            .id(self.code)
            .elements(snippets)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note.as_str())))
            .elements(self.helps.iter().map(|help| Level::HELP.message(help.as_str())));
        renderer.render(&[group])
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let lower = name.to_lowercase();
    let others = candidates.into_iter().filter(|&other| other != name);
    let scored = others.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    scored.filter(|&(distance, _)| distance <= (name.len() + 1) / 3).min().map(|(_, other)| other)
}

/// A grammar's errors and warnings, each with its source lines marked.
///
/// `{}` prints them as plain text, and `{:#}` in colour.
#[derive(Clone, Default)]
pub struct Diagnostics {
    codes: Vec<&'static str>,
    plain: String,
    coloured: String,
}

impl Diagnostics {
    /// More than this many only bury the first.
    const MOST_SHOWN: usize = 50;

    pub(crate) fn new(mut findings: Vec<Finding>, sources: &Sources) -> Self {
        let position = |finding: &Finding| finding.labels.first().map(|label| label.0);
        findings.sort_by_key(|finding| (!finding.is_error, position(finding)));
        findings.dedup_by(|a, b| {
            a.code == b.code && position(a) == position(b) && a.message == b.message
        });
        let render = |renderer: Renderer| {
            let shown = findings.iter().take(Self::MOST_SHOWN);
            let mut text: String =
                shown.map(|one| one.render(sources, &renderer) + "\n\n").collect();
            if let Some(more @ 1..) = findings.len().checked_sub(Self::MOST_SHOWN) {
                text += &format!("{more} more are not shown\n");
            }
            // The renderer disarms only the control characters of ASCII.
            text.trim_end().replace(|it| matches!(it, '\u{80}'..='\u{9f}'), "\u{fffd}")
        };
        Self {
            codes: findings.iter().map(|finding| finding.code).collect(),
            plain: render(Renderer::plain()),
            coloured: render(Renderer::styled()),
        }
    }

    /// The code of each finding, such as `undefined-rule`, errors first.
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.codes.iter().copied()
    }

    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() { &self.coloured } else { &self.plain })
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

impl std::error::Error for Diagnostics {}
