//! The autosegmental diagram as a picture. A new line is dashed, a lost one is cut by two bars, a floating tone is in a
//! circle, and a deleted one is in angle brackets.

use super::{latex, svg, typst};
use crate::phonology::{Diagram, Line, Standing};
use crate::report::diagram::picture;

/// In points.
const UNIT: f64 = 16.0;
const RADIUS: f64 = 7.5;
/// From the top: the middle of the tones, the two ends of a line, and the middle of the segments.
const LEVELS: [f64; 4] = [9.0, 18.0, 44.0, 52.0];
pub const HEIGHT: f64 = 62.0;

type Point = [f64; 2];

enum Mark {
    Text(Point, String),
    Circle(Point),
    Stroke { from: Point, to: Point, is_dashed: bool },
}

/// With the width that they take.
fn marks(diagram: &Diagram) -> (Vec<Mark>, f64) {
    let (picture, [tones, top, bottom, segments]) = (picture(diagram), LEVELS);
    let mut marks: Vec<Mark> =
        picture.segments.iter().map(|&(x, text)| Mark::Text([UNIT * x, segments], text.to_owned())).collect();
    for (own, x) in diagram.tones.iter().zip(&picture.tones) {
        let (at, floats) = ([UNIT * x, tones], own.standing == Standing::Floating);
        marks.push(Mark::Text(at, if floats { own.tone.letter().to_owned() } else { own.label() }));
        marks.extend(floats.then_some(Mark::Circle(at)));
    }
    for &(from, to, line) in &picture.lines {
        let (from, to) = ([UNIT * from, top], [UNIT * to, bottom]);
        marks.push(Mark::Stroke { from, to, is_dashed: line == Line::New });
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
        for along in [length / 2.0 - 1.5, length / 2.0 + 1.5].into_iter().filter(|_| line == Line::Lost) {
            let [from, to] =
                [-4.0, 4.0].map(|across| [from[0] + along * x + across * y, from[1] + along * y - across * x]);
            marks.push(Mark::Stroke { from, to, is_dashed: false });
        }
    }
    (marks, UNIT * picture.width)
}

/// With its width.
pub fn for_svg(diagram: &Diagram, [left, top]: [usize; 2]) -> (String, usize) {
    let (marks, width) = marks(diagram);
    let mark = |mark: Mark| match mark {
        Mark::Text([x, y], text) => {
            format!("<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"middle\">{}</text>\n", y + 5.0, svg::text(&text))
        }
        Mark::Circle([x, y]) => {
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{}\" fill=\"none\" stroke=\"black\"/>\n", RADIUS + 1.0)
        }
        Mark::Stroke { from: [x1, y1], to: [x2, y2], is_dashed } => {
            let dashes = if is_dashed { " stroke-dasharray=\"3 3\"" } else { "" };
            format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"black\"{dashes}/>\n")
        }
    };
    let body: String = marks.into_iter().map(mark).collect();
    (format!("<g transform=\"translate({left} {top})\">\n{body}</g>\n"), width.ceil() as usize)
}

pub fn for_latex(diagram: &Diagram) -> String {
    let mark = |mark: Mark| match mark {
        Mark::Text([x, y], text) => {
            format!("\\node[anchor=base] at ({x:.1},{:.1}) {{{}}};\n", y + 3.5, latex::text(&text))
        }
        Mark::Circle([x, y]) => format!("\\draw ({x:.1},{y:.1}) circle[radius={RADIUS}pt];\n"),
        Mark::Stroke { from: [x1, y1], to: [x2, y2], is_dashed } => {
            format!("\\draw{} ({x1:.1},{y1:.1}) -- ({x2:.1},{y2:.1});\n", if is_dashed { "[dashed]" } else { "" })
        }
    };
    let body: String = marks(diagram).0.into_iter().map(mark).collect();
    format!("\\fitted{{\\begin{{tikzpicture}}[x=1pt, y=-1pt]\n{body}\\end{{tikzpicture}}}}\n")
}

pub fn for_typst(diagram: &Diagram) -> String {
    let (marks, width) = marks(diagram);
    let mark = |mark: Mark| match mark {
        Mark::Text([x, y], text) => format!(
            "  place(dx: {:.1}pt, dy: {:.1}pt, box(width: 60pt, align(center, {})))\n",
            x - 30.0,
            y - 4.0,
            typst::string(&text)
        ),
        Mark::Circle([x, y]) => {
            format!(
                "  place(dx: {:.1}pt, dy: {:.1}pt, circle(radius: {RADIUS}pt, stroke: 0.5pt))\n",
                x - RADIUS,
                y - RADIUS
            )
        }
        Mark::Stroke { from: [x1, y1], to: [x2, y2], is_dashed } => format!(
            "  place(line(start: ({x1:.1}pt, {y1:.1}pt), end: ({x2:.1}pt, {y2:.1}pt), stroke: (thickness: 0.5pt, dash: \"{}\")))\n",
            if is_dashed { "dashed" } else { "solid" }
        ),
    };
    format!(
        "#block(width: {width:.1}pt, height: {HEIGHT}pt, {{\n{}}})\n",
        marks.into_iter().map(mark).collect::<String>()
    )
}
