//! Derivation trees as lines.

use crate::analysis::Candidates;
use crate::budget::Stop;
use crate::eval::{CandidateSet, Engine};
use crate::grammar::{Names, Tree};

/// The derivation trees of a grammar analysis's first strings.
pub(super) fn trees(engine: &mut Engine, set: &CandidateSet, count: usize) -> Result<Vec<Vec<[String; 3]>>, Stop> {
    let analysis = std::sync::Arc::clone(&engine.analysis);
    let Candidates::Grammar(given) = &analysis.candidates else { return Ok(Vec::new()) };
    let grammar = engine.grammar(set)?;
    let (listing, names) = (grammar.list(&given.alphabet, count, &mut engine.work)?, Names::new(&grammar));
    let lines = |root: Tree| {
        let (mut lines, mut pending) = (Vec::new(), vec![(&root, String::new(), String::new())]);
        while let Some((node, branch, indent)) = pending.pop() {
            let yields: Vec<String> = node
                .yields
                .iter()
                .map(|letters| if letters.is_empty() { "ε".to_owned() } else { given.alphabet.text(letters) })
                .collect();
            lines.push([
                branch,
                names.whole(node.nonterminal).to_owned(),
                if yields.len() == 1 { yields.concat() } else { format!("({})", yields.join(", ")) },
            ]);
            for (index, child) in node.children.iter().rev().enumerate() {
                let (branch, rest) = if index == 0 { ("└ ", "  ") } else { ("├ ", "│ ") };
                pending.push((child, format!("{indent}{branch}"), format!("{indent}{rest}")));
            }
        }
        lines
    };
    (0..listing.strings().count().min(count)).map(|index| listing.tree(index, &mut engine.work).map(lines)).collect()
}
