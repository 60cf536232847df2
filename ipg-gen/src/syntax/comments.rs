//! Which comments document what.

use crate::source::Span;

pub struct Comments<'t> {
    text: &'t str,
    spans: Vec<Span>,
}

impl<'t> Comments<'t> {
    pub fn new(text: &'t str, spans: Vec<Span>) -> Self {
        Self { text, spans }
    }

    /// The comment lines right above `span`, and a comment that follows it on its last line.
    pub fn around(&self, span: Span) -> String {
        let mut lines = self.lines_above(span.start);
        let next = self.spans.get(self.spans.partition_point(|comment| comment.start < span.end));
        if let Some(comment) = next
            && self.text[span.end..comment.start].chars().all(|c| " \t;,".contains(c))
        {
            lines.push(self.content(*comment));
        }
        lines.join("\n")
    }

    /// The comment lines right above `span`.
    pub fn above(&self, span: Span) -> String {
        self.lines_above(span.start).join("\n")
    }

    fn lines_above(&self, mut start: usize) -> Vec<&'t str> {
        let before = self.spans.partition_point(|comment| comment.start < start);
        let mut lines = Vec::new();
        for &comment in self.spans[..before].iter().rev() {
            let Some(indent) = self.text[comment.end..start].strip_prefix('\n') else { break };
            let line = self.text[..comment.start].rsplit('\n').next().unwrap_or_default();
            let belongs_to_code = !(line.trim_matches([' ', '\t', '/']).is_empty()
                || line.trim_end().ends_with("->"));
            if !indent.chars().all(|c| " \t/".contains(c)) || belongs_to_code {
                break;
            }
            lines.push(self.content(comment));
            start = comment.start;
        }
        lines.reverse();
        lines
    }

    fn content(&self, comment: Span) -> &'t str {
        self.text[comment.start..comment.end].trim_start_matches('/').trim()
    }
}
