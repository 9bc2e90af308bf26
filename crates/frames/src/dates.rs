//! Dates and times as numbers of days.

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime};

/// Times are read to the millisecond, which a double of days holds with room to spare.
pub const MILLISECONDS_PER_DAY: f64 = 86_400_000.0;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// What a spelling of ISO 8601 tells. Two of different kinds have no distance between them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    /// A date, perhaps with a time.
    Local,
    /// A date and a time with its zone.
    Zoned,
    /// A time of day, or a length of time.
    Clock,
}

impl Moment {
    pub(crate) const ALL: [Self; 3] = [Self::Local, Self::Zoned, Self::Clock];

    /// The days from 1970-01-01 to `text`, or from midnight for a clock, if it is of this kind.
    pub(crate) fn days(self, text: &str) -> Option<f64> {
        let milliseconds = match self {
            Self::Local => local(text)?.and_utc().timestamp_millis(),
            Self::Zoned => zoned(text)?,
            Self::Clock => clock(text)?,
        };
        Some(milliseconds as f64 / MILLISECONDS_PER_DAY)
    }

    pub(crate) fn of(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|moment| moment.days(text).is_some())
    }

    /// What one cell of this kind is, for messages.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Local => "a date such as 2024-12-31 or 2024-12-31 23:59",
            Self::Zoned => "a time with its zone, such as 2024-12-31T23:59Z",
            Self::Clock => "a time such as 23:59:59",
        }
    }

    /// The unit and the origin of its numbers.
    pub(crate) fn scale(self) -> &'static str {
        if self == Self::Clock { "days, so that 12:00 is 0.5" } else { "days since 1970-01-01" }
    }
}

/// The year and month in full and first. chrono would also take `01-02-03`, which is ambiguous.
fn begins_with_month(text: &str) -> bool {
    let fits = |(byte, form): (u8, u8)| if form == b'9' { byte.is_ascii_digit() } else { byte == form };
    text.len() >= 7 && text.bytes().zip(*b"9999-99").all(fits)
}

fn local(text: &str) -> Option<NaiveDateTime> {
    if !begins_with_month(text) {
        return None;
    }
    if text.len() == 7 {
        return local(&format!("{text}-01"));
    }
    let (date, time) = text.split_once(['T', ' ']).unwrap_or((text, "00:00"));
    let time = ["%H:%M", "%H:%M:%S%.f"].into_iter().find_map(|form| NaiveTime::parse_from_str(time, form).ok())?;
    Some(NaiveDate::parse_from_str(date, "%Y-%m-%d").ok()?.and_time(time))
}

fn zoned(text: &str) -> Option<i64> {
    if !begins_with_month(text) {
        return None;
    }
    let text = text.replace(" UTC", "Z").replacen('T', " ", 1);
    let forms = ["%Y-%m-%d %H:%M:%S%.f%#z", "%Y-%m-%d %H:%M%#z"];
    forms.into_iter().find_map(|form| DateTime::parse_from_str(&text, form).ok()).map(|time| time.timestamp_millis())
}

/// `23:59`, or `23:59:59` with any number of hours. `1:30` is neither: it is as often minutes and seconds, or a ratio.
fn clock(text: &str) -> Option<i64> {
    let (hours, rest) = text.split_once(':')?;
    let count = i64::from(hours.parse::<u32>().ok()?);
    let form = match rest.len() {
        2 if hours.len() == 2 && count < 24 => "%H:%M",
        5.. => "%H:%M:%S%.f",
        _ => return None,
    };
    let past_the_hour = NaiveTime::parse_from_str(&format!("00:{rest}"), form).ok()? - NaiveTime::MIN;
    Some(3_600_000 * count + past_the_hour.num_milliseconds())
}

/// Whether `text` looks like a date in any spelling: `31/12/2024`, `2024.12.31`, `31 Dec 2024` or `Dec-24`.
pub(crate) fn looks_like_date(text: &str) -> bool {
    let is_number = |word: &str| word.len() <= 4 && word.parse::<u16>().is_ok();
    let is_month = |word: &str| word.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(&word.to_lowercase()));
    let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(3).collect();
    if words.iter().any(|word| is_month(word)) {
        return words.iter().any(|word| is_number(word)) && words.iter().all(|word| is_month(word) || is_number(word));
    }
    let date = text.split([' ', 'T']).next().unwrap_or(text);
    ['/', '-', '.'].into_iter().any(|separator| {
        let parts: Vec<&str> = date.split(separator).take(4).collect();
        let lengths: Vec<usize> = parts.iter().map(|part| part.len()).collect();
        matches!(lengths[..], [1 | 2, 1 | 2, 2 | 4] | [4, 1 | 2, 1 | 2]) && parts.into_iter().all(is_number)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn iso_8601_gives_days() {
        for (text, moment, days) in [
            ("1970-01-02", Moment::Local, 1.0),
            ("2000-03-01", Moment::Local, 11017.0),
            ("2000-03", Moment::Local, 11017.0),
            ("1969-12-31T18:00", Moment::Local, -0.25),
            ("2000-03-01 06:00:00.000", Moment::Local, 11017.25),
            ("2000-03-01T12:00:00Z", Moment::Zoned, 11017.5),
            ("2000-03-01 12:00:00 UTC", Moment::Zoned, 11017.5),
            ("2000-03-01T12:00+06:00", Moment::Zoned, 11017.25),
            ("2000-03-01 12:00:00-06", Moment::Zoned, 11017.75),
            ("18:00", Moment::Clock, 0.75),
            ("36:00:00", Moment::Clock, 1.5),
        ] {
            assert_eq!((Moment::of(text), moment.days(text)), (Some(moment), Some(days)), "{text}");
        }
    }

    #[test]
    fn other_spellings_are_only_recognised() {
        for text in ["01/02/2024", "1.2.24", "01-02-03", "2023-02-29", "3 Sept 2024", "Dec-24", "1/2/2024 10:00"] {
            assert!(Moment::of(text).is_none() && looks_like_date(text), "{text}");
        }
        for text in ["1:30", "18-25", "1.234.567", "10.0.0.1", "may", "2 marines"] {
            assert!(Moment::of(text).is_none() && !looks_like_date(text), "{text}");
        }
    }
}
