//! Figures, as a Markdown table and as a JSON file.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::process::CapHit;

/// One measurement, beside its baseline from the same run.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Figure {
    /// What was measured, such as `cargo check`. The chart has a panel for each.
    pub measure: String,
    /// On what, such as `1,000 providers`.
    pub case: String,
    /// The unit of both values; empty for a count.
    pub unit: String,
    /// The value to compare with: that of hand wiring, unless `measure` names another.
    pub baseline: f64,
    /// The value, or the cap that kept us from learning it.
    pub value: Result<f64, CapHit>,
}

impl Figure {
    /// The value over the baseline. No allocations against none is a ratio of one.
    pub fn ratio(&self) -> Result<f64, CapHit> {
        self.value.map(|value| {
            if value == self.baseline {
                1.0
            } else {
                value / self.baseline
            }
        })
    }

    /// The ratio, or the cap that was hit, for a reader.
    pub fn outcome(&self) -> String {
        match (self.value, self.ratio()) {
            (Err(cap), _) | (_, Err(cap)) => cap.to_string(),
            (Ok(value), Ok(f64::INFINITY)) => format!("{} against 0", self.amount(value)),
            (_, Ok(ratio)) if ratio < 10.0 => format!("{ratio:.2}×"),
            (_, Ok(ratio)) => format!("{ratio:.0}×"),
        }
    }

    fn amount(&self, value: f64) -> String {
        match self.unit.as_str() {
            "" => format!("{value:.0}"),
            "s" => format!("{value:.2} s"),
            unit => format!("{value:.0} {unit}"),
        }
    }
}

/// The figures as a Markdown table, those of one measure together.
pub fn table(figures: &[Figure]) -> String {
    let mut table =
        String::from("| measure | case | baseline | value | ratio |\n|---|---|--:|--:|--:|\n");
    for figure in by_measure(figures).concat() {
        let Figure { measure, case, .. } = figure;
        let baseline = figure.amount(figure.baseline);
        let value = figure
            .value
            .map_or(String::new(), |value| figure.amount(value));
        table += &format!(
            "| {measure} | {case} | {baseline} | {value} | {} |\n",
            figure.outcome()
        );
    }
    table
}

/// Groups figures by their measure, in the order of first appearance.
pub fn by_measure(figures: &[Figure]) -> Vec<Vec<&Figure>> {
    let mut groups: Vec<Vec<&Figure>> = Vec::new();
    for figure in figures {
        match groups
            .iter_mut()
            .find(|group| group[0].measure == figure.measure)
        {
            Some(group) => group.push(figure),
            None => groups.push(vec![figure]),
        }
    }
    groups
}

/// Reads what [`save`] wrote.
pub fn load(path: &Path) -> Result<Vec<Figure>> {
    let read = || anyhow::Ok(serde_json::from_str(&fs::read_to_string(path)?)?);
    read().with_context(|| format!("cannot read figures from {}", path.display()))
}

/// Adds figures to a file, each in place of an older one of the same measure and case.
pub fn save(path: &Path, figures: &[Figure]) -> Result<()> {
    let mut all = if path.exists() {
        load(path)?
    } else {
        Vec::new()
    };
    for figure in figures {
        match all
            .iter_mut()
            .find(|old| (&old.measure, &old.case) == (&figure.measure, &figure.case))
        {
            Some(old) => *old = figure.clone(),
            None => all.push(figure.clone()),
        }
    }
    let lines = all
        .iter()
        .map(serde_json::to_string)
        .collect::<Result<Vec<_>, _>>()?;
    fs::write(path, format!("[\n{}\n]\n", lines.join(",\n")))
        .with_context(|| format!("cannot write {}", path.display()))
}
