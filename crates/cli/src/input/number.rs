//! Numbers as people write them: with a decimal point or comma, and perhaps with separators of thousands.

use super::{MAX_COUNT, quoted};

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
        if cell.len() > 400 {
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

/// How a file writes numbers and missing values, as far as its cells or the user have shown.
#[derive(Debug, Clone, Default)]
pub struct Notation {
    mark: Option<Mark>,
    is_stated: bool,
    /// Whether some cell certainly separates thousands by the other mark.
    groups_thousands: bool,
    missing: Vec<String>,
}

impl Notation {
    pub(super) fn new(stated: Option<Mark>, missing: &[String]) -> Self {
        let is_stated = stated.is_some();
        Self { mark: stated, is_stated, groups_thousands: is_stated, missing: missing.to_vec() }
    }

    /// This, corrected by those of `cells` that can be read with one mark only.
    pub(super) fn learnt_from<'a>(&self, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut learnt = self.clone();
        if self.is_stated {
            return learnt;
        }
        let (mut points, mut commas) = (false, false);
        for cell in cells.filter(|cell| cell.contains(['.', ',']) && !self.is_missing(cell)) {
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
    pub fn is_missing(&self, cell: &str) -> bool {
        matches!(cell, "" | "NA" | "NaN" | "nan" | "N/A" | "n/a" | "#N/A")
            || self.missing.iter().any(|missing| missing == cell)
    }

    /// The finite number in `cell`, or why it is not one.
    #[inline]
    pub fn number(&self, cell: &str) -> Result<f64, String> {
        if let [digit @ b'0'..=b'9'] = cell.as_bytes() {
            return Ok(f64::from(digit - b'0'));
        }
        let plain = match self.mark() {
            Mark::Point => cell.parse().ok(),
            Mark::Comma if cell.contains('.') => None,
            Mark::Comma => cell.replacen(',', ".", 1).parse().ok(),
        };
        match plain.map_or_else(|| self.unusual_number(cell), Ok)? {
            number if f64::is_finite(number) => Ok(number),
            _ => Err(format!("{} is not a finite number", quoted(cell))),
        }
    }

    /// The count in `cell`, or why it is not one.
    pub fn count(&self, cell: &str) -> Result<u64, String> {
        let number = self.number(cell)?;
        if self.mark.is_none() && cell.contains('.') && Mark::Comma.read(cell).is_some() {
            Err(ambiguous(cell))
        } else if number > MAX_COUNT {
            Err(format!("{} is over the limit of {MAX_COUNT:e} for a count", quoted(cell)))
        } else if number < 0.0 || number.fract() != 0.0 {
            Err(format!("{} is not a count: a whole number, 0 or more", quoted(cell)))
        } else {
            Ok(number as u64)
        }
    }

    #[cold]
    fn unusual_number(&self, cell: &str) -> Result<f64, String> {
        let (mark, shown) = (self.mark(), quoted(cell));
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
pub(super) fn looks_numeric(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && (cell.parse::<f64>().is_ok() || Mark::Point.read(cell).or_else(|| Mark::Comma.read(cell)).is_some())
}
