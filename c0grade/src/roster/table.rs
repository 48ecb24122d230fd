//! The cells of a spreadsheet, however it was saved.

use std::io::Cursor;

use calamine::Reader;

pub type Table = Vec<Vec<String>>;

/// Each way to read the file: a workbook's sheets, or a text with each usual separator.
pub fn readings(bytes: &[u8]) -> Result<Vec<Table>, String> {
    const WORKBOOK_MARKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
    if !WORKBOOK_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        let text = c0core::Source::decode("", bytes);
        return Ok(b",;\t|".iter().map(|&separator| separated(text.text(), separator)).collect());
    }
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|why| why.to_string())?;
    let table = |(_, sheet): (String, calamine::Range<calamine::Data>)| {
        sheet.rows().map(|row| row.iter().map(|cell| tidy(&cell.to_string())).collect()).collect()
    };
    Ok(workbook.worksheets().into_iter().map(table).collect())
}

fn separated(text: &str, separator: u8) -> Table {
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    reader.into_records().flatten().map(|row| row.iter().map(tidy).collect()).collect()
}

/// Without the marks that keep a spreadsheet from taking an id for a number, or show that it has.
fn tidy(cell: &str) -> String {
    let cell = cell.trim_matches(|it: char| it.is_whitespace() || "\u{feff}\u{200b}".contains(it));
    let cell = cell
        .strip_prefix("=\"")
        .or(cell.strip_prefix('"'))
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or(cell);
    let is_number = |text: &&str| text.bytes().all(|byte| byte.is_ascii_digit());
    let cell = cell.strip_prefix('\'').filter(is_number).unwrap_or(cell);
    [".0", ".00", ",0", ",00"]
        .iter()
        .find_map(|it| cell.strip_suffix(it).filter(is_number))
        .unwrap_or(cell)
        .to_owned()
}
