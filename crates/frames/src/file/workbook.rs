//! A sheet of an xlsx workbook, as tab-separated text with a line per row of the sheet.

use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use permstat_core::{Error, Result};

use crate::cell::NOT_TEXT;
use crate::dates::MILLISECONDS_PER_DAY;
use crate::{Settings, listed, quoted};

/// The most bytes of text that a sheet may come to.
const MAX_SHEET: usize = 400 << 20;

/// The way to give formulas their values.
pub(super) const RECOMPUTE: &str = "open the workbook in a spreadsheet, recalculate and save it";

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// Cells are streamed, as one stray cell in a far corner would make the whole range enormous.
pub(super) fn sheet_as_text(file: &str, bytes: Vec<u8>, settings: &Settings) -> Result<String> {
    let broken =
        |error: XlsxError| Error::data(format!("{file} is a zip archive, but not a readable xlsx workbook: {error}"));
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(broken)?;
    let sheet = choose_sheet(file, &workbook, settings)?;
    let mut cells = workbook.worksheet_cells_reader(&sheet).map_err(broken)?;
    let mut text = String::new();
    let mut row = 0;
    let mut column = 0;
    let mut formulas = 0;
    let mut zeros = 0;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(broken)? {
        let (to_row, to_column) = cell.pos;
        if cell.formula.is_some() {
            formulas += 1;
            zeros += usize::from(cell.value == DataRef::Float(0.0));
        }
        let value = match (&cell.value, &cell.formula) {
            // It is an error only once its column is in use; see `Record::uncomputed`.
            (DataRef::Empty, Some(_)) => format!("{NOT_TEXT}={}", address(to_row, to_column)),
            (value, _) => spelt(value),
        };
        if value.is_empty() {
            continue;
        }
        if (to_row, to_column) < (row, column) || to_row > 1 << 20 || to_column > 1 << 14 {
            return Err(Error::data(format!("{file} is damaged: its cells are out of order")));
        }
        if to_row > row {
            text.extend((row..to_row).map(|_| '\n'));
            column = 0;
        }
        text.extend((column..to_column).map(|_| '\t'));
        text.push_str(&value);
        (row, column) = (to_row, to_column);
        if text.len() > MAX_SHEET {
            let limit = MAX_SHEET >> 20;
            return Err(Error::data(format!("{file}: the sheet is over the limit of {limit} MB")));
        }
    }
    // Some programs that write workbooks compute nothing, and give every formula the value 0.
    if formulas > 0 && zeros == formulas {
        settings.remarks.warn(format!("every formula of {file} has the value 0; unless that is right, {RECOMPUTE}"));
    }
    Ok(text)
}

/// A cell as a spreadsheet names it, such as `AB12`, from its row and column counted from 0.
fn address(row: u32, column: u32) -> String {
    let places = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|place| char::from(b'A' + (place % 26) as u8)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}

fn choose_sheet(file: &str, workbook: &Workbook, settings: &Settings) -> Result<String> {
    let names = workbook.sheet_names();
    let Some(wanted) = &settings.sheet else {
        let mut shown = workbook
            .sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
        let first = shown.next().ok_or_else(|| Error::data(format!("{file} has no sheet")))?;
        if shown.next().is_some() {
            let read = quoted(&first.name);
            let all = listed(&names);
            settings.remarks.note(format!("read sheet {read} of {file}; --sheet picks among {all}"));
        }
        return Ok(first.name.clone());
    };
    let by_name = names.iter().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    by_name.or_else(by_number).cloned().ok_or_else(|| {
        let reason = format!("{file} has no sheet {}; it has {}", quoted(wanted), listed(&names));
        Error::setting("sheet", reason)
    })
}

fn spelt(value: &DataRef<'_>) -> String {
    let text = |text: &str| match text.trim() {
        "" => String::new(),
        text => format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r', '\0'], " ")),
    };
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => format!("{NOT_TEXT}{number}"),
        // A spreadsheet shows 15 digits, and the rest is noise from its formulas that would break ties.
        DataRef::Float(number) if number.fract() != 0.0 => {
            format!("{NOT_TEXT}{}", format!("{number:.14e}").parse().unwrap_or(*number))
        }
        DataRef::Float(number) => format!("{NOT_TEXT}{number}"),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::SharedString(string) => text(string),
        DataRef::String(string) | DataRef::DateTimeIso(string) | DataRef::DurationIso(string) => text(string),
        // As text, so that a number which the spreadsheet turned into a date stands out from those in its column.
        DataRef::DateTime(moment) => in_iso_8601(moment),
        DataRef::Error(error) => error.to_string(),
    }
}

fn in_iso_8601(moment: &ExcelDateTime) -> String {
    let clock = |milliseconds: u64| {
        let seconds = milliseconds / 1000;
        let whole = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
        if milliseconds.is_multiple_of(1000) { whole } else { format!("{whole}.{:03}", milliseconds % 1000) }
    };
    let days = moment.as_f64();
    if days < 0.0 {
        // It can only be a negative duration, for which no clock has a spelling.
        return format!("{NOT_TEXT}{days}");
    }
    if moment.is_duration() || days < 1.0 {
        return clock((days * MILLISECONDS_PER_DAY).round() as u64);
    }
    let (year, month, day, hour, minute, second, millisecond) = moment.to_ymd_hms_milli();
    let seconds = (u64::from(hour) * 60 + u64::from(minute)) * 60 + u64::from(second);
    match 1000 * seconds + u64::from(millisecond) {
        0 => format!("{year}-{month:02}-{day:02}"),
        time => format!("{year}-{month:02}-{day:02} {}", clock(time)),
    }
}
