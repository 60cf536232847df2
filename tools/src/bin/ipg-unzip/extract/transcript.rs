//! Messages that wait for their turn.

use std::sync::Arc;

use super::deferred::Link;
use crate::console::Console;
use crate::status::Status;

/// What a piece of output is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Message,
    Complaint,
    /// A member's content, which is never altered.
    Data,
}

/// Whoever hears what a job has to say.
pub trait Audience: Send {
    fn tell(&mut self, kind: Kind, bytes: &[u8]);
}

impl Audience for Console {
    fn tell(&mut self, kind: Kind, bytes: &[u8]) {
        match kind {
            Kind::Message => self.say(bytes),
            Kind::Complaint => self.complain(bytes),
            Kind::Data => drop(self.out.bytes(bytes)),
        }
    }
}

/// Output, kept to be told again.
#[derive(Default)]
pub struct Transcript(Vec<(Kind, Vec<u8>)>);

impl Audience for Transcript {
    fn tell(&mut self, kind: Kind, bytes: &[u8]) {
        match self.0.last_mut() {
            Some((last, kept)) if *last == kind => kept.extend_from_slice(bytes),
            _ => self.0.push((kind, bytes.to_vec())),
        }
    }
}

impl Transcript {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn replay(&self, console: &mut Console) {
        self.0.iter().for_each(|(kind, bytes)| console.tell(*kind, bytes));
    }
}

/// What is left to do and report after some jobs.
#[derive(Default)]
pub struct Outcome {
    pub status: Status,
    pub links: Vec<Arc<Link>>,
}

impl Outcome {
    pub fn merge(&mut self, later: Self) {
        self.status.raise(later.status);
        self.links.extend(later.links);
    }
}

impl From<Status> for Outcome {
    fn from(status: Status) -> Self {
        Self { status, links: Vec::new() }
    }
}
