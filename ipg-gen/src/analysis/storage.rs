//! What generated nodes hold, and the little of it that has to go on the heap.

use std::collections::{BTreeSet, HashSet};

use super::{Components, Costs};
use crate::ir::{
    Alternative, ArrayType, Body, Expr, ExprKind, Loop, Parse, Program, RuleId, SlotId, SlotRef,
    Target, Type,
};

/// A value larger or more deeply nested than this would strain the stack, or rustc.
const LARGEST_INLINE: Size = Size { bytes: 4096, nesting: 16 };

#[derive(Clone, Copy, Default)]
struct Size {
    bytes: usize,
    nesting: usize,
}

pub struct Storage {
    /// For each rule and alternative, the slots that its node has a field for.
    pub fields: Vec<Vec<BTreeSet<SlotId>>>,
    /// Fields behind a counted reference.
    pub shared: HashSet<SlotRef>,
    /// Loops that keep their elements.
    stored: HashSet<SlotRef>,
    copy: Vec<bool>,
}

/// The slots that `expressions`, which are part of term `term`, read from outside it.
fn outer_reads<'e>(
    alternative: &Alternative,
    term: Option<usize>,
    expressions: impl IntoIterator<Item = &'e Expr>,
) -> BTreeSet<SlotId> {
    let slots = expressions.into_iter().flat_map(Expr::slots).map(|(slot, _)| slot);
    slots.filter(|&slot| alternative.slots[slot].term != term).collect()
}

impl Storage {
    pub fn new(program: &Program, costs: &Costs) -> Self {
        let fields = program
            .rules
            .iter()
            .map(|rule| rule.alternatives.iter().map(fields_of).collect())
            .collect();
        let mut storage = Self {
            fields,
            shared: HashSet::new(),
            stored: passed_or_indexed(program, costs),
            copy: Vec::new(),
        };
        loop {
            storage.choose_shared(program);
            storage.find_copy(program);
            // Parsing such an element again would do all the work below it again.
            let kept = (0..program.rules.len()).flat_map(|rule| storage.field_refs(rule));
            let more: Vec<SlotRef> = kept
                .filter(|&field| {
                    let Some(array) = eager_loop(program, field).filter(|_| !storage.stored.contains(&field)) else { return false };
                    let recurses = matches!(&array.element.target, Target::Rule(call) if costs.recurse_together(field.rule, call.rule));
                    recurses || !storage.is_copy(&array.element.ty, program)
                })
                .collect();
            if more.is_empty() {
                return storage;
            }
            storage.stored.extend(more);
        }
    }

    pub fn is_stored(&self, array: &ArrayType) -> bool {
        array.loops.iter().any(|site| self.stored.contains(site))
    }

    /// The eager slots that forcing a lazy term reads.
    pub fn needed_by(alternative: &Alternative, parse: &Parse) -> BTreeSet<SlotId> {
        let term = alternative.slots[parse.outputs.value].term;
        let mut slots = outer_reads(alternative, term, parse.body.expressions());
        match (parse.claim(), &parse.frame) {
            (Some(&(_, input)), _) => slots.extend([input]),
            (None, Some((place, _))) => {
                slots.extend(outer_reads(alternative, term, place.expressions()))
            }
            (None, None) => {}
        }
        let bases = parse.units().into_iter().map(|unit| unit.place.base);
        slots.extend(bases.filter(|&base| alternative.slots[base].term != term));
        slots.retain(|&slot| !alternative.slots[slot].lazy);
        slots
    }

    /// The slots from outside that a loop carries from one element to the next.
    pub fn carried(program: &Program, site: SlotRef) -> BTreeSet<SlotId> {
        let (alternative, parse) = (program.alternative(site), program.parse(site));
        let Body::Loop(array) = &parse.body else { return BTreeSet::new() };
        let mut slots =
            outer_reads(alternative, alternative.slots[site.slot].term, array.step_expressions());
        let place = &array.element.place;
        slots.extend(place.within.is_none().then_some(place.base));
        let frame = parse.frame.iter().map(|&(_, input)| input);
        slots.extend(
            frame.filter(|&input| array.step_expressions().iter().any(|expr| expr.reads(input))),
        );
        slots
    }

    pub fn is_copy(&self, ty: &Type, program: &Program) -> bool {
        let mut held = Vec::new();
        self.holds(ty, program, &mut held).is_some() && held.into_iter().all(|rule| self.copy[rule])
    }

    pub fn is_copy_alternative(&self, rule: RuleId, alternative: usize, program: &Program) -> bool {
        let mut fields = self.field_refs(rule).filter(|field| field.alternative == alternative);
        fields.all(|field| {
            !self.shared.contains(&field) && self.is_copy(type_of(program, field), program)
        })
    }

    fn field_refs(&self, rule: RuleId) -> impl Iterator<Item = SlotRef> {
        let alternatives = self.fields[rule].iter().enumerate();
        alternatives.flat_map(move |(alternative, slots)| {
            slots.iter().map(move |&slot| SlotRef { rule, alternative, slot })
        })
    }

    /// Collects the nodes that a value holds in place. Gives `None` if it also has a stored array.
    fn holds(&self, ty: &Type, program: &Program, nodes: &mut Vec<RuleId>) -> Option<()> {
        let mut pending = vec![ty];
        let mut seen = HashSet::new();
        let mut in_place = Some(());
        while let Some(ty) = pending.pop() {
            match ty {
                Type::Node(rule) => nodes.push(*rule),
                Type::Optional(inner) => pending.push(inner),
                Type::Choice(site) => {
                    pending.extend(program.variants(*site).iter().flat_map(|variant| &variant.ty))
                }
                Type::Array(array) if self.is_stored(array) => in_place = None,
                Type::Array(array) => {
                    for &site in array.loops.iter().filter(|&&site| seen.insert(site)) {
                        let carried = Self::carried(program, site).into_iter();
                        pending
                            .extend(carried.map(|slot| type_of(program, SlotRef { slot, ..site })));
                    }
                }
                _ => {}
            }
        }
        in_place
    }

    fn held_by(&self, field: SlotRef, program: &Program) -> Vec<RuleId> {
        let mut nodes = Vec::new();
        self.holds(type_of(program, field), program, &mut nodes);
        nodes
    }

    fn choose_shared(&mut self, program: &Program) {
        let held =
            |rule| self.field_refs(rule).flat_map(|field| self.held_by(field, program)).collect();
        let containment = Components::new(program.rules.len(), held);
        let mut sizes = vec![Size::default(); program.rules.len()];
        let mut shared = HashSet::new();
        for &rule in &containment.order {
            let mut alternatives = vec![Size::default(); self.fields[rule].len()];
            for field in self.field_refs(rule) {
                let nodes = self.held_by(field, program);
                let bytes = nodes.iter().map(|&node| sizes[node].bytes);
                let is_choice = matches!(type_of(program, field), Type::Choice(_));
                let mut size = Size {
                    bytes: 16 + if is_choice { bytes.max().unwrap_or(0) } else { bytes.sum() },
                    nesting: 1 + nodes.iter().map(|&node| sizes[node].nesting).max().unwrap_or(0),
                };
                let too_large =
                    size.bytes > LARGEST_INLINE.bytes || size.nesting > LARGEST_INLINE.nesting;
                if too_large || nodes.iter().any(|&node| containment.together(rule, node)) {
                    shared.insert(field);
                    size = Size { bytes: 8, nesting: 1 };
                }
                alternatives[field.alternative].bytes += size.bytes;
                sizes[rule].bytes = sizes[rule].bytes.max(alternatives[field.alternative].bytes);
                sizes[rule].nesting = sizes[rule].nesting.max(size.nesting);
            }
        }
        self.shared = shared;
    }

    fn find_copy(&mut self, program: &Program) {
        self.copy = vec![true; program.rules.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in (0..program.rules.len()).rev() {
                if self.copy[rule]
                    && !(0..self.fields[rule].len())
                        .all(|one| self.is_copy_alternative(rule, one, program))
                {
                    (self.copy[rule], changed) = (false, true);
                }
            }
        }
    }
}

fn type_of(program: &Program, slot: SlotRef) -> &Type {
    &program.alternative(slot).slots[slot.slot].ty
}

fn eager_loop(program: &Program, slot: SlotRef) -> Option<&Loop> {
    match &program.alternative(slot).parse(slot.slot).filter(|parse| !parse.lazy)?.body {
        Body::Loop(array) => Some(array),
        _ => None,
    }
}

/// The eager members, and all that the lazy terms need.
fn fields_of(alternative: &Alternative) -> BTreeSet<SlotId> {
    let members = alternative
        .members
        .iter()
        .map(|member| member.slot)
        .filter(|&slot| !alternative.slots[slot].lazy);
    let lazy = alternative.parses().filter(|parse| parse.lazy);
    members.chain(lazy.flat_map(|parse| Storage::needed_by(alternative, parse))).collect()
}

/// The loops whose arrays must have a type apart from the loop, or be quick to index.
fn passed_or_indexed(program: &Program, costs: &Costs) -> HashSet<SlotRef> {
    let mut stored = HashSet::new();
    let mut store = |ty: &Type, when: &dyn Fn(&ArrayType) -> bool| match ty {
        Type::Array(array) if !array.lazy && when(array) => stored.extend(&array.loops),
        _ => {}
    };
    let several = |array: &ArrayType| array.loops.len() > 1;
    let is_slow = |site: &SlotRef| {
        eager_loop(program, *site)
            .is_some_and(|array| !array.independent || costs.is_costly_unit(&array.element))
    };
    for rule in &program.rules {
        rule.parameters.iter().for_each(|parameter| store(&parameter.ty, &|_| true));
        rule.common.iter().for_each(|common| store(&common.ty, &several));
        let terms = rule.alternatives.iter().flat_map(|alternative| &alternative.terms);
        for part in terms.flat_map(|term| term.expressions()).flat_map(Expr::parts) {
            store(&part.ty, &several);
            if let ExprKind::Element { array, .. } = &part.kind {
                store(&array.ty, &|array| array.loops.iter().any(is_slow));
            }
        }
    }
    stored
}
