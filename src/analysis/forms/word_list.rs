//! Word lists: a form in each row, with its expected form and gloss if there are any, or a spelling and its
//! transcription.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Candidates;
use super::written::WrittenInput;
use crate::analysis::text::{Diagnostic, Diagnostics, Severity, SheetRow, Snippet, has_word, limits, sheet};

// The words that head each kind of column, most telling first.
const EXPECT: [&str; 6] = ["expect", "expected", "output", "surface", "sr", "winner"];
const GLOSS: [&str; 4] = ["gloss", "glosses", "meaning", "translation"];
const FREQUENCY: [&str; 5] = ["frequency", "freq", "count", "tokens", "observed"];
const NAME: [&str; 2] = ["name", "id"];
const FORM: [&str; 5] = ["input", "underlying", "ur", "form", "word"];
const TRANSCRIPTION: [&str; 8] =
    ["phonemic", "transcription", "ipa", "pronunciation", "pron", "phoneme", "phone", "phonetic"];
const SPELLING: [&str; 9] =
    ["spelling", "orthography", "orthographic", "ortho", "written", "word", "headword", "lemma", "grapheme"];

/// How many rows are tried in telling what a list's columns are.
const SAMPLE: usize = 200;

/// With fewer rows than this, each keeps its own error.
const MANY: usize = 3;

#[derive(Clone, Copy)]
struct Columns {
    form: usize,
    /// Whether the forms are a dictionary's, which may mark stress and give variants.
    is_transcribed: bool,
    expect: Option<usize>,
    gloss: Option<usize>,
    name: Option<usize>,
    width: usize,
}

impl Columns {
    const USUAL: Self = Self { form: 0, is_transcribed: false, expect: Some(1), gloss: Some(2), name: None, width: 3 };

    /// For a list with a spelling first.
    fn transcribed(form: usize) -> Self {
        let gloss = Some(if form == 1 { 2 } else { 1 });
        Self { form, is_transcribed: true, expect: None, gloss, name: Some(0), width: usize::MAX }
    }

    /// `None` if the row is no header.
    fn of_header(row: &SheetRow, is_at_top: bool) -> Option<Self> {
        let find = |words: &[&str], others: &[&[&str]]| {
            let is_free = |cell: &str| !others.iter().any(|words| has_word(cell, words));
            words.iter().find_map(|word| row.texts().position(|cell| has_word(cell, &[word]) && is_free(cell)))
        };
        let (expect, gloss, name) = (find(&EXPECT, &[]), find(&GLOSS, &[&EXPECT]), find(&NAME, &[&EXPECT, &GLOSS]));
        // `surface form` is no input.
        let form = find(&FORM, &[&EXPECT, &GLOSS, &NAME]);
        let spelling = find(&SPELLING, &[&EXPECT, &GLOSS, &NAME, &TRANSCRIPTION]);
        let transcription = find(&TRANSCRIPTION, &[&EXPECT, &GLOSS, &NAME]);
        let has_others = expect.or(gloss).or(name).is_some();
        // A lone `word`, `ur` or `ipa` could be a form, so a header with one known column must be plainer than that.
        let is_one_of = |column: usize, words: &[&str]| {
            words.iter().any(|word| row.cells[column].text().trim_end_matches(['s', 'S']).eq_ignore_ascii_case(word))
        };
        let is_headed = form.is_some_and(|form| has_others || is_one_of(form, &["form", "input"]));
        let is_dictionary = |&column: &usize| {
            let is_plain = row.cells[column].text() == "IPA" || is_one_of(column, &["transcription", "pronunciation"]);
            let has_no_input = form.is_none_or(|form| form == column || has_word(row.cells[form].text(), &SPELLING));
            has_no_input && (is_headed || is_at_top && (spelling.is_some() || has_others || is_plain))
        };
        let width = row.cells.len();
        match transcription.filter(is_dictionary) {
            Some(form) => Some(Self { form, is_transcribed: true, expect, gloss, name: name.or(spelling), width }),
            None => Some(Self { form: form.filter(|_| is_headed)?, is_transcribed: false, expect, gloss, name, width }),
        }
    }

    fn input(self, row: &SheetRow) -> WrittenInput {
        let cell = |column: Option<usize>| row.filled(column?).cloned();
        match (row.filled(self.form), (self.width..row.cells.len()).find_map(|column| row.filled(column))) {
            (None, _) => WrittenInput::broken(&row.line, row.line.error("this row has no form")),
            (_, Some(extra)) => {
                let help = "put a gloss that holds the separator in double quotes, with no space before them";
                let problem = extra.error(format!("this row has more than {} cells", self.width));
                WrittenInput::broken(&row.line, problem.help(help))
            }
            (Some(form), None) => {
                let form = if self.is_transcribed { transcribed_form(form) } else { form.clone() };
                WrittenInput::of_row(form, cell(self.expect), cell(self.gloss), cell(self.name))
            }
        }
    }
}

/// The first variant of `/ˈa/, /ə/`, without the stress and liaison that an input cannot have.
fn transcribed_form(cell: &Snippet) -> Snippet {
    const PROSODY: [char; 3] = ['ˈ', 'ˌ', '‿'];
    let first = cell.part(cell.text().split(',').next().unwrap_or_default().trim());
    if !first.text().contains(PROSODY) {
        return first;
    }
    first.rewritten(&first.text().replace(PROSODY, "").split_whitespace().collect::<Vec<_>>().join(" "))
}

/// With a header, the columns that it does not name as one of ours are ignored.
pub fn read(text: &Snippet, problems: &mut Diagnostics) -> Vec<WrittenInput> {
    let mut rows = problems.keep(sheet::rows(text)).unwrap_or_default();
    let is_title = |row: &SheetRow| {
        row.is_caption() && row.line.text().starts_with(char::is_uppercase) && !row.line.text().contains('+')
    };
    let top = rows.iter().take_while(|row| is_title(row)).count();
    let columns_of = |(index, row)| Some((index, Columns::of_header(row, index <= top)?));
    let Some((index, columns)) = rows.iter().enumerate().take(20).find_map(columns_of) else {
        if matches!(&rows[..], [first, second, ..] if is_title(first) && !second.is_caption()) {
            rows.remove(0);
        }
        rows.truncate(limits::INPUTS + 1);
        let list = Rc::new(Unlabelled { rows, reading: OnceCell::new() });
        let row = |index| UnlabelledRow { list: Rc::clone(&list), index };
        return list
            .rows
            .iter()
            .enumerate()
            .map(|(index, own)| WrittenInput::unlabelled(&own.line, row(index)))
            .collect();
    };
    let header = &rows[index];
    let is_read = |column| [Some(columns.form), columns.gloss, columns.name].contains(&Some(column));
    let unread = (0..columns.width).filter(|&column| !is_read(column)).find_map(|column| header.filled(column));
    if let Some(cell) = unread.filter(|_| columns.expect.is_none() && !columns.is_transcribed) {
        let warning = cell.error(format!("the column `{}` is ignored", cell.text())).warning();
        problems.push(warning.help("expected forms go under `expect`"));
    }
    let body = rows[index + 1..].iter().filter(|row| row.line.text() != header.line.text());
    let body = body.take(limits::INPUTS + 1);
    match header
        .texts()
        .position(|cell| has_word(cell, &FREQUENCY))
        .zip(columns.expect)
        .filter(|(counts, forms)| counts != forms)
    {
        Some((frequency, expect)) => counted(body, columns, [expect, frequency]),
        None => body.map(|row| columns.input(row)).collect(),
    }
}

/// Rows that give one input different forms, each with its frequency, make one input.
fn counted<'a>(rows: impl Iterator<Item = &'a SheetRow>, columns: Columns, cells: [usize; 2]) -> Vec<WrittenInput> {
    let (mut inputs, mut places) = (Vec::<WrittenInput>::new(), rustc_hash::FxHashMap::default());
    for row in rows {
        let [form, frequency] = cells.map(|column| row.filled(column).cloned());
        let counted = form
            .zip(frequency)
            .filter(|(_, frequency)| frequency.text().parse::<f64>().is_ok_and(|number| number >= 0.0));
        let key =
            [Some(columns.form), columns.gloss, columns.name].map(|column| row.filled(column?).map(Snippet::text));
        let is_new = |place: &usize| {
            counted
                .as_ref()
                .is_some_and(|(form, _)| inputs[*place].frequencies.iter().all(|own| own[0].text() != form.text()))
        };
        let place = places.get(&key).copied().filter(is_new).unwrap_or(inputs.len());
        if place == inputs.len() {
            inputs.push(columns.input(row));
        }
        if let Some((form, frequency)) = counted {
            places.insert(key, place);
            inputs[place].frequencies.push([form, frequency]);
        }
    }
    inputs
}

/// A list with no header. Only the inventory can tell a spelling from a form, so its columns are settled late.
struct Unlabelled {
    rows: Vec<SheetRow>,
    reading: OnceCell<Reading>,
}

struct Reading {
    columns: Columns,
    /// Said once for the whole list.
    doubt: Option<Diagnostic>,
}

pub struct UnlabelledRow {
    list: Rc<Unlabelled>,
    index: usize,
}

impl UnlabelledRow {
    fn reading(&self, candidates: &Candidates) -> &Reading {
        self.list.reading.get_or_init(|| reading(&self.list.rows, candidates))
    }

    pub fn written(&self, candidates: &Candidates) -> WrittenInput {
        self.reading(candidates).columns.input(&self.list.rows[self.index])
    }

    /// The first row speaks for the list.
    pub fn doubt(&self, candidates: &Candidates) -> Option<Diagnostic> {
        self.reading(candidates).doubt.as_ref().filter(|_| self.index == 0).cloned()
    }

    /// Whether the list as a whole has an error, which stands for those of its rows.
    pub fn is_refused(&self, candidates: &Candidates) -> bool {
        self.reading(candidates).doubt.as_ref().is_some_and(|doubt| doubt.severity == Severity::Error)
    }
}

/// Whether a cell is written as dictionaries write sounds: in slashes, or with a space after each segment.
fn looks_transcribed(cell: &Snippet) -> bool {
    let is_letter = |c: &char| c.is_alphabetic() && !('ʰ'..='˿').contains(c);
    let is_segment = |word: &str| word.chars().filter(is_letter).count() <= 2;
    cell.text().starts_with('/') || cell.text().contains(' ') && cell.text().split(' ').all(is_segment)
}

/// The columns are form, expected form and gloss, unless the first is a spelling and another has the forms.
fn reading(rows: &[SheetRow], candidates: &Candidates) -> Reading {
    let usual = Reading { columns: Columns::USUAL, doubt: None };
    let sample: Vec<&SheetRow> = rows.iter().step_by(rows.len().div_ceil(SAMPLE)).collect();
    let count = |test: &dyn Fn(&SheetRow) -> bool| sample.iter().filter(|row| test(row)).count();
    let most = |test: &dyn Fn(&SheetRow) -> bool| 2 * count(test) > sample.len();
    let has_segments = matches!(candidates, Candidates::Generated(layout) if layout.inventory().is_some());
    if !has_segments || most(&SheetRow::is_caption) {
        return usual;
    }
    let problem = |columns: Columns, row: &SheetRow| columns.input(row).checked(candidates, 1).content.err();
    let first_alone = Columns { expect: None, width: usize::MAX, ..Columns::USUAL };
    let spelled = count(&|row| problem(first_alone, row).is_some());
    let is_mostly_spelled = 2 * spelled > sample.len();
    let is_marked = |column| most(&|row| row.filled(column).is_some_and(looks_transcribed));
    let has_morphemes = count(&|row| row.cells[0].text().contains('+')) > 0;
    let marked = !has_morphemes && is_marked(1) && !is_marked(0);
    let readable = |&column: &usize| most(&|row| problem(Columns::transcribed(column), row).is_none());

    let mend = "add a header row, such as `form,expect,gloss` or `spelling,transcription`";
    let read_as = |columns: Columns, what: &str| {
        let message = format!("this list has no header, so its columns are read as {what}");
        Reading { columns, doubt: Some(rows[0].line.error(message).help(mend).warning()) }
    };
    if marked && is_mostly_spelled {
        return Reading { columns: Columns::transcribed(1), doubt: None };
    }
    // Many spellings happen to be made of the inventory's letters.
    if marked && 10 * spelled >= sample.len() {
        return read_as(Columns::transcribed(1), "a spelling and its transcription");
    }
    if marked {
        return read_as(Columns::USUAL, "a form and its expected form");
    }
    // In a list of one row, a form that cannot be read is more likely a slip.
    if rows.len() > 1 && is_mostly_spelled && !has_morphemes {
        let width = sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if let [only] = (1..width).filter(readable).take(2).collect::<Vec<_>>()[..] {
            return read_as(Columns::transcribed(only), &format!("a spelling, and its form in column {}", only + 1));
        }
    }
    if rows.len() >= MANY
        && rows.iter().all(|row| problem(Columns::USUAL, row).is_some())
        && let Some(first) = problem(Columns::USUAL, &rows[0])
    {
        let message = format!("no row of this list reads as form, expected form and gloss: {}", first.message);
        let help = format!("{mend}, or else add what is missing to `segments`");
        return Reading { doubt: Some(Diagnostic { message, ..*first }.help(help)), ..usual };
    }
    usual
}
