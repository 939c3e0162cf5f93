//! The storage and the loop that all kinds of law share.

use std::fmt::Debug;

use serde::{Serialize, de::DeserializeOwned};

use super::{History, MaterialPoints, PointError};
use crate::{Clock, Context, MaterialError, PointReport, Stiffness, Surroundings};

/// One point's update on flat arrays.
pub(crate) trait Kernel: Debug + Send + Sync + 'static {
    type State: Clone + Debug + Send + Sync + Serialize + DeserializeOwned;

    fn components(&self) -> usize;

    fn initial_state(&self) -> Self::State;

    fn update(
        &self,
        strain: &[f64],
        old: &Self::State,
        context: &Context,
        stress: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<Self::State, MaterialError>;

    fn is_settled(&self, state: &Self::State) -> bool;

    fn utilisation(&self, state: &Self::State) -> f64;

    fn weaken(&self, state: &mut Self::State);

    fn report(&self, state: &Self::State) -> PointReport;
}

#[derive(Debug)]
pub(crate) struct PointArray<K: Kernel> {
    kernel: K,
    accepted: Vec<K::State>,
    /// `None` while the base is the accepted history, which saves a copy in most analyses.
    base: Option<Vec<K::State>>,
    trial: Vec<K::State>,
}

impl<K: Kernel> PointArray<K> {
    pub(crate) fn boxed(kernel: K, count: usize) -> Box<dyn MaterialPoints> {
        let accepted = vec![kernel.initial_state(); count];
        Box::new(Self { kernel, base: None, trial: accepted.clone(), accepted })
    }
}

impl<K: Kernel> MaterialPoints for PointArray<K> {
    fn update(
        &mut self,
        strains: &[f64],
        surroundings: &dyn Surroundings,
        clock: Clock,
        stresses: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), PointError> {
        let n = self.kernel.components();
        let mut matrices =
            stiffness.map(|(kind, matrices)| (kind, matrices.chunks_exact_mut(n * n)));
        let histories = self.base.as_ref().unwrap_or(&self.accepted).iter().zip(&mut self.trial);
        let arrays = strains.chunks_exact(n).zip(stresses.chunks_exact_mut(n));
        for (point, ((old, trial), (strain, stress))) in histories.zip(arrays).enumerate() {
            let context = Context::at(surroundings, point).with_clock(clock);
            let matrix = matrices.as_mut().and_then(|(kind, rest)| Some((*kind, rest.next()?)));
            match self.kernel.update(strain, old, &context, stress, matrix) {
                Ok(state) => *trial = state,
                Err(cause) => return Err(PointError { point, cause }),
            }
        }
        match stresses.iter().position(|stress| !stress.is_finite()) {
            Some(entry) => Err(PointError { point: entry / n, cause: MaterialError::NotFinite }),
            None => Ok(()),
        }
    }

    fn history(&mut self, action: History) {
        match action {
            History::Advance => self.base.get_or_insert_default().clone_from(&self.trial),
            History::Accept => {
                self.base = None;
                self.accepted.clone_from(&self.trial);
            }
            History::Revert => {
                self.base = None;
                self.trial.clone_from(&self.accepted);
            }
        }
    }

    fn is_settled(&self) -> bool {
        self.trial.iter().all(|state| self.kernel.is_settled(state))
    }

    fn utilisation(&self) -> f64 {
        self.trial.iter().map(|state| self.kernel.utilisation(state)).fold(0.0, f64::max)
    }

    fn weaken(&mut self, least: f64) -> bool {
        let critical = self.trial.iter_mut().find(|state| self.kernel.utilisation(state) >= least);
        critical.map(|state| self.kernel.weaken(state)).is_some()
    }

    fn report(&self, point: usize) -> Option<PointReport> {
        self.accepted.get(point).map(|state| self.kernel.report(state))
    }

    fn save(&self) -> &dyn erased_serde::Serialize {
        &self.accepted
    }

    fn restore(&mut self, from: &mut dyn erased_serde::Deserializer) -> Result<(), MaterialError> {
        let states: Vec<K::State> = erased_serde::deserialize(from)
            .map_err(|error| MaterialError::Restore(error.to_string()))?;
        if states.len() != self.accepted.len() {
            let counts = format!("{} points instead of {}", states.len(), self.accepted.len());
            return Err(MaterialError::Restore(counts));
        }
        self.accepted = states;
        self.history(History::Revert);
        Ok(())
    }
}
