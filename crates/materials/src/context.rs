//! What a law may need to know about the world around its point.

use std::fmt;

use nalgebra::Vector3;

use crate::MaterialError;

/// The time at the start and at the end of a step, in days.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Clock {
    start: f64,
    end: f64,
}

impl Clock {
    /// A step from `start` to `end`. They are equal for instantaneous loading.
    pub fn new(start: f64, end: f64) -> Self {
        Self { start, end }
    }

    /// The time at the start of the step.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// The time at the end of the step.
    pub fn end(&self) -> f64 {
        self.end
    }
}

/// Answers a law's questions about a numbered set of points, without showing it an element.
pub trait Surroundings: Sync {
    /// The width over which a crack with this unit normal is smeared.
    fn band_width(&self, point: usize, normal: &Vector3<f64>) -> Option<f64>;

    /// An upper bound of [`band_width`](Self::band_width) over all directions. It must be cheap.
    fn largest_band_width(&self, point: usize) -> Option<f64>;

    /// The temperature at the end of the step, in °C.
    fn temperature(&self, _point: usize) -> Option<f64> {
        None
    }
}

/// The band width, time and temperature of one point in one step.
///
/// ```
/// use ferrocrete_materials::{Context, nalgebra::Vector3};
///
/// let context = Context::new().with_band_width(50.0);
/// assert_eq!(context.band_width(&Vector3::x()), Ok(50.0));
/// ```
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    surroundings: Option<(&'a dyn Surroundings, usize)>,
    band_width: Option<f64>,
    temperature: Option<f64>,
    clock: Clock,
}

impl<'a> Context<'a> {
    /// A context at time zero, with no band width and no temperature.
    pub fn new() -> Self {
        Self::default()
    }

    /// The context of one point among `surroundings`.
    #[inline]
    pub fn at(surroundings: &'a dyn Surroundings, point: usize) -> Self {
        Self { surroundings: Some((surroundings, point)), ..Self::default() }
    }

    /// Sets one band width for all directions.
    pub fn with_band_width(self, band_width: f64) -> Self {
        Self { band_width: Some(band_width), ..self }
    }

    /// Sets the temperature, in °C.
    pub fn with_temperature(self, temperature: f64) -> Self {
        Self { temperature: Some(temperature), ..self }
    }

    /// Sets the times of the step.
    #[inline]
    pub fn with_clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// The width over which a crack, or a crushing band, with this unit normal is smeared.
    ///
    /// # Errors
    /// If the context holds no positive band width.
    #[inline]
    pub fn band_width(&self, normal: &Vector3<f64>) -> Result<f64, MaterialError> {
        self.band(|surroundings, point| surroundings.band_width(point, normal))
    }

    /// An upper bound of the band width over all directions.
    ///
    /// # Errors
    /// If the context holds no positive band width.
    #[inline]
    pub fn largest_band_width(&self) -> Result<f64, MaterialError> {
        self.band(|surroundings, point| surroundings.largest_band_width(point))
    }

    /// The temperature at the end of the step, in °C, if there is one.
    pub fn temperature(&self) -> Option<f64> {
        self.temperature.or_else(|| self.surroundings.and_then(|(s, point)| s.temperature(point)))
    }

    /// The times of the step.
    pub fn clock(&self) -> Clock {
        self.clock
    }

    #[inline]
    fn band(
        &self,
        ask: impl FnOnce(&dyn Surroundings, usize) -> Option<f64>,
    ) -> Result<f64, MaterialError> {
        match self.band_width.or_else(|| self.surroundings.and_then(|(s, point)| ask(s, point))) {
            Some(width) if width > 0.0 && width.is_finite() => Ok(width),
            _ => Err(MaterialError::MissingContext("positive crack band width")),
        }
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("largest_band_width", &self.largest_band_width().ok())
            .field("temperature", &self.temperature())
            .field("clock", &self.clock)
            .finish()
    }
}
