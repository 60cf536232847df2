//! Dates and times in the forms that the listings have.

use ipg_grammars::zip::Entry;
use ipg_tools::output::Output;
use jiff::civil::DateTime;

use crate::time;

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// A date and time that need not exist: a DOS date is shown as it is stored.
#[derive(Clone, Copy, Default)]
pub struct Clock {
    year: u16,
    month: u8,
    day: u8,
    hour: u8,
    minute: u8,
    second: u8,
}

impl Clock {
    /// When the entry was changed, in the local zone.
    #[inline]
    pub fn of(entry: &Entry) -> Self {
        let extended = (!entry.extra().is_empty()).then(|| time::from_central_fields(entry));
        extended.flatten().map_or_else(|| Self::dos(entry), |seconds| time::local(seconds).into())
    }

    /// The entry's DOS date, whatever its extra fields say.
    #[inline]
    pub fn dos(entry: &Entry) -> Self {
        entry.modified().map_or_else(
            |_| Self::default(),
            |dos| Self {
                year: dos.year(),
                month: dos.month(),
                day: dos.day(),
                hour: dos.hour(),
                minute: dos.minute(),
                second: dos.second(),
            },
        )
    }

    /// `2020-01-31 12:00`
    #[inline]
    pub fn write_iso(self, out: &mut Output) {
        out.zero_decimal(self.year, 4).byte(b'-').zero_decimal(self.month, 2).byte(b'-');
        self.write_minutes(out.zero_decimal(self.day, 2));
    }

    /// `20-Jan-31 12:00`
    pub fn write_short(self, out: &mut Output) {
        self.write_month(out.zero_decimal(self.year % 100, 2).byte(b'-'));
        self.write_minutes(out.byte(b'-').zero_decimal(self.day, 2));
    }

    /// `2020 Jan 31 12:00:59`
    pub fn write_long(self, out: &mut Output) {
        self.write_month(out.decimal(self.year, 0).byte(b' '));
        self.write_minutes(out.byte(b' ').decimal(self.day, 0));
        out.byte(b':').zero_decimal(self.second, 2);
    }

    /// `20200131.120059`
    pub fn write_sortable(self, out: &mut Output) {
        out.zero_decimal(self.year, 4).zero_decimal(self.month, 2).zero_decimal(self.day, 2);
        out.byte(b'.').zero_decimal(self.hour, 2).zero_decimal(self.minute, 2);
        out.zero_decimal(self.second, 2);
    }

    fn write_month(self, out: &mut Output) {
        match MONTHS.get(usize::from(self.month).wrapping_sub(1)) {
            Some(name) => out.str(name),
            None => out.zero_decimal(self.month, 3),
        };
    }

    #[inline]
    fn write_minutes(self, out: &mut Output) {
        out.byte(b' ').zero_decimal(self.hour, 2).byte(b':').zero_decimal(self.minute, 2);
    }
}

impl From<DateTime> for Clock {
    fn from(time: DateTime) -> Self {
        Self {
            year: time.year().cast_unsigned(),
            month: time.month().cast_unsigned(),
            day: time.day().cast_unsigned(),
            hour: time.hour().cast_unsigned(),
            minute: time.minute().cast_unsigned(),
            second: time.second().cast_unsigned(),
        }
    }
}
