//! The decisions about each entry, which are made in the archive's order.

use ipg_core::Error;
use ipg_grammars::zip::{self, Entry, ExtraOverrun, InternalAttributes, LocalHeader, Method};
use ipg_grammars::zip_content::Member;

use super::answers::{Answers, Locked, Password};
use super::deferred::{self, NewFolder};
use super::folders::Folders;
use super::job::{Job, Target};
use super::overlap::Coverage;
use super::queue::Queue;
use super::survey::skipping;
use crate::archive::{Archive, Source};
use crate::console::{Shown, text};
use crate::name::{is_same_name, unicode_path};
use crate::options::Options;
use crate::status::Status;

const OVERLAP: &str = "error: invalid zip file with overlapped components (possible zip bomb)\n";

/// How the wanted members have fared.
#[derive(Default)]
pub struct Tally {
    pub status: Status,
    pub attempted: u64,
    pub wrong_password: u64,
}

pub struct Planner<'scope, 'a> {
    pub(super) source: Source<'a>,
    pub(super) options: &'a Options,
    pub(super) answers: &'scope mut Answers,
    pub(super) queue: Queue<'scope, 'a>,
    pub(super) folders: Folders,
    pub(super) new_folders: Vec<NewFolder>,
    pub(super) saw_backslashes: bool,
    /// What is added to the offsets of members, as far as we know.
    base: i64,
    is_wrapped: bool,
    coverage: Coverage,
    tally: Tally,
}

impl<'scope, 'a> Planner<'scope, 'a> {
    pub fn new(
        archive: &Archive<'a>,
        options: &'a Options,
        root: Vec<u8>,
        answers: &'scope mut Answers,
        queue: Queue<'scope, 'a>,
    ) -> Self {
        let mut coverage = Coverage::default();
        coverage.add(archive.zip.directory_start()..archive.zip.trailer().offset());
        Self {
            source: archive.source,
            options,
            answers,
            queue,
            folders: Folders::new(root),
            new_folders: Vec::new(),
            saw_backslashes: false,
            base: archive.zip.base(),
            is_wrapped: archive.zip.wrapped(),
            coverage,
            tally: Tally::default(),
        }
    }

    /// Deals with a wanted entry, whose `number` counts from 1.
    pub fn plan(&mut self, entry: &Entry<'a>, number: u64) {
        if self.tally.status == Status::Overlap || self.queue.is_halted() {
            return;
        }
        self.tally.attempted += 1;
        let Some(member) = self.find_member(entry, number) else { return };
        let (options, header) = (self.options, member.header());
        let name = options.naming.name(entry);
        self.compare_names(entry, &header, &name);
        let content = self.content(entry, &member, &name);
        let password = match content.is_encrypted().then(|| self.unlock(&content, &name)) {
            Some(None) => return,
            unlocked => unlocked.flatten(),
        };
        let is_text = entry.internal_attributes().contains(InternalAttributes::TEXT);
        let converts_text = !options.test && (options.text > 1 || options.text == 1 && is_text);
        let mut runs_alone = false;
        let (name, target) = if options.test {
            let overrun = ExtraOverrun::parse(header.extra()).ok();
            (
                name.into(),
                Target::Nowhere { overrun: overrun.map(|it| (it.size(), it.available())) },
            )
        } else if options.to_stdout {
            (name.into(), Target::Stdout)
        } else {
            let Some(place) = self.place(entry, &header, &name) else {
                return self.queue.skip(entry.size());
            };
            runs_alone = place.runs_alone;
            (place.path, Target::File { attributes: place.attributes, existing: place.existing })
        };
        let size_may_wrap = entry.size_may_wrap(&member);
        let job = Job { name, content, password, size_may_wrap, converts_text, target };
        if runs_alone { self.queue.run_alone(job) } else { self.queue.push(job) }
    }

    /// Waits for all members, then makes links and completes folders.
    pub fn finish(mut self) -> Tally {
        let (status, links, console) = self.queue.finish();
        let is_quiet = self.options.quiet > 0;
        self.tally.status.raise(status);
        self.tally.status.raise(deferred::make_links(&links, is_quiet, console));
        self.tally.status.raise(deferred::complete_folders(self.new_folders, is_quiet, console));
        self.tally
    }

    fn find_member(&mut self, entry: &Entry<'a>, number: u64) -> Option<zip::Member<'a>> {
        let expected = i128::from(entry.offset()) + i128::from(self.base);
        let member =
            entry.member().inspect_err(|&error| self.report_lost(error, expected, number)).ok()?;
        if !self.is_wrapped && i128::from(member.offset()) != expected {
            let complaint = bad_offset(number, "local header sig", expected);
            self.queue.complain(complaint + "  (attempting to re-compensate)\n", Status::Error);
            self.base = member.offset().checked_signed_diff(entry.offset()).unwrap_or_default();
        }
        if !self.coverage.add(member.offset()..member.data_end()) {
            self.refuse_overlap();
            return None;
        }
        Some(member)
    }

    fn report_lost(&mut self, error: Error, expected: i128, number: u64) {
        if error.rule() == "Member" && error.kind() == ipg_core::ErrorKind::Check {
            // Data that passes the end of the file covers the central directory on its way.
            self.refuse_overlap();
        } else if (0..self.source.bytes.len() as i128).contains(&expected) {
            self.queue.complain(bad_offset(number, "local header sig", expected), Status::Error);
        } else {
            self.queue.complain(bad_offset(number, "lseek", expected), Status::BadArchive);
        }
    }

    fn refuse_overlap(&mut self) {
        self.queue.complain(OVERLAP, Status::Overlap);
        self.tally.status = Status::Overlap;
    }

    fn compare_names(&mut self, entry: &Entry, header: &LocalHeader, name: &[u8]) {
        if self.options.naming.no_unicode < 2
            && !header.extra().is_empty()
            && let Some(Err(warning)) = unicode_path(entry)
        {
            self.queue.complain(warning, Status::Success);
        }
        if !is_same_name(entry, header) {
            let problem =
                text!(":  mismatching \"local\" filename (", Shown(header.name()), "),\n");
            let remedy = "         continuing with \"central\" filename version\n";
            self.queue.complain(text!(Shown(name), problem, remedy), Status::Warning);
        }
    }

    fn content(&mut self, entry: &Entry<'a>, member: &zip::Member<'a>, name: &[u8]) -> Member<'a> {
        const ZIP_CRYPTO_HEADER: u64 = 12;
        let mut content = entry.content_of(member);
        if entry.method() == Method::STORED {
            let overhead = if content.is_encrypted() { ZIP_CRYPTO_HEADER } else { 0 };
            let stored = (content.data.len() as u64).saturating_sub(overhead);
            if content.size != stored - member.excess().min(stored) {
                let sizes = text!(":  ucsize ", content.size, " <> csize ", stored);
                let remedy =
                    " for STORED entry\n         continuing with \"compressed\" size value\n";
                self.queue.complain(text!(Shown(name), sizes, remedy), Status::Warning);
            }
            content.size = stored;
        }
        content
    }

    fn unlock(&mut self, content: &Member, name: &[u8]) -> Option<Password> {
        let password = self.answers.known_password(content).unwrap_or_else(|| {
            let path = self.source.path;
            self.queue.talk(|console| self.answers.ask_password(content, path, name, console))
        });
        match password {
            Ok(password) => return Some(password),
            Err(Locked::NoTerminal) => {
                self.queue.complain(skipping(name, "unable to get password"), Status::NoTerminal);
            }
            Err(Locked::WrongPassword) => {
                self.tally.wrong_password += 1;
                if self.options.quiet == 0 {
                    self.queue.complain(skipping(name, "incorrect password"), Status::Success);
                }
            }
        }
        None
    }
}

fn bad_offset(number: u64, stage: &str, offset: i128) -> String {
    format!("file #{number}:  bad zipfile offset ({stage}):  {offset}\n")
}
