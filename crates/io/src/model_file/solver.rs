//! `[solver]` and `[stages.solver]`.

use ferrocrete_solvers::{
    Cholesky, Convergence, LineSearch, Ordering, PeakRule, Scheme, SettingError, Solver, Steps,
};

use crate::input::toml::{Result, Table, Value};

const ORDERINGS: &[(&str, Ordering)] = &[
    ("automatic", Ordering::Automatic),
    ("minimum_degree", Ordering::MinimumDegree),
    ("nested_dissection", Ordering::NestedDissection),
];

pub(super) fn read(table: &Table) -> Result<Solver> {
    let ordering = table.optional("ordering", |value| value.choice(ORDERINGS))?.unwrap_or_default();
    Ok(Solver::new()
        .with_steps(steps(table)?)
        .with_convergence(convergence(table)?)
        .with_scheme(scheme(table)?)
        .with_line_search(switchable(table.get("line_search"), LineSearch::new)?)
        .with_peak_rule(switchable(table.get("peak_rule"), PeakRule::new)?)
        .with_linear_solver(move || Cholesky::new().with_ordering(ordering)))
}

fn steps(table: &Table) -> Result<Steps> {
    let Some(value) = table.at_most_one(&["steps", "step_scale"])? else {
        return Ok(Steps::automatic());
    };
    match value.key {
        "step_scale" => value.check(Steps::scaled(value.number()?)),
        _ if value.is_text() => value.choice(&[("automatic", Steps::automatic())]),
        _ if value.is_list() => value.check(Steps::in_proportion(&value.list(Value::positive)?)),
        _ => value.check(Steps::equal(value.count()?)),
    }
}

fn convergence(table: &Table) -> Result<Convergence> {
    let test = match table.at_most_one(&["tolerance", "force_tolerance"])? {
        Some(share) if share.key == "tolerance" => {
            share.check(Convergence::relative(share.number()?))?
        }
        Some(force) => force.check(Convergence::absolute(force.number()?))?,
        None => Convergence::default(),
    };
    match table.get("max_iterations") {
        Some(limit) => limit.check(test.with_max_iterations(limit.count()?)),
        None => Ok(test),
    }
}

fn scheme(table: &Table) -> Result<Scheme> {
    let scheme = Scheme::default();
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
