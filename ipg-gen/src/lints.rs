//! Warnings: what is legal, but cannot be what the author meant.

use crate::diagnostic::Finding;
use crate::ir::{
    Alternative, BinaryOp, Body, Expr, ExprKind, Function, INPUT, Place, Program, Rule, START,
    Target, Term, TermKind, Type, Unit,
};
use crate::source::{Sources, Span};
use crate::types::ranges;

pub fn check(program: &Program, sources: &Sources) -> Vec<Finding> {
    let mut findings = unused_rules(program);
    let infallible = infallible_rules(program);
    for rule in program.rules.iter().filter(|rule| rule.span.file == 0) {
        findings.extend(unreachable_alternatives(&rule.alternatives, &infallible));
        for alternative in &rule.alternatives {
            for term in &alternative.terms {
                findings.extend(hopeless(term));
                findings.extend(arm_after_else(term));
                let parts = term.expressions().into_iter().flat_map(Expr::parts);
                findings.extend(
                    parts.filter_map(|part| hidden_attribute(part, alternative, program, sources)),
                );
            }
        }
    }
    findings
}

fn unused_rules(program: &Program) -> Vec<Finding> {
    let mut used = vec![false; program.rules.len()];
    let mut pending: Vec<usize> =
        (0..used.len()).filter(|&id| id == START || program.rules[id].is_entry).collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut used[id], true) {
            pending.extend(
                program.rules[id].units().filter_map(|unit| Some(unit.target.call()?.rule)),
            );
        }
    }
    let unused = program
        .rules
        .iter()
        .zip(used)
        .filter(|(rule, used)| !used && rule.span.file == 0 && rule.parent.is_none());
    let report = |(rule, _): (&Rule, bool)| {
        Finding::warning("unused-rule", format!("the rule `{}` is never used", rule.name))
            .label(rule.span, "")
            .help(format!("if a program calls it, write `entry {}`", rule.name))
    };
    unused.map(report).collect()
}

/// The rules that succeed on every input.
fn infallible_rules(program: &Program) -> Vec<bool> {
    let mut infallible = vec![false; program.rules.len()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (id, rule) in program.rules.iter().enumerate().rev() {
            if !infallible[id] && rule.alternatives.iter().any(|one| cannot_fail(one, &infallible))
            {
                (infallible[id], grew) = (true, true);
            }
        }
    }
    infallible
}

fn cannot_fail(alternative: &Alternative, infallible: &[bool]) -> bool {
    let unit_cannot_fail = |unit: &Unit| {
        let target = match &unit.target {
            Target::Terminal(text) => text.is_empty(),
            Target::Bytes | Target::Run { at_least_one: false, .. } => true,
            Target::Rule(call) => {
                call.arguments.is_empty() && infallible[call.rule] && unit.cast.is_none()
            }
            _ => false,
        };
        unit.optional || (target && unit.search.is_none() && is_the_rest(&unit.place))
    };
    alternative.terms.iter().all(|term| match &term.kind {
        TermKind::Define { value, declared, .. } => {
            value.constant().is_some() && declared.is_none()
        }
        TermKind::Check { condition, .. } => condition.constant().is_some_and(|value| value != 0),
        TermKind::Parse(parse) => match (&parse.frame, &parse.body) {
            (Some((place, _)), _) => parse.lazy && is_the_rest(place),
            (None, Body::Unit(unit)) => unit_cannot_fail(unit),
            (None, Body::Loop(body)) => body.stops_at_failure() && body.folds.is_empty(),
            (None, Body::Switch(_)) => false,
        },
    })
}

fn is_the_rest(place: &Place) -> bool {
    let to_the_end =
        matches!(&place.right.kind, ExprKind::Call(Function::Len, input) if input[0].reads(INPUT));
    place.within.is_none() && to_the_end && (place.follows || place.left.constant() == Some(0))
}

/// The terminal that an alternative must start with, and whether nothing else of it can fail.
fn leading_text(alternative: &Alternative) -> Option<(&[u8], bool)> {
    let (first, rest) = alternative.terms.split_first()?;
    let parse = first.parse().filter(|parse| parse.frame.is_none())?;
    let Body::Unit(
        unit @ Unit { target: Target::Terminal(text), optional: false, search: None, .. },
    ) = &parse.body
    else {
        return None;
    };
    let is_constant = |term: &Term| matches!(&term.kind, TermKind::Define { value, declared: None, .. } if value.constant().is_some());
    let at_start = unit.place.within.is_none() && unit.place.left.constant() == Some(0);
    at_start.then(|| (&text[..], is_the_rest(&unit.place) && rest.iter().all(is_constant)))
}

fn unreachable_alternatives(alternatives: &[Alternative], infallible: &[bool]) -> Vec<Finding> {
    let report = |index: usize| {
        let text = leading_text(&alternatives[index]);
        let (earlier, why) = alternatives[..index].iter().find_map(|earlier| {
            match (leading_text(earlier), text) {
                _ if cannot_fail(earlier, infallible) => Some((earlier, "this one cannot fail")),
                (Some((prefix, true)), Some((text, _))) if text.starts_with(prefix) => {
                    Some((earlier, "this one matches its start"))
                }
                _ => None,
            }
        })?;
        let finding =
            Finding::warning("unreachable-alternative", "this alternative is never chosen");
        Some(
            finding
                .label(alternatives[index].span, "")
                .label(earlier.span, why)
                .help("the first alternative that succeeds is the result: move this one up"),
        )
    };
    (1..alternatives.len()).filter_map(report).collect()
}

fn arm_after_else(term: &Term) -> Option<Finding> {
    let Body::Switch(switch) = &term.parse()?.body else { return None };
    let arm = switch.arms.iter().skip_while(|arm| arm.condition.is_some()).nth(1)?;
    Some(
        Finding::warning("unreachable-alternative", "an arm after `else` is never chosen")
            .label(arm.unit.span, ""),
    )
}

fn hopeless(term: &Term) -> Option<Finding> {
    let undefined = |part: &Expr| match &part.kind {
        ExprKind::Binary(op, a, b) => {
            let by_constant = b.constant().is_some() && !ranges::is_total(*op, b.ty.range()?);
            (by_constant || (a.constant().is_some() && b.constant().is_some()))
                .then_some((part.span, "this has no value"))
        }
        _ => None,
    };
    let (span, why): (Span, &str) = match &term.kind {
        // With a message, this is how a grammar refuses something on purpose.
        TermKind::Check { condition, message: None } if condition.constant() == Some(0) => {
            (term.span, "this is always 0")
        }
        TermKind::Parse(parse)
            if let Some(unit) = parse.units().into_iter().find(|unit| is_too_short(unit)) =>
        {
            (unit.span, "the interval is too short")
        }
        _ => term.expressions().into_iter().flat_map(Expr::parts).find_map(undefined)?,
    };
    Some(Finding::warning("never-succeeds", "this can never succeed").label(span, why))
}

fn is_too_short(unit: &Unit) -> bool {
    let Place { left, right, owns, .. } = &unit.place;
    let length = match &right.kind {
        ExprKind::Binary(BinaryOp::Add, _, length) if *owns && unit.place.follows => {
            length.constant()
        }
        _ => right.constant().zip(left.constant()).map(|(right, left)| right - left),
    };
    let needed = match &unit.target {
        Target::Terminal(text) => text.len(),
        Target::Int { repr, .. } => repr.bytes(),
        _ => 0,
    };
    length.is_some_and(|length| length < needed as i128)
}

/// `A.end`, where `A` has an attribute of that name.
fn hidden_attribute(
    part: &Expr,
    alternative: &Alternative,
    program: &Program,
    sources: &Sources,
) -> Option<Finding> {
    let ExprKind::Slot(slot) = part.kind else { return None };
    let outputs = alternative.terms[alternative.slots[slot].term?].parse()?.outputs;
    let name = [(outputs.start, "start"), (outputs.end, "end")]
        .into_iter()
        .find(|&(extent, _)| extent == slot)?
        .1;
    let Type::Node(rule) = alternative.slots[outputs.value].ty.present() else { return None };
    program.rules[*rule].common(name)?;
    let message = format!(
        "`.{name}` is a position here, not the attribute of `{}`",
        program.rules[*rule].name
    );
    let finding = Finding::warning("hidden-attribute", message).label(part.span, "");
    sources
        .excerpt(part.span)
        .ends_with(&format!(".{name}"))
        .then(|| finding.help("rename the attribute to use it"))
}
