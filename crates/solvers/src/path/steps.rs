//! How long each step is. All lengths here are shares of the whole path.

use serde::{Deserialize, Serialize};

use super::adaptive::Adaptive;
use crate::SettingError;

/// The sizes of the steps. Whatever they are, a step that fails is cut and tried again.
#[derive(Debug, Clone, PartialEq)]
pub struct Steps(pub(super) Plan);

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Plan {
    Automatic {
        scale: f64,
    },
    /// Where each step ends.
    Fixed(Vec<f64>),
    Adaptive(Adaptive),
}

impl Steps {
    /// Steps that follow the response, and hardly depend on the length of the path.
    ///
    /// The end of the linear range is found by bisection. From there each step adds 1 to 4 % to
    /// the displacements: less where the history that a step leaves behind upsets its
    /// equilibrium more. A step in which the load drops from its peak is taken back, and the peak
    /// is approached in the shortest steps.
    pub fn automatic() -> Self {
        Self(Plan::Automatic { scale: 1.0 })
    }

    /// Automatic steps, `scale` times as long.
    ///
    /// # Errors
    /// Unless the scale is from 0.01 to 100.
    pub fn scaled(scale: f64) -> Result<Self, SettingError> {
        let holds = (0.01..=100.0).contains(&scale);
        let scale = SettingError::check("step_scale", scale, holds, "from 0.01 to 100")?;
        Ok(Self(Plan::Automatic { scale }))
    }

    /// `count` equal steps.
    ///
    /// # Errors
    /// If the count is zero, or above a million.
    pub fn equal(count: usize) -> Result<Self, SettingError> {
        Self::in_proportion(&vec![1.0; SettingError::count("steps", count)?])
    }

    /// Steps in proportion to `sizes`, which together make up the path.
    ///
    /// # Errors
    /// Unless there is a size, and all are positive.
    pub fn in_proportion(sizes: &[f64]) -> Result<Self, SettingError> {
        SettingError::count("number of step sizes", sizes.len())?;
        let mut ends = Vec::with_capacity(sizes.len());
        let mut sum = 0.0;
        for &size in sizes {
            sum += SettingError::positive("step size", size)?;
            ends.push(sum);
        }
        SettingError::positive("sum of the step sizes", sum)?;
        Ok(Self(Plan::Fixed(ends.into_iter().map(|end| end / sum).collect())))
    }
}

/// What the choice of step sizes remembers.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Stepper {
    /// The share of the path that is done.
    pub(crate) done: f64,
    /// The share that would have built up the displacements present at the start.
    head_start: f64,
    /// The next size to try while the response has been linear.
    linear_size: Option<f64>,
    /// The next step as a share of the way so far.
    rate: f64,
    /// A limit on the size after a failure, which is relaxed again with each success.
    limit: f64,
    /// Up to here the load is known to drop, so steps are the shortest.
    drop_before: f64,
    /// Whether the path goes on beyond its length.
    pub(crate) is_open: bool,
    /// The size that the iterations of the last step ask for.
    adapted: Option<f64>,
    /// For the step under way: its longest size, and the compliance as a multiple of the first.
    outset: (f64, f64),
    /// The steps in a row that have passed for linear at `linear_size`.
    #[serde(default)]
    linear_steps: usize,
    /// The costly attempts that have failed, less one for each longest step of progress since.
    #[serde(default)]
    wear: f64,
}

impl Stepper {
    const SLOWEST: f64 = 0.01;
    const FASTEST: f64 = 0.04;
    /// The out-of-balance force, as a share of the load, that accepting a step should cause.
    const UPSET: f64 = 0.02;
    /// The least way so far, for a response that is nonlinear from its start.
    const LEAST_WAY: f64 = 1e-3;
    /// A step is cut to no less than this share of its planned size.
    const DEEPEST_CUT: f64 = 1e-3;
    /// So many linear steps in a row are far beyond the longer one that was not linear. The response
    /// then bends gradually, and has no limit to close in on.
    const GRADUAL: usize = 4;
    /// The costly attempts that may fail before the path has to have made progress.
    const MOST_WEAR: f64 = 3.0;
    pub(crate) const ROUND_OFF: f64 = 1e-12;

    pub(crate) fn new(head_start: f64, is_open: bool) -> Self {
        let (rate, limit) = (Self::FASTEST, 1.0);
        Self {
            done: 0.0,
            head_start,
            linear_size: Some(1.0),
            rate,
            limit,
            drop_before: 0.0,
            is_open,
            adapted: None,
            outset: (1.0, 1.0),
            linear_steps: 0,
            wear: 0.0,
        }
    }

    /// A step begins. It may be `longest` at most, and meets `compliance` times the first one's.
    pub(crate) fn set_out(&mut self, longest: f64, compliance: f64) {
        self.outset = (longest, compliance);
    }

    /// The path's length has changed, so that every share is now `ratio` times as large.
    pub(crate) fn rescale(&mut self, ratio: f64) {
        let optional = self.linear_size.iter_mut().chain(&mut self.adapted);
        for share in optional.chain([&mut self.done, &mut self.head_start, &mut self.drop_before]) {
            *share *= ratio;
        }
        self.forget_cuts();
    }

    /// The next attempt has its planned size, whatever has failed.
    pub(crate) fn forget_cuts(&mut self) {
        self.limit = 1.0;
    }

    /// The size of the next attempt.
    pub(crate) fn size(&self, steps: &Steps) -> f64 {
        self.planned(steps).min(self.limit)
    }

    fn planned(&self, steps: &Steps) -> f64 {
        let size = match &steps.0 {
            Plan::Fixed(ends) => {
                let done = self.done - (self.done + Self::ROUND_OFF).floor().max(0.0);
                let next = ends.partition_point(|&end| end <= done + Self::ROUND_OFF);
                ends.get(next).unwrap_or(&1.0) - done
            }
            Plan::Adaptive(plan) => plan.size(self.adapted, self.outset.1),
            Plan::Automatic { scale } => self.linear_size.unwrap_or_else(|| {
                let rate = if self.done < self.drop_before { Self::SLOWEST } else { self.rate };
                scale * rate * self.way()
            }),
        };
        let size = size.min(self.outset.0);
        if self.is_open { size } else { size.min(1.0 - self.done) }
    }

    /// The way so far. It is capped so that a nonlinear path takes at least ten steps.
    fn way(&self) -> f64 {
        let way = self.done + self.head_start;
        if self.is_open { way } else { way.min(0.1 / Self::FASTEST) }
    }

    /// Whether the next step must be linear to be taken.
    pub(crate) fn seeks_linear_limit(&self, steps: &Steps) -> bool {
        matches!(steps.0, Plan::Automatic { .. }) && self.linear_size.is_some()
    }

    /// The step of this size was not linear.
    pub(crate) fn passed_linear_limit(&mut self, size: f64) {
        let is_close =
            size <= Self::FASTEST * (self.done + self.head_start) || size < Self::LEAST_WAY.powi(2);
        self.linear_size = (!is_close).then_some(size / 2.0);
        self.linear_steps = 0;
        if is_close && self.done == 0.0 {
            self.head_start = self.head_start.max(Self::LEAST_WAY);
        }
    }

    /// The step of this size failed. Returns whether a shorter one is worth trying.
    pub(crate) fn cut(&mut self, steps: &Steps, size: f64) -> bool {
        self.limit = size / 4.0;
        self.limit >= Self::DEEPEST_CUT * self.planned(steps)
    }

    /// A costly attempt failed. Returns whether too many have, for the progress that was made.
    pub(crate) fn wear_out(&mut self) -> bool {
        self.wear += 1.0;
        self.wear > Self::MOST_WEAR
    }

    /// Whether a step of this size places a drop more closely than the shortest automatic one.
    pub(crate) fn is_fine(&self, size: f64) -> bool {
        size <= Self::SLOWEST / 2.0 * self.way()
    }

    /// The load dropped from its peak in this step. Returns whether to take it back.
    pub(crate) fn refine_peak(&mut self, steps: &Steps, size: f64) -> bool {
        let Plan::Automatic { scale } = steps.0 else {
            return false;
        };
        let is_long = size > 1.5 * scale * Self::SLOWEST * self.way();
        if is_long {
            self.linear_size = None;
            self.drop_before = self.done + size;
        }
        is_long
    }

    /// The step of this size was accepted after this many iterations.
    pub(crate) fn adapt(&mut self, steps: &Steps, size: f64, iterations: usize) {
        if let Plan::Adaptive(plan) = &steps.0 {
            self.adapted = plan.adapted(size, iterations);
        }
    }

    /// The step was accepted, and that left an out-of-balance force of `upset` times the load.
    pub(crate) fn accept(&mut self, size: f64, upset: f64) {
        self.done += size;
        let longest = Self::FASTEST * self.way();
        self.wear = (self.wear - size / longest).max(0.0);
        if let Some(linear_size) = &mut self.linear_size {
            self.linear_steps += 1;
            if self.linear_steps >= Self::GRADUAL {
                *linear_size = linear_size.max(longest);
            }
        }
        self.limit = (2.0 * self.limit).min(1.0);
        let change = if upset > 0.0 { (Self::UPSET / upset).sqrt().clamp(0.5, 1.5) } else { 1.5 };
        self.rate = (self.rate * change).clamp(Self::SLOWEST, Self::FASTEST);
    }
}
