//! `[solver]` and `[stages.solver]`.

use ferrocrete_solvers::{
    Convergence, LineSearch, LinearMethod, Norm, Ordering, PeakRule, Predictor, Require, Scheme,
    SettingError, Solver, StateUpdate, Steps, Stiffness, StopRule, Unconverged,
};

use crate::input::toml::{Registry, Result, Table, Value};

const STRATEGIES: &Registry<Solver> = &[
    ("minimisation", |_| Ok(Solver::new())),
    ("sequentially_linear", |_| Ok(Solver::sequentially_linear())),
    ("engen", |table| {
        let steps = table.require("steps")?;
        steps.check(Solver::engen(steps.count()?))
    }),
];

const SCHEMES: &Registry<Scheme> = &[
    ("default", |_| Ok(Scheme::default())),
    ("newton", |_| Ok(Scheme::newton())),
    ("modified_newton", |_| Ok(Scheme::modified_newton())),
    ("initial_stiffness", |_| Ok(Scheme::initial_stiffness())),
    ("secant_stiffness", |_| Ok(Scheme::secant_stiffness())),
    ("broyden", |_| Ok(Scheme::broyden())),
    ("bfgs", |_| Ok(Scheme::bfgs())),
    ("crisfield", |_| Ok(Scheme::crisfield())),
];

const STIFFNESSES: &[(&str, Stiffness)] = &[
    ("tangent", Stiffness::Tangent),
    ("positive_definite", Stiffness::PositiveDefinite),
    ("secant", Stiffness::Secant),
    ("elastic", Stiffness::Elastic),
];

const PREDICTORS: &[(&str, Predictor)] =
    &[("extrapolation", Predictor::Extrapolation), ("matrix", Predictor::Matrix)];

const STATE_UPDATES: &[(&str, StateUpdate)] = &[
    ("path_independent", StateUpdate::PathIndependent),
    ("path_dependent", StateUpdate::PathDependent),
];

const NORMS: [(&str, Norm); 5] = [
    ("force", Norm::Force),
    ("displacement", Norm::Displacement),
    ("energy", Norm::Energy),
    ("residual_energy", Norm::ResidualEnergy),
    ("stagnation", Norm::Stagnation),
];

const REQUIREMENTS: &[(&str, Require)] = &[("all", Require::All), ("any", Require::Any)];

const UNCONVERGED: &[(&str, Unconverged)] = &[
    ("cut", Unconverged::Cut),
    ("continue", Unconverged::Continue),
    ("continue_to_capacity", Unconverged::ContinueToCapacity),
];

const STEP_RULES: &Registry<Steps> = &[
    ("automatic", |_| Ok(Steps::automatic())),
    ("by_iterations", |table| {
        let (iterations, (first, largest)) = (table.require("iterations")?.count()?, sizes(table)?);
        table.check(Steps::by_iterations(iterations, first, largest))
    }),
    ("variable", |table| {
        let (first, largest) = sizes(table)?;
        table.check(Steps::variable(first, largest))
    }),
];

const LINEAR_METHODS: &[(&str, LinearMethod)] = &[
    ("automatic", LinearMethod::Automatic),
    ("direct", LinearMethod::Direct),
    ("iterative", LinearMethod::Iterative),
];

const ORDERINGS: &[(&str, Ordering)] = &[
    ("automatic", Ordering::Automatic),
    ("minimum_degree", Ordering::MinimumDegree),
    ("nested_dissection", Ordering::NestedDissection),
];

/// Starts from a strategy, and changes what the other keys name.
pub(super) fn read(table: &Table) -> Result<Solver> {
    let mut solver =
        table.optional("strategy", |value| value.variant(STRATEGIES))?.unwrap_or_default();
    solver =
        table.set_choice("linear_solver", LINEAR_METHODS, solver, Solver::with_linear_method)?;
    solver = table.set_choice("ordering", ORDERINGS, solver, Solver::with_ordering)?;
    solver = table.set("runaway_displacement", solver, Solver::with_runaway_displacement)?;
    solver = solver.with_peak_rule(switchable(table.get("peak_rule"), PeakRule::new)?);
    if let Some(limit) = table.get("max_steps") {
        solver = solver.with_stop_rule(limit.check(StopRule::steps(limit.count()?))?);
    }
    let convergence = force_tolerance(table, solver.convergence())?;
    if solver.is_sequentially_linear() {
        // The remaining keys would have no effect, and are refused as unknown.
        return Ok(solver.with_convergence(convergence));
    }
    if let Some(value) = table.at_most_one(&["steps", "step_scale"])? {
        solver = solver.with_steps(steps(value)?);
    }
    solver = table.set_choice("unconverged", UNCONVERGED, solver, Solver::with_unconverged)?;
    let scheme = scheme(table, solver.scheme())?;
    Ok(solver
        .with_convergence(norms(table, convergence)?)
        .with_scheme(scheme)
        .with_line_search(switchable(table.get("line_search"), LineSearch::new)?))
}

fn steps(value: Value) -> Result<Steps> {
    match value.key {
        "step_scale" => value.check(Steps::scaled(value.number()?)),
        _ if value.is_list() => value.check(Steps::in_proportion(&value.list(Value::positive)?)),
        _ if value.is_number() => value.check(Steps::equal(value.count()?)),
        _ => value.variant(STEP_RULES),
    }
}

fn sizes(table: &Table) -> Result<(f64, f64)> {
    Ok((table.number("first")?, table.number("largest")?))
}

fn force_tolerance(table: &Table, test: Convergence) -> Result<Convergence> {
    let given = match table.at_most_one(&["tolerance", "force_tolerance"])? {
        Some(share) if share.key == "tolerance" => {
            share.check(Convergence::relative(share.number()?))?
        }
        Some(force) => force.check(Convergence::absolute(force.number()?))?,
        None => test,
    };
    Ok(test.with_force_tolerance_of(given))
}

fn norms(table: &Table, mut test: Convergence) -> Result<Convergence> {
    if let Some(limit) = table.get("max_iterations") {
        test = limit.check(test.with_max_iterations(limit.count()?))?;
    }
    if let Some(norms) = table.get("norms") {
        test = norms.table(|norms| {
            NORMS.into_iter().try_fold(test, |test, (key, norm)| {
                norms.set(key, test, |test, tolerance| test.with_norm(norm, tolerance))
            })
        })?;
    }
    table.set_choice("require", REQUIREMENTS, test, Convergence::requiring)
}

fn scheme(table: &Table, usual: Scheme) -> Result<Scheme> {
    let mut scheme = table.optional("scheme", |value| value.variant(SCHEMES))?.unwrap_or(usual);
    scheme = table.set_choice("stiffness", STIFFNESSES, scheme, Scheme::with_stiffness)?;
    scheme = table.set_choice("predictor", PREDICTORS, scheme, Scheme::with_predictor)?;
    scheme = table.set_choice("state_update", STATE_UPDATES, scheme, Scheme::with_state_update)?;
    match table.get("refactorise_every") {
        Some(interval) => interval.check(scheme.with_refactorisation_every(interval.count()?)),
        None => Ok(scheme),
    }
}

/// A method that is on by default: `false` turns it off, and a number sets its parameter.
fn switchable<T: Default>(
    value: Option<Value>,
    new: fn(f64) -> std::result::Result<T, SettingError>,
) -> Result<Option<T>> {
    match value {
        None => Ok(Some(T::default())),
        Some(flag) if flag.is_flag() => Ok(flag.flag()?.then(T::default)),
        Some(number) if number.is_number() => number.check(new(number.number()?)).map(Some),
        Some(other) => Err(other.expected("true, false or a number")),
    }
}
