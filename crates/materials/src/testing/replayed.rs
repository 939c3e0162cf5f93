//! Lets the suite check the materials that wrap a law.

use nalgebra::{Matrix6, Vector3, Vector6};

use crate::{
    Clock, Context, ContinuumLaw, History, Law, Material, MaterialError, Response, Stiffness,
    StressState, Surroundings, UniaxialLaw, UniaxialResponse,
};

/// A material as a law, for the suite. Its history is all earlier strains, which it goes through
/// again: the first on day 14, and each further one a day later.
#[derive(Debug)]
pub(crate) struct Replayed {
    material: Material,
    state: StressState,
    temperature: Option<f64>,
}

impl Replayed {
    pub(crate) fn new(material: Material, state: StressState) -> Self {
        Self { material, state, temperature: None }
    }

    pub(crate) fn at(self, temperature: f64) -> Self {
        Self { temperature: Some(temperature), ..self }
    }
}

impl Surroundings for Replayed {
    fn band_width(&self, point: usize, _: &Vector3<f64>) -> Option<f64> {
        self.largest_band_width(point)
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(50.0)
    }

    fn temperature(&self, _: usize) -> Option<f64> {
        self.temperature
    }
}

impl Law for Replayed {
    type State = Vec<Vector6<f64>>;

    fn initial_state(&self) -> Self::State {
        Vec::new()
    }
}

impl ContinuumLaw for Replayed {
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &Self::State,
        _: &Context,
        kind: Option<Stiffness>,
    ) -> Result<Response<6, Self::State>, MaterialError> {
        let (mut points, n) = (self.material.points(self.state, 1)?, self.state.components().len());
        let (mut stress, mut matrix) = (Vector6::zeros(), Matrix6::zeros());
        let path = [&old[..], &[*strain]].concat();
        for (day, strain) in (14..).map(f64::from).zip(&path) {
            let request = kind.map(|kind| (kind, &mut matrix.as_mut_slice()[..n * n]));
            let (strain, stress) = (&strain.as_slice()[..n], &mut stress.as_mut_slice()[..n]);
            let update = points.update(strain, self, Clock::new(day - 1.0, day), stress, request);
            update.map_err(|error| error.cause)?;
            points.history(History::Accept);
        }
        Ok(Response::new(stress, kind.map(|_| matrix), path))
    }
}

impl UniaxialLaw for Replayed {
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &Self::State,
        context: &Context,
        kind: Stiffness,
    ) -> Result<UniaxialResponse<Self::State>, MaterialError> {
        let response = self.update(&(Vector6::x() * strain), old, context, Some(kind))?;
        Ok(UniaxialResponse::new(
            response.stress[0],
            response.stiffness.unwrap()[0],
            response.state,
        ))
    }
}
