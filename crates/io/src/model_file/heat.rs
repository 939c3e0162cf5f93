//! `heat` in a stage: the heat flow that gives it its temperatures.

use std::path::Path;

use ferrocrete_elements::Vector;
use ferrocrete_materials::thermal::{AMBIENT, Conductor};
use ferrocrete_model::{
    HeatBoundary, HeatFlow, Model, Selection, Stage, TemperatureCurve, Temperatures,
};

use super::{Space, changes, mesh, selection};
use crate::input::toml::{Registry, Result, Table, Value};
use crate::materials::thermal::curve;

/// The steps of a transient flow that is given no `step`.
const STEPS: f64 = 360.0;

const FIRES: &[(&str, TemperatureCurve)] = &[
    ("standard", TemperatureCurve::Standard),
    ("external", TemperatureCurve::External),
    ("hydrocarbon", TemperatureCurve::Hydrocarbon),
];

const BOUNDARIES: &Registry<HeatBoundary> = &[
    ("temperature", |table| Ok(HeatBoundary::temperature(temperature(table.require("value")?)?))),
    ("flux", |table| Ok(HeatBoundary::flux(curve(table.require("value")?)?))),
    ("fire", |table| {
        let gas = table.optional("curve", temperature)?.unwrap_or(TemperatureCurve::Standard);
        exchange(table, gas.clone(), HeatBoundary::fire(gas).coefficients())
    }),
    // EN 1991-1-2 takes 9 W/(m² K) for a side away from the fire, radiation included.
    ("air", |table| {
        exchange(table, table.optional("value", temperature)?.unwrap_or(AMBIENT.into()), [9.0, 0.0])
    }),
];

const CONDUCTORS: &Registry<Conductor> = &[
    ("concrete", |table| {
        let density = table.optional("density", Value::number)?.unwrap_or(2300.0);
        let moisture = table.optional("moisture", Value::number)?.unwrap_or(1.5);
        let concrete = table.check(Conductor::concrete(density, moisture))?;
        let limits =
            [("lower", concrete.clone()), ("upper", concrete.clone().with_upper_conductivity())];
        Ok(table.optional("conductivity", |limit| limit.choice(&limits))?.unwrap_or(concrete))
    }),
    ("conductor", |table| {
        let (conductivity, capacity) =
            (table.require("conductivity")?, table.require("heat_capacity")?);
        table.check(Conductor::new(curve(conductivity)?, curve(capacity)?))
    }),
];

/// What the heat flows of a file need from outside their stages.
pub(super) struct Heat<'a> {
    pub(super) folder: &'a Path,
    pub(super) warnings: &'a mut Vec<String>,
    /// The unit of length that the file declares, unless it is mm.
    pub(super) other_length: Option<String>,
    /// The solution of the last stage that had one.
    pub(super) earlier: Option<Temperatures>,
}

impl Heat<'_> {
    /// Solves the flow, over the time of the stage if it takes any, and gives it to the stage.
    pub(super) fn add(&mut self, table: &Table, model: &Model, stage: Stage) -> Result<Stage> {
        let mut flow = self.flow(table, model)?;
        self.warnings.extend(flow.warnings());
        let today = changes::today(model);
        let duration = stage.end_date().map(|end| (end - today) * Temperatures::DAY);
        let is_steady = table.flag("steady")?;
        let solution = match duration.filter(|_| !is_steady) {
            None => flow.steady(),
            Some(duration) => {
                flow = match (table.optional("initial", Value::number)?, &self.earlier) {
                    (Some(initial), _) => flow.with_initial(initial),
                    (None, None) => flow,
                    (None, Some(earlier)) => {
                        let following = flow.following(earlier);
                        table
                            .check(following.map_err(|error| error.problem + ": give `initial`"))?
                    }
                };
                flow.transient(
                    duration,
                    table.optional("step", Value::number)?.unwrap_or(duration / STEPS),
                )
            }
        };
        let solution = table.check(solution.map_err(|error| error.problem))?.starting_on(today);
        self.earlier = Some(solution.clone());
        Ok(match &changes::names(table.get("applies_to"))?[..] {
            [] => stage.with_temperature(solution),
            names => names
                .iter()
                .fold(stage, |stage, name| stage.with_temperature_in(*name, solution.clone())),
        })
    }

    fn flow(&mut self, table: &Table, model: &Model) -> Result<HeatFlow> {
        let own = table.optional("mesh", |value| {
            value.table(|own| mesh::read(own, self.folder, self.warnings))
        })?;
        let parts = || model.parts().iter().map(|part| &part.formulation);
        if own.is_none()
            && parts().any(|kind| kind.as_shell().is_some() || kind.as_beam().is_some())
        {
            return Err(table.error("shells and beams need a `mesh` of their thickness or cross-section, with its `axes`"));
        }
        let mesh = own.unwrap_or_else(|| model.mesh().clone());
        let (space, mut flow) = (Space::of(&mesh), HeatFlow::new(mesh));
        if let Some(axes) = table.get("axes") {
            let units = [("x", Vector::x()), ("y", Vector::y()), ("z", Vector::z())];
            flow = flow.with_axes(axes.list(|axis| {
                if axis.is_list() { Space::Plane.axis(axis) } else { axis.choice(&units) }
            })?);
        }
        let is_round = table.get("axes").is_none() && parts().any(|kind| kind.is_axisymmetric());
        if table.optional("axisymmetric", Value::flag)?.unwrap_or(is_round) {
            flow = flow.axisymmetric();
        }
        if let (Some(length), None) = (&self.other_length, table.get("length_unit")) {
            return Err(table.error(format!("lengths are in {length:?}, so the heat flow needs `length_unit`: that unit in metres")));
        }
        flow = table
            .optional("length_unit", Value::positive)?
            .into_iter()
            .fold(flow, HeatFlow::with_length_unit);
        table.require("regions")?;
        let region = |own: &Table| {
            let cells = own.optional("cells", |cells| selection::read(cells, space))?;
            Ok((
                cells.unwrap_or_else(Selection::all),
                own.kind(CONDUCTORS)?(own)?,
                own.optional("source", curve)?,
            ))
        };
        for (cells, conductor, source) in table.each("regions", region)? {
            flow =
                source.into_iter().fold(flow, |flow, power| flow.with_source(cells.clone(), power));
            flow = flow.with_region(cells, conductor);
        }
        let boundary = |own: &Table| {
            Ok((selection::read(own.require("nodes")?, space)?, own.kind(BOUNDARIES)?(own)?))
        };
        Ok(table
            .each("boundaries", boundary)?
            .into_iter()
            .fold(flow, |flow, (nodes, own)| flow.with_boundary(nodes, own)))
    }
}

/// The name of a fire, a number, or pairs of seconds and °C.
fn temperature(value: Value) -> Result<TemperatureCurve> {
    if value.is_text() { value.choice(FIRES) } else { curve(value).map(Into::into) }
}

fn exchange(
    table: &Table,
    gas: TemperatureCurve,
    [convection, emissivity]: [f64; 2],
) -> Result<HeatBoundary> {
    let convection = table.optional("convection", Value::number)?.unwrap_or(convection);
    let emissivity = table.optional("emissivity", Value::number)?.unwrap_or(emissivity);
    table.check(HeatBoundary::exchange(gas, convection, emissivity))
}
