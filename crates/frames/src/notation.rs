//! Numbers as people write them: with a decimal point or comma, and perhaps with separators of thousands.

use crate::dates::{Moment, looks_like_date};
use crate::labels::{is_padded, truth_of};
use crate::{Cell, MAX_COUNT, MissingCodes, quoted};

/// Longer text is no number: the largest double has 309 digits.
const LONGEST_NUMBER: usize = 400;

/// A decimal mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// `1.5`
    Point,
    /// `1,5`
    Comma,
}

impl Mark {
    fn decimal(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The value of `cell` with this mark. Thousands must be in groups of three.
    fn read(self, cell: &str) -> Option<f64> {
        if cell.len() > LONGEST_NUMBER {
            return None;
        }
        let cell: String = cell.chars().map(in_ascii).collect();
        let unsigned = cell.trim_start_matches(['-', '+']);
        let (whole, fraction) = unsigned.split_once(self.decimal()).unwrap_or((unsigned, ""));
        let separators = [self.other().decimal(), ' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];
        let groups: Vec<&str> = whole.split(separators).collect();
        if let [first, rest @ ..] = &groups[..]
            && !rest.is_empty()
        {
            let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
            let leads = (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0');
            if !leads || !rest.iter().all(|group| group.len() == 3 && digits(group)) {
                return None;
            }
        }
        let sign = &cell[..cell.len() - unsigned.len()];
        let point = if whole.len() < unsigned.len() { "." } else { "" };
        format!("{sign}{}{point}{fraction}", groups.concat()).parse().ok()
    }
}

/// How a source writes numbers and missing values, as far as its cells or the user have shown.
#[derive(Debug, Clone, Default)]
pub struct Notation {
    mark: Option<Mark>,
    is_stated: bool,
    /// Whether some cell certainly separates thousands by the other mark.
    groups_thousands: bool,
    /// Whether `NA` and its like are labels. Data in memory have their own way to say that a value is missing.
    takes_na_literally: bool,
    missing: MissingCodes,
    /// The kind of date that stands for each number, in a column of dates.
    moment: Option<Moment>,
}

impl Notation {
    pub(crate) fn new(stated: Option<Mark>, missing: &MissingCodes) -> Self {
        let is_stated = stated.is_some();
        Self {
            mark: stated,
            is_stated,
            groups_thousands: is_stated,
            takes_na_literally: false,
            missing: missing.clone(),
            moment: None,
        }
    }

    /// The same, for data in memory.
    pub(crate) fn in_memory(self) -> Self {
        Self { takes_na_literally: true, ..self }
    }

    /// What the user has said, without what any cells have shown.
    pub(crate) fn unlearnt(&self) -> Self {
        if self.is_stated { self.clone() } else { Self { mark: None, groups_thousands: false, ..self.clone() } }
    }

    /// The same, for a column of dates of this kind.
    pub(crate) fn for_dates(&self, moment: Moment) -> Self {
        Self { moment: Some(moment), ..self.clone() }
    }

    /// Whether all `cells` that have a digit are numbers with one mark or the other, unlike addresses or versions.
    pub(crate) fn could_be_numbers<'a>(&self, mut cells: impl Iterator<Item = &'a str>) -> bool {
        cells.all(|cell| looks_numeric(cell) || !has_digit(cell) || self.is_missing(Cell::Text(cell)))
    }

    /// This, corrected by those of `cells` that can be read with one mark only.
    pub(crate) fn learnt_from<'a>(&self, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut learnt = self.clone();
        if self.is_stated {
            return learnt;
        }
        let mut points = false;
        let mut commas = false;
        for cell in cells.filter(|cell| cell.contains(['.', ',']) && !self.is_missing(Cell::Text(cell))) {
            if points && !cell.contains(',') && cell.parse::<f64>().is_ok() {
                continue;
            }
            let mark = match (Mark::Point.read(cell), Mark::Comma.read(cell)) {
                (Some(_), None) => Mark::Point,
                (None, Some(_)) => Mark::Comma,
                _ => continue,
            };
            *(if mark == Mark::Point { &mut points } else { &mut commas }) = true;
            learnt.groups_thousands |= cell.contains(mark.other().decimal());
        }
        match (points, commas) {
            (true, true) => (learnt.mark, learnt.groups_thousands) = (None, false),
            (true, false) => learnt.mark = Some(Mark::Point),
            (false, true) => learnt.mark = Some(Mark::Comma),
            (false, false) => {}
        }
        learnt
    }

    /// The decimal mark.
    pub fn mark(&self) -> Mark {
        self.mark.unwrap_or(Mark::Point)
    }

    /// Whether `cell` is a missing value.
    #[inline]
    pub fn is_missing(&self, cell: Cell) -> bool {
        let is_coded = !self.missing.is_empty() && self.is_missing_code(cell);
        match cell {
            Cell::Text("") => true,
            Cell::Text("NA" | "NaN" | "nan" | "N/A" | "n/a" | "#N/A") if !self.takes_na_literally => true,
            Cell::Text(_) => is_coded,
            Cell::Number(number) => number.is_nan() || is_coded,
        }
    }

    /// Whether `cell` is text that is not missing and has nothing of a number.
    pub(crate) fn is_word(&self, cell: Cell) -> bool {
        let is_wordy = |text: &str| !has_digit(text) || text.starts_with('#');
        cell.text().is_some_and(is_wordy) && !self.is_missing(cell) && self.unlearnt().number_or_infinity(cell).is_err()
    }

    /// The finite number in `cell`, or why it is not one.
    #[inline]
    pub fn number(&self, cell: Cell) -> Result<f64, String> {
        let number = match cell {
            _ if self.moment.is_some() => self.days_in(cell)?,
            Cell::Text(text) => self.number_in(text)?,
            Cell::Number(number) => number,
        };
        if number.is_finite() { Ok(number) } else { Err(format!("{} is not a finite number", quoted(&cell.spelt()))) }
    }

    /// As [`number`](Self::number), which also takes `Inf` and `-Inf`. A number that only overflows is still refused.
    pub fn number_or_infinity(&self, cell: Cell) -> Result<f64, String> {
        self.number(cell).or_else(|reason| {
            let infinity = match cell {
                Cell::Text(text) if has_digit(text) => None,
                Cell::Text(text) => text.replace('∞', "inf").chars().map(in_ascii).collect::<String>().parse().ok(),
                Cell::Number(number) => Some(number),
            };
            infinity.filter(|number| number.is_infinite()).ok_or(reason)
        })
    }

    /// As [`number`](Self::number), with NaN for a missing value.
    #[inline]
    pub(crate) fn number_or_nan(&self, cell: Cell) -> Result<f64, String> {
        if self.is_missing(cell) { Ok(f64::NAN) } else { self.number(cell) }
    }

    /// The count in `cell`, or why it is not one.
    pub fn count(&self, cell: Cell) -> Result<u64, String> {
        let number = self.number(cell)?;
        let may_be_thousands =
            |text: &&str| self.mark.is_none() && text.contains('.') && Mark::Comma.read(text).is_some();
        if let Some(text) = cell.text().filter(may_be_thousands) {
            Err(ambiguous(text))
        } else if number > MAX_COUNT {
            Err(format!("{} is over the limit of {MAX_COUNT:e} for a count", quoted(&cell.spelt())))
        } else if number < 0.0 || number.fract() != 0.0 || self.moment.is_some() {
            Err(format!("{} is not a count: a whole number, 0 or more", quoted(&cell.spelt())))
        } else {
            Ok(number as u64)
        }
    }

    fn is_missing_code(&self, cell: Cell) -> bool {
        let number = match cell {
            Cell::Number(number) => Some(number),
            // An identifier such as `099` is not the code 99, nor is TRUE the code 1.
            Cell::Text(text) if !self.missing.has_numbers() || !has_digit(text) || is_padded(text) => None,
            Cell::Text(text) => self.number_in(text).ok().or_else(|| {
                // The first decimal comma may stand below the rows from which the mark was told.
                Mark::Comma.read(text).xor(Mark::Point.read(text))
            }),
        };
        self.missing.meet(cell.text(), number)
    }

    #[cold]
    fn days_in(&self, cell: Cell) -> Result<f64, String> {
        let days = self.moment.zip(cell.text()).and_then(|(moment, text)| moment.days(text));
        days.ok_or_else(|| {
            let kind = self.moment.map_or("", Moment::name);
            format!("{} is not {kind}, as most of its column is", quoted(&cell.spelt()))
        })
    }

    #[inline]
    fn number_in(&self, text: &str) -> Result<f64, String> {
        // Most cells of a matrix of genotypes or counts are one digit.
        if let [digit @ b'0'..=b'9'] = text.as_bytes() {
            return Ok(f64::from(digit - b'0'));
        }
        let plain = match self.mark() {
            Mark::Point => text.parse().ok(),
            Mark::Comma if text.contains('.') => None,
            Mark::Comma => text.replacen(',', ".", 1).parse().ok(),
        };
        plain.map_or_else(|| self.unusual_number(text), Ok)
    }

    #[cold]
    fn unusual_number(&self, cell: &str) -> Result<f64, String> {
        if let Some(truth) = truth_of(cell) {
            return Ok(truth.into());
        }
        let mark = self.mark();
        let shown = quoted(cell);
        match (mark.read(cell), mark.other().read(cell)) {
            (Some(one), Some(other))
                if one != other && !self.groups_thousands && cell.contains(mark.other().decimal()) =>
            {
                Err(ambiguous(cell))
            }
            (Some(number), _) => Ok(number),
            (None, Some(_)) if self.is_stated => Err(format!("{shown} does not go with --decimal")),
            (None, Some(_)) => Err(format!(
                "{shown} has another decimal mark than the other numbers; use one throughout, and name it by --decimal"
            )),
            _ if Moment::of(cell).is_some() => {
                Err(format!("{shown} is a date or a time among numbers; a spreadsheet may have made it one"))
            }
            _ if looks_like_date(cell) => {
                Err(format!("{shown} is not a date of ISO 8601; write dates as year-month-day, such as 2024-12-31"))
            }
            _ if has_digit(cell) && !cell.starts_with('#') => {
                Err(format!("{shown} is not a plain number; remove any unit, sign or remark from the cell"))
            }
            _ => Err(format!("{shown} is not a number")),
        }
    }
}

/// Typographic minus signs, and the full-width forms of East Asian keyboards.
fn in_ascii(character: char) -> char {
    match character {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(character) - 0xFEE0) as u8),
        _ => character,
    }
}

fn ambiguous(cell: &str) -> String {
    let reading = |mark: Mark| mark.read(cell).unwrap_or(f64::NAN);
    format!(
        "{} is ambiguous: it is {} with --decimal point, and {} with --decimal comma",
        quoted(cell),
        reading(Mark::Point),
        reading(Mark::Comma)
    )
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| in_ascii(c).is_ascii_digit())
}

/// Whether `cell` is a number with either mark.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    has_digit(cell)
        && (cell.parse::<f64>().is_ok() || Mark::Point.read(cell).or_else(|| Mark::Comma.read(cell)).is_some())
}
