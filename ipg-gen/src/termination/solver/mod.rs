//! Decides whether linear facts about integers can all hold, with a bounded effort.
//!
//! It solves the plain inequalities, and splits an "or" into cases only if that solution breaks it.
//! A refutation records the cases that it rests on, so that irrelevant splits are not tried again.

mod elimination;
mod formula;
mod linear;
#[cfg(test)]
pub mod tests;

use elimination::System;
pub use formula::Formula;
pub use linear::{Example, Linear, Variable};

/// The steps that one query may take. A step handles one inequality.
const QUERY_EFFORT: usize = 200_000;
/// An inequality with this much room around 0, such as a type's upper end, seldom matters. It is
/// left out until a solution breaks it.
const LOOSE: i128 = 100;

#[derive(Clone, Debug)]
pub enum Answer {
    Impossible,
    Possible(Example),
    Unknown,
}

/// The steps that are left.
#[derive(Debug)]
pub struct Effort(pub usize);

/// A bit for each open case split.
type Reasons = u128;

#[derive(Debug)]
enum Stop {
    Refuted(Reasons),
    GaveUp,
}

impl Answer {
    pub fn is_impossible(&self) -> bool {
        matches!(self, Self::Impossible)
    }
}

impl Effort {
    /// Takes the steps, and tells whether there were that many.
    pub fn take(&mut self, steps: usize) -> bool {
        self.0 = self.0.saturating_sub(steps.max(1));
        self.0 > 0
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        if self.take(steps) { Ok(()) } else { Err(Stop::GaveUp) }
    }
}

/// Whether some integers make all the facts true. The facts that matter most should come last.
pub fn solve<'f>(facts: impl IntoIterator<Item = &'f Formula>, effort: &mut Effort) -> Answer {
    let facts: Vec<&Formula> = facts.into_iter().collect();
    if facts.contains(&&Formula::FALSE) {
        return Answer::Impossible;
    }
    let allowed = effort.0.min(QUERY_EFFORT);
    let mut left = Effort(allowed);
    let mut case = Case::default();
    let assumed = facts.iter().try_for_each(|fact| case.assume(fact, 0));
    let answer = match assumed.and_then(|()| case.search(0, &mut left)) {
        Ok(example) if facts.iter().all(|fact| fact.holds(&example)) => Answer::Possible(example),
        Err(Stop::Refuted(_)) => Answer::Impossible,
        Ok(_) | Err(Stop::GaveUp) => Answer::Unknown,
    };
    effort.take(allowed - left.0 + facts.len());
    #[cfg(test)]
    tests::record(&facts, &answer);
    answer
}

/// What is assumed in one branch of the search.
#[derive(Clone, Default)]
struct Case<'f> {
    system: System,
    loose: Vec<(&'f Linear, Reasons)>,
    choices: Vec<(&'f [Formula], Reasons)>,
}

impl<'f> Case<'f> {
    fn assume(&mut self, fact: &'f Formula, reasons: Reasons) -> Result<(), Stop> {
        match fact {
            Formula::NotNegative(sum) if sum.constant >= LOOSE => self.loose.push((sum, reasons)),
            Formula::NotNegative(sum) => self.system.require(sum.clone(), reasons)?,
            Formula::All(parts) => parts.iter().try_for_each(|part| self.assume(part, reasons))?,
            Formula::Any(options) => self.choices.push((options, reasons)),
        }
        Ok(())
    }

    /// A solution of all inequalities, whatever it makes of the choices.
    fn solve_inequalities(&mut self, effort: &mut Effort) -> Result<Example, Stop> {
        loop {
            effort.spend(self.loose.len() + self.choices.len())?;
            let example = self.system.clone().solve(effort)?;
            let is_broken = |sum: &Linear| example.value(sum).is_none_or(|value| value < 0);
            let broken: Vec<_> = self.loose.extract_if(.., |(sum, _)| is_broken(sum)).collect();
            if broken.is_empty() {
                return Ok(example);
            }
            for (sum, reasons) in broken {
                self.system.require(sum.clone(), reasons)?;
            }
        }
    }

    fn search(mut self, depth: u32, effort: &mut Effort) -> Result<Example, Stop> {
        let example = self.solve_inequalities(effort)?;
        let is_met = |options: &[Formula]| options.iter().any(|option| option.holds(&example));
        let Some(broken) = self.choices.iter().rposition(|choice| !is_met(choice.0)) else {
            return Ok(example);
        };
        let (options, mut reasons) = self.choices.remove(broken);
        let split = Reasons::checked_shl(1, depth).ok_or(Stop::GaveUp)?;
        for option in options {
            effort.spend(self.loose.len() + self.choices.len())?;
            let mut case = self.clone();
            match case.assume(option, split).and_then(|()| case.search(depth + 1, effort)) {
                Err(Stop::Refuted(others)) if others & split != 0 => reasons |= others & !split,
                decided => return decided,
            }
        }
        Err(Stop::Refuted(reasons))
    }
}
