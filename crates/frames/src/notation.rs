//! Numbers as people write them: with a decimal point or comma, and perhaps with separators of thousands.

use crate::{Cell, MAX_COUNT, quoted};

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
    /// What the user has named as missing, and the numbers among that.
    missing: Vec<String>,
    missing_numbers: Vec<f64>,
}

impl Notation {
    pub(crate) fn new(stated: Option<Mark>, missing: &[String]) -> Self {
        let is_stated = stated.is_some();
        Self {
            mark: stated,
            is_stated,
            groups_thousands: is_stated,
            takes_na_literally: false,
            missing: missing.to_vec(),
            missing_numbers: missing.iter().filter_map(|code| code.parse().ok()).collect(),
        }
    }

    /// The same, for data in memory.
    pub(crate) fn in_memory(self) -> Self {
        Self { takes_na_literally: true, ..self }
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
        match cell {
            Cell::Text("") => true,
            Cell::Text("NA" | "NaN" | "nan" | "N/A" | "n/a" | "#N/A") if !self.takes_na_literally => true,
            Cell::Text(text) => self.missing.iter().any(|missing| missing == text),
            Cell::Number(number) => number.is_nan() || self.missing_numbers.contains(&number),
        }
    }

    /// The finite number in `cell`, or why it is not one.
    #[inline]
    pub fn number(&self, cell: Cell) -> Result<f64, String> {
        let number = match cell {
            Cell::Text(text) => self.number_in(text)?,
            Cell::Number(number) => number,
        };
        if number.is_finite() { Ok(number) } else { Err(format!("{} is not a finite number", quoted(&cell.spelt()))) }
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
        } else if number < 0.0 || number.fract() != 0.0 {
            Err(format!("{} is not a count: a whole number, 0 or more", quoted(&cell.spelt())))
        } else {
            Ok(number as u64)
        }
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
            _ if cell.eq_ignore_ascii_case("true") => Ok(1.0),
            _ if cell.eq_ignore_ascii_case("false") => Ok(0.0),
            _ if cell.contains(|c: char| c.is_ascii_digit()) && !cell.starts_with('#') => {
                Err(format!("{shown} is not a plain number; remove any unit, sign or remark from the cell"))
            }
            _ => Err(format!("{shown} is not a number; if it marks a missing value, add --missing {shown}")),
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

/// Whether `cell` is a number with either mark.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && (cell.parse::<f64>().is_ok() || Mark::Point.read(cell).or_else(|| Mark::Comma.read(cell)).is_some())
}
