//! A plan, and how each of its cases is analysed.

use std::{
    fmt,
    ops::ControlFlow,
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
};

use super::{Case, Fingerprint, Outcome, Plan, StudyError, StudyResults, Threads, Workers};
use crate::{
    io::{
        input::{InputError, Inputs},
        study::StudyFile,
    },
    jobs::alone,
    model::{Analysis, Model},
    predict::{Family, Resolution, Specimen, Specimens},
    safety::BuildError,
};

type Work = dyn Fn(&Case) -> Result<Outcome, BuildError> + Send + Sync;

/// Independent analyses, one for each case of a [`Plan`].
pub struct Study {
    title: String,
    plan: Plan,
    outputs: Vec<String>,
    fingerprint: Fingerprint,
    warnings: Vec<String>,
    work: Box<Work>,
}

impl Study {
    /// Reads a study file. The manual's page `reference/study-file.md` lists its keys.
    ///
    /// # Errors
    /// If it, or a file that it names, cannot be read or is invalid.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, StudyError> {
        let path = path.as_ref();
        let blame = |error: &dyn fmt::Display| InputError::new(path.display(), error);
        match StudyFile::read(path)? {
            StudyFile::Variants { template, plan, warnings, .. } => {
                let text = template.text().to_owned();
                let start = move |case: &Case| {
                    let file = template.fill(case)?;
                    let model = combined(file.model().clone(), case)?;
                    Ok(Analysis::new(&model).map_err(|error| file.locate(&error))?)
                };
                let study = Self { warnings, ..Self::of_analyses(plan, start)? };
                Ok(study.depending_on("the model file", text))
            }
            StudyFile::Specimens { family, table, refine, step_scale, .. } => {
                let family: Family = family.parse().map_err(|error| blame(&error))?;
                let resolution = Resolution::default().with_refinement(refine);
                let resolution = resolution.map_err(|e| blame(&e))?.with_step_scale(step_scale);
                let resolution = resolution.map_err(|error| blame(&error))?;
                Self::of_specimens(Specimens::read(family, table)?, resolution)
            }
            _ => Err(blame(&"this kind of study needs a later version of ferrocrete").into()),
        }
    }

    /// A study of the model that `build` makes for each case. The case's load combination is
    /// applied to that model afterwards.
    ///
    /// The outputs are `peak_load`, `displacement_at_peak`, and the last value of each monitor.
    ///
    /// # Errors
    /// If none of the first ten cases gives a valid model. Other bad cases fail on their own.
    pub fn of_models(
        plan: Plan,
        build: impl Fn(&Case) -> Result<Model, BuildError> + Send + Sync + 'static,
    ) -> Result<Self, StudyError> {
        Self::of_analyses(plan, move |case| Ok(Analysis::new(&combined(build(case)?, case)?)?))
    }

    /// A study of the rows of a table of ready-made members.
    ///
    /// The outputs are `predicted`, and where the table has tests, `measured` and their `ratio`.
    ///
    /// # Errors
    /// If the table has no row.
    pub fn of_specimens(specimens: Specimens, resolution: Resolution) -> Result<Self, StudyError> {
        let rows = specimens.as_slice();
        let names = |row: &Specimen| (vec![row.series().into(), row.name().into()], Vec::new());
        let plan = Plan::new().with_table(&["series", "specimen"], &[], rows.iter().map(names))?;
        let mut fingerprint = Self::fingerprint_of(&plan);
        // Not the rows themselves, which know their file: a table may be moved.
        let cells = |row: &Specimen| {
            let columns = Family::ALL.iter().flat_map(|family| family.columns());
            let texts: Vec<String> = columns.map(|name| row.inputs().text(name).into()).collect();
            (texts, row.measured().ok())
        };
        fingerprint.note("the table", rows.iter().map(cells));
        fingerprint.note("the resolution", [&resolution]);
        fingerprint.note("the family", rows.iter().find_map(|row| row.model(&resolution).ok()));
        let count = if specimens.has_measurements() { 3 } else { 1 };
        let outputs = Outcome::OF_SPECIMEN[..count].iter().map(|&name| name.into()).collect();
        let warnings = specimens.warnings().to_vec();
        let work = Box::new(move |case: &Case| {
            let row = specimens.as_slice().get(case.index()).ok_or("there is no such row")?;
            let measured = row.measured()?;
            let mut outcome = Outcome::of_specimen(&row.predict(&resolution)?, measured);
            outcome.values.truncate(count);
            Ok(outcome)
        });
        Ok(Self { title: "Specimens".into(), plan, outputs, fingerprint, warnings, work })
    }

    /// Makes the [fingerprint](Self::fingerprint) depend on something more, such as a revision
    /// of the code that builds the models.
    pub fn depending_on(mut self, aspect: &str, value: impl fmt::Debug) -> Self {
        self.fingerprint.note(aspect, [value]);
        self
    }

    /// The title of its model.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// What was guessed or left out in reading its files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The cases.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The names of the numbers that each case gives.
    pub fn outputs(&self) -> &[String] {
        &self.outputs
    }

    /// What tells it from other studies: the version of the library, every case, and the first
    /// valid model with the files that it reads.
    pub fn fingerprint(&self) -> &Fingerprint {
        &self.fingerprint
    }

    /// Analyses the case at an index, on one thread. An error or a panic is an outcome too.
    pub fn analyse(&self, index: usize) -> Outcome {
        let work = || alone(|| (self.work)(&self.plan.case(index)));
        match catch_unwind(AssertUnwindSafe(work)) {
            Ok(outcome) => outcome.unwrap_or_else(Outcome::bad_input),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                Outcome::panicked(text.or(panic.downcast_ref().copied()).unwrap_or("a panic"))
            }
        }
    }

    /// Analyses all cases on [`Threads`], and writes nothing.
    pub fn run(&self) -> StudyResults {
        self.run_on(&Threads)
    }

    /// The same on other workers.
    pub fn run_on(&self, workers: &dyn Workers) -> StudyResults {
        let mut outcomes = vec![None; self.plan.count()];
        workers.work(self, &Vec::from_iter(0..outcomes.len()), &mut |index, outcome| {
            outcomes[index] = Some(outcome);
            ControlFlow::Continue(())
        });
        StudyResults::new(self, outcomes)
    }

    fn of_analyses(
        plan: Plan,
        start: impl Fn(&Case) -> Result<Analysis, BuildError> + Send + Sync + 'static,
    ) -> Result<Self, StudyError> {
        const TRIALS: usize = 10;
        let mut later = plan.cases().take(TRIALS).skip(1);
        let (first, files) = Inputs::of(|| {
            start(&plan.case(0))
                .or_else(|error| later.find_map(|case| start(&case).ok()).ok_or(error))
        });
        let first = first.map_err(StudyError::Model)?;
        drop(later);
        let model = first.model();
        let mut fingerprint = Self::fingerprint_of(&plan);
        // Other cases may use more of these files than the first does.
        fingerprint.note("a mesh, section or table that the model reads", files.checksums());
        fingerprint.note("the model", [model]);
        let monitors: Vec<String> = model.monitors().iter().map(|m| m.name().into()).collect();
        let outputs = Outcome::OF_MODEL.map(String::from).into_iter().chain(monitors.clone());
        let work = Box::new(move |case: &Case| {
            let mut analysis = start(case)?;
            while analysis.step().is_some() {}
            Ok(Outcome::of_model(&analysis.finish(), &monitors))
        });
        Ok(Self {
            title: model.title().into(),
            plan,
            outputs: outputs.collect(),
            fingerprint,
            warnings: Vec::new(),
            work,
        })
    }

    fn fingerprint_of(plan: &Plan) -> Fingerprint {
        let mut fingerprint = Fingerprint::default();
        fingerprint.note("the version of ferrocrete", [env!("CARGO_PKG_VERSION")]);
        fingerprint.note("the number of cases", [plan.count()]);
        fingerprint.note("the names, values or factors of the cases", plan.cases());
        fingerprint
    }
}

fn combined(model: Model, case: &Case) -> Result<Model, BuildError> {
    match case.combination() {
        Some(combination) => Ok(combination.apply(model)?),
        None => Ok(model),
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut study = f.debug_struct("Study");
        study.field("plan", &self.plan).field("outputs", &self.outputs).finish_non_exhaustive()
    }
}
