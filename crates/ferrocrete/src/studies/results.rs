//! The outcomes of all cases, and the tables that are made of them.

use std::{collections::HashSet, fmt};

use super::{Case, Outcome, Plan, Statistics, Status, Study};
use crate::io::output::{Csv, significant};

/// The outcome of each case of a study, in the order of its plan. It displays as a summary.
#[derive(Debug, Clone)]
pub struct StudyResults {
    pub(super) title: String,
    pub(super) plan: Plan,
    pub(super) outputs: Vec<String>,
    outcomes: Vec<Outcome>,
}

/// The samples that share all other parameters, or all cases of a plan without samples.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Group {
    /// What its cases have in common.
    pub shared: Case,
    /// The statistics of each output, over those of its cases that are [`Status::Done`].
    pub statistics: Vec<Option<Statistics>>,
}

impl StudyResults {
    pub(super) fn new(study: &Study, outcomes: Vec<Option<Outcome>>) -> Self {
        let lost = || Outcome::panicked("the workers gave no outcome for this case");
        Self {
            title: study.title().into(),
            plan: study.plan().clone(),
            outputs: study.outputs().to_vec(),
            outcomes: outcomes.into_iter().map(|outcome| outcome.unwrap_or_else(lost)).collect(),
        }
    }

    /// The outcomes.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// The number of cases that ended so.
    pub fn count(&self, status: Status) -> usize {
        self.outcomes.iter().filter(|outcome| outcome.status == status).count()
    }

    /// An output in every case, if the study has one of this name and every case has a value.
    pub fn values(&self, output: &str) -> Option<Vec<f64>> {
        let place = self.outputs.iter().position(|name| name == output)?;
        self.outcomes.iter().map(|outcome| outcome.value(place)).collect()
    }

    /// The statistics: one group for each set of samples.
    pub fn groups(&self) -> Vec<Group> {
        let size = self.plan.samples().unwrap_or(self.outcomes.len());
        let group = |first: usize| {
            let done = (first..first + size).filter(|&i| self.outcomes[i].status == Status::Done);
            let of = |output| {
                Statistics::of(
                    done.clone().filter_map(|i| Some((self.outcomes[i].value(output)?, i))),
                )
            };
            let shared = self.plan.samples().map(|_| self.plan.without_sample(first));
            let statistics = (0..self.outputs.len()).map(of).collect();
            Group { shared: shared.unwrap_or_default(), statistics }
        };
        (0..self.outcomes.len()).step_by(size).map(group).collect()
    }

    /// How many cases are not done, in words, if there are any.
    pub fn shortfall(&self) -> Option<String> {
        let kinds = [
            (Status::BadInput, "had bad input"),
            (Status::Incomplete, "ended early"),
            (Status::Panicked, "panicked"),
        ];
        let counts = kinds.into_iter().map(|(status, words)| (self.count(status), words));
        let parts: Vec<String> = counts
            .filter(|(count, _)| *count > 0)
            .map(|(n, words)| format!("{n} {words}"))
            .collect();
        (!parts.is_empty()).then(|| {
            let (count, parts) = (self.outcomes.len(), parts.join(" and "));
            format!("of {count} cases, {parts}; the statistics leave them out")
        })
    }

    /// The text of `results.csv`: a row for each case.
    pub fn csv(&self) -> String {
        let ending = ["failure", "steps", "unconverged_steps", "stop_reason", "messages"];
        let (first, outputs) = (self.plan.case(0), self.outputs.iter().map(String::as_str));
        let mut table =
            Csv::new(["case"].into_iter().chain(first.names()).chain(outputs).chain(ending));
        for (case, outcome) in self.plan.cases().zip(&self.outcomes) {
            inputs(table.count(case.index() + 1), &case);
            for output in 0..self.outputs.len() {
                table.number(outcome.value(output).unwrap_or(f64::NAN));
            }
            table.text(&outcome.failure).count(outcome.steps).count(outcome.unconverged_steps);
            let messages =
                outcome.problem.lines().take(1).chain(outcome.warnings.iter().map(|w| &**w));
            table.text(&outcome.stop_reason).text(&messages.collect::<Vec<_>>().join(" | "));
            table.end_row();
        }
        table.as_str().into()
    }

    /// The text of `statistics.csv`: a row for each group and output.
    pub fn statistics_csv(&self) -> String {
        const COLUMNS: &str = "output count mean deviation variation fractile_5 median \
                               fractile_95 least least_in largest largest_in";
        let groups = self.groups();
        let mut table = Csv::new(groups[0].shared.names().chain(COLUMNS.split(' ')));
        for group in &groups {
            for (name, of) in self.named(group) {
                inputs(&mut table, &group.shared).text(name).count(of.count()).number(of.mean());
                let fractiles = [0.05, 0.5, 0.95].map(|probability| of.fractile(probability));
                for value in [of.deviation(), of.variation()].into_iter().chain(fractiles) {
                    table.number(value.unwrap_or(f64::NAN));
                }
                for (value, index) in [of.least(), of.largest()] {
                    table.number(value).count(index + 1);
                }
                table.end_row();
            }
        }
        table.as_str().into()
    }

    /// The warnings that all analysed cases share, such as those of a mesh file, and then the first
    /// few of the others. `results.csv` has them all.
    pub(super) fn warnings(&self) -> Vec<String> {
        const MOST_OTHERS: usize = 20;
        let analysed = || self.outcomes.iter().zip(1..).filter(|(outcome, _)| outcome.steps > 0);
        let mut shared = analysed().next().map_or(Vec::new(), |(first, _)| first.warnings.clone());
        shared.retain(|warning| analysed().all(|(outcome, _)| outcome.warnings.contains(warning)));
        let mut seen: HashSet<&String> = shared.iter().collect();
        let all = analysed().flat_map(|(own, case)| own.warnings.iter().map(move |w| (w, case)));
        let others = all.filter(|(warning, _)| seen.insert(warning)).take(MOST_OTHERS);
        let others: Vec<_> =
            others.map(|(warning, case)| format!("Case {case}: {warning}")).collect();
        [shared, others].concat()
    }

    /// The text of `summary.json`: how many cases ended in which way.
    pub fn summary_json(&self) -> String {
        let unconverged: usize = self.outcomes.iter().map(|case| case.unconverged_steps).sum();
        let summary = serde_json::json!({
            "title": self.title,
            "cases": self.outcomes.len(),
            "done": self.count(Status::Done),
            "incomplete": self.count(Status::Incomplete),
            "bad_input": self.count(Status::BadInput),
            "panicked": self.count(Status::Panicked),
            "unconverged_steps": unconverged,
            "warnings": self.warnings(),
        });
        format!("{summary:#}\n")
    }

    /// The outputs that have statistics in a group.
    pub(super) fn named<'a>(
        &'a self,
        group: &'a Group,
    ) -> impl Iterator<Item = (&'a str, &'a Statistics)> {
        let pairs = self.outputs.iter().zip(&group.statistics);
        pairs.filter_map(|(name, of)| Some((name.as_str(), of.as_ref()?)))
    }
}

fn inputs<'a>(table: &'a mut Csv, case: &Case) -> &'a mut Csv {
    let table = case.labels().iter().fold(table, |table, (_, text)| table.text(text));
    case.values().iter().fold(table, |table, (_, value)| table.number(*value))
}

impl fmt::Display for StudyResults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_GROUPS: usize = 10;
        write!(f, "{} of {} cases done", self.count(Status::Done), self.outcomes.len())?;
        let groups = self.groups();
        for group in groups.iter().take(MOST_GROUPS) {
            if group.shared.names().next().is_some() {
                write!(f, "\n{}", group.shared)?;
            }
            for (name, of) in self.named(group) {
                let [least, largest] = [of.least(), of.largest()].map(|(value, index)| {
                    format!("{} in case {}", significant(value, 4), index + 1)
                });
                write!(f, "\n  {name:<22} from {least} to {largest}")?;
                let is_sample = self.plan.samples().is_some() || name == "ratio";
                if let Some(variation) = of.variation().filter(|_| is_sample) {
                    write!(f, "; mean {}, CoV {variation:.3}", significant(of.mean(), 4))?;
                }
            }
        }
        match groups.len().saturating_sub(MOST_GROUPS) {
            0 => Ok(()),
            more => write!(f, "\nand {more} more sets of samples"),
        }
    }
}
