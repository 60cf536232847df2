//! Solves a conjunction of inequalities over the integers, by Pugh's Omega test.

use std::collections::BTreeMap;

use super::linear::{Terms, coefficient};
use super::{Effort, Example, Linear, Reasons, Stop, Variable};

/// Each variable costs a level of recursion.
const DEEPEST: usize = 300;

/// A sum that is not negative, and the case splits that say so.
type Row = (Linear, Reasons);

/// Rows without a common factor. Of those that differ only in their constant, the tightest is kept.
#[derive(Clone, Default)]
pub struct System {
    rows: BTreeMap<Terms, (i128, Reasons)>,
    depth: usize,
}

impl System {
    pub fn require(&mut self, mut sum: Linear, reasons: Reasons) -> Result<(), Stop> {
        let factor = sum.terms.iter().fold(0, |factor, term| gcd(factor, term.1.abs()));
        if factor == 0 {
            return if sum.constant < 0 { Err(Stop::Refuted(reasons)) } else { Ok(()) };
        }
        if factor > 1 {
            sum.terms.iter_mut().for_each(|term| term.1 /= factor);
            sum.constant = sum.constant.div_euclid(factor);
        }
        if let Some((opposite, others)) = self.rows.get(&(-&sum).terms)
            && sum.constant + opposite < 0
        {
            return Err(Stop::Refuted(reasons | others));
        }
        let kept = self.rows.entry(sum.terms).or_insert((sum.constant, reasons));
        *kept = (*kept).min((sum.constant, reasons));
        Ok(())
    }

    pub fn solve(mut self, effort: &mut Effort) -> Result<Example, Stop> {
        effort.spend(self.rows.len())?;
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Stop::GaveUp);
        }
        if let Some(equation) = self.equation() {
            return self.substitute(equation, effort);
        }
        match self.cheapest() {
            Some(variable) => self.eliminate(variable, effort),
            None => Ok(Example::default()),
        }
    }

    /// A sum that two opposite rows hold at 0. It is the one with the smallest coefficient, so that
    /// repeated substitution brings that down to 1.
    fn equation(&self) -> Option<Row> {
        let rows = self.rows.iter().filter(|(terms, _)| terms[0].1 > 0);
        let equations = rows.filter_map(|(terms, &(constant, reasons))| {
            let opposite: Terms = terms.iter().map(|term| (term.0, -term.1)).collect();
            let &(other, others) = self.rows.get(&opposite)?;
            (constant + other == 0).then_some((terms, constant, reasons | others))
        });
        let (terms, constant, reasons) = equations.min_by_key(|row| smallest(row.0).1.abs())?;
        Some((Linear { terms: terms.clone(), constant }, reasons))
    }

    fn substitute(mut self, (zero, reasons): Row, effort: &mut Effort) -> Result<Example, Stop> {
        let (variable, factor) = smallest(&zero.terms);
        // The variable is replaced by itself minus `shift`.
        let (shift, reasons) = if factor.abs() == 1 {
            (if factor == 1 { zero } else { -&zero }, reasons)
        } else {
            // A step of Euclid's algorithm. It is only a change of variables, and needs no reason.
            let others = zero.terms.iter().filter(|term| term.0 != variable);
            let terms = others.map(|term| (term.0, term.1.div_euclid(factor)));
            (Linear { terms: terms.filter(|term| term.1 != 0).collect(), constant: 0 }, 0)
        };
        let replaced = |sum: &Linear| sum.combine(1, &shift, -sum.coefficient(variable));
        for (sum, others) in self.take(variable) {
            self.require(replaced(&sum).ok_or(Stop::GaveUp)?, reasons | others)?;
        }
        let mut example = self.solve(effort)?;
        let value = replaced(&Linear::variable(variable)).and_then(|sum| example.value(&sum));
        example.set(variable, value.ok_or(Stop::GaveUp)?);
        Ok(example)
    }

    /// The variable whose elimination is exact, if any is, and adds the fewest rows.
    fn cheapest(&self) -> Option<Variable> {
        // For the lower and the upper bounds: how many there are, and if any has a factor.
        let mut bounds = BTreeMap::<Variable, [(i64, bool); 2]>::new();
        for &(variable, factor) in self.rows.keys().flatten() {
            let side = &mut bounds.entry(variable).or_default()[usize::from(factor < 0)];
            *side = (side.0 + 1, side.1 || factor.abs() > 1);
        }
        let cost = |[lower, upper]: [(i64, bool); 2]| {
            (lower.1 && upper.1, lower.0 * upper.0 - lower.0 - upper.0)
        };
        bounds.into_iter().min_by_key(|&(_, sides)| cost(sides)).map(|(variable, _)| variable)
    }

    fn take(&mut self, variable: Variable) -> Vec<Row> {
        let rows = self.rows.extract_if(.., |terms, _| coefficient(terms, variable) != 0);
        rows.map(|(terms, (constant, reasons))| (Linear { terms, constant }, reasons)).collect()
    }

    fn eliminate(mut self, variable: Variable, effort: &mut Effort) -> Result<Example, Stop> {
        let (lower, upper) =
            self.take(variable).into_iter().partition(|row| row.0.coefficient(variable) > 0);
        let bounds = Bounds { variable, lower, upper };
        let is_exact =
            bounds.largest_factor(&bounds.lower) <= 1 || bounds.largest_factor(&bounds.upper) <= 1;
        let rest = (!is_exact).then(|| self.clone());
        let example = self.project(&bounds, Shadow::Real, effort)?;
        match (bounds.extend(example), rest) {
            (Some(example), _) => Ok(example),
            (None, Some(rest)) => rest.search_gaps(&bounds, effort),
            (None, None) => Err(Stop::GaveUp),
        }
    }

    /// Solves for the other variables, so that the bounds leave room.
    fn project(
        mut self,
        bounds: &Bounds,
        shadow: Shadow,
        effort: &mut Effort,
    ) -> Result<Example, Stop> {
        effort.spend(bounds.lower.len() * bounds.upper.len())?;
        for (lower, reasons) in &bounds.lower {
            for (upper, others) in &bounds.upper {
                let a = lower.coefficient(bounds.variable);
                let b = -upper.coefficient(bounds.variable);
                let room = lower.combine(b, upper, a).and_then(|room| match shadow {
                    Shadow::Real => Some(room),
                    Shadow::Dark => room.combine(1, &Linear::from(a - 1), 1 - b),
                });
                self.require(room.ok_or(Stop::GaveUp)?, reasons | others)?;
            }
        }
        self.solve(effort)
    }

    /// A solution outside the dark shadow lies close to a lower bound.
    fn search_gaps(mut self, bounds: &Bounds, effort: &mut Effort) -> Result<Example, Stop> {
        match self.clone().project(bounds, Shadow::Dark, effort) {
            Ok(example) => return bounds.extend(example).ok_or(Stop::GaveUp),
            Err(Stop::Refuted(_)) => {}
            Err(Stop::GaveUp) => return Err(Stop::GaveUp),
        }
        for (sum, reasons) in bounds.lower.iter().chain(&bounds.upper) {
            self.require(sum.clone(), *reasons)?;
        }
        let largest = bounds.largest_factor(&bounds.upper);
        for (lower, _) in &bounds.lower {
            let factor = lower.coefficient(bounds.variable);
            for distance in 0..factor - factor / largest {
                effort.spend(self.rows.len())?;
                let mut near = self.clone();
                let zero = lower.combine(1, &distance.into(), -1).ok_or(Stop::GaveUp)?;
                let pinned = near.require(-&zero, 0).and_then(|()| near.require(zero, 0));
                match pinned.and_then(|()| near.solve(effort)) {
                    Err(Stop::Refuted(_)) => {}
                    decided => return decided,
                }
            }
        }
        let dropped = bounds.lower.iter().chain(&bounds.upper).map(|row| row.1);
        let reasons = self.rows.values().map(|row| row.1).chain(dropped);
        Err(Stop::Refuted(reasons.fold(0, |all, reasons| all | reasons)))
    }
}

#[derive(Clone, Copy)]
enum Shadow {
    /// Each lower bound is at most each upper bound. Every solution lies in it.
    Real,
    /// They are so far apart that an integer lies between them. All in it is a solution.
    Dark,
}

/// The rows in which a variable occurs.
struct Bounds {
    variable: Variable,
    lower: Vec<Row>,
    upper: Vec<Row>,
}

impl Bounds {
    fn largest_factor(&self, rows: &[Row]) -> i128 {
        rows.iter().map(|row| row.0.coefficient(self.variable).abs()).max().unwrap_or(0)
    }

    /// Gives the variable the value nearest to 0, if the bounds leave it one.
    fn extend(&self, mut example: Example) -> Option<Example> {
        let (mut least, mut most) = (i128::MIN, i128::MAX);
        for (sum, _) in self.lower.iter().chain(&self.upper) {
            let factor = sum.coefficient(self.variable);
            let slack = example.value(sum)?.div_euclid(factor.abs());
            if factor > 0 { least = least.max(-slack) } else { most = most.min(slack) }
        }
        (least <= most).then(|| {
            example.set(self.variable, 0.clamp(least, most));
            example
        })
    }
}

/// The term with the smallest coefficient.
fn smallest(terms: &Terms) -> (Variable, i128) {
    *terms.iter().rev().min_by_key(|term| term.1.abs()).expect("a row has a variable")
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
