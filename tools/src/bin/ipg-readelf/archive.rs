//! Archives: their index, and each member in turn.

use std::path::{Path, PathBuf};

use ipg_grammars::ar::{self, Archive, IndexTable, Member, MemberAt};
use ipg_tools::input::{Contents, describe};
use ipg_tools::unix::files;

use crate::console::Console;
use crate::options::Options;
use crate::print;

const BAD_HEADER: &str = "failed to read archive header";

pub fn show(path: &Path, bytes: &[u8], archive: Archive, options: &Options, out: &mut Console) {
    let mut reader = Reader { path, bytes, archive, nested: None };
    let first = archive.members().into_iter().flatten().next();
    if archive.index().is_none() && matches!(first, Some(Err(_))) {
        return out.fatal(format_args!("{}: {BAD_HEADER}", path.display()));
    }
    if options.archive_index {
        reader.show_index(out);
        if !options.reads_members() {
            return;
        }
    }
    for member in archive.members().into_iter().flatten() {
        let shown = member
            .map_err(|_| BAD_HEADER.to_owned())
            .and_then(|member| reader.show_member(member, options, out));
        if let Err(message) = shown {
            out.fatal(format_args!("{}: {message}", path.display()));
        }
    }
}

struct Reader<'a> {
    path: &'a Path,
    bytes: &'a [u8],
    archive: Archive<'a>,
    /// The archive inside a thin one that was used last.
    nested: Option<(PathBuf, Contents)>,
}

/// Where a member's bytes are.
enum Source<'a> {
    Stored(&'a [u8]),
    File(PathBuf),
}

impl Reader<'_> {
    fn show_member(
        &mut self,
        member: Member,
        options: &Options,
        out: &mut Console,
    ) -> Result<(), String> {
        match self.locate(member)? {
            (name, Source::Stored(bytes)) => print::file(bytes, &name, true, options, out),
            (name, Source::File(path)) => print::file(&open(&path)?, &name, true, options, out),
        }
        Ok(())
    }

    /// A member's full name, such as `libc.a(puts.o)`, and its bytes.
    fn locate<'m>(&'m mut self, member: Member<'m>) -> Result<(Vec<u8>, Source<'m>), String> {
        let name = member.name().map_err(bad_name)?;
        let outer = self.path.as_os_str().as_encoded_bytes();
        if !self.archive.thin() {
            let full_name = [outer, b"(", name.text(), b")"].concat();
            return Ok((full_name, Source::Stored(member.body().data())));
        }
        let folder = outer.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
        let path = files::path(&outer[..folder]).join(files::path(name.text()));
        if name.origin() == 0 {
            return Ok(([outer, b"[", name.text(), b"]"].concat(), Source::File(path)));
        }
        let nested = match self.nested.take() {
            Some(nested) if nested.0 == path => nested,
            _ => (path.clone(), open(&path)?),
        };
        let inner = MemberAt::parse(&self.nested.insert(nested).1[..], name.origin())
            .map_err(|_| format!("{} has no member at {:#x}", path.display(), name.origin()))?
            .member();
        let (path, name) = (path.as_os_str().as_encoded_bytes(), inner.name().map_err(bad_name)?);
        let full_name = [outer, b"[", path, b"(", name.text(), b")]"].concat();
        Ok((full_name, Source::Stored(inner.body().data())))
    }

    fn show_index(&mut self, out: &mut Console) {
        let shown = self.path.display();
        let name = self.path.as_os_str().as_encoded_bytes();
        match self.archive.index().map(|index| index.table()) {
            Some(Ok(table)) => self.show_table(name, table, out),
            Some(Err(_)) => out.fatal(format_args!("{shown}: the archive index is cut short")),
            None => {
                if self.archive.members().is_ok_and(|mut members| members.next().is_some()) {
                    out.text(name).print(" has no archive index\n");
                }
                out.error(format_args!("{shown}: unable to dump the index as none was found"));
            }
        }
    }

    fn show_table(&mut self, name: &[u8], table: IndexTable, out: &mut Console) {
        let (shown, size) = (self.path.display(), table.strings().len());
        out.print("Index of archive ");
        out.text(name);
        writeln!(out, ": ({} entries, {size:#x} bytes in the symbol table)", table.count());
        let mut symbols = table.names().into_iter().flatten();
        let mut previous = None;
        let mut used = 0_usize;
        for offset in table.offsets().into_iter().flatten().map_while(Result::ok) {
            if previous.replace(offset) != Some(offset) {
                self.show_owner(offset, out);
            }
            let Some(Ok(symbol)) = symbols.next() else {
                let problem = "end of the symbol table reached before the end of the index";
                return out.fatal(format_args!("{shown}: {problem}"));
            };
            out.byte(b'\t');
            out.text(symbol).newline();
            used += symbol.len() + 1;
        }
        let is_wide = self.archive.index().is_some_and(|index| index.wide());
        let spare = size.saturating_sub(used.next_multiple_of(if is_wide { 8 } else { 2 }));
        if spare > 0 {
            out.fatal(format_args!(
                "{shown}: {spare} bytes remain in the symbol table, \
                 but without corresponding entries in the index table"
            ));
        }
    }

    fn show_owner(&mut self, offset: u64, out: &mut Console) {
        let shown = self.path.display();
        let owner = ar::MemberAt::parse(self.bytes, offset)
            .map_err(|_| BAD_HEADER.to_owned())
            .and_then(|found| self.locate(found.member()));
        match owner {
            Ok((name, _)) => {
                out.print("Contents of binary ");
                writeln!(out.text(&name), " at offset {offset:#x}");
            }
            Err(message) => out.error(format_args!("{shown}: {message}")),
        }
    }
}

fn bad_name(error: ipg_core::Error) -> String {
    format!("bad archive file name: {}", error.message())
}

/// Opens what a thin archive names. That must not be a pipe or a device, which could block.
fn open(path: &Path) -> Result<Contents, String> {
    let unreadable = |cause: String| format!("'{}' is not readable: {cause}", path.display());
    if !path.metadata().map_err(|error| unreadable(describe(&error)))?.is_file() {
        return Err(unreadable("not an ordinary file".into()));
    }
    Contents::open(path).map_err(|error| unreadable(describe(&error)))
}
