//! Any law behind one type.

use std::{fmt, sync::Arc};

use nalgebra::{DMatrix, Matrix2};

use crate::points::{
    ContinuumKernel, ElasticShearPoints, InterfaceKernel, PointArray, UniaxialKernel,
};
use crate::{
    Clock, Context, ContinuumLaw, Description, InterfaceLaw, Law, MaterialError, MaterialPoints,
    Stiffness, StressState, Surroundings, UniaxialLaw, concrete::Strengths, require,
};

/// A law of any type, with its density. Cloning is cheap.
///
/// The library's own laws convert with `into()`. Wrap a law of your own with
/// [`uniaxial`](Self::uniaxial), [`continuum`](Self::continuum) or [`interface`](Self::interface).
#[derive(Clone)]
pub struct Material {
    law: Arc<dyn AnyLaw>,
    points: Arc<MakePoints>,
    /// For a wrapper such as creep: the material inside, and how to wrap another one alike.
    inner: Option<Arc<(Self, Arc<Wrap>)>>,
    density: Option<f64>,
}

/// `None` where the law does not serve the stress state.
type Points = Option<Box<dyn MaterialPoints>>;
type Wrap = dyn Fn(Material) -> Material + Send + Sync;
type MakePoints = dyn Fn(StressState, usize) -> Points + Send + Sync;

/// The part of [`Law`] that does not mention its history.
trait AnyLaw: fmt::Debug + Send + Sync {
    fn description(&self) -> Description;
    fn strengths(&self) -> Option<Strengths>;
    fn warnings(&self, context: &Context) -> Result<Vec<String>, MaterialError>;
}

impl<L: Law> AnyLaw for L {
    fn description(&self) -> Description {
        self.describe()
    }

    fn strengths(&self) -> Option<Strengths> {
        self.concrete_strengths()
    }

    fn warnings(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        self.check(context)
    }
}

impl Material {
    /// A material for bars, fibres and springs.
    pub fn uniaxial(law: impl UniaxialLaw) -> Self {
        Self::new(law, |law, state, count| {
            (state == StressState::Uniaxial)
                .then(|| PointArray::boxed(UniaxialKernel { law }, count))
        })
    }

    /// A material for every stress state of a continuum.
    pub fn continuum(law: impl ContinuumLaw) -> Self {
        Self::new(law, |law, state, count| {
            (state != StressState::Interface).then(|| ContinuumKernel::points(law, state, count))
        })
    }

    /// A continuum material that has an update of its own for uniaxial stress.
    pub fn continuum_and_uniaxial(law: impl ContinuumLaw + UniaxialLaw) -> Self {
        Self::new(law, |law, state, count| match state {
            StressState::Interface => None,
            StressState::Uniaxial => Some(PointArray::boxed(UniaxialKernel { law }, count)),
            _ => Some(ContinuumKernel::points(law, state, count)),
        })
    }

    /// A material for interfaces.
    pub fn interface(law: impl InterfaceLaw) -> Self {
        Self::new(law, |law, state, count| {
            (state == StressState::Interface)
                .then(|| PointArray::boxed(InterfaceKernel { law }, count))
        })
    }

    fn new<L: Law>(law: L, points: fn(Arc<L>, StressState, usize) -> Points) -> Self {
        let law = Arc::new(law);
        Self {
            law: law.clone(),
            points: Arc::new(move |state, count| {
                points(law.clone(), state, count).filter(|_| law.serves(state))
            }),
            inner: None,
            density: None,
        }
    }

    /// This material inside a wrapper, which `label` describes and checks.
    pub(crate) fn wrapped(
        self,
        label: impl Law,
        points: impl Fn(StressState, usize) -> Points + Send + Sync + 'static,
        wrap_another: impl Fn(Self) -> Self + Send + Sync + 'static,
    ) -> Self {
        let (law, density) = (Arc::new(label), self.density);
        let inner = Some(Arc::new((self, Arc::new(wrap_another) as Arc<Wrap>)));
        Self { law, points: Arc::new(points), inner, density }
    }

    /// The law alone, without the creep or relaxation round it. It needs no date.
    pub fn instantaneous(&self) -> &Self {
        self.inner.as_ref().map_or(self, |inner| inner.0.instantaneous())
    }

    /// Another law in the place of the [instantaneous](Self::instantaneous) one, with the same
    /// density and the same creep or relaxation round it.
    pub fn with_law(&self, law: impl Into<Self>) -> Self {
        let material = match self.inner.as_deref() {
            Some((inner, wrap)) => wrap(inner.with_law(law.into())),
            None => law.into(),
        };
        Self { density: self.density, ..material }
    }

    /// Sets the mass per unit volume. In N and mm that is t/mm³: 2.5e-9 for reinforced concrete.
    ///
    /// # Errors
    /// If the density is negative or not finite.
    pub fn with_density(self, density: f64) -> Result<Self, MaterialError> {
        Ok(Self { density: Some(require::non_negative("density", density)?), ..self })
    }

    /// The mass per unit volume, if one was given.
    pub fn density(&self) -> Option<f64> {
        self.density
    }

    /// The law's name and parameters.
    pub fn describe(&self) -> Description {
        self.law.description()
    }

    /// The strengths of the concrete that it stands for, if it is one.
    pub fn concrete_strengths(&self) -> Option<Strengths> {
        self.instantaneous().law.strengths()
    }

    /// Warnings about using the law in this context: those of [`Law::check`], and that of a
    /// [weak concrete](Strengths::warning).
    ///
    /// # Errors
    /// If the law must not be used there.
    pub fn check(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        let weak = self.law.strengths().and_then(|strengths| strengths.warning());
        Ok(weak.into_iter().chain(self.law.warnings(context)?).collect())
    }

    /// The stiffness of the virgin material, for the components of a stress state. For a
    /// concrete that ages, it is that at 28 days.
    ///
    /// # Errors
    /// If the law does not serve that state.
    pub fn elastic_stiffness(&self, state: StressState) -> Result<DMatrix<f64>, MaterialError> {
        /// A band so narrow that no softening law objects to it.
        struct Narrow;
        impl Surroundings for Narrow {
            fn band_width(&self, point: usize, _: &nalgebra::Vector3<f64>) -> Option<f64> {
                self.largest_band_width(point)
            }
            fn largest_band_width(&self, _: usize) -> Option<f64> {
                Some(1e-6)
            }
        }
        let count = state.components().len();
        let (mut stresses, mut moduli) = (vec![0.0; count], DMatrix::zeros(count, count));
        let request = Some((Stiffness::Elastic, moduli.as_mut_slice()));
        self.instantaneous()
            .points(state, 1)?
            .update(&vec![0.0; count], &Narrow, Clock::default(), &mut stresses, request)
            .map_err(|error| error.cause)?;
        Ok(moduli)
    }

    /// The same material, but in a shell layer the law is in plane stress and the transverse shear
    /// stays elastic.
    ///
    /// # Errors
    /// If the law does not serve plane stress.
    pub fn with_elastic_shear(&self) -> Result<Self, MaterialError> {
        if self.inner.is_some() {
            return Ok(self.with_law(self.instantaneous().with_elastic_shear()?));
        }
        let in_plane = self.elastic_stiffness(StressState::PlaneStress)?[(2, 2)];
        let shear = self
            .elastic_stiffness(StressState::ShellLayer)
            .map_or(Matrix2::identity() * in_plane, |moduli| {
                moduli.fixed_view::<2, 2>(3, 3).into()
            });
        let own = self.points.clone();
        let points = move |state, count| match state {
            StressState::ShellLayer => {
                Some(ElasticShearPoints::boxed(own(StressState::PlaneStress, count)?, shear))
            }
            _ => own(state, count),
        };
        Ok(Self { points: Arc::new(points), ..self.clone() })
    }

    /// `count` unloaded points in a stress state.
    ///
    /// # Errors
    /// If the law is not of a kind that serves that state.
    pub fn points(
        &self,
        state: StressState,
        count: usize,
    ) -> Result<Box<dyn MaterialPoints>, MaterialError> {
        (self.points)(state, count)
            .ok_or_else(|| MaterialError::Unsupported { law: self.describe().name, state })
    }
}

impl fmt::Debug for Material {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Material").field("law", &self.law).field("density", &self.density).finish()
    }
}
