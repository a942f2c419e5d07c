//! Gestural scores: one row of constituents per tier.

use std::ops::Range;

use super::TierName;

/// The paper's five symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Outside,
    Inside,
    Start,
    End,
    EndAndStart,
}

impl Mark {
    const ALL: [Self; 5] = [Self::Outside, Self::Inside, Self::Start, Self::End, Self::EndAndStart];

    pub fn symbol(self) -> char {
        ['-', '+', '[', ']', '|'][self as usize]
    }

    pub fn from_symbol(symbol: char) -> Option<Self> {
        Self::ALL.into_iter().find(|mark| mark.symbol() == symbol)
    }

    pub fn is_edge(self) -> bool {
        !matches!(self, Self::Outside | Self::Inside)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub tier: TierName,
    /// The columns of each constituent, in order.
    pub spans: Vec<Range<usize>>,
}

impl Row {
    /// One mark per slice. Even slices are the instants between columns, and odd slices are the columns.
    pub fn marks(&self, width: usize) -> Vec<Mark> {
        let mut marks = vec![Mark::Outside; 2 * width + 1];
        for span in &self.spans {
            let (first, last) = (2 * span.start, 2 * span.end);
            marks[first] = if marks[first] == Mark::End { Mark::EndAndStart } else { Mark::Start };
            marks[first + 1..last].fill(Mark::Inside);
            marks[last] = Mark::End;
        }
        marks
    }

    pub fn text(&self, width: usize) -> String {
        let mut text = String::with_capacity(4 * width + 2);
        for mark in self.marks(width) {
            text.push(mark.symbol());
            text.push(' ');
        }
        text.pop();
        text
    }

    /// The constituent that a column lies in.
    pub fn span_at(&self, column: usize) -> Option<&Range<usize>> {
        self.spans.get(self.spans.partition_point(|span| span.end <= column)).filter(|span| span.start <= column)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Score {
    /// In columns.
    pub width: usize,
    /// A tier with no row is empty.
    pub rows: Vec<Row>,
}

impl Score {
    pub fn row(&self, tier: &TierName) -> Option<&Row> {
        self.rows.iter().find(|row| row.tier == *tier)
    }

    pub fn spans(&self, tier: &TierName) -> &[Range<usize>] {
        self.row(tier).map_or(&[], |row| &row.spans)
    }

    /// `columns` are in order.
    pub fn without_columns(&self, columns: &[usize]) -> Self {
        let moved = |instant: usize| instant - columns.partition_point(|&column| column < instant);
        let row = |row: &Row| {
            let spans = row.spans.iter().map(|span| moved(span.start)..moved(span.end));
            Row { tier: row.tier.clone(), spans: spans.filter(|span| !span.is_empty()).collect() }
        };
        Self { width: moved(self.width), rows: self.rows.iter().map(row).collect() }
    }

    /// The same score without empty rows, or any instant at which nothing begins or ends.
    pub fn without_padding(mut self) -> Self {
        self.rows.retain(|row| !row.spans.is_empty());
        let mut has_edge = vec![false; self.width + 1];
        for span in self.rows.iter().flat_map(|row| &row.spans) {
            (has_edge[span.start], has_edge[span.end]) = (true, true);
        }
        let mut edges = 0_usize;
        let instants: Vec<usize> = has_edge
            .into_iter()
            .map(|edge| {
                edges += usize::from(edge);
                edges.saturating_sub(1)
            })
            .collect();
        for span in self.rows.iter_mut().flat_map(|row| &mut row.spans) {
            *span = instants[span.start]..instants[span.end];
        }
        Self { width: instants[self.width], ..self }
    }
}
