//! What a model can learn of reinforcement before it is embedded.

use std::any::Any;

use super::{Bar, Reinforcement, SlippingBars};
use crate::{Point, Vector};

/// A sample has one bar in so many, and no more than so many.
const SAMPLE: usize = 16;

impl dyn Reinforcement {
    /// The place and the tangent of each end at which the stress falls away: the free ends of bars
    /// that slip, and those ends of a tendon from which its losses count.
    #[doc(hidden)]
    pub fn loose_ends(&self) -> Vec<(Point, Vector)> {
        match ((self as &dyn Any).downcast_ref::<SlippingBars>(), self.as_tendon()) {
            (Some(own), _) => {
                let is_free = own.bond.anchors().map(|is_anchored| !is_anchored);
                own.bars.iter().flat_map(|bar| bar.ends(is_free)).collect()
            }
            (_, Some(tendon)) => tendon.ends_with_losses(),
            _ => Vec::new(),
        }
    }

    /// If it has several bars, a few of them, and how many bars each of those stands for.
    #[doc(hidden)]
    pub fn sample(&self) -> Option<(Box<dyn Reinforcement>, f64)> {
        let slipping = (self as &dyn Any).downcast_ref::<SlippingBars>();
        let bars = slipping.map(|own| &own.bars).or((self as &dyn Any).downcast_ref())?;
        let stride = bars.len().div_ceil(SAMPLE).max(SAMPLE);
        let few: Vec<Bar> = bars.iter().step_by(stride).cloned().collect();
        let weight = bars.len() as f64 / few.len() as f64;
        let few: Box<dyn Reinforcement> = match slipping {
            Some(own) => Box::new(SlippingBars::new(few, own.bond.clone())),
            None => Box::new(few),
        };
        (weight > 1.0).then_some((few, weight))
    }
}

impl Bar {
    /// The place and the unit tangent of its start and of its end, if they are `wanted`.
    pub(super) fn ends(&self, wanted: [bool; 2]) -> Vec<(Point, Vector)> {
        let ends = [(self.curves().first(), 0.0), (self.curves().last(), 1.0)];
        let ends = ends.into_iter().zip(wanted).filter(|end| end.1);
        ends.filter_map(|((curve, c), _)| {
            Some((curve?.position(c), curve?.derivative(c).normalize()))
        })
        .collect()
    }
}
