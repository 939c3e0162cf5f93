//! The page that shows a study: plots of its first output, its statistics and its cases.

use super::{Case, Group, Outcome, Status, StudyResults};
use crate::io::output::{Plot, Series, html, significant};

/// The most rows of a table, and the most points of a series.
const MOST_ROWS: usize = 1000;
/// The most distributions in a plot.
const MOST_CURVES: usize = 8;

impl StudyResults {
    /// The text of `report.html`, which needs no other file.
    pub fn report_html(&self) -> String {
        let (groups, done) = (self.groups(), self.count(Status::Done));
        let unconverged: usize = self.outcomes().iter().map(|case| case.unconverged_steps).sum();
        let mut body = html::key_figures(&[
            ("Cases", self.outcomes().len().to_string()),
            ("Done", done.to_string()),
            ("Unconverged steps", unconverged.to_string()),
        ]);
        let problems = self.outcomes().iter().enumerate().filter_map(|(index, outcome)| {
            Some(format!("Case {}: {}", index + 1, outcome.problem.lines().next()?))
        });
        let warnings = self.shortfall().into_iter().chain(problems.take(20)).chain(self.warnings());
        body += &html::warnings(&Vec::from_iter(warnings));
        body += "<div class=\"columns\">";
        for plot in self.distribution(&groups).into_iter().chain(self.scatter()) {
            body += &format!("<figure>{}</figure>", plot.to_svg());
        }
        body += &format!("</div><h2>Statistics</h2>{}", self.statistics_table(&groups));
        body += &format!("<h2>Cases</h2>{}", self.case_table());
        if self.outcomes().len() > MOST_ROWS {
            body += &format!("<p>These are the first {MOST_ROWS}. All are in results.csv.</p>");
        }
        html::page(if self.title.is_empty() { "Study" } else { &self.title }, &body)
    }

    fn shown(&self) -> impl Iterator<Item = (Case, &Outcome)> {
        self.plan.cases().zip(self.outcomes()).take(MOST_ROWS)
    }

    /// The cumulative distribution of the first output in each set of samples.
    fn distribution(&self, groups: &[Group]) -> Option<Plot> {
        self.plan.samples()?;
        let curve = |group: &Group| {
            let of = group.statistics[0].as_ref()?;
            let shares = (1..).map(|place| f64::from(place) / (of.count() + 1) as f64);
            let points = of.values().zip(shares).step_by(of.count().div_ceil(MOST_ROWS));
            Some(Series::line(group.shared.to_string(), points).with_markers())
        };
        let plot = Plot::new(&self.outputs[0], "Share of samples below");
        Some(groups.iter().take(MOST_CURVES).filter_map(curve).fold(plot, Plot::with_series))
    }

    /// The first output against each parameter, or else against the number of the case.
    fn scatter(&self) -> Vec<Plot> {
        let against = |label: &str, abscissa: &dyn Fn(&Case) -> f64| {
            let series = |(name, status)| {
                let cases = self.shown().filter(|(_, outcome)| outcome.status == status);
                let points =
                    cases.filter_map(|(case, found)| Some((abscissa(&case), found.value(0)?)));
                (self.count(status) > 0).then(|| Series::markers(name, points))
            };
            let kinds = [("", Status::Done), ("Ended early: a lower bound", Status::Incomplete)];
            let plot = Plot::new(label, &self.outputs[0]);
            kinds.into_iter().filter_map(series).fold(plot, Plot::with_series)
        };
        let first = self.plan.case(0);
        if first.values().is_empty() {
            return vec![against("Case", &|case| (case.index() + 1) as f64)];
        }
        let parameters = first.values().iter().enumerate();
        parameters.map(|(place, (name, _))| against(name, &|case| case.values()[place].1)).collect()
    }

    fn statistics_table(&self, groups: &[Group]) -> String {
        let own = ["Output", "Cases", "Mean", "CoV", "5 % fractile", "Least", "Largest"];
        let rows = groups.iter().flat_map(|group| {
            self.named(group).map(|(name, of)| {
                let (least, largest) = (Some(of.least().0), Some(of.largest().0));
                let numbers = [Some(of.mean()), of.variation(), of.fractile(0.05), least, largest];
                let head = inputs(&group.shared).chain([name.into(), of.count().to_string()]);
                head.chain(numbers.map(rounded)).collect()
            })
        });
        html::table(&Vec::from_iter(groups[0].shared.names().chain(own)), rows.take(MOST_ROWS))
    }

    fn case_table(&self) -> String {
        let (first, outputs) = (self.plan.case(0), self.outputs.iter().map(String::as_str));
        let columns = ["Case"].into_iter().chain(first.names()).chain(outputs);
        let row = |(case, outcome): (Case, &Outcome)| {
            let values = (0..self.outputs.len()).map(|output| rounded(outcome.value(output)));
            let head = [(case.index() + 1).to_string()].into_iter().chain(inputs(&case));
            head.chain(values)
                .chain([outcome.failure.clone(), outcome.stop_reason.clone()])
                .collect()
        };
        html::table(&Vec::from_iter(columns.chain(["Failure", "End"])), self.shown().map(row))
    }
}

fn inputs(case: &Case) -> impl Iterator<Item = String> {
    let labels = case.labels().iter().map(|(_, text)| text.clone());
    labels.chain(case.values().iter().map(|(_, value)| rounded(Some(*value))))
}

fn rounded(value: Option<f64>) -> String {
    value.map_or("–".into(), |value| significant(value, 4))
}
