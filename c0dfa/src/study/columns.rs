//! Plain-text tables.

use unicode_width::UnicodeWidthStr;

/// Lines up the cells of `rows` in columns, two blanks apart.
pub(super) fn aligned(rows: &[Vec<String>]) -> String {
    // One long cell must not pad every other row to its length.
    const MAX_PADDED_WIDTH: usize = 100;
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = widths[column].max(cell.width().min(MAX_PADDED_WIDTH));
    }
    let mut text = String::new();
    for row in rows {
        for (cell, width) in row.iter().zip(&widths) {
            text += cell;
            text.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
