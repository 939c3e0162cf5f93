//! The steps of a stage in which time passes.

use ferrocrete_materials::{Clock, MaterialError, require};

/// Time steps that grow in geometric progression from the last change of loads or structure.
///
/// By default the first lasts 0.01 days, and six make up each power of ten. A stage whose loads or
/// temperatures change with time takes at least 40. A step that fails is cut like any other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimeSteps {
    first: f64,
    per_decade: f64,
    longest: Option<f64>,
}

impl Default for TimeSteps {
    fn default() -> Self {
        Self { first: 0.01, per_decade: 6.0, longest: None }
    }
}

impl TimeSteps {
    const FEWEST_WHEN_DRIVEN: f64 = 40.0;
    const MOST: f64 = 1e5;

    /// Sets the length of the first step after a change, in days.
    ///
    /// # Errors
    /// Unless it is at least 10⁻⁶.
    pub fn with_first(self, days: f64) -> Result<Self, MaterialError> {
        Ok(Self { first: require::that("first", days, days >= 1e-6, "at least 1e-6")?, ..self })
    }

    /// Sets the number of steps in which the time since the last change grows tenfold.
    ///
    /// # Errors
    /// Unless it is from 1 to 1000.
    pub fn with_per_decade(self, count: f64) -> Result<Self, MaterialError> {
        Ok(Self { per_decade: require::between("per_decade", count, 1.0, 1000.0)?, ..self })
    }

    /// Sets the longest step, in days.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_longest(self, days: f64) -> Result<Self, MaterialError> {
        Ok(Self { longest: Some(require::positive("longest", days)?), ..self })
    }

    /// The lengths of the steps. They end on dates that depend only on that of the `last_change`,
    /// so a stage that is split in two takes nearly the same steps.
    pub(crate) fn sizes(
        &self,
        clock: Clock,
        last_change: f64,
        is_driven: bool,
    ) -> Result<Vec<f64>, MaterialError> {
        let (from, to) = (clock.start() - last_change, clock.end() - last_change);
        let fewest = if is_driven { Self::FEWEST_WHEN_DRIVEN } else { 1.0 };
        let longest = self.longest.unwrap_or((to - from) / fewest);
        let allowed = format_args!("at least {}, for this stage", (to - from) / Self::MOST);
        require::that("longest", longest, longest * Self::MOST >= to - from, allowed)?;

        let ratio = 10f64.powf(1.0 / self.per_decade);
        // A sliver of a step would be a poor guide to the next.
        let margin = ratio.powf(0.1);
        let dates = std::iter::successors(Some(self.first), |date| Some(date * ratio));
        let inside = dates.skip_while(|date| *date <= from * margin);
        let (mut sizes, mut last) = (Vec::new(), from);
        for date in inside.take_while(|date| date * margin < to).chain([to]) {
            let count = ((date - last) / longest - 1e-9).ceil().max(1.0);
            sizes.extend(std::iter::repeat_n((date - last) / count, count as usize));
            last = date;
        }
        Ok(sizes)
    }
}
