//! The storage and the loop that all kinds of law share.

use std::fmt::Debug;

use serde::{Serialize, de::DeserializeOwned};

use super::{History, MaterialPoints, PointError};
use crate::{Clock, Context, MaterialError, PointReport, Saved, Stiffness, Stored, Surroundings};

/// One point's update on flat arrays.
pub(crate) trait Kernel: Debug + Send + Sync + 'static {
    type State: Clone + Debug + Send + Sync + Serialize + DeserializeOwned;

    /// See [`ContinuumLaw::DEFERS_HISTORY`](crate::ContinuumLaw::DEFERS_HISTORY).
    const DEFERS_HISTORY: bool = false;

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
    /// Whether the trial history equals the base. `trial` is then mere room for the next update.
    is_at_base: bool,
}

impl<K: Kernel> PointArray<K> {
    pub(crate) fn boxed(kernel: K, count: usize) -> Box<dyn MaterialPoints> {
        let accepted = vec![kernel.initial_state(); count];
        Box::new(Self { kernel, base: None, trial: accepted.clone(), accepted, is_at_base: true })
    }

    fn base(&self) -> &[K::State] {
        self.base.as_ref().unwrap_or(&self.accepted)
    }

    fn trial(&self) -> &[K::State] {
        if self.is_at_base { self.base() } else { &self.trial }
    }

    /// The loop over the points. It is inlined so that the compiler makes one for each use, without
    /// the matrices or the histories where those are not wanted.
    #[inline(always)]
    fn integrate<const KEEPS_HISTORY: bool>(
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
                Ok(state) if KEEPS_HISTORY => *trial = state,
                Ok(_) => {}
                Err(cause) => return Err(PointError { point, cause }),
            }
        }
        self.is_at_base &= !KEEPS_HISTORY;
        check_finite(stresses, n)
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
        self.integrate::<true>(strains, surroundings, clock, stresses, stiffness)
    }

    fn probe(
        &mut self,
        strains: &[f64],
        surroundings: &dyn Surroundings,
        clock: Clock,
        stresses: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<bool, PointError> {
        if !K::DEFERS_HISTORY {
            self.update(strains, surroundings, clock, stresses, stiffness)?;
        } else if let Some(request) = stiffness {
            self.integrate::<false>(strains, surroundings, clock, stresses, Some(request))?;
        } else {
            self.integrate::<false>(strains, surroundings, clock, stresses, None)?;
        }
        Ok(K::DEFERS_HISTORY)
    }

    /// The arrays change places, so that nothing is copied.
    fn history(&mut self, action: History) {
        match (action, std::mem::replace(&mut self.is_at_base, true)) {
            (History::Advance, true) => {}
            (History::Advance, false) => match &mut self.base {
                Some(base) => std::mem::swap(base, &mut self.trial),
                None => self.base = Some(self.trial.clone()),
            },
            (History::Accept, true) => {
                if let Some(base) = self.base.take() {
                    self.accepted = base;
                }
            }
            (History::Accept, false) => {
                self.base = None;
                std::mem::swap(&mut self.accepted, &mut self.trial);
            }
            (History::Revert, _) => self.base = None,
        }
    }

    fn is_settled(&self) -> bool {
        self.trial().iter().all(|state| self.kernel.is_settled(state))
    }

    fn utilisation(&self) -> f64 {
        self.trial().iter().map(|state| self.kernel.utilisation(state)).fold(0.0, f64::max)
    }

    fn weaken(&mut self, least: f64) -> bool {
        let is_critical = |state| self.kernel.utilisation(state) >= least;
        let Some(point) = self.trial().iter().position(is_critical) else { return false };
        if std::mem::take(&mut self.is_at_base) {
            self.trial = self.base().to_vec();
        }
        self.kernel.weaken(&mut self.trial[point]);
        true
    }

    fn report(&self, point: usize) -> Option<PointReport> {
        self.accepted.get(point).map(|state| self.kernel.report(state))
    }

    fn save(&self) -> Saved<'_> {
        Saved::new(&self.accepted)
    }

    fn restore(&mut self, from: Stored) -> Result<(), MaterialError> {
        let states: Vec<K::State> = from.read()?;
        if states.len() != self.accepted.len() {
            let counts = format!("{} points instead of {}", states.len(), self.accepted.len());
            return Err(MaterialError::Restore(counts));
        }
        self.accepted = states;
        self.history(History::Revert);
        Ok(())
    }
}

/// Finds the first point, of `components` stresses each, with one that is not finite.
fn check_finite(stresses: &[f64], components: usize) -> Result<(), PointError> {
    // Without an early exit this loop is vectorised.
    if stresses.iter().fold(true, |all, stress| all & (stress.abs() < f64::INFINITY)) {
        return Ok(());
    }
    let entry = stresses.iter().take_while(|stress| stress.is_finite()).count();
    Err(PointError { point: entry / components, cause: MaterialError::NotFinite })
}
