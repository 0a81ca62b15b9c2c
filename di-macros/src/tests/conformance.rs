//! Holds what a program did against the model: what ran, how often and in what order.

use super::program::{Expected, Program, Provider};
use super::same;
use super::terms::CLEANUP;
use super::trace::Outcome;

/// The first way in which `outcome` departs from the model, if there is one.
pub fn fault(program: &Program, outcome: &Outcome) -> Option<String> {
    let traces = match outcome {
        Outcome::Refused(error) => return Some(format!("does not compile: {error}")),
        Outcome::Ran(traces) => traces,
    };
    traces.iter().find_map(|trace| {
        let observed = Observed {
            program,
            failing: &trace.failing,
            result: &trace.result,
            calls: trace.calls(),
            cleanups: trace.subjects(CLEANUP),
        };
        let fault = observed.check(trace.run).err()?;
        Some(format!("{}: {fault}", trace.conditions()))
    })
}

fn name_in(call: &str) -> &str {
    call.split('(').next().unwrap_or(call)
}

/// The calls of `all` that are left once each of `taken` has cancelled one.
fn without<'a>(all: &[&'a str], taken: &[&str]) -> Vec<&'a str> {
    let mut left = all.to_vec();
    for call in taken {
        left.iter()
            .position(|other| other == call)
            .map(|at| left.remove(at));
    }
    left
}

/// The parts of a trace that the model predicts.
struct Observed<'a> {
    program: &'a Program,
    failing: &'a str,
    result: &'a str,
    calls: Vec<&'a str>,
    cleanups: Vec<&'a str>,
}

impl Observed<'_> {
    fn check(&self, run: usize) -> Result<(), String> {
        let program = self.program;
        same("panicked", self.result == "panicked", false)?;
        let mut expected = Expected::of(program, run);
        let required = expected.calls.clone();
        let required: Vec<&str> = required.iter().map(String::as_str).collect();
        program
            .built_ahead()
            .into_iter()
            .filter(|&id| !program.providers[id].is_per_call)
            .for_each(|id| expected.build(id));
        let allowed: Vec<&str> = expected.calls.iter().map(String::as_str).collect();
        same(
            "calls that nothing asked for",
            without(&self.calls, &allowed),
            Vec::new(),
        )?;
        self.check_cleanups()?;
        let fails = |calls: &[&str]| calls.iter().any(|call| name_in(call) == self.failing);
        let failure = format!("{} failed", self.failing);
        if fails(&required) || (fails(&allowed) && self.result == failure) {
            return same("result", self.result, &failure);
        }
        same("result", self.result, &expected.result)?;
        same(
            "calls that were not made",
            without(&required, &self.calls),
            Vec::new(),
        )?;
        let effects: Vec<&str> = program
            .effects()
            .map(|id| &*program.providers[id].name)
            .collect();
        let ran = self
            .calls
            .iter()
            .map(|call| name_in(call))
            .filter(|name| effects.contains(name));
        same("effects", ran.collect(), effects.clone())?;
        if program.has_plain_order() {
            self.check_starts_with(&required)
        } else if program.has_plain_effects() {
            self.check_starts_with(&required[..expected.effect_calls])
        } else {
            Ok(())
        }
    }

    fn check_starts_with(&self, calls: &[&str]) -> Result<(), String> {
        let is_value = |call: &&str| self.provider(call).is_expression();
        let expected: Vec<_> = calls
            .iter()
            .copied()
            .filter(|call| !is_value(call))
            .collect();
        let found = self.calls.iter().copied().skip_while(is_value);
        same(
            "order after the values",
            found.take(expected.len()).collect(),
            expected,
        )
    }

    fn provider(&self, call: &str) -> &Provider {
        self.program
            .providers
            .iter()
            .find(|provider| provider.name == name_in(call))
            .unwrap()
    }

    fn check_cleanups(&self) -> Result<(), String> {
        let owed = self
            .calls
            .iter()
            .rev()
            .filter(|call| self.provider(call).has_cleanup);
        let mut owed: Vec<_> = owed.map(|call| name_in(call)).collect();
        let mut ran = self.cleanups.clone();
        // Each call of a factory has a stack of its own.
        if self.program.has_factory() {
            owed.sort_unstable();
            ran.sort_unstable();
        }
        same("cleanups", ran, owed)
    }
}
