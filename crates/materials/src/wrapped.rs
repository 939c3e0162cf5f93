//! Points of any law, inside something that takes a part of their strain.

use std::{
    fmt::{self, Debug},
    sync::Arc,
};

use serde::{
    Serialize,
    de::{self, DeserializeOwned, SeqAccess, Visitor},
};

use crate::{
    Clock, Context, Description, History, Law, Material, MaterialError, MaterialPoints, PointError,
    PointReport, Saved, Stiffness, Stored, StressState, Surroundings,
};

/// A mechanism in series with a law, such as creep. It works on all points of a block at once.
pub(crate) trait Wrapper: Debug + Send + Sync + 'static {
    type History: Clone + Debug + Send + Sync + Serialize + DeserializeOwned;

    fn initial_history(&self, count: usize) -> Self::History;

    /// Whether a stored history is one of so many points.
    fn fits(&self, history: &Self::History, count: usize) -> bool;

    /// Reads what it needs about the points, before each update.
    fn sense(&mut self, _surroundings: &dyn Surroundings, _count: usize) {}

    /// Writes the strains that the law sees. A step may be passed through more than once, so the
    /// history, not the clock, says how much of it is left.
    fn law_strains(
        &mut self,
        old: &Self::History,
        strains: &[f64],
        clock: Clock,
        law_strains: &mut [f64],
    ) -> Result<Scales, MaterialError>;

    /// Further factors of each point, from the last `law_strains`, or none.
    fn point_scales(&self) -> &[Scales] {
        &[]
    }

    /// Has the last word on the scaled stresses and matrices of the law.
    fn limit(&self, _stresses: &mut [f64], _stiffness: Option<(Stiffness, &mut [f64])>) {}

    /// Moves the history that `law_strains` last saw to the end of that update.
    fn advance(&self, history: &mut Self::History, trial: &Trial);

    fn report(&self, history: &Self::History, point: usize, report: &mut PointReport);
}

/// The factors on the stress and the stiffness of the law.
#[derive(Debug)]
pub(crate) struct Scales {
    pub(crate) stress: f64,
    pub(crate) stiffness: f64,
}

/// The last update.
#[derive(Debug, Default)]
pub(crate) struct Trial {
    pub(crate) strains: Vec<f64>,
    pub(crate) law_strains: Vec<f64>,
    pub(crate) stresses: Vec<f64>,
}

/// The law is behind a dynamic call, so a wrapper is compiled once.
#[derive(Debug)]
pub(crate) struct Wrapped<W: Wrapper> {
    wrapper: W,
    inner: Box<dyn MaterialPoints>,
    count: usize,
    accepted: W::History,
    /// `None` while the base is the accepted history.
    base: Option<W::History>,
    trial: Trial,
    /// Whether `trial` is ahead of the base.
    has_trial: bool,
}

impl<W: Wrapper> Wrapped<W> {
    /// `inner` inside the wrapper that `make` gives for a stress state, if it serves that. The
    /// name and parameters of `addition` extend the description, and `warnings` the check.
    pub(crate) fn material(
        inner: Material,
        addition: Description,
        warnings: Vec<String>,
        make: Arc<Make<W>>,
    ) -> Material {
        let mut description = inner.describe();
        description.name = format!("{}, with {}", description.name, addition.name);
        description.parameters.extend_from_slice(&addition.parameters);
        let label = Label { description, warnings: warnings.clone(), inner: inner.clone() };
        let again = make.clone();
        inner.clone().wrapped(
            label,
            move |state, count| {
                let wrapper = make(&inner, state)?;
                Some(Box::new(Self {
                    inner: inner.points(state, count).ok()?,
                    count,
                    accepted: wrapper.initial_history(count),
                    base: None,
                    trial: Trial::default(),
                    has_trial: false,
                    wrapper,
                }))
            },
            move |other| Self::material(other, addition.clone(), warnings.clone(), again.clone()),
        )
    }
}

type Make<W> = dyn Fn(&Material, StressState) -> Option<W> + Send + Sync;

/// What a wrapped material says about itself.
#[derive(Debug)]
struct Label {
    description: Description,
    warnings: Vec<String>,
    inner: Material,
}

impl Law for Label {
    type State = ();

    fn initial_state(&self) {}

    fn describe(&self) -> Description {
        self.description.clone()
    }

    fn check(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        Ok([self.inner.check(context)?, self.warnings.clone()].concat())
    }
}

impl<W: Wrapper> MaterialPoints for Wrapped<W> {
    fn update(
        &mut self,
        strains: &[f64],
        surroundings: &dyn Surroundings,
        clock: Clock,
        stresses: &mut [f64],
        mut stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), PointError> {
        let (old, trial) = (self.base.as_ref().unwrap_or(&self.accepted), &mut self.trial);
        self.has_trial = false;
        trial.law_strains.resize(strains.len(), 0.0);
        self.wrapper.sense(surroundings, self.count);
        let scales = self.wrapper.law_strains(old, strains, clock, &mut trial.law_strains);
        let scales = scales.map_err(|cause| PointError { point: 0, cause })?;
        let request = stiffness.as_mut().map(|(kind, matrices)| (*kind, &mut **matrices));
        self.inner.update(&trial.law_strains, surroundings, clock, stresses, request)?;
        stresses.iter_mut().for_each(|stress| *stress *= scales.stress);
        let (own, n) = (self.wrapper.point_scales(), (strains.len() / self.count.max(1)).max(1));
        for (stresses, scales) in stresses.chunks_exact_mut(n).zip(own) {
            stresses.iter_mut().for_each(|stress| *stress *= scales.stress);
        }
        if let Some((_, matrices)) = &mut stiffness {
            matrices.iter_mut().for_each(|entry| *entry *= scales.stiffness);
            for (matrix, scales) in matrices.chunks_exact_mut(n * n).zip(own) {
                matrix.iter_mut().for_each(|entry| *entry *= scales.stiffness);
            }
        }
        self.wrapper.limit(stresses, stiffness);
        strains.clone_into(&mut trial.strains);
        (*stresses).clone_into(&mut trial.stresses);
        self.has_trial = true;
        Ok(())
    }

    fn history(&mut self, action: History) {
        self.inner.history(action);
        let has_trial = std::mem::take(&mut self.has_trial);
        let history = match action {
            History::Advance => self.base.get_or_insert_with(|| self.accepted.clone()),
            History::Accept => {
                if let Some(base) = self.base.take() {
                    self.accepted = base;
                }
                &mut self.accepted
            }
            History::Revert => return self.base = None,
        };
        if has_trial {
            self.wrapper.advance(history, &self.trial);
        }
    }

    fn is_settled(&self) -> bool {
        self.inner.is_settled()
    }

    fn utilisation(&self) -> f64 {
        self.inner.utilisation()
    }

    fn weaken(&mut self, least: f64) -> bool {
        self.inner.weaken(least)
    }

    fn report(&self, point: usize) -> Option<PointReport> {
        let mut report = self.inner.report(point)?;
        self.wrapper.report(&self.accepted, point, &mut report);
        Some(report)
    }

    fn save(&self) -> Saved<'_> {
        Saved::new((&self.accepted, self.inner.save()))
    }

    fn restore(&mut self, from: Stored) -> Result<(), MaterialError> {
        let restored = from.read_tuple(2, &mut *self);
        self.history(History::Revert);
        restored
    }
}

impl<'de, W: Wrapper> Visitor<'de> for &mut Wrapped<W> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the histories of a wrapper and of its law")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<(), A::Error> {
        let history =
            parts.next_element()?.filter(|history| self.wrapper.fits(history, self.count));
        self.accepted = history.ok_or_else(|| de::Error::custom("the number of points differs"))?;
        parts.next_element_seed(&mut *self.inner)?.ok_or_else(|| de::Error::missing_field("law"))
    }
}
