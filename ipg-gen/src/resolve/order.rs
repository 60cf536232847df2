//! The order in which terms run: each time, the first whose references are ready.

use std::collections::BTreeSet;

use crate::diagnostic::Finding;
use crate::ir::{Alternative, SlotId, Term};
use crate::source::Span;

/// The slots of other terms that a term reads.
#[derive(Default)]
pub struct References {
    pub at_once: Vec<(SlotId, Span)>,
    /// Read only when the term is forced, by when every eager term has run.
    pub waiting: Vec<(SlotId, Span)>,
}

/// For each term, the terms that it needs, each with the reference.
type Needs = Vec<Vec<(usize, Span)>>;

/// Puts the terms in running order, or reports a circle and leaves them.
pub fn arrange(
    alternative: &mut Alternative,
    references: &[References],
    findings: &mut Vec<Finding>,
) {
    let slots = &alternative.slots;
    let owner = |&(slot, span): &(SlotId, Span)| Some((slots[slot].term?, span));
    let at_once: Needs =
        references.iter().map(|one| one.at_once.iter().filter_map(owner).collect()).collect();
    let forced = |one: &References| {
        one.waiting.iter().filter(|(slot, _)| slots[*slot].lazy).filter_map(owner).collect()
    };
    let forced: Needs = references.iter().map(forced).collect();
    let order = match sort(&forced).and_then(|_| sort(&at_once)) {
        Ok(order) => order,
        Err(circle) => return findings.push(report(&circle, &alternative.terms)),
    };
    let mut place = vec![0; order.len()];
    for (position, &term) in order.iter().enumerate() {
        place[term] = position;
    }
    for slot in &mut alternative.slots {
        slot.term = slot.term.map(|term| place[term]);
    }
    let mut terms: Vec<(usize, Term)> =
        place.into_iter().zip(alternative.terms.drain(..)).collect();
    terms.sort_by_key(|&(position, _)| position);
    alternative.terms = terms.into_iter().map(|(_, term)| term).collect();
}

/// The terms in order, or a circle: each of its terms with its reference to the next.
fn sort(needs: &Needs) -> Result<Vec<usize>, Vec<(usize, Span)>> {
    let mut missing: Vec<usize> = needs.iter().map(Vec::len).collect();
    let mut users = vec![Vec::new(); needs.len()];
    for (user, needed) in needs.iter().enumerate() {
        needed.iter().for_each(|&(term, _)| users[term].push(user));
    }
    let mut ready: BTreeSet<usize> = (0..needs.len()).filter(|&term| missing[term] == 0).collect();
    let mut order = Vec::new();
    while let Some(term) = ready.pop_first() {
        order.push(term);
        for &user in &users[term] {
            missing[user] -= 1;
            ready.extend((missing[user] == 0).then_some(user));
        }
    }
    let Some(mut term) = missing.iter().position(|&count| count > 0) else { return Ok(order) };
    let mut path: Vec<(usize, Span)> = Vec::new();
    loop {
        if let Some(start) = path.iter().position(|&(seen, _)| seen == term) {
            return Err(path.split_off(start));
        }
        let stuck = needs[term].iter().find(|&&(needed, _)| missing[needed] > 0);
        let &(next, reference) = stuck.expect("a term that is not ready waits for another");
        path.push((term, reference));
        term = next;
    }
}

fn report(circle: &[(usize, Span)], terms: &[Term]) -> Finding {
    let message = if circle.len() == 1 {
        "a term needs its own result"
    } else {
        "these terms need each other's results"
    };
    let mut finding = Finding::error("circular-attributes", message);
    for (step, &(term, reference)) in circle.iter().enumerate() {
        let text = match step + 1 {
            _ if circle.len() == 1 => "this refers to the term that it is part of",
            _ if reference == terms[term].span => "this starts where the term before it ends",
            next if next == circle.len() => "and this needs the first",
            _ => "this needs another of them",
        };
        finding = finding.label(reference, text);
    }
    finding.help("an implicit interval waits for the term before it; an explicit `[l, r]` does not")
}
