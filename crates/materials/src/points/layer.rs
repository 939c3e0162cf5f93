//! Points of a shell layer that are in plane stress, with an elastic transverse shear.

use nalgebra::{Matrix2, Matrix3, Matrix5, Vector2};

use super::{History, MaterialPoints, PointError};
use crate::{Clock, MaterialError, PointReport, Saved, Stiffness, Stored, Surroundings};

/// Gives the five components of a shell layer from points with the three of plane stress.
#[derive(Debug)]
pub(crate) struct ElasticShearPoints {
    plane: Box<dyn MaterialPoints>,
    /// From the strains (yz, zx) to their stresses.
    shear: Matrix2<f64>,
}

impl ElasticShearPoints {
    pub(crate) fn boxed(
        plane: Box<dyn MaterialPoints>,
        shear: Matrix2<f64>,
    ) -> Box<dyn MaterialPoints> {
        Box::new(Self { plane, shear })
    }
}

impl MaterialPoints for ElasticShearPoints {
    fn update(
        &mut self,
        strains: &[f64],
        surroundings: &dyn Surroundings,
        clock: Clock,
        stresses: &mut [f64],
        mut stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), PointError> {
        let strains = strains.as_chunks::<5>().0;
        let count = strains.len();
        let in_plane: Vec<[f64; 3]> = strains.iter().map(|e| [e[0], e[1], e[2]]).collect();
        // The plane results go to the start of each array, and are spread out from its end.
        let moduli = stiffness.as_mut().map(|(kind, moduli)| (*kind, &mut moduli[..9 * count]));
        let plane_stresses = &mut stresses[..3 * count];
        self.plane.update(in_plane.as_flattened(), surroundings, clock, plane_stresses, moduli)?;
        for (point, strain) in strains.iter().enumerate().rev() {
            let [xx, yy, xy] = [0, 1, 2].map(|k| stresses[3 * point + k]);
            let across = self.shear * Vector2::new(strain[3], strain[4]);
            stresses[5 * point..][..5].copy_from_slice(&[xx, yy, xy, across.x, across.y]);
        }
        if let Some((_, moduli)) = stiffness {
            let mut layer = Matrix5::zeros();
            layer.fixed_view_mut::<2, 2>(3, 3).copy_from(&self.shear);
            for point in (0..count).rev() {
                let plane = Matrix3::from_column_slice(&moduli[9 * point..][..9]);
                layer.fixed_view_mut::<3, 3>(0, 0).copy_from(&plane);
                moduli[25 * point..][..25].copy_from_slice(layer.as_slice());
            }
        }
        Ok(())
    }

    fn history(&mut self, action: History) {
        self.plane.history(action);
    }

    fn is_settled(&self) -> bool {
        self.plane.is_settled()
    }

    fn utilisation(&self) -> f64 {
        self.plane.utilisation()
    }

    fn weaken(&mut self, least: f64) -> bool {
        self.plane.weaken(least)
    }

    fn report(&self, point: usize) -> Option<PointReport> {
        self.plane.report(point)
    }

    fn save(&self) -> Saved<'_> {
        self.plane.save()
    }

    fn restore(&mut self, from: Stored) -> Result<(), MaterialError> {
        self.plane.restore(from)
    }
}
