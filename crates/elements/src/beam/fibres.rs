//! The fibres of a cross-section, and their material points.

use std::{fmt, ops::Range};

use ferrocrete_materials::{
    Clock, History, MaterialError, MaterialPoints, PointError, PointReport, Saved, Stiffness,
    Stored, StressState, Surroundings,
};
use serde::de::{self, SeqAccess, Visitor};

use super::cross_section::CrossSection;
use crate::Vector;

/// What a fibre stands for in results.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Region,
    Bar,
    /// One of the few areas that make up an elastic profile. It is not shown.
    Equivalent,
    /// A gauge with no area, last in a section in space. Its stress is the element's twist since
    /// it was built, which only the block knows.
    Twist,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Fibre {
    /// The strain for a unit of ε₀, w_y″ and w_z″: (1, −y, −z).
    pub lever: Vector,
    pub area: f64,
    pub prestrain: f64,
    pub role: Role,
}

/// The points of any number of like sections, each with runs of fibres of several materials.
#[derive(Debug)]
pub(super) struct FibrePoints {
    runs: Vec<(Range<usize>, Box<dyn MaterialPoints>)>,
    per_section: usize,
    crack_spacing: Option<f64>,
    /// They are added here, so that an element that is built under load keeps them.
    prestrains: Vec<f64>,
    /// The strains, stresses and moduli of one run in all sections.
    buffers: [Vec<f64>; 3],
}

impl FibrePoints {
    /// `count` points, for sections like this one.
    pub fn new(section: &CrossSection, count: usize) -> Result<Self, MaterialError> {
        let (per_section, crack_spacing) = (section.fibres.len(), section.crack_spacing);
        let prestrains = section.fibres.iter().map(|fibre| fibre.prestrain).collect();
        let (mut runs, mut end) = (Vec::new(), 0);
        for (fibres, material) in &section.materials {
            let points = material.points(StressState::Uniaxial, count / per_section * fibres)?;
            runs.push((end..end + fibres, points));
            end += fibres;
        }
        Ok(Self { runs, per_section, crack_spacing, prestrains, buffers: Default::default() })
    }
}

/// The surroundings of all points, as one run sees them.
struct OfRun<'a> {
    all: &'a dyn Surroundings,
    run: &'a Range<usize>,
    per_section: usize,
    strains: &'a [f64],
    crack_spacing: Option<f64>,
}

impl OfRun<'_> {
    fn index(&self, point: usize) -> usize {
        point / self.run.len() * self.per_section + self.run.start + point % self.run.len()
    }
}

impl Surroundings for OfRun<'_> {
    /// Bars spread cracks at their spacing, but crushing stays in one section.
    fn band_width(&self, point: usize, normal: &Vector) -> Option<f64> {
        let spacing = self.crack_spacing.filter(|_| self.strains[point] > 0.0);
        spacing.or_else(|| self.all.band_width(self.index(point), normal))
    }

    fn largest_band_width(&self, point: usize) -> Option<f64> {
        self.band_width(point, &Vector::x())
    }

    fn temperature(&self, point: usize) -> Option<f64> {
        self.all.temperature(self.index(point))
    }
}

impl MaterialPoints for FibrePoints {
    fn update(
        &mut self,
        strains: &[f64],
        all: &dyn Surroundings,
        clock: Clock,
        stresses: &mut [f64],
        mut stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), PointError> {
        let (per_section, crack_spacing) = (self.per_section, self.crack_spacing);
        let [own_strains, own_stresses, own_moduli] = &mut self.buffers;
        for (run, points) in &mut self.runs {
            own_strains.clear();
            for section in strains.chunks_exact(per_section) {
                own_strains.extend(run.clone().map(|k| section[k] + self.prestrains[k]));
            }
            own_stresses.resize(own_strains.len(), 0.0);
            own_moduli.resize(own_strains.len(), 0.0);
            let around = OfRun { all, run, per_section, strains: own_strains, crack_spacing };
            let request = stiffness.as_ref().map(|(kind, _)| (*kind, &mut own_moduli[..]));
            points
                .update(own_strains, &around, clock, own_stresses, request)
                .map_err(|error| PointError::new(around.index(error.point), error.cause))?;
            let scatter = |own: &[f64], all: &mut [f64]| {
                for (section, own) in all.chunks_exact_mut(per_section).zip(own.chunks(run.len())) {
                    section[run.clone()].copy_from_slice(own);
                }
            };
            scatter(own_stresses, stresses);
            if let Some((_, moduli)) = &mut stiffness {
                scatter(own_moduli, moduli);
            }
        }
        Ok(())
    }

    fn history(&mut self, action: History) {
        self.runs.iter_mut().for_each(|(_, points)| points.history(action));
    }

    fn is_settled(&self) -> bool {
        self.runs.iter().all(|(_, points)| points.is_settled())
    }

    fn utilisation(&self) -> f64 {
        self.runs.iter().map(|(_, points)| points.utilisation()).fold(0.0, f64::max)
    }

    fn weaken(&mut self, least: f64) -> bool {
        self.runs.iter_mut().any(|(_, points)| points.weaken(least))
    }

    fn report(&self, point: usize) -> Option<PointReport> {
        let (section, fibre) = (point / self.per_section, point % self.per_section);
        let (run, points) = self.runs.iter().find(|(run, _)| run.contains(&fibre))?;
        points.report(section * run.len() + fibre - run.start)
    }

    fn save(&self) -> Saved<'_> {
        Saved::new(self.runs.iter().map(|(_, points)| points.save()).collect::<Vec<_>>())
    }

    fn restore(&mut self, from: Stored) -> Result<(), MaterialError> {
        from.read_sequence(self)
    }
}

impl<'de> Visitor<'de> for &mut FibrePoints {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the histories of each material of a section")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut saved: A) -> Result<(), A::Error> {
        for (_, points) in &mut self.runs {
            let read = saved.next_element_seed(&mut **points)?;
            read.ok_or_else(|| de::Error::custom("the number of materials differs"))?;
        }
        Ok(())
    }
}
