//! Tableaux as a Typst document. The user's text goes in strings, where Typst sees no markup.

use super::{diagram, diagrams, escaped};
use crate::eval::Tableau;
use crate::phonology::Layout;
use crate::report::tableau::{Style, caption, headings, lines, notes, pointer};

const PREAMBLE: &str = r#"#set page(width: auto, height: auto, margin: 1cm)
#set text(font: ("Charis SIL", "Libertinus Serif", "DejaVu Sans"))
#let shaded(body) = table.cell(fill: luma(220), body)
#let upright(name) = table.cell(align: center + bottom, rotate(-90deg, reflow: true, name))
"#;

/// With more constraints than this, their names are turned on their side.
pub(super) const MOST_LEVEL_NAMES: usize = 8;

pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", escaped(text, |c| matches!(c, '"' | '\\').then(|| format!("\\{c}"))))
}

pub fn tableaux(layout: Option<&Layout>, tableaux: &[Tableau], style: Style) -> String {
    let mut text = PREAMBLE.to_owned();
    let heading = |name: &&str| {
        if tableaux[0].columns.len() > MOST_LEVEL_NAMES {
            format!("upright({}), ", string(name))
        } else {
            format!("{}, ", string(name))
        }
    };
    for tableau in tableaux {
        let names = headings(tableau);
        text += &format!(
            "\n#table(\n  columns: {},\n  align: (column, _) => if column == 0 {{ left + bottom }} else {{ center }},\n",
            names.len() + 1
        );
        text += &format!(
            "  table.header({}, {}),\n",
            string(&caption(tableau)),
            names.iter().map(heading).collect::<String>()
        );
        for row in &lines(tableau, style) {
            text += &format!("  box(width: 1.4em, {}) + {}, ", string(pointer(row)), string(row.form));
            text.extend(row.cells.iter().map(|cell| {
                if cell.is_shaded {
                    format!("shaded({}), ", string(&cell.text))
                } else {
                    format!("{}, ", string(&cell.text))
                }
            }));
            text.push('\n');
        }
        text += ")\n";
        text.extend(notes(tableau).iter().map(|note| format!("#{}\n", string(note))));
        text.extend(diagram(layout, tableau).as_ref().map(diagrams::for_typst));
    }
    text
}
