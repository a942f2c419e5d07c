//! Draws the README's picture from the real screen: `cargo test --test picture -- --ignored`.
#![cfg(unix)]

mod support;

use support::Terminal;
use vt100::Color;

/// In pixels.
const CELL: (f32, f32) = (8.4, 17.0);
const SIZE: (u16, u16) = (150, 42);

/// The dark theme uses only the cube and the greys of the 256 colours.
fn colour(colour: Color) -> String {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Color::Idx(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        Color::Idx(cube @ 16..) => [(cube - 16) / 36, (cube - 16) / 6 % 6, (cube - 16) % 6].map(level),
        _ => [28; 3],
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn svg(screen: &vt100::Screen) -> String {
    let (mut backgrounds, mut letters) = (String::new(), String::new());
    for row in 0..SIZE.1 {
        let cells: Vec<_> =
            (0..SIZE.0).filter_map(|column| Some((f32::from(column) * CELL.0, screen.cell(row, column)?))).collect();
        let top = f32::from(row) * CELL.1;
        for run in cells.chunk_by(|a, b| a.1.bgcolor() == b.1.bgcolor()) {
            let (width, fill) = (run.len() as f32 * CELL.0, colour(run[0].1.bgcolor()));
            backgrounds += &format!(
                "<rect x=\"{:.1}\" y=\"{top}\" width=\"{width:.1}\" height=\"{}\" fill=\"{fill}\"/>\n",
                run[0].0, CELL.1
            );
        }
        let inked: Vec<_> = cells.into_iter().filter(|(_, cell)| !cell.contents().trim().is_empty()).collect();
        // Each letter has its own place, so that the picture does not depend on the font's widths.
        for (x, cell) in inked {
            let text = cell.contents().replace('&', "&amp;").replace('<', "&lt;");
            let class = [(cell.bold(), "b "), (cell.underline(), "u")]
                .into_iter()
                .filter(|(is_on, _)| *is_on)
                .map(|(_, class)| class)
                .collect::<String>();
            let class = if class.is_empty() { class } else { format!(" class=\"{}\"", class.trim()) };
            letters += &format!(
                "<text x=\"{x:.1}\" y=\"{}\" fill=\"{}\"{class}>{text}</text>",
                top + 13.0,
                colour(cell.fgcolor())
            );
        }
        letters.push('\n');
    }
    let (width, height) = (f32::from(SIZE.0) * CELL.0, f32::from(SIZE.1) * CELL.1);
    let style =
        "text{font:14px 'DejaVu Sans Mono',Menlo,Consolas,monospace}.b{font-weight:bold}.u{text-decoration:underline}";
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width:.0} {height}\" shape-rendering=\"crispEdges\">\n<style>{style}</style>\n{backgrounds}{letters}</svg>\n"
    )
}

#[test]
#[ignore = "rewrites docs/workbench.svg"]
fn draw_the_picture() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(folder.path(), &["sample:agta"], SIZE);
    terminal
        .shows("tak-takki ✓")
        .press("nnnnnnnnn")
        .shows("Max-BR keeps")
        .press("3w")
        .shows("Step ")
        .shows("1  no     1")
        .shows("uf-uffu")
        .shows("*×2");
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/workbench.svg"), svg(terminal.drain().parser.screen()))
        .unwrap();
}
