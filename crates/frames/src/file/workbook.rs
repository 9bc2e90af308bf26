//! A sheet of an xlsx workbook, as tab-separated text with a line per row of the sheet.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use permstat_core::{Error, Result};

use crate::{Settings, listed, quoted};

/// The most bytes of text that a sheet may come to.
const MAX_SHEET: usize = 400 << 20;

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
    while let Some(cell) = cells.next_cell().map_err(broken)? {
        let value = spelt(cell.get_value());
        if value.is_empty() {
            continue;
        }
        let (to_row, to_column) = cell.get_position();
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
    Ok(text)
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
        DataRef::Int(number) => number.to_string(),
        // A spreadsheet shows 15 digits, and the rest is noise from its formulas that would break ties.
        DataRef::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(*number).to_string()
        }
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::SharedString(string) => text(string),
        DataRef::String(string) | DataRef::DateTimeIso(string) | DataRef::DurationIso(string) => text(string),
        // As text, so that a number which the spreadsheet turned into a date is refused, not misread.
        DataRef::DateTime(moment) => match moment.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        DataRef::Error(error) => error.to_string(),
    }
}
