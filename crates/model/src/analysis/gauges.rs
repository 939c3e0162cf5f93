//! Reading the curve and the monitors from an accepted state.

use ferrocrete_elements::{Point, PointResult};

use crate::{
    CurveQuantities, Direction, Item, ModelError, Target,
    assembly::{Carried, Loading, Measure, Movement, Owner, Resolver, Row, StageSystem, Structure},
    definition::{Growth, Quantity},
    error::{Blame, Problem},
    post::CutGauge,
    results::{Curve, Push, Rank},
};

#[derive(Debug)]
pub(crate) enum Gauge {
    Displacement(Movement),
    Reaction(Row),
    Resultant(Box<CutGauge>, Vec<Owner>),
    /// The indices of a part, of a section in it, and of a component.
    SectionForce([usize; 3]),
    BarStress(Vec<Owner>),
    CrackWidth(Vec<Owner>),
}

/// The monitors of a model, and the measure of its last stage.
#[derive(Debug)]
pub(super) struct Gauges {
    monitors: Vec<Gauge>,
    /// For each of those and each stage, what the loads within beams add at a factor of 1.
    sags: Vec<Vec<f64>>,
    on_curve: Option<usize>,
    measure: Measure,
    pub(super) curve: Curve,
    /// For each stage, the load on the curve for each unit of its factor: its resultant if its
    /// forces are those that work on the displacement of the curve, and otherwise zero.
    load_rates: Vec<f64>,
    symmetry_factor: f64,
}

impl Gauges {
    pub(super) fn new(
        resolver: &Resolver,
        structure: &Structure,
        loadings: &[Loading],
    ) -> Result<Self, ModelError> {
        let monitors = resolver.model.monitors();
        let mut gauges = Vec::new();
        for (index, monitor) in monitors.iter().enumerate() {
            let (item, earlier) = (Item::Monitor(index), &monitors[..index]);
            if earlier.iter().any(|other| other.name() == monitor.name()) {
                return Err(ModelError::new(
                    item,
                    format!("the name {:?} is taken", monitor.name()),
                ));
            }
            if monitor.is_on_curve && earlier.iter().any(|other| other.is_on_curve) {
                return Err(ModelError::new(item, "only one monitor can be on the curve"));
            }
            gauges.push(Gauge::new(resolver, structure, &monitor.quantity).blame(item)?);
        }

        let is_loaded = |loading: &Loading| !loading.measure.displacement.0.is_empty();
        let last_loaded = loadings.iter().rposition(is_loaded).unwrap_or(0);
        let last = &loadings[last_loaded];
        let product = |row: &Row, other: &Row| {
            let mut dense = vec![0.0; resolver.dofs.count()];
            row.add_to(&mut dense, 1.0);
            other.dot(&dense)
        };
        let cosine = |a: &Row, b: &Row| product(a, b) / (product(a, a) * product(b, b)).sqrt();
        let load_rate = |loading: &Loading| {
            let (pattern, motion) = (&last.measure.displacement, last.measure.motion.as_ref());
            let cosine = cosine(&loading.forces, pattern);
            let size = motion.map_or(loading.resultant, |by| product(&loading.forces, by).abs());
            if cosine.abs() > 1.0 - 1e-9 { cosine.signum() * size } else { 0.0 }
        };
        let load_rates: Vec<f64> = loadings.iter().map(load_rate).collect();
        let push = |(loading, &rate): (&Loading, &f64)| {
            let Measure { displacement, motion, direction, moment, .. } = &loading.measure;
            let agreement = match (&last.measure.motion, motion) {
                (Some(_), Some(_)) => cosine(displacement, &last.measure.displacement),
                _ => rate / loading.resultant,
            };
            let sense = if agreement.abs() > 0.5 { agreement.signum() } else { 0.0 };
            Push { sense, direction: is_loaded(loading).then_some(*direction), moment: *moment }
        };

        let on_curve = monitors.iter().position(|monitor| monitor.is_on_curve);
        let load_is_moment = last.measure.moment.is_some();
        let displacement_is_rotation = match on_curve.map(|index| &monitors[index].quantity) {
            Some(Quantity::Displacement(_, way) | Quantity::Opening(_, way)) => way.is_rotation(),
            Some(_) => false,
            None => load_is_moment,
        };
        let growth = resolver.model.stages()[last_loaded].growth;
        let sags = |gauge: &Gauge| match gauge {
            Gauge::Displacement(own) if !own.is_nodal() => {
                loadings.iter().map(|loading| own.sag(structure, &loading.spans)).collect()
            }
            _ => Vec::new(),
        };
        Ok(Self {
            sags: gauges.iter().map(sags).collect(),
            monitors: gauges,
            on_curve,
            measure: last.measure.clone(),
            curve: Curve {
                quantities: CurveQuantities { load_is_moment, displacement_is_rotation },
                pushes: loadings.iter().zip(&load_rates).map(push).collect(),
                seeks_failure: growth != Growth::InFull,
            },
            load_rates,
            symmetry_factor: resolver.model.symmetry_factor(),
        })
    }

    pub(super) fn monitors(&self, system: &StageSystem, factors: &[f64]) -> Vec<f64> {
        let read = |(gauge, sags): (&Gauge, &Vec<f64>)| {
            sags.iter().zip(factors).fold(gauge.read(system), |sum, (sag, by)| sum + sag * by)
        };
        self.monitors.iter().zip(&self.sags).map(read).collect()
    }

    /// The load on the curve, given the factor that each stage so far has reached.
    pub(super) fn load(&self, state: &Carried, factors: &[f64]) -> f64 {
        let reaction = self.measure.motion.as_ref().map_or(0.0, |by| -state.unbalanced_work(by));
        self.symmetry_factor * reaction * self.measure.curve_scale() + self.applied(factors)
    }

    /// The share of that load that is applied as forces.
    pub(super) fn applied(&self, factors: &[f64]) -> f64 {
        let sum: f64 =
            factors.iter().zip(&self.load_rates).map(|(factor, rate)| factor * rate).sum();
        self.symmetry_factor * sum * self.measure.curve_scale()
    }

    /// The claim of that state to be the peak.
    pub(super) fn rank(&self, state: &Carried, factors: &[f64]) -> Rank {
        self.curve.rank(factors.len() - 1, self.load(state, factors))
    }

    /// The displacement on the curve.
    pub(super) fn displacement(&self, state: &Carried, monitors: &[f64]) -> f64 {
        match self.on_curve {
            Some(index) => monitors[index],
            None => {
                self.measure.displacement.dot(&state.displacements) / self.measure.curve_scale()
            }
        }
    }
}

/// The displacement of one target less that of another.
pub(super) fn opening(
    resolver: &Resolver,
    ends: &[Target; 2],
    direction: Direction,
) -> Result<Row, Problem> {
    resolver.opening(ends, direction)
}

impl Gauge {
    pub(crate) fn new(
        resolver: &Resolver,
        structure: &Structure,
        quantity: &Quantity,
    ) -> Result<Self, Problem> {
        let model = resolver.model;
        Ok(match quantity {
            Quantity::Displacement(target, direction) => Self::Displacement(Movement::new(
                resolver,
                structure,
                &[(1.0, target)],
                *direction,
            )?),
            Quantity::Opening([from, to], direction) => {
                let terms = [(1.0, to), (-1.0, from)];
                Self::Displacement(Movement::new(resolver, structure, &terms, *direction)?)
            }
            Quantity::Reaction(target, direction) => {
                Self::Reaction(resolver.resolve(target, *direction)?.unit_motion)
            }
            Quantity::Resultant(cut, direction) => {
                let gauge = Box::new(CutGauge::new(cut, *direction, model)?);
                Self::Resultant(gauge, Owner::all(model).collect())
            }
            Quantity::SectionForce { part, point, component } => {
                let index = model.parts().iter().position(|other| other.name == *part);
                let index = index.ok_or_else(|| format!("no part is named {part:?}"))?;
                Self::section_force(structure, index, point, component)?
            }
            Quantity::BarStress(name) => {
                let owners: Vec<Owner> = Owner::all(model)
                    .filter(|owner| owner.name_and_material(model).0 == name)
                    .collect();
                if owners.is_empty() {
                    return Err(format!("no reinforcement or part is named {name:?}"));
                }
                Self::BarStress(owners)
            }
            Quantity::CrackWidth => {
                Self::CrackWidth((0..model.parts().len()).map(Owner::Part).collect())
            }
        })
    }

    fn section_force(
        structure: &Structure,
        part: usize,
        point: &Point,
        component: &str,
    ) -> Result<Self, Problem> {
        let sections =
            structure.section_forces(Owner::Part(part), &vec![0.0; structure.dofs.count()]);
        let distance = |&index: &usize| (sections[index].position - point).norm();
        let nearest = (0..sections.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let nearest = nearest.ok_or("only beams, shells and springs have section forces")?;
        let names: Vec<&str> = sections[nearest].forces.components().iter().map(|c| c.0).collect();
        match names.iter().position(|name| *name == component) {
            Some(index) => Ok(Self::SectionForce([part, nearest, index])),
            None => Err(format!("its part has {}, but no {component:?}", names.join(", "))),
        }
    }

    fn read(&self, system: &StageSystem) -> f64 {
        let largest = |owners: &[Owner], value: fn(&PointResult) -> f64| {
            let points = owners.iter().flat_map(|&owner| system.structure.results(owner));
            points
                .map(|point| value(&point))
                .max_by(|a, b| a.abs().total_cmp(&b.abs()))
                .unwrap_or(0.0)
        };
        match self {
            Self::Displacement(own) => {
                own.read(&system.structure, |dof| system.accepted.displacements[dof])
            }
            Self::Reaction(unit) => system.reaction(unit),
            Self::Resultant(gauge, owners) => {
                let results: Vec<_> = owners.iter().map(|&o| system.structure.results(o)).collect();
                let parts = owners.partition_point(|owner| matches!(owner, Owner::Part(_)));
                let sections: Vec<_> = (0..parts).map(|part| system.section_forces(part)).collect();
                gauge.read(&results[..parts], &results[parts..], &sections)
            }
            &Self::SectionForce([part, section, component]) => {
                system.section_forces(part)[section].forces.values()[component]
            }
            Self::BarStress(owners) => largest(owners, |point| point.stress[0]),
            Self::CrackWidth(owners) => largest(owners, crate::results::crack_width),
        }
    }
}
