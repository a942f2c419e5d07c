//! Hiding from the YAML library the things that linguists write and YAML chokes on.
//!
//! Each is overwritten with letters, byte for byte. Offsets stay the same, so the text is then read from the original.

use std::ops::Range;

/// A line that says something, without its end.
#[derive(Clone, Copy)]
struct Line<'a> {
    start: usize,
    text: &'a str,
}

impl Line<'_> {
    fn indent(self) -> usize {
        self.text.len() - self.text.trim_start_matches(' ').len()
    }

    /// Where a slice of this line stands in the file.
    fn range(self, part: &str) -> Range<usize> {
        let start = self.start + (part.as_ptr() as usize - self.text.as_ptr() as usize);
        start..start + part.len()
    }
}

/// The lines that YAML parses: not blank ones, comments, or the insides of blocks.
fn structural_lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut start, mut block_indent) = (Vec::new(), 0, None);
    for whole in text.split_inclusive('\n') {
        let line = Line { start, text: whole.trim_end() };
        start += whole.len();
        if line.text.is_empty()
            || line.text.trim_start().starts_with('#')
            || block_indent.is_some_and(|indent| line.indent() > indent)
        {
            continue;
        }
        let last_word = line
            .text
            .split(" #")
            .next()
            .and_then(|code| code.trim_end().rsplit_once(": "))
            .map(|(_, value)| value.trim());
        let opens_block = last_word.is_some_and(|word| word.len() <= 3 && word.starts_with(['|', '>']));
        // The key of a block in a list item stands after the dash.
        block_indent = opens_block.then(|| line.text.len() - line.text.trim_start_matches([' ', '-']).len());
        lines.push(line);
    }
    lines
}

/// The offset of a bracket that is nested deeper than `most`. The YAML library would take minutes over such a file.
pub fn too_deep(text: &str, most: usize) -> Option<usize> {
    let mut open = 0_usize;
    let mut bytes = structural_lines(text).into_iter().flat_map(|line| (line.start..).zip(line.text.bytes()));
    bytes.find_map(|(offset, byte)| {
        open = (open + usize::from(matches!(byte, b'[' | b'{'))).saturating_sub(matches!(byte, b']' | b'}').into());
        (open > most).then_some(offset)
    })
}

pub fn masked(text: &str) -> String {
    let lines = structural_lines(text);
    let (mut section, mut hidden) = (String::new(), Vec::new());
    for (index, &line) in lines.iter().enumerate() {
        let top_level = line.text.split_once(':').filter(|_| !line.text.starts_with([' ', '-']));
        section = top_level.map_or(section, |(key, _)| key.to_lowercase());
        let wraps = lines.get(index + 1).is_some_and(|next| next.indent() > line.indent());
        let item = line.text.trim_start().strip_prefix("- ").and_then(|item| item.split(" # ").next()).map(str::trim);
        let item = item.filter(|item| !wraps && !item.starts_with(['"', '\'', '{']) && !item.ends_with(['"', '\'']));
        let parts: Vec<&str> = match (&*section, item, top_level) {
            // `- *Coda` and `- ]V -> C[`
            ("constraints" | "abbreviations", Some(rule), _) => vec![rule],
            // `- pa:` and `- [bad] -> [bat]`
            ("inputs", Some(form), _)
                if form.ends_with(':') && !form.contains(' ') || form.contains(" -> ") && !form.contains(": ") =>
            {
                vec![form]
            }
            ("inputs", ..) => marks_in_forms(line.text),
            // `segments: p a a:`
            ("segments", _, Some((_, symbols))) if !symbols.contains(['{', '#', '"', '\'']) => {
                symbols.matches(':').collect()
            }
            _ => Vec::new(),
        };
        hidden.extend(parts.into_iter().map(|part| line.range(part)));
    }
    let mut bytes = text.as_bytes().to_vec();
    hidden.into_iter().for_each(|range| bytes[range].fill(b'x'));
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

/// The colon for length that ends `form: pa:`, and the apostrophe for stress that starts `expect: 'pata`.
fn marks_in_forms(line: &str) -> Vec<&str> {
    let values = ["form: ", "expect: "]
        .into_iter()
        .flat_map(|key| line.match_indices(key).map(|(at, key)| line[at + key.len()..].trim_start()));
    let mut marks = Vec::new();
    for rest in values.filter(|rest| !rest.starts_with(['"', '{', '['])) {
        let value = rest.split([',', '}']).next().unwrap_or(rest).trim_end();
        if rest.starts_with('\'') && rest[1..].contains('\'') {
            continue;
        }
        marks.extend(value.get(..1).filter(|&first| first == "'"));
        marks.extend(value.rfind(':').filter(|&at| at + 1 == value.len()).map(|at| &value[at..]));
    }
    marks
}
