//! Temperatures against time, and across the structure.

use ferrocrete_model::{Results, StepResult};

use super::plots::side_by_side;
use crate::{
    Units,
    output::{Plot, Series, html},
};

/// Nothing, unless a stage has set temperatures.
pub(super) fn section(results: &Results, units: &Units) -> String {
    let (model, steps) = (results.model(), results.steps());
    let parts = model.parts().iter().map(|part| (&part.name, &part.material));
    let owners = parts.chain(model.reinforcement().iter().map(|bar| (&bar.name, &bar.material)));
    let range = |step: &StepResult, owner: usize| step.temperatures.get(owner).copied().flatten();
    let heated: Vec<(usize, &String)> = owners
        .enumerate()
        .filter(|(owner, _)| steps.iter().any(|step| range(step, *owner).is_some()))
        .map(|(owner, (name, _))| (owner, name))
        .collect();
    let is_heating = |step: &&StepResult| model.stages()[step.stage].sets_temperatures();
    let (Some(first), Some(last)) = (steps.iter().find(is_heating), steps.last()) else {
        return String::new();
    };
    let rows = heated.iter().map(|&(owner, name)| {
        let highest = steps.iter().filter_map(|step| range(step, owner)).map(|[_, most]| most);
        let values = [
            highest.reduce(f64::max),
            range(last, owner).map(|own| own[0]),
            range(last, owner).map(|own| own[1]),
        ];
        let shown = values.map(|value| value.map_or(String::new(), |value| format!("{value:.0}")));
        [name.clone()].into_iter().chain(shown).collect()
    });
    let columns =
        ["At the integration points of", "Highest (°C)", "Least at the end", "Largest at the end"];

    let earlier = model.stages()[..first.stage].iter().rev().find_map(|stage| stage.end_date());
    let start = earlier.unwrap_or(model.start_date());
    let (per_day, unit) = if last.time - start < 0.5 { (1440.0, "Minutes") } else { (1.0, "Days") };
    let since =
        || steps[first.number - 1..].iter().map(|step| (step, (step.time - start) * per_day));
    let against_time = |label: &str| Plot::new(format!("{unit} of heating"), label);
    let mut plots = vec![across(results, units, &heated)];
    if last.time > start {
        plots.push(heated.iter().fold(
            against_time("Hottest point (°C)"),
            |plot, &(owner, name)| {
                let points =
                    since().filter_map(|(step, time)| Some((time, range(step, owner)?[1])));
                plot.with_series(Series::line(name, points))
            },
        ));
        plots.extend(model.monitors().iter().enumerate().map(|(index, monitor)| {
            let points = since().map(|(step, time)| (time, step.monitors[index]));
            against_time(monitor.name()).with_series(Series::line("", points))
        }));
    }
    format!(
        "<h2>Temperatures</h2>{}{}",
        html::table(&columns, rows),
        side_by_side(plots.into_iter())
    )
}

/// The last temperatures along the axis in which they vary the most.
fn across(results: &Results, units: &Units, heated: &[(usize, &String)]) -> Plot {
    const MOST_MARKERS: usize = 300;
    let last = results.last_snapshot();
    let owners: Vec<_> = last.parts.iter().chain(&last.reinforcement).collect();
    let profile = |owner: usize, axis: usize| {
        let all = owners[owner].iter();
        let mut points: Vec<_> = all
            .filter_map(|own| Some((own.point.position[axis] as f32, own.temperature? as f32)))
            .collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        points.dedup();
        points
    };
    // Along that axis, neighbours differ the least.
    let roughness = |axis: usize| {
        let profiles = heated.iter().map(|&(owner, _)| profile(owner, axis));
        let jumps = |own: Vec<(f32, f32)>| match own.first().map(|at| at.0)
            == own.last().map(|at| at.0)
            && own.len() > 1
        {
            true => f32::MAX / 1e6,
            false => own.windows(2).map(|pair| (pair[1].1 - pair[0].1).abs()).sum(),
        };
        profiles.take(results.model().parts().len()).map(jumps).sum::<f32>()
    };
    let axis = (0..3).min_by(|&a, &b| roughness(a).total_cmp(&roughness(b))).unwrap_or(0);
    let plot = Plot::new(
        format!("{} ({})", ["x", "y", "z"][axis], units.length),
        "Temperature at the end (°C)",
    );
    heated.iter().fold(plot, |plot, &(owner, name)| {
        let points = profile(owner, axis);
        let shown = points.iter().step_by(points.len() / MOST_MARKERS + 1);
        plot.with_series(Series::markers(name, shown.map(|&(at, value)| (at.into(), value.into()))))
    })
}
