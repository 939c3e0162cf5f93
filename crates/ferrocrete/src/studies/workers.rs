//! Who analyses the cases of a study.

use std::ops::ControlFlow;

use super::{Outcome, Study};
use crate::jobs::for_each;

/// Whatever analyses the cases of a study: [`Threads`], or the processes of a cluster.
pub trait Workers {
    /// Has [`Study::analyse`] done for each of the `cases`, and hands the outcomes to `receive` in
    /// any order. No case starts after `receive` has said stop.
    fn work(
        &self,
        study: &Study,
        cases: &[usize],
        receive: &mut dyn FnMut(usize, Outcome) -> ControlFlow<()>,
    );
}

/// One case at a time on each of as many threads as the current pool of rayon has.
#[derive(Debug, Clone, Copy, Default)]
pub struct Threads;

impl Workers for Threads {
    fn work(
        &self,
        study: &Study,
        cases: &[usize],
        receive: &mut dyn FnMut(usize, Outcome) -> ControlFlow<()>,
    ) {
        let analyse = |place: usize| study.analyse(cases[place]);
        for_each(cases.len(), analyse, |place, outcome| receive(cases[place], outcome));
    }
}
