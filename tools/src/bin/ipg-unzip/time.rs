//! A member's times: from an extra field if there is one, else from the DOS date in the local zone.

use std::sync::LazyLock;

use ipg_grammars::zip::{DosDateTime, Entry, ExtraField, ExtraValue};
use jiff::civil::{Date, DateTime};
use jiff::tz::{AmbiguousOffset, TimeZone};
use jiff::{SignedDuration, Timestamp};

/// Seconds since 1970.
#[derive(Clone, Copy)]
pub struct Times {
    pub modified: i64,
    pub accessed: i64,
}

static ZONE: LazyLock<TimeZone> = LazyLock::new(|| {
    // Reading the one file spares the scan of the zone database that `system` starts with.
    let default = || TimeZone::tzif("", &std::fs::read("/etc/localtime").ok()?).ok();
    std::env::var_os("TZ").is_none().then(default).flatten().unwrap_or_else(TimeZone::system)
});

/// The times in a header's extra fields. `dos` is the same header's own date.
pub fn from_fields<'a>(
    fields: impl Iterator<Item = ExtraField<'a>>,
    dos: &DosDateTime,
) -> Option<Times> {
    let (mut new, mut old) = (None, None);
    for field in fields {
        match field.value() {
            ExtraValue::Timestamp(times) => new = Some((times.modified(), times.accessed())),
            ExtraValue::OldUnix(times) => {
                old = Some((Some(times.modified()), Some(times.accessed())))
            }
            _ => {}
        }
    }
    let (modified, accessed) = new.or(old)?;
    // The top bit means either before 1970 or after 2038, and only the DOS date can tell which.
    let is_late = (dos.year(), dos.month(), dos.day()) >= (2038, 1, 18);
    let plausible = |time: &u32| is_late || i32::try_from(*time).is_ok();
    let modified = modified.filter(plausible)?;
    let accessed = accessed.filter(plausible).unwrap_or(modified);
    Some(Times { modified: modified.into(), accessed: accessed.into() })
}

/// When the entry was changed, if an extra field of the central directory says so.
#[inline]
pub fn from_central_fields(entry: &Entry) -> Option<i64> {
    let times = from_fields(entry.extra_fields().ok()?.flatten(), &entry.modified().ok()?)?;
    Some(times.modified)
}

/// The moment that a DOS date means here. Parts that are out of range carry over.
pub fn from_dos(dos: &DosDateTime) -> i64 {
    let months = dos.month().max(1) - 1;
    let year = dos.year().cast_signed() + i16::from(months / 12);
    let first = Date::new(year, (months % 12 + 1).cast_signed(), 1).unwrap_or_default();
    let hours = (i64::from(dos.day()) - 1) * 24 + i64::from(dos.hour());
    let seconds = (hours * 60 + i64::from(dos.minute())) * 60 + i64::from(dos.second());
    let civil = DateTime::from(first).saturating_add(SignedDuration::from_secs(seconds));
    // Like UnZip, read an hour that the clocks skip or repeat as if they had already changed.
    let (AmbiguousOffset::Unambiguous { offset }
    | AmbiguousOffset::Gap { after: offset, .. }
    | AmbiguousOffset::Fold { after: offset, .. }) = ZONE.to_ambiguous_timestamp(civil).offset();
    offset.to_timestamp(civil).map_or(0, Timestamp::as_second)
}

/// What the clock on the wall shows at a moment.
pub fn local(seconds: i64) -> DateTime {
    ZONE.to_datetime(Timestamp::from_second(seconds).unwrap_or_default())
}
