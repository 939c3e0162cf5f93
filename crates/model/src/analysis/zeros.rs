//! Monitors that count from the start of a stage.

use crate::{Item, Model, ModelError};

/// The stage in which each monitor starts, and its last reading before that.
#[derive(Debug)]
pub(super) struct Zeros {
    stages: Vec<usize>,
    pub(super) readings: Vec<f64>,
}

impl Zeros {
    pub(super) fn new(model: &Model) -> Result<Self, ModelError> {
        let stage_of = |(index, monitor): (usize, &crate::Monitor)| {
            let Some(name) = &monitor.since else { return Ok(0) };
            model.stages().iter().position(|stage| stage.name() == name).ok_or_else(|| {
                ModelError::new(Item::Monitor(index), format!("no stage is named {name:?}"))
            })
        };
        let stages = model.monitors().iter().enumerate().map(stage_of);
        Ok(Self {
            stages: stages.collect::<Result<_, _>>()?,
            readings: vec![0.0; model.monitors().len()],
        })
    }

    /// The `values` of a step in this stage, less their zeros.
    pub(super) fn net(&mut self, stage: usize, mut values: Vec<f64>) -> Vec<f64> {
        for ((value, zero), &first) in values.iter_mut().zip(&mut self.readings).zip(&self.stages) {
            if stage < first {
                *zero = *value;
            }
            *value -= *zero;
        }
        values
    }
}
