//! Spacing scores, so that two candidates have each underlying segment in the same place.

use super::Drawing;
use crate::phonology::Level;

impl Drawing<'_> {
    /// The paper sets a space between slices. Where that would not fit in `room`, they close up.
    pub fn space(drawings: &mut [Self], room: usize) {
        let margin = drawings.iter().map(|own| own.margin).max().unwrap_or(0);
        let fits = drawings
            .iter()
            .all(|own| margin + own.widths.iter().map(|&cells| cells + cells.min(1)).sum::<usize>() <= room);
        for drawing in drawings.iter_mut() {
            drawing.margin = margin;
            drawing
                .widths
                .iter_mut()
                .skip(1)
                .step_by(2)
                .filter(|cells| fits && **cells > 0)
                .for_each(|cells| *cells += 2);
        }
        if let [first, second] = drawings {
            for [own, other] in common(&first.anchors(), &second.anchors()) {
                Self::level([(first, own), (second, other)]);
            }
        }
    }

    /// Each column that holds an underlying segment, with that segment and whether it is in a reduplicant.
    fn anchors(&self) -> Vec<(usize, (&str, bool))> {
        let symbols = self.symbols[Level::Underlying as usize].iter().enumerate();
        symbols.filter_map(|(column, symbol)| Some((column, ((*symbol)?, self.holding("RED", column))))).collect()
    }

    /// Widens what comes before one of two columns until both start together, and then makes them equally wide.
    fn level(pair: [(&mut Self, usize); 2]) {
        let start = pair.iter().map(|(own, column)| own.margin + own.cells(0..2 * column)).max().unwrap_or(0);
        let cells = pair.iter().map(|(own, column)| own.widths[2 * column + 1]).max().unwrap_or(0);
        for (own, column) in pair {
            let missing = start - own.margin - own.cells(0..2 * column);
            let before = (0..column).rev().map(|earlier| 2 * earlier + 1).find(|&slice| own.widths[slice] > 0);
            *before.map_or(&mut own.margin, |slice| &mut own.widths[slice]) += missing;
            own.widths[2 * column + 1] = cells;
        }
    }
}

/// The columns of a longest common subsequence.
fn common<T: PartialEq>(first: &[(usize, T)], second: &[(usize, T)]) -> Vec<[usize; 2]> {
    let mut longest = vec![vec![0; second.len() + 1]; first.len() + 1];
    for (own, other) in (0..first.len()).rev().flat_map(|own| (0..second.len()).rev().map(move |other| (own, other))) {
        let both = usize::from(first[own].1 == second[other].1) + longest[own + 1][other + 1];
        longest[own][other] = both.max(longest[own + 1][other]).max(longest[own][other + 1]);
    }
    let (mut own, mut other, mut pairs) = (0, 0, Vec::new());
    while own < first.len() && other < second.len() {
        if first[own].1 == second[other].1 {
            pairs.push([first[own].0, second[other].0]);
            (own, other) = (own + 1, other + 1);
        } else if longest[own + 1][other] >= longest[own][other + 1] {
            own += 1;
        } else {
            other += 1;
        }
    }
    pairs
}
