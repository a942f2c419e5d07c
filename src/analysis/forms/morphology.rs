//! The morphemes of an input as it is typed, and what each reduplicant and movable morpheme goes with.
//!
//! ```text
//! ma+√ta+kan        a marked root              <um>+sulat        a movable morpheme
//! RED+(pa+kan)      a group, as base or host   pap+{i, ka}       allomorphs
//! ```

use std::ops::Range;

use crate::analysis::text::{Diagnostic, Snippet};
use crate::phonology::{MOST_ALLOMORPHS, MOST_REDUPLICANTS, Reduplication, Side};

pub struct WrittenMorpheme {
    /// Without its marks. A set has several.
    pub allomorphs: Vec<Snippet>,
    pub is_set: bool,
    pub is_marked_root: bool,
    pub host: Option<Range<usize>>,
}

pub struct Morphology {
    pub morphemes: Vec<WrittenMorpheme>,
    pub reduplications: Vec<Reduplication>,
}

/// What stands between two `+`.
struct Item {
    at: Snippet,
    /// `None` for a reduplicant.
    morpheme: Option<WrittenMorpheme>,
    is_movable: bool,
}

impl Item {
    /// Whether it needs a base or a host.
    fn is_guest(&self) -> bool {
        self.is_movable || self.morpheme.is_none()
    }
}

/// The items of a form, and the ranges of them that are in parentheses.
struct Items<'a> {
    form: &'a Snippet,
    items: Vec<Item>,
    groups: Vec<Range<usize>>,
}

const GROUPS: &str = "write `RED+(pa+kan)`, `(salaga)+RED+i` or `<um>+(pa+kan)`";

/// Strips `/…/`, `[…]` or `⟨…⟩`.
pub fn unwrapped(form: &Snippet) -> Snippet {
    let text = form.text().trim();
    let mut pairs = [('/', '/'), ('[', ']'), ('⟨', '⟩')].into_iter();
    form.part(pairs.find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close)).unwrap_or(text).trim())
}

/// `has_angles` says that `<` and `>` are letters of this inventory, and so mark nothing.
pub fn morphology(form: &Snippet, has_angles: bool) -> Result<Morphology, Diagnostic> {
    let form = &unwrapped(form);
    let (mut items, mut groups, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for mut piece in form.text().split('+').map(str::trim).filter(|_| !form.text().is_empty()) {
        while let Some(rest) = piece.strip_prefix('(') {
            open.push((items.len(), form.part(&piece[..1])));
            piece = rest.trim_start();
        }
        while let Some((rest, (start, _))) = piece.strip_suffix(')').and_then(|rest| Some((rest, open.pop()?))) {
            groups.push(start..items.len() + 1);
            piece = rest.trim_end();
        }
        items.push(item(form, piece, has_angles)?);
    }
    match open.pop() {
        Some((_, bracket)) => Err(bracket.error("this `(` is unpaired")),
        None => Items { form, items, groups }.resolved(),
    }
}

fn item(form: &Snippet, piece: &str, has_angles: bool) -> Result<Item, Diagnostic> {
    let (at, unmarked) = (form.part(piece), piece.strip_prefix('√').unwrap_or(piece));
    let inner = unmarked.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).filter(|_| !has_angles);
    let (is_movable, inner) = (inner.is_some(), inner.unwrap_or(unmarked).trim());
    let text = inner.strip_prefix('√').unwrap_or(inner);
    if text == "RED" {
        return Ok(Item { at, morpheme: None, is_movable });
    }
    if text.is_empty() {
        return Err(form.error("this form has an empty morpheme").help("put a morpheme on each side of every `+`"));
    }
    let set = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    if set.unwrap_or(text).contains(['{', '}']) {
        let help = "a set of allomorphs is a whole morpheme, as in `pap+{i, ka}`; in a word list, write `{i/ka}`";
        return Err(at.error("the braces here are unpaired or misplaced").help(help));
    }
    if !has_angles && (text.starts_with('<') || text.contains('<') && text.contains('>')) {
        let help = "the ranking finds the place, so write it beside its host, as in `<um>+sulat`";
        return Err(at.error("angle brackets go around one whole morpheme").help(help));
    }
    let allomorphs: Vec<Snippet> =
        set.map_or(vec![form.part(text)], |set| set.split([',', '/', '~']).map(|one| form.part(one.trim())).collect());
    if allomorphs.iter().any(|allomorph| allomorph.text().is_empty()) {
        return Err(at.error("this set has a blank allomorph").help("write the empty one as `∅`"));
    }
    if allomorphs.len() > MOST_ALLOMORPHS {
        return Err(at.error(format!("the limit is {MOST_ALLOMORPHS} allomorphs in a set")));
    }
    let is_marked_root = piece.starts_with('√') || inner.starts_with('√');
    Ok(Item {
        at,
        morpheme: Some(WrittenMorpheme { allomorphs, is_set: set.is_some(), is_marked_root, host: None }),
        is_movable,
    })
}

impl Items<'_> {
    fn resolved(self) -> Result<Morphology, Diagnostic> {
        let mut hosts: Vec<Option<Range<usize>>> = vec![None; self.items.len()];
        for group in &self.groups {
            let owner = self.owner(group)?;
            if hosts[owner].replace(group.clone()).is_some() {
                return Err(self.items[owner].at.error("two groups in parentheses go with this").help(GROUPS));
            }
        }
        let mut guests = Vec::new();
        for guest in (0..self.items.len()).filter(|&index| self.items[index].is_guest()) {
            guests.push((guest, hosts[guest].take().map_or_else(|| self.neighbour(guest), Ok)?));
        }
        guests.iter().try_for_each(|(guest, host)| self.check(*guest, host, &guests))?;
        // From here on, ranges count morphemes.
        let counted = |items: Range<usize>| {
            let before = |end: usize| self.items[..end].iter().filter(|item| item.morpheme.is_some()).count();
            before(items.start)..before(items.end)
        };
        let (mut reduplications, mut moved) = (Vec::new(), vec![None; self.items.len()]);
        for (guest, host) in guests {
            let (side, between) =
                if guest < host.start { (Side::Prefix, guest..host.start) } else { (Side::Suffix, host.end..guest) };
            match self.items[guest] {
                Item { morpheme: None, is_movable, .. } => {
                    reduplications.push(Reduplication {
                        side,
                        base: counted(host),
                        between: counted(between),
                        is_movable,
                    });
                }
                _ => moved[guest] = Some(counted(host)),
            }
        }
        if reduplications.len() > MOST_REDUPLICANTS {
            return Err(self.form.error(format!("the limit is {MOST_REDUPLICANTS} reduplicants in a form")));
        }
        let morphemes = self
            .items
            .into_iter()
            .zip(moved)
            .filter_map(|(item, host)| Some(WrittenMorpheme { host, ..item.morpheme? }));
        Ok(Morphology { morphemes: morphemes.collect(), reduplications })
    }

    /// The innermost group that holds all of `items` and more, or else the whole form.
    fn around(&self, items: &Range<usize>) -> Range<usize> {
        let holds =
            |group: &&Range<usize>| group.start <= items.start && items.end <= group.end && group.len() > items.len();
        self.groups.iter().filter(holds).min_by_key(|group| group.len()).cloned().unwrap_or(0..self.items.len())
    }

    /// The nearest reduplicant or movable morpheme outside a group, and the following one on a tie.
    fn owner(&self, group: &Range<usize>) -> Result<usize, Diagnostic> {
        let outside = self.around(group).rev().filter(|index| !group.contains(index) && self.items[*index].is_guest());
        let nearest =
            outside.min_by_key(|&index| if index < group.start { group.start - index } else { index + 1 - group.end });
        nearest.ok_or_else(|| {
            let problem = self
                .form
                .error("parentheses mark a base or a host, so they need a `RED` or a `<morpheme>` outside them");
            problem.help(GROUPS)
        })
    }

    /// The next morpheme, or the previous one if there is no next.
    fn neighbour(&self, guest: usize) -> Result<Range<usize>, Diagnostic> {
        let (around, Item { at, morpheme, .. }) = (self.around(&(guest..guest + 1)), &self.items[guest]);
        match morpheme {
            _ if guest + 1 < around.end => Ok(guest + 1..guest + 2),
            _ if guest > around.start => Ok(guest - 1..guest),
            None => Err(self.form.error("`RED` needs a base").help("write it as `RED+takki` or `takki+RED`")),
            Some(_) => Err(at.error("a movable morpheme needs a host").help("write it as `<um>+sulat`")),
        }
    }

    fn check(&self, guest: usize, host: &Range<usize>, guests: &[(usize, Range<usize>)]) -> Result<(), Diagnostic> {
        let Item { at, morpheme, is_movable } = &self.items[guest];
        let (name, role) = (at.text(), if *is_movable { "host" } else { "base" });
        let extent = |guest: usize, host: &Range<usize>| host.start.min(guest)..host.end.max(guest + 1);
        let own = extent(guest, host);
        if self.items[host.clone()].iter().any(|item| item.morpheme.is_none()) {
            let help = "put its own in parentheses, as in `(ta)+RED+RED+ki`; one evaluation cannot copy a copy";
            return Err(at.error(format!("the {role} of `{name}` holds a reduplicant")).help(help));
        }
        if morpheme.is_none() && *is_movable && own.len() > host.len() + 1 {
            return Err(at
                .error("`<RED>` must touch its host")
                .help("take the morphemes between into the parentheses, or write a plain `RED`"));
        }
        for (other, theirs) in guests.iter().filter(|(other, _)| *other != guest) {
            let (other_name, reach) = (self.items[*other].at.text(), extent(*other, theirs));
            let is_within = |range: &Range<usize>| range.start <= reach.start && reach.end <= range.end;
            let is_within_other = theirs.start <= own.start && own.end <= theirs.end;
            let is_in_base = !*is_movable && self.items[*other].morpheme.is_some() && is_within(host);
            if own.start < reach.end && reach.start < own.end && !is_in_base && !is_within_other {
                let (problem, help) = match (morpheme, &self.items[*other].morpheme) {
                    (None, None) => ("overlap", "give each a base of its own, as in `RED+huaŋ+RED+jaŋ`"),
                    _ => ("share a host", "give each its own; to copy a host with its infix, write `RED+(<um>+sulat)`"),
                };
                return Err(at.error(format!("`{name}` and `{other_name}` {problem}")).help(help));
            }
        }
        Ok(())
    }
}
