//! Words the refusal of a cycle.

use super::cycles::Cycle;
use super::facts::{Call, EOI};
use super::measure::Measure;
use super::solver::Linear;
use crate::diagnostic::Finding;
use crate::ir::{Body, Expr, ExprKind, Function, Program, Target, Unit};
use crate::source::Sources;

/// A longer cycle is shown by its first steps.
const MOST_SHOWN: usize = 12;

pub fn refusal(program: &Program, sources: &Sources, cycle: &Cycle<'_>) -> Finding {
    let name = |rule: usize| program.rules[rule].name.as_str();
    let home = name(cycle.steps[0].call.from);
    let mut finding =
        Finding::error("may-not-terminate", format!("`{home}` may call itself forever"));
    let mut path = home.to_owned();
    for (index, step) in cycle.steps.iter().enumerate().take(MOST_SHOWN) {
        let callee = name(step.call.to);
        let label = if step.keeps_interval {
            format!("`{callee}` can get the whole input{}", values(sources, cycle, index))
        } else if step.stays_in_input() {
            format!("calls `{callee}`")
        } else if matches!(step.call.unit.target, Target::Blackbox { .. }) {
            format!("`{callee}` parses the output, which can be of any length")
        } else {
            format!("`{callee}` parses another slice, which need not be shorter")
        };
        finding = finding.label(step.call.unit.place.span, label);
        path += &format!(" -> {callee}");
    }
    if cycle.steps.len() > MOST_SHOWN {
        path += &format!(" -> ... -> {home}");
    }
    finding = finding.note(format!("the cycle is {path}"));
    let keeps_interval = cycle.steps[0].keeps_interval;
    match cycle.value(0, &Linear::variable(EOI)) {
        Some(eoi) => finding = finding.note(format!("the interval never shrinks if EOI = {eoi}")),
        None if keeps_interval => {
            finding =
                finding.note("the proof that it shrinks, if there is one, is too hard to find");
        }
        None => {}
    }

    if let Some((rule, measure @ (Measure::Falling(index @ 1..) | Measure::Rising(index @ 1..)))) =
        cycle.unbounded
    {
        let parameter = &program.rules[rule].parameters[index - 1];
        let (moves, bound) =
            if measure == Measure::Rising(index) { ("rises", "< 32") } else { ("falls", "> 0") };
        let help =
            format!("add `check({} {bound})` to `{}`, before the call", parameter.name, name(rule));
        return finding.label(parameter.span, format!("this {moves}, but has no bound")).help(help);
    }
    if keeps_interval {
        let advice = cycle.steps.iter().find_map(|step| advice(program, sources, step.call));
        finding = finding.help(advice.unwrap_or_else(|| {
            "read a byte before the call, or give it an interval smaller than `[0, EOI]`".into()
        }));
    }
    finding.help(format!(
        "{}count the calls: give each rule of the cycle a parameter `depth`, pass `depth + 1`, \
         and add `check(depth < 32)`",
        if keeps_interval { "or " } else { "" }
    ))
}

/// The example's values for what one step's interval and arguments read.
fn values(sources: &Sources, cycle: &Cycle<'_>, step: usize) -> String {
    let call = cycle.steps[step].call;
    let mut values: Vec<String> = Vec::new();
    for (expr, sum) in &call.inputs {
        let Some(value) = cycle.value(step, sum) else { continue };
        let text = format!("{} = {value}", spelling(sources, call, expr));
        if !values.contains(&text) {
            values.push(text);
        }
    }
    if values.is_empty() { String::new() } else { format!(", when {}", values.join(" and ")) }
}

/// An implicit interval reads slots that the grammar does not spell.
fn spelling(sources: &Sources, call: &Call<'_>, expr: &Expr) -> String {
    let is_implicit = expr.span == call.unit.place.span || expr.span == call.unit.span;
    if is_implicit { "here".into() } else { sources.excerpt(expr.span) }
}

/// What would make one call shrink its interval.
fn advice(program: &Program, sources: &Sources, call: &Call<'_>) -> Option<String> {
    let place = &call.unit.place;
    if let ExprKind::Slot(slot) = place.left.kind
        && let Some(term) = call.alternative.slots[slot].term.map(|t| &call.alternative.terms[t])
        && let Some(parse) = term.parse().filter(|parse| parse.outputs.end == slot)
    {
        return Some(match &parse.body {
            Body::Unit(Unit { optional: false, target: Target::Rule(before), .. }) => {
                let name = &program.rules[before.rule].name;
                format!(
                    "make every alternative of `{name}` read a byte, or add `check(here > 0)` after it"
                )
            }
            _ => format!(
                "`{}` can match without reading a byte: add `check(here > 0)` after it",
                sources.excerpt(term.span)
            ),
        });
    }
    let is_eoi = matches!(place.right.kind, ExprKind::Call(Function::Len, _));
    if !place.follows && place.left.constant().is_none() {
        Some(format!("add `check({} > 0)` before the call", sources.excerpt(place.left.span)))
    } else if !is_eoi && !place.owns {
        Some(format!("add `check({} < EOI)` before the call", sources.excerpt(place.right.span)))
    } else {
        None
    }
}
