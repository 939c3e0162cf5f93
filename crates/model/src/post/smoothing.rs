//! One stress at each node, from those at the integration points.

use ferrocrete_elements::{Point, Vector};
use ferrocrete_materials::{StressState, voigt};
use nalgebra::{Matrix3, SMatrix, SVector, Vector6};

use crate::{Model, ModelError, Selection, Snapshot};

impl Snapshot {
    /// The smoothed stress at each node of the selected cells, in Voigt order, and `None` at
    /// other nodes. Bars and interfaces take no part.
    ///
    /// A linear field is fitted to the points of each element by least squares, and the values of
    /// these fields at a node are averaged. That is exact for a stress that varies linearly, if
    /// the elements have the points to show it. Stress jumps between materials, so select one at a
    /// time to keep the jump. Extrapolated values can exceed the material's strength.
    ///
    /// # Errors
    /// If no cell is selected, or the snapshot is not of this model.
    pub fn nodal_stresses(
        &self,
        model: &Model,
        cells: impl Into<Selection>,
    ) -> Result<Vec<Option<Vector6<f64>>>, ModelError> {
        super::check_snapshot(model, self)?;
        let mesh = model.mesh();
        let selected = cells.into().cells(mesh)?;
        let mut sums = vec![(Vector6::zeros(), 0.0); mesh.nodes().len()];
        for (part, results) in model.parts().iter().zip(&self.parts) {
            for points in results.chunk_by(|a, b| a.element == b.element) {
                let cell = part.cells[points[0].element];
                let is_continuum = points[0].is_present
                    && points[0].point.axis.is_none()
                    && points[0].stress_state != StressState::Interface;
                if is_continuum && selected.binary_search(&cell).is_ok() {
                    let samples = points.iter().map(|at| (at.point.position, at.stress));
                    let field = linear_fit(&samples.collect::<Vec<_>>());
                    for &node in &mesh.cells()[cell].nodes {
                        sums[node] =
                            (sums[node].0 + field(&mesh.nodes()[node]), sums[node].1 + 1.0);
                    }
                }
            }
        }
        Ok(sums.into_iter().map(|(sum, count)| (count > 0.0).then(|| sum / count)).collect())
    }
}

/// The field is constant in the directions in which the points do not spread.
pub(super) fn linear_fit<const N: usize>(
    samples: &[(Point, SVector<f64, N>)],
) -> impl Fn(&Point) -> SVector<f64, N> + use<N> {
    let (count, first) = (samples.len() as f64, samples[0].0);
    let centre = first + samples.iter().map(|(at, _)| at - first).sum::<Vector>() / count;
    let mean = samples.iter().map(|(_, value)| value).sum::<SVector<f64, N>>() / count;
    let (mut spread, mut trend) = (Matrix3::zeros(), SMatrix::<f64, N, 3>::zeros());
    for (position, value) in samples {
        let offset = position - centre;
        spread += offset * offset.transpose();
        trend += (value - mean) * offset.transpose();
    }
    let (values, axes) = voigt::principal(&spread);
    let inverses = values.map(|value| if value > 1e-10 * values[0] { 1.0 / value } else { 0.0 });
    let gradient = trend * axes.transpose() * Matrix3::from_diagonal(&inverses) * axes;
    move |position| mean + gradient * (position - centre)
}
