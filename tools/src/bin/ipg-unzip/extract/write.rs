//! Writing a member's file, so that what was there is lost only to content that passed its check.

use std::io::{self, Write};
use std::sync::Arc;

use ipg_tools::input::describe;

use super::attributes::Attributes;
use super::check::{self, Fault};
use super::deferred::Link;
use super::job::{Context, Job};
use super::transcript::{Audience, Kind, Outcome};
use super::unfinished::{self, Unfinished};
use crate::console::{Shown, text};
use crate::status::Status;

/// No system follows a longer link.
const LONGEST_LINK: u64 = 4095;

/// What is at a member's path.
pub enum Existing {
    Nothing,
    Replaced,
    /// It is renamed to this.
    KeptAs(Vec<u8>),
}

impl Existing {
    /// The message for a path that cannot be taken.
    pub fn refusal(&self, path: &[u8], error: &io::Error) -> Vec<u8> {
        let action = match self {
            Self::Nothing => "create ",
            Self::Replaced => "delete old ",
            Self::KeptAs(_) => "rename old ",
        };
        text!("error:  cannot ", action, Shown(path), "\n        ", describe(error), "\n")
    }
}

/// Writes the job's file. For a link that is a placeholder, which holds the target.
pub fn file(
    job: &Job,
    attributes: &Attributes,
    existing: &Existing,
    context: &Context,
    audience: &mut dyn Audience,
) -> Outcome {
    if attributes.is_link && (job.content.size > LONGEST_LINK || job.size_may_wrap) {
        audience.tell(
            Kind::Complaint,
            &text!("symlink error: ", Shown(&job.name), ": target too long\n"),
        );
        return Status::Error.into();
    }
    attempt(job, attributes, existing, context, audience).unwrap_or_else(|error| {
        audience.tell(Kind::Complaint, &existing.refusal(&job.name, &error));
        Status::CannotWrite.into()
    })
}

fn attempt(
    job: &Job,
    attributes: &Attributes,
    existing: &Existing,
    context: &Context,
    audience: &mut dyn Audience,
) -> io::Result<Outcome> {
    let (path, is_new) = (&job.name[..], matches!(existing, Existing::Nothing));
    let output = if is_new { Unfinished::create(path) } else { Unfinished::beside(path) }?;
    job.announce(context, audience);
    let mut target = Vec::new();
    let result = check::deliver(job, context, &mut |bytes| {
        if attributes.is_link {
            target.extend_from_slice(bytes);
        }
        output.file().write_all(bytes)
    });
    let link = attributes.is_link.then(|| Link::new(path, target, output.file(), attributes.owner));
    let link = link.transpose()?.map(Arc::new);
    if let Some(link) = link.as_ref().filter(|_| context.options.quiet == 0) {
        audience.tell(Kind::Message, &text!("-> ", Shown(link.target()), " "));
    }
    // Damaged content under a new name is kept, since some of it may be of use.
    let is_kept = result.is_ok() || is_new && !matches!(result, Err(Fault::Write(_)));
    let status = job.conclude(result, context, audience);
    if !is_kept {
        if !is_new {
            audience
                .tell(Kind::Complaint, &text!("  the existing ", Shown(path), " is unchanged\n"));
        }
        return Ok(status.into());
    }
    if link.is_none() {
        let warnings = attributes.apply(output.file(), path);
        if !warnings.is_empty() {
            audience.tell(Kind::Complaint, &warnings);
        }
    }
    link.iter().cloned().for_each(unfinished::promise_link);
    match existing {
        Existing::Nothing => output.keep(),
        Existing::Replaced => output.keep_as(path, None)?,
        Existing::KeptAs(backup) => output.keep_as(path, Some(backup))?,
    }
    Ok(Outcome { status, links: Vec::from_iter(link) })
}
