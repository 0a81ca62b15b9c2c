//! Laws 1 and 6: two spellings of a program call the same providers, in the same order, on the same
//! values. `#[concurrent]` frees the order.

use super::{
    batch::{self, Case, PROGRAMS_PER_CRATE},
    driver::Driver,
    program::{Program, Respelling, Style, Subject, Vocabulary},
    project::Project,
    setting,
    trace::{Outcome, Trace},
};
use crate::{
    graph::{BodyKind, NodeId, NodeKind, Part},
    model::Kind,
    plan::Plan,
};
use std::{collections::BTreeMap, fmt::Debug};

struct Pair {
    seed: u64,
    programs: [Program; 2],
}

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Aspect {
    Refusal,
    Result,
    Calls,
    Order,
}

/// What differs, and both sides of it.
type Comparison = Result<(), (Aspect, String)>;

impl Pair {
    fn new(seed: u64, respellings: &[Respelling]) -> Self {
        let program = Program::seeded(seed, Vocabulary::Full);
        let respelled = program.respelled(seed, respellings);
        Self {
            seed,
            programs: [program, respelled],
        }
    }

    /// Only rustc expands a module inside a module.
    fn for_the_driver(seed: u64, respellings: &[Respelling]) -> Self {
        let mut pair = Self::new(seed, respellings);
        pair.programs[1].flatten_modules();
        pair
    }

    fn sources(&self) -> [String; 2] {
        self.programs.each_ref().map(Program::source)
    }

    fn is_concurrent(&self) -> bool {
        self.programs.iter().any(|program| program.is_concurrent)
    }

    fn compare_calls<T: Clone + Debug + Ord>(&self, calls: [Vec<T>; 2]) -> Comparison {
        let mut sorted = calls.clone();
        sorted.iter_mut().for_each(|calls| calls.sort());
        alike(Aspect::Calls, sorted)?;
        self.compare_order(calls)
    }

    fn compare_order<T: Debug + PartialEq>(&self, calls: [Vec<T>; 2]) -> Comparison {
        if self.is_concurrent() {
            Ok(())
        } else {
            alike(Aspect::Order, calls)
        }
    }

    fn compare_plans(&self) -> Comparison {
        let [first, second] = self.programs.each_ref().map(|program| {
            let source = program.source();
            let plan = Driver::plan(&source)
                .map_err(|_| (Aspect::Refusal, Driver::errors(&source).join("\n")))?;
            Ok(Planned {
                original: &self.programs[0],
                program,
                plan,
            }
            .steps())
        });
        self.compare_calls([first?, second?])
    }

    fn compare_outcomes(&self, outcomes: [&Outcome; 2]) -> Comparison {
        let [first, second] = outcomes.map(|outcome| match outcome {
            Outcome::Refused(error) => Err((Aspect::Refusal, error.clone())),
            Outcome::Ran(traces) => Ok(traces),
        });
        let (first, second) = (first?, second?);
        alike(Aspect::Result, [first.len(), second.len()])?;
        let differences = first.iter().zip(second).filter_map(|(first, second)| {
            let (aspect, sides) = self.compare_traces([first, second]).err()?;
            Some((aspect, format!("{}: {sides}", first.conditions())))
        });
        differences
            .min_by_key(|(aspect, _)| *aspect)
            .map_or(Ok(()), Err)
    }

    fn compare_traces(&self, traces: [&Trace; 2]) -> Comparison {
        alike(Aspect::Result, traces.map(|trace| &trace.result))?;
        let calls = traces.map(Trace::calls);
        // Which providers have run when one fails is a matter of order.
        if traces[0].result.ends_with(" failed") {
            self.compare_order(calls)
        } else {
            self.compare_calls(calls)
        }
    }
}

fn alike<T: Debug + PartialEq>(aspect: Aspect, [first, second]: [T; 2]) -> Comparison {
    if first == second {
        Ok(())
    } else {
        Err((
            aspect,
            format!("\n  original:  {first:?}\n  respelled: {second:?}"),
        ))
    }
}

/// A plan, read with the names that the providers have in the original program.
struct Planned<'a> {
    original: &'a Program,
    program: &'a Program,
    plan: Plan,
}

impl Planned<'_> {
    /// Each call and each result: the closures that it is in, and who serves each of its inputs.
    fn steps(&self) -> Vec<String> {
        let flow = &self.plan.flow;
        let step = |id: NodeId| {
            let node = &flow.nodes[id];
            let name = match node.kind {
                NodeKind::Call(_) => self.name(id)?,
                NodeKind::Result => "result".into(),
                _ => return None,
            };
            let kinds = flow.enclosing(node.body).map(|body| flow.bodies[body].kind);
            let scope: String = kinds
                .filter(|&kind| kind != BodyKind::Injector)
                .map(|kind| format!(" in {kind:?}"))
                .collect();
            let inputs = node.inputs.iter().map(|input| {
                let mut givers = Vec::new();
                input.supply.each(&mut |part| {
                    givers.extend(self.givers(match part {
                        Part::Selector(&selector) => selector,
                        Part::Take(&id) => flow.uses[id].place.source,
                    }))
                });
                givers.join("&")
            });
            Some(format!(
                "{name}({}){scope}",
                Vec::from_iter(inputs).join(", ")
            ))
        };
        flow.built().into_iter().filter_map(step).collect()
    }

    /// The providers behind a node, looking through the steps that the planner adds.
    fn givers(&self, node: NodeId) -> Vec<String> {
        let flow = &self.plan.flow;
        let mut node = flow.origin(node);
        if let Some(name) = self.name(node) {
            return vec![name];
        }
        if let NodeKind::Closure(body) = flow.nodes[node].kind {
            node = flow.bodies[body].result;
        }
        let sources = flow.sources(node).into_iter();
        sources
            .flat_map(|(source, _)| self.givers(source))
            .collect()
    }

    fn name(&self, node: NodeId) -> Option<String> {
        let flow = &self.plan.flow;
        let listed = match flow.nodes[node].kind {
            NodeKind::Call(listed) => listed,
            NodeKind::Argument(_) => return Some(flow.label(node)),
            NodeKind::FactoryArguments { .. } => return Some("request".into()),
            _ => return None,
        };
        let (called, providers) = (&flow.listed[listed].provider, &self.program.providers);
        let id = if called.kind == Kind::Closure {
            // A closure has no name, so it is known by its place among the closures.
            let earlier = flow
                .listed
                .iter()
                .filter(|&(other, entry)| other < listed && entry.provider.kind == Kind::Closure);
            let mut closures =
                self.program
                    .entries
                    .iter()
                    .filter_map(|entry| match entry.subject {
                        Subject::Provider(id) if providers[id].style == Style::Closure => Some(id),
                        _ => None,
                    });
            Some(
                closures
                    .nth(earlier.count())
                    .expect("each closure is listed once"),
            )
        } else {
            let name = called.name.rsplit("::").next();
            providers.iter().position(|provider| {
                provider.style != Style::Instance && Some(&*provider.name) == name
            })
        };
        Some(match id {
            Some(id) => self.original.providers[id].name.clone(),
            // A `value`, or an instance of `wrap`.
            None => flow.nodes[node].outputs[0].core.to_string(),
        })
    }
}

/// The pairs that differ, by kind.
#[derive(Default)]
struct Differences(BTreeMap<(Aspect, Vec<Respelling>), Vec<String>>);

impl Differences {
    fn add(&mut self, aspect: Aspect, respellings: &[Respelling], pair: &Pair, sides: &str) {
        let [original, respelled] = pair.sources();
        let report = format!("seed {}: {sides}\n\n{original}\n{respelled}", pair.seed);
        self.0
            .entry((aspect, respellings.to_vec()))
            .or_default()
            .push(report);
    }

    /// Shows the smallest pair of each kind.
    fn assert_none(&self, count: usize) {
        let mut faults = String::new();
        for ((aspect, respellings), reports) in &self.0 {
            let tally = format!(
                "{} of {count} pairs differ in {aspect:?} under {respellings:?}",
                reports.len()
            );
            let smallest = reports.iter().min_by_key(|report| report.len()).unwrap();
            faults += &format!("{tally}. The smallest is {smallest}\n");
        }
        assert!(faults.is_empty(), "{faults}");
        println!("{count} pairs compared");
    }
}

/// As many seeds as the variable says, from `DI_FIRST_SEED` on.
fn seeds(variable: &str, default: u64) -> Vec<u64> {
    let first = setting("DI_FIRST_SEED", 0);
    (first..first + setting(variable, default)).collect()
}

#[test]
fn respelling_changes_most_programs() {
    let percent_changed = |respellings: &[Respelling]| {
        let sources = (0..100).map(|seed| Pair::new(seed, respellings).sources());
        sources
            .filter(|[original, respelled]| original != respelled)
            .count()
    };
    for (respellings, least) in [
        (&Respelling::ALL[..], 95),
        (&[Respelling::Styles], 80),
        (&[Respelling::Sets], 80),
        (&[Respelling::Forms], 50),
        // Only an async injector can be concurrent.
        (&[Respelling::Concurrency], 15),
    ] {
        let changed = percent_changed(respellings);
        assert!(
            changed >= least,
            "{respellings:?} changed {changed} of 100 programs"
        );
    }
}

#[test]
fn both_spellings_have_the_same_plan() {
    let (seeds, mut differences) = (seeds("DI_CASES", 200), Differences::default());
    for &seed in &seeds {
        let Err((found, _)) = Pair::for_the_driver(seed, &Respelling::ALL).compare_plans() else {
            continue;
        };
        // One respelling is blamed if it makes that difference alone.
        let tries = Respelling::ALL.chunks(1).chain([&Respelling::ALL[..]]);
        for respellings in tries {
            let pair = Pair::for_the_driver(seed, respellings);
            if let Err((aspect, sides)) = pair.compare_plans()
                && aspect == found
            {
                differences.add(aspect, respellings, &pair, &sides);
                break;
            }
        }
    }
    differences.assert_none(seeds.len());
}

#[test]
#[ignore = "runs cargo; .ci/generated runs it"]
fn both_spellings_run_alike() {
    let (seeds, mut differences) = (seeds("DI_PAIRS", 30), Differences::default());
    for seeds in seeds.chunks(PROGRAMS_PER_CRATE / 2) {
        let pairs: Vec<_> = seeds
            .iter()
            .map(|&seed| Pair::new(seed, &Respelling::ALL))
            .collect();
        let cases: Vec<_> = pairs
            .iter()
            .map(|pair| {
                [0, 1]
                    .map(|side| Case::of(pair.seed * 2 + side as u64, pair.programs[side].clone()))
            })
            .collect();
        let project = Project::new(&format!("respelled-{}", seeds[0]));
        let outcomes = batch::run(&project, cases.iter().flatten());
        for (pair, cases) in pairs.iter().zip(&cases) {
            let outcomes = cases.each_ref().map(|case| &outcomes[&case.seed]);
            if let Err((aspect, sides)) = pair.compare_outcomes(outcomes) {
                differences.add(aspect, &Respelling::ALL, pair, &sides);
            }
        }
    }
    differences.assert_none(seeds.len());
}
