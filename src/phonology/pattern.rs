//! Pattern constraints such as `*[+nas][-voi]` and `*CC#`, read on the surface with deleted time cut out.
//!
//! There is one violation for each place at which a match ends. For a pattern of fixed length that is one per match.
//! With repetition, matches that end together count once: all pairs of start and end could grow quadratically with the
//! word, and no weighted automaton's weight can.

use smallvec::{SmallVec, smallvec};

use super::reader::{Bits, Reader, Slice, Watch, Watched};
use super::{Layout, Level, Tier};
use crate::automaton::{Automaton, Weight, Work};
use crate::budget::Stop;
use crate::id::{IdVec, id_type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    Left,
    Right,
    Either,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// One whole constituent: a segment of a class, a syllable, a foot.
    Constituent(Tier),
    Edge(Tier, Boundary),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        pattern: Box<Pattern>,
        least: usize,
        most: Option<usize>,
    },
}

impl Pattern {
    pub fn tiers(&self) -> Vec<&Tier> {
        match self {
            Self::Constituent(tier) | Self::Edge(tier, _) => vec![tier],
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().flat_map(Self::tiers).collect(),
            Self::Repeat { pattern, .. } => pattern.tiers(),
        }
    }

    /// Whether it matches at every instant of every word, and so says nothing.
    pub fn matches_anywhere(&self) -> bool {
        match self {
            Self::Constituent(_) | Self::Edge(..) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_anywhere),
            Self::Choice(parts) => parts.iter().any(Self::matches_anywhere),
            Self::Repeat { pattern, least, .. } => *least == 0 || pattern.matches_anywhere(),
        }
    }

    pub fn compile(&self, layout: &Layout, work: &mut Work) -> Result<Automaton, Stop> {
        let mut builder = Builder { watched: Watched::default(), links: vec![Vec::new(); 2].into(), work };
        builder.link(self, FIRST, MATCH)?;
        let Builder { watched, links, .. } = builder;
        watched.compile(&Matcher { links }, Some(Level::Surface), layout, work)
    }
}

id_type! {
    /// A point in the pattern.
    Point
}

const FIRST: Point = Point(0);
const MATCH: Point = Point(1);

#[derive(Clone, Copy)]
enum Link {
    Free,
    Column(Bits),
    Edge(Bits, Boundary),
    GoesOn(Bits),
}

type Links = IdVec<Point, Vec<(Link, Point)>>;

/// Thompson's construction.
struct Builder<'a, 'w> {
    watched: Watched<'a>,
    links: Links,
    work: &'w mut Work,
}

impl<'a> Builder<'a, '_> {
    /// Adds a point after `from`.
    fn then(&mut self, from: Point, link: Link) -> Point {
        let to = self.links.push(Vec::new());
        self.links[from].push((link, to));
        to
    }

    fn after(&mut self, pattern: &'a Pattern, from: Point) -> Result<Point, Stop> {
        let to = self.links.push(Vec::new());
        self.link(pattern, from, to).map(|()| to)
    }

    fn link(&mut self, pattern: &'a Pattern, from: Point, to: Point) -> Result<(), Stop> {
        self.work.budget.spend(8)?;
        let (last, link) = match pattern {
            Pattern::Constituent(tier) if tier.is_segmental() => {
                (from, Link::Column(self.watched.add(tier, Watch::Presence)?))
            }
            Pattern::Constituent(tier) => {
                let bit = self.watched.add(tier, Watch::Edges)?;
                let open = self.then(from, Link::Edge(bit, Boundary::Left));
                let inside = self.then(open, Link::Column(bit));
                self.links[inside].push((Link::GoesOn(bit), open));
                (inside, Link::Edge(bit, Boundary::Right))
            }
            Pattern::Edge(tier, boundary) => (from, Link::Edge(self.watched.add(tier, Watch::Edges)?, *boundary)),
            Pattern::Sequence(parts) => {
                (parts.iter().try_fold(from, |point, part| self.after(part, point))?, Link::Free)
            }
            Pattern::Choice(parts) => return parts.iter().try_for_each(|part| self.link(part, from, to)),
            Pattern::Repeat { pattern, least, most } => {
                let required = (0..*least).try_fold(from, |point, _| self.after(pattern, point))?;
                let mut point = self.then(required, Link::Free);
                if most.is_none() {
                    self.link(pattern, point, point)?;
                }
                for _ in *least..most.unwrap_or(0) {
                    self.links[point].push((Link::Free, to));
                    point = self.after(pattern, point)?;
                }
                (point, Link::Free)
            }
        };
        self.links[last].push((link, to));
        Ok(())
    }
}

struct Matcher {
    links: Links,
}

impl Matcher {
    /// Adds the points that `points` lead to without a column, given the instant if it is known.
    fn close(&self, mut points: Vec<Point>, instant: Option<Slice>) -> Vec<Point> {
        let mut next = 0;
        while let Some(&point) = points.get(next) {
            next += 1;
            for &(link, to) in &self.links[point] {
                let open = match (link, instant) {
                    (Link::Free, _) => true,
                    (Link::Edge(bit, Boundary::Left), Some(slice)) => slice.starts() & bit != 0,
                    (Link::Edge(bit, Boundary::Right), Some(slice)) => slice.ends() & bit != 0,
                    (Link::Edge(bit, Boundary::Either), Some(slice)) => (slice.starts() | slice.ends()) & bit != 0,
                    (Link::GoesOn(bit), Some(slice)) => slice.goes_on & bit != 0,
                    _ => false,
                };
                if open && !points.contains(&to) {
                    points.push(to);
                }
            }
        }
        points.sort_unstable();
        points
    }

    /// The points reached at an instant, and whether a match ends there that its last column has not paid for.
    fn at_instant(&self, points: &[Point], slice: Slice) -> (Vec<Point>, Weight) {
        let reached = self.close(points.iter().copied().chain([FIRST]).collect(), Some(slice));
        let charge = reached.contains(&MATCH) && !points.contains(&MATCH);
        (reached, charge.into())
    }
}

impl Reader for Matcher {
    type State = Vec<Point>;

    fn start(&self) -> Vec<Point> {
        Vec::new()
    }

    fn read(&self, points: &Vec<Point>, slice: Slice) -> SmallVec<[(Vec<Point>, Weight); 2]> {
        let (reached, charge) = self.at_instant(points, slice);
        let links = reached.iter().flat_map(|&point| &self.links[point]);
        let mut next: Vec<Point> = links
            .filter(|(link, _)| matches!(link, Link::Column(bit) if slice.now & bit != 0))
            .map(|&(_, to)| to)
            .collect();
        next.sort_unstable();
        next.dedup();
        let next = self.close(next, None);
        let weight = charge + next.contains(&MATCH).into();
        smallvec![(next, weight)]
    }

    fn finish(&self, points: &Vec<Point>, slice: Slice) -> Weight {
        self.at_instant(points, slice).1
    }
}
