//! Rigid bodies at finite rotations, and the stiffness of the forces on their lever arms.
//!
//! The equations give displacements v in which a point at r of a body moves by a + θ × r. A finite
//! rotation moves it further by N(θ) r, with N = R(θ) − I − [θ×]. The true displacements are
//!
//! u = v + B φ(θ),  θ = L v + M φ(θ),
//!
//! where φ holds the entries of N for each body. B is constant: it adds N r to the body, and moves
//! whatever else must move for all restraints to hold. M is zero unless that turns a body. The
//! unknowns thus stay those of the linear equations, and a step stays one minimisation.

mod build;
mod cluster;

use std::collections::BTreeMap;

use cluster::{Cluster, Pose};
use nalgebra::{DMatrix, DVector};

use super::{
    Row,
    equations::{Equations, Restraint},
};

/// The bodies of one stage whose ties are not linear.
#[derive(Debug, Default)]
pub(crate) struct Levers {
    clusters: Vec<Cluster>,
    /// The pose of each cluster in the state last evaluated.
    poses: Vec<Pose>,
    /// ∂u/∂x and ∂u/∂λ, in place of T and ū.
    tangent: Option<Equations>,
}

/// A matrix on some degrees of freedom, as that of an element.
pub(super) type LeverMatrix = (Vec<u32>, DMatrix<f64>);

impl Levers {
    pub(crate) fn is_empty(&self) -> bool {
        self.clusters.is_empty()
    }

    /// Whether any of the `forces` acts on a body of these `restraints`.
    pub(super) fn bear(restraints: &[Restraint], forces: &Row) -> bool {
        let mut bodies: Vec<_> = restraints.iter().filter_map(|own| own.body.as_ref()).collect();
        bodies.dedup_by(|a, b| std::sync::Arc::ptr_eq(a, b));
        let mut dofs = bodies.into_iter().flat_map(|body| &body.arms).map(|arm| arm.0);
        dofs.any(|dof| forces.0.binary_search_by_key(&dof, |term| term.0).is_ok())
    }

    /// The equations of small changes from the state last [linearised](Self::linearise), or the
    /// `linear` ones if there are no levers.
    pub(super) fn tangent<'a>(&'a self, linear: &'a Equations) -> &'a Equations {
        self.tangent.as_ref().unwrap_or(linear)
    }

    /// For each cluster, the unknowns that its rotations follow.
    pub(super) fn unknowns(&self, linear: &Equations) -> Vec<Vec<u32>> {
        self.clusters.iter().map(|cluster| cluster.unknowns(linear)).collect()
    }

    /// Gives the tangent a term wherever it can have one. None of its values may be relied on.
    pub(super) fn lay_out(&mut self, linear: &Equations) {
        let mut more: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
        for (cluster, unknowns) in self.clusters.iter().zip(self.unknowns(linear)) {
            cluster.moved().for_each(|dof| more.entry(dof).or_default().extend(&unknowns));
        }
        self.tangent = (!self.is_empty()).then(|| linear.widened(&more));
    }

    /// B φ: what the displacements `to`, reached from the true ones `from` by the linear
    /// equations, lack to be true as well.
    ///
    /// # Errors
    /// If no rotation of a body meets the restraints.
    pub(super) fn turn(&mut self, from: &[f64], to: &[f64]) -> Result<Row, String> {
        let poses = self.clusters.iter().map(|cluster| cluster.pose(from, to));
        self.poses = poses.collect::<Result<_, _>>()?;
        let each = self.clusters.iter().zip(&self.poses);
        Ok(Row(each.flat_map(|(cluster, pose)| cluster.spread(&pose.change)).collect()))
    }

    /// What the `forces` gain from their turned lever arms. With that added, their work on a
    /// motion of the linear equations is their work on the true one.
    pub(super) fn moments(&self, forces: &[f64]) -> Row {
        let each = self.clusters.iter().zip(&self.poses);
        Row(each.flat_map(|(cluster, pose)| cluster.moments(pose, forces)).collect())
    }

    /// Renews the tangent.
    pub(super) fn linearise(&mut self, linear: &Equations) {
        let Some(tangent) = &mut self.tangent else { return };
        self.clusters.iter().flat_map(Cluster::moved).for_each(|dof| tangent.reset(dof, linear));
        for (cluster, pose) in self.clusters.iter().zip(&self.poses) {
            let unknowns = cluster.unknowns(linear);
            let rates = cluster.rates(pose, linear, &unknowns);
            for (dof, terms) in &cluster.moves {
                let mut sum = DVector::zeros(rates.nrows());
                terms.iter().for_each(|&(entry, by)| sum.axpy(by, &rates.column(entry), 1.0));
                tangent.add(*dof, &unknowns, sum.as_slice());
            }
        }
    }

    /// The geometric stiffness −ρ · ∂²u/∂v² of the `unbalanced` forces ρ, which the ties carry.
    /// Unless it must be `exact`, it is only the part that stiffens.
    pub(super) fn stiffness(&self, unbalanced: &[f64], exact: bool) -> Vec<LeverMatrix> {
        let each = self.clusters.iter().zip(&self.poses);
        each.map(|(cluster, pose)| cluster.stiffness(pose, unbalanced, exact)).collect()
    }
}
