//! The cases of a study.

use super::{Combination, Distribution};

/// Why a plan, or a part of one, is refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PlanError(pub(super) String);

impl PlanError {
    pub(super) fn check(name: &str, value: f64, holds: bool, allowed: &str) -> Result<f64, Self> {
        if holds && value.is_finite() {
            Ok(value)
        } else {
            Err(Self(format!("`{name}` is {value}, but must be {allowed}")))
        }
    }
}

/// Every choice of one value from each sweep, one row from each table, one combination and one
/// sample. What was added first changes most slowly, and samples change fastest.
///
/// ```
/// use ferrocrete_io::study::Plan;
///
/// let plan = Plan::new().with_sweep("fc", [20.0, 30.0])?.with_sweep("d", [200.0, 400.0, 800.0])?;
/// let case = plan.cases().nth(4).unwrap();
/// assert_eq!((plan.count(), case.value("fc")?, case.value("d")?), (6, 30.0, 400.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Plan {
    /// The choices in each direction, as parts of cases. No direction is empty.
    directions: Vec<Vec<Case>>,
    sampling: Option<Sampling>,
}

#[derive(Debug, Clone)]
struct Sampling {
    count: usize,
    seed: u64,
    variables: Vec<(String, Distribution)>,
}

/// The input of one analysis.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Case {
    index: usize,
    labels: Vec<(String, String)>,
    values: Vec<(String, f64)>,
    combination: Option<Combination>,
}

impl Plan {
    /// The most cases that a plan can have.
    pub const MOST_CASES: usize = 1_000_000;

    /// A plan of one case, which sets nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a parameter each of these values.
    ///
    /// # Errors
    /// As for [`with_table`](Self::with_table).
    pub fn with_sweep(
        self,
        name: &str,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<Self, PlanError> {
        self.with_table(&[], &[name], values.into_iter().map(|value| (Vec::new(), vec![value])))
    }

    /// Lets parameters change together. Each row has a text for each of the `labels`, which only
    /// names it, and a value for each of the `parameters`.
    ///
    /// # Errors
    /// If there is no row, a row does not fit, a value is not finite, a name is taken, or there
    /// would be over [`MOST_CASES`](Self::MOST_CASES).
    pub fn with_table(
        self,
        labels: &[&str],
        parameters: &[&str],
        rows: impl IntoIterator<Item = (Vec<String>, Vec<f64>)>,
    ) -> Result<Self, PlanError> {
        fn named<T>(names: &[&str], cells: Vec<T>) -> Result<Vec<(String, T)>, PlanError> {
            if names.len() != cells.len() {
                let (count, names) = (cells.len(), names.join("`, `"));
                return Err(PlanError(format!("a row has {count} cells for `{names}`")));
            }
            Ok(names.iter().map(|&name| name.to_owned()).zip(cells).collect())
        }
        let case = |(texts, values)| {
            let (labels, values) = (named(labels, texts)?, named(parameters, values)?);
            for (name, value) in &values {
                PlanError::check(name, *value, true, "a finite number")?;
            }
            Ok(Case { labels, values, ..Case::default() })
        };
        let rows = rows.into_iter().take(Self::MOST_CASES + 1);
        self.with_direction(rows.map(case).collect::<Result<_, _>>()?)
    }

    /// Analyses each of these load combinations. The label `combination` has its name.
    ///
    /// # Errors
    /// If there is none, the plan has some already, or there would be too many cases.
    pub fn with_combinations(
        self,
        combinations: impl IntoIterator<Item = Combination>,
    ) -> Result<Self, PlanError> {
        let case = |combination: Combination| Case {
            labels: vec![("combination".into(), combination.name().into())],
            combination: Some(combination),
            ..Case::default()
        };
        self.with_direction(combinations.into_iter().map(case).collect())
    }

    /// Draws `count` samples of independent random parameters: a Monte Carlo simulation.
    ///
    /// A value depends only on the seed, the variable's name and distribution, and the number of
    /// the sample. More samples or variables leave the others as they were, and every choice of
    /// the other parameters meets the same samples.
    ///
    /// # Errors
    /// If there is no sample or variable, the plan has samples already, a name is taken, or there
    /// would be too many cases.
    pub fn with_samples<S: Into<String>>(
        self,
        count: usize,
        seed: u64,
        variables: impl IntoIterator<Item = (S, Distribution)>,
    ) -> Result<Self, PlanError> {
        let variables: Vec<_> = variables.into_iter().map(|(name, of)| (name.into(), of)).collect();
        PlanError::check("samples", count as f64, count > 0, "1 or more")?;
        if variables.is_empty() || self.sampling.is_some() {
            return Err(PlanError("samples need one list of one or more variables".into()));
        }
        Self { sampling: Some(Sampling { count, seed, variables }), ..self }.checked()
    }

    /// The number of cases.
    pub fn count(&self) -> usize {
        self.directions
            .iter()
            .map(Vec::len)
            .fold(self.samples().unwrap_or(1), usize::saturating_mul)
    }

    /// The number of samples for each choice of the other parameters, if any are drawn.
    pub fn samples(&self) -> Option<usize> {
        self.sampling.as_ref().map(|sampling| sampling.count)
    }

    /// The cases, in order.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = Case> {
        (0..self.count()).map(|index| self.case(index))
    }

    /// The case at an index. Beyond the last, they repeat.
    pub fn case(&self, index: usize) -> Case {
        let mut case = self.without_sample(index);
        if let Some(Sampling { count, seed, variables }) = &self.sampling {
            let draw = |(name, distribution): &(String, Distribution)| {
                (name.clone(), distribution.sample(*seed, name, index % count))
            };
            case.values.extend(variables.iter().map(draw));
        }
        case
    }

    /// The same without its random parameters: what it shares with the other samples.
    pub fn without_sample(&self, index: usize) -> Case {
        let (mut case, mut stride) = (Case { index, ..Case::default() }, self.count());
        for choices in &self.directions {
            stride /= choices.len();
            let choice = &choices[index / stride % choices.len()];
            case.labels.extend_from_slice(&choice.labels);
            case.values.extend_from_slice(&choice.values);
            case.combination = case.combination.or_else(|| choice.combination.clone());
        }
        case
    }

    fn with_direction(mut self, choices: Vec<Case>) -> Result<Self, PlanError> {
        if choices.is_empty() {
            return Err(PlanError("this gives no case: it has no value, row or entry".into()));
        }
        self.directions.push(choices);
        self.checked()
    }

    fn checked(self) -> Result<Self, PlanError> {
        if self.count() > Self::MOST_CASES {
            return Err(PlanError(format!("this makes over {} cases", Self::MOST_CASES)));
        }
        let first = self.case(0);
        let names: Vec<&str> = first.names().collect();
        match (0..names.len()).find(|&place| names[..place].contains(&names[place])) {
            Some(place) => Err(PlanError(format!("the name `{}` is used twice", names[place]))),
            None => Ok(self),
        }
    }
}

impl Case {
    /// Its place in the plan, from 0. Files and messages count from 1.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The value of a parameter.
    ///
    /// # Errors
    /// If the plan has none of this name.
    pub fn value(&self, name: &str) -> Result<f64, PlanError> {
        let found = self.values.iter().find(|(own, _)| own == name).map(|&(_, value)| value);
        found.ok_or_else(|| PlanError(format!("the plan has no parameter `{name}`")))
    }

    /// The name and the value of each parameter.
    pub fn values(&self) -> &[(String, f64)] {
        &self.values
    }

    /// The name and the text of each label.
    pub fn labels(&self) -> &[(String, String)] {
        &self.labels
    }

    /// The names of the labels, and then those of the parameters.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let labels = self.labels.iter().map(|(name, _)| name.as_str());
        labels.chain(self.values.iter().map(|(name, _)| name.as_str()))
    }

    /// Its load combination, if the plan has any.
    pub fn combination(&self) -> Option<&Combination> {
        self.combination.as_ref()
    }
}

/// Its labels and rounded values, for people to read.
impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let labels = self.labels.iter().map(|(_, text)| text.clone());
        let shown = |(name, value): &(String, f64)| {
            format!("{name} = {}", crate::output::significant(*value, 5))
        };
        let parts = labels.filter(|text| !text.is_empty()).chain(self.values.iter().map(shown));
        f.write_str(&parts.collect::<Vec<_>>().join(", "))
    }
}
