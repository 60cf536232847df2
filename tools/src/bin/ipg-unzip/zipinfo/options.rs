//! zipinfo's flags, and the parts of a listing that follow from them.

use crate::flags::Effect::{Count, Custom, Switch, Value};
use crate::flags::{Flag, flag};
use crate::options::Options;

/// How each member is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Not at all.
    Nothing,
    /// By name, with nothing around the list.
    BareNames,
    Names,
    Short,
    Medium,
    Long,
    Verbose,
}

/// What the flags have asked for. The rest depends on the format.
#[derive(Default)]
pub struct Wishes {
    format: Option<Format>,
    header: Option<bool>,
    totals: Option<bool>,
    comment: bool,
    sortable_times: bool,
}

/// What a listing consists of.
#[derive(Clone, Copy)]
pub struct Layout {
    pub format: Format,
    pub header: bool,
    pub totals: bool,
    pub comment: bool,
    pub sortable_times: bool,
}

/// The flags, under the headings of the help.
#[rustfmt::skip]
pub const SECTIONS: [(&str, &[Flag]); 4] = [
    ("Formats", &[
        flag("1", Custom(|o, n| o.zipinfo.choose(Format::BareNames, n)), "Names, and nothing else"),
        flag("2", Custom(|o, n| o.zipinfo.choose(Format::Names, n)), "Names, with what -h, -t and -z add"),
        flag("s", Custom(|o, n| o.zipinfo.choose(Format::Short, n)), "A line for each member, like ls -l; the default"),
        flag("m", Custom(|o, n| o.zipinfo.choose(Format::Medium, n)), "The same, with the share that compression saves"),
        flag("l", Custom(|o, n| o.zipinfo.choose(Format::Long, n)), "The same, with the compressed size"),
        flag("v", Custom(|o, n| o.zipinfo.choose(Format::Verbose, n)), "A page for each member"),
    ]),
    ("Parts of a listing", &[
        flag("h", Custom(|o, n| o.zipinfo.header = o.zipinfo.part(n)), "The header; without a format, only that"),
        flag("t", Custom(|o, n| o.zipinfo.totals = o.zipinfo.part(n)), "The totals; without a format, only those"),
        flag("z", Switch(|o| &mut o.zipinfo.comment), "The archive's comment"),
        flag("T", Switch(|o| &mut o.zipinfo.sortable_times), "Times as YYYYMMDD.hhmmss"),
    ]),
    ("Names", &[
        flag("C", Switch(|o| &mut o.matching.ignore_case), "Match patterns in any case"),
        flag("W", Switch(|o| &mut o.matching.stop_at_slash), "Let only ** match a slash, not * or ?"),
        flag("O", Value("CHARSET", Options::set_dos_charset), "Read names from DOS and Windows as CHARSET"),
        flag("I", Value("CHARSET", Options::set_unix_charset), "Read names from other systems as CHARSET"),
        flag("U", Count(|o| &mut o.naming.no_unicode), "Write Unicode as #Uxxxx; -UU: ignore Unicode fields"),
    ]),
    ("Other options", &[
        flag("M", Custom(|_, _| ()), "Ignored: there is no pager"),
        flag("Z", Custom(|_, _| ()), "Ignored: it is what makes unzip act as zipinfo"),
        flag("help", Custom(|o, _| o.help = 1), "Show this help"),
        flag("version", Switch(|o| &mut o.version), "Show the version"),
    ]),
];

impl Wishes {
    /// Negating any format chooses the default one.
    fn choose(&mut self, format: Format, minuses: u8) {
        self.format = Some(if minuses == 0 { format } else { Format::Short });
    }

    /// Asking for the header or the totals before any format asks for no members.
    fn part(&mut self, minuses: u8) -> Option<bool> {
        if minuses == 0 {
            self.format.get_or_insert(Format::Nothing);
        }
        Some(minuses == 0)
    }

    /// Like `ls -l`, zipinfo frames its lines only if nothing follows the archive's name.
    pub fn layout(&self, has_operands: bool) -> Layout {
        let format = match self.format {
            Some(Format::Nothing) if has_operands => Format::Short,
            format => format.unwrap_or(Format::Short),
        };
        let is_framed =
            !has_operands && matches!(format, Format::Short | Format::Medium | Format::Long);
        let allows_parts = format != Format::BareNames;
        Layout {
            format,
            header: allows_parts && self.header.unwrap_or(is_framed || format == Format::Verbose),
            totals: allows_parts && self.totals.unwrap_or(is_framed),
            comment: allows_parts && self.comment,
            sortable_times: self.sortable_times,
        }
    }
}
