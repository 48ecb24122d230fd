//! Reads a transition table, as `c0dfa table` prints it or as a student writes it.
//!
//! ```text
//! mark  state  +  digit
//!       ->a    b  c
//! ADD   *b
//! NUM   *c        c
//! ```

mod grid;

use std::collections::HashMap;
use std::ops::Range;

use grid::{Cell, Separator};

use super::{Lexer, Mark, one_line};
use crate::automata::Alphabet;
use crate::limits::MAX_STATES;
use crate::pattern::PatternReader;
use crate::spec::{Condition, utf8};
use crate::{ByteSet, Dfa, Fault, Outcome, Problem};

const STATE_HEADINGS: [&str; 3] = ["state", "q", "状态"];
const MARK_HEADINGS: [&str; 6] = ["mark", "ψ", "psi", "l", "kind", "标记"];
/// Columns that only explain where a state came from.
const IGNORED_HEADINGS: [&str; 2] = ["subset", "merges"];
/// What a cell may hold in place of nothing.
const PLACEHOLDERS: [&str; 6] = ["", ".", "-", "_", "∅", "⊥"];
const START_SIGNS: [&str; 3] = ["->", ">", "→"];
/// More columns than bytes can be of no use.
const MAX_COLUMNS: usize = 260;

struct Header<'a> {
    separator: Separator,
    cells: Vec<Cell<'a>>,
    extents: Vec<Range<usize>>,
    /// The state and the mark are the first two columns, in either order.
    mark_column: usize,
}

struct Row<'a> {
    name: &'a str,
    is_start: bool,
    mark: Option<&'a str>,
    /// The cell that names it.
    place: Range<usize>,
    cells: Vec<Cell<'a>>,
}

/// Gives `None` if the text does not begin with a table's header.
pub(super) fn read(text: &str) -> Option<Result<Lexer, Problem>> {
    let mut lines = grid::lines(text);
    let header = Header::find(lines.next()?)?;
    Some(read_rows(text, &header, lines))
}

fn read_rows<'a>(
    text: &'a str,
    header: &Header<'a>,
    lines: impl Iterator<Item = Cell<'a>>,
) -> Result<Lexer, Problem> {
    let columns = header.columns(text)?;
    let rows =
        lines.take(MAX_STATES + 1).map(|line| header.row(line)).collect::<Result<Vec<_>, _>>()?;
    if let Some(row) = rows.get(MAX_STATES) {
        return Err(Problem::new(
            Fault::TooLarge,
            row.place.clone(),
            format!("the table has more than {MAX_STATES} states"),
        ));
    }
    let start = start_state(&rows, header)?;
    let spelt = columns
        .iter()
        .flat_map(|column| &column.characters)
        .flat_map(|&it| utf8(it))
        .map(ByteSet::of);
    let alphabet = Alphabet::separating(columns.iter().map(|column| column.bytes).chain(spelt));
    let mut moves = moves(&rows, &columns, &alphabet)?;
    add_characters(&rows, &columns, &alphabet, &mut moves);
    let inner_states = moves.len() / alphabet.class_count() - rows.len();

    let (mut marks, mut mark_numbers) = (Vec::new(), HashMap::new());
    let mut number_of_mark = |name| {
        *mark_numbers.entry(name).or_insert_with(|| {
            marks.push(Mark::plain(outcome(name)));
            marks.len() - 1
        })
    };
    let state_marks = rows
        .iter()
        .map(|row| row.mark.map(&mut number_of_mark))
        .chain(vec![None; inner_states])
        .collect();
    Ok(Lexer {
        dfa: Dfa { alphabet, moves, marks: state_marks, starts: vec![start; 2] },
        state_names: rows
            .iter()
            .map(|row| row.name.to_owned())
            .chain(vec![String::new(); inner_states])
            .collect(),
        marks,
        conditions: vec![Condition::initial()],
        construction: None,
    })
}

/// The moves, as [`Dfa::moves`] has them.
fn moves(
    rows: &[Row],
    columns: &[Column],
    alphabet: &Alphabet,
) -> Result<Vec<Option<u32>>, Problem> {
    let mut numbers = HashMap::new();
    for (row, number) in rows.iter().zip(0..) {
        if numbers.insert(row.name, number).is_some() {
            return Err(problem(row.place.clone(), format!("state `{}` has two rows", row.name)));
        }
    }
    let covering = |&byte: &u8| {
        (byte, columns.iter().filter(|column| column.bytes.contains(byte)).collect::<Vec<_>>())
    };
    let classes: Vec<_> = alphabet.samples().iter().map(covering).collect();
    let mut moves = Vec::new();
    for row in rows {
        let mut targets = columns.iter().filter_map(|column| row.target(column));
        if let Some(cell) = targets.find(|cell| !numbers.contains_key(cell.text)) {
            return Err(problem(cell.range(), format!("state `{}` has no row", cell.text))
                .with_help("a cell of a σ-DFA names one state, or none"));
        }
        for (byte, covering) in &classes {
            moves.push(row.move_on(*byte, covering)?.map(|name| numbers[name]));
        }
    }
    Ok(moves)
}

/// Adds the moves on characters of several bytes, with a new state after each byte but the last.
fn add_characters(
    rows: &[Row],
    columns: &[Column],
    alphabet: &Alphabet,
    moves: &mut Vec<Option<u32>>,
) {
    let width = alphabet.class_count();
    for (number, row) in rows.iter().enumerate() {
        for column in columns.iter().filter(|column| !column.characters.is_empty()) {
            let Some(target) =
                row.target(column).and_then(|cell| rows.iter().position(|it| it.name == cell.text))
            else {
                continue;
            };
            for bytes in column.characters.iter().map(|&it| utf8(it)) {
                let mut state = number;
                for (position, &byte) in bytes.iter().enumerate() {
                    let cell = state * width + alphabet.class_of(byte);
                    state = match moves[cell].map(|it| it as usize).filter(|&it| it >= rows.len()) {
                        _ if position + 1 == bytes.len() => target,
                        Some(inner) => inner,
                        None => {
                            moves.extend(vec![None; width]);
                            moves.len() / width - 1
                        }
                    };
                    moves[cell] = Some(state as u32);
                }
            }
        }
    }
}

/// The state with an arrow, or else the first.
fn start_state(rows: &[Row], header: &Header) -> Result<usize, Problem> {
    let mut starts = (0..rows.len()).filter(|&state| rows[state].is_start);
    match (starts.next(), starts.next()) {
        _ if rows.is_empty() => Err(problem(header.cells[0].range(), "this table has no rows")),
        (_, Some(second)) => {
            Err(problem(rows[second].place.clone(), "a table can have only one start state"))
        }
        (first, None) => Ok(first.unwrap_or(0)),
    }
}

fn outcome(mark: &str) -> Outcome {
    match mark {
        "-" => Outcome::Skip,
        "!" => Outcome::Error("the table marks this text as an error".into()),
        kind => Outcome::Token(kind.into()),
    }
}

fn problem(range: Range<usize>, message: impl Into<String>) -> Problem {
    Problem::new(Fault::Table, range, message)
}

/// A column of moves.
struct Column {
    /// Those of several bytes.
    characters: Vec<char>,
    index: usize,
    bytes: ByteSet,
}

impl<'a> Header<'a> {
    fn find(line: Cell<'a>) -> Option<Self> {
        [Separator::Bar, Separator::Comma, Separator::Tab, Separator::Blanks].into_iter().find_map(
            |separator| {
                let cells = line.cells(separator);
                let is = |headings: &[&str], column: usize| {
                    headings.contains(&cells[column].text.to_lowercase().as_str())
                };
                let mark_column = (0..2).find(|&mark| {
                    cells.len() > 2 && is(&MARK_HEADINGS, mark) && is(&STATE_HEADINGS, 1 - mark)
                })?;
                Some(Header { separator, cells, extents: grid::extents(line), mark_column })
            },
        )
    }

    /// The columns of moves, those for the fewest bytes first.
    fn columns(&self, text: &'a str) -> Result<Vec<Column>, Problem> {
        if let Some(cell) = self.cells.get(MAX_COLUMNS) {
            return Err(problem(cell.range(), "this table has more columns than there are bytes"));
        }
        let (mut labels, mut columns, mut other) =
            (PatternReader::new(text, utf8), Vec::new(), None);
        for (index, cell) in self.cells.iter().enumerate().skip(2) {
            if cell.text == "other" {
                other = Some(index);
            } else if !IGNORED_HEADINGS.contains(&cell.text) {
                let wide = |word: &Cell| {
                    word.text
                        .strip_prefix('\\')
                        .unwrap_or(word.text)
                        .parse::<char>()
                        .ok()
                        .filter(|it| !it.is_ascii() && word.text != "ε")
                };
                let characters = cell.words().iter().filter_map(wide).collect();
                let bytes = cell
                    .words()
                    .into_iter()
                    .filter(|word| wide(word).is_none())
                    .try_fold(ByteSet::EMPTY, |bytes, word| {
                        Ok(bytes.union(label(word, &mut labels)?))
                    })?;
                columns.push(Column { index, bytes, characters });
            }
        }
        let unnamed = columns.iter().fold(ByteSet::ALL, |left, column| left.minus(column.bytes));
        columns.extend(other.map(|index| Column { index, bytes: unnamed, characters: Vec::new() }));
        columns.sort_by_key(|column| column.bytes.count());
        Ok(columns)
    }

    fn row(&self, line: Cell<'a>) -> Result<Row<'a>, Problem> {
        let cells = self.cells_of(line).ok_or_else(|| {
            problem(line.range(), "this row's cells do not fit the header's").with_help(
                "write `.` in each empty cell, or line the cells up under their headings",
            )
        })?;
        let (state, mark) = (cells[1 - self.mark_column], cells[self.mark_column].text);
        let mut row =
            Row { name: state.text, is_start: false, mark: None, place: state.range(), cells };
        let mut is_starred = false;
        while let Some(sign) =
            START_SIGNS.iter().chain(&["*"]).find(|&sign| row.name.starts_with(sign))
        {
            *(if *sign == "*" { &mut is_starred } else { &mut row.is_start }) = true;
            row.name = row.name[sign.len()..].trim_start();
        }
        row.mark =
            Some(mark).filter(|&mark| !PLACEHOLDERS.contains(&mark) || is_starred && mark == "-");
        match row.mark {
            _ if row.name.is_empty() => Err(problem(line.range(), "this row names no state")),
            None if is_starred => Err(problem(row.place, "this accepting state has no mark")),
            _ => Ok(row),
        }
    }

    /// One cell for each heading.
    fn cells_of(&self, line: Cell<'a>) -> Option<Vec<Cell<'a>>> {
        let (mut cells, wanted) = (line.cells(self.separator), self.cells.len());
        let empty = Cell { text: "", start: line.start };
        if self.separator == Separator::Blanks && cells.len() < wanted {
            let is_signed = |cell: Cell| {
                cell.text.len() > 1
                    && START_SIGNS.iter().chain(&["*"]).any(|sign| cell.text.starts_with(sign))
            };
            let makes_sense = |cells: &Vec<Cell>| {
                !cells[1 - self.mark_column].text.is_empty() && !is_signed(cells[self.mark_column])
            };
            if let Some(lined_up) = grid::line_up(line, &self.extents).filter(makes_sense) {
                return Some(lined_up);
            }
            // Not lined up, so the only cell that can be told to be missing is the mark.
            cells.insert(self.mark_column.min(cells.len()), empty);
            return Some(cells).filter(|cells| cells.len() == wanted);
        }
        let fits = cells.iter().skip(wanted).all(|cell| cell.text.is_empty());
        cells.resize(wanted, empty);
        fits.then_some(cells)
    }
}

fn label(word: Cell, labels: &mut PatternReader) -> Result<ByteSet, Problem> {
    let all = |holds: fn(&u8) -> bool| Ok((0..=u8::MAX).filter(holds).collect());
    let (ranges, rest) = word.text.as_bytes().as_chunks();
    let is_range =
        |&[low, dash, high]: &[u8; 3]| dash == b'-' && low.is_ascii_alphanumeric() && low <= high;
    match word.text {
        "letter" | "字母" => all(u8::is_ascii_alphabetic),
        "digit" | "数字" => all(u8::is_ascii_digit),
        "ε" => Err(problem(word.range(), "a σ-DFA has no ε-moves")),
        _ if rest.is_empty() && ranges.iter().all(is_range) => {
            Ok(ranges.iter().flat_map(|&[low, _, high]| low..=high).collect())
        }
        _ => labels.read_label(word.range()),
    }
}

impl<'a> Row<'a> {
    fn target(&self, column: &Column) -> Option<Cell<'a>> {
        Some(self.cells[column.index]).filter(|cell| !PLACEHOLDERS.contains(&cell.text))
    }

    /// Where columns overlap, as `[eE]` and `letter` do, the narrowest one with an entry counts.
    fn move_on(&self, byte: u8, covering: &[&Column]) -> Result<Option<&'a str>, Problem> {
        let mut entries =
            covering.iter().filter_map(|column| Some((column.bytes, self.target(column)?)));
        let Some((narrowest, chosen)) = entries.next() else { return Ok(None) };
        let is_wider = |bytes: ByteSet| bytes != narrowest && narrowest.minus(bytes).is_empty();
        match entries.find(|&(bytes, cell)| cell.text != chosen.text && !is_wider(bytes)) {
            Some((_, cell)) => Err(problem(
                cell.range(),
                format!("state `{}` has two moves on `{}`", self.name, one_line(&[byte])),
            )),
            None => Ok(Some(chosen.text)),
        }
    }
}
