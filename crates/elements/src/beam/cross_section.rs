//! What all elements of a beam part share: fibres, materials and elastic stiffnesses.

use ferrocrete_materials::{Clock, Context, Material, StressState, Surroundings, elastic::Elastic};
use ferrocrete_sections::{Part, Section};

use super::fibres::{Fibre, Role};
use super::profile::invalid_section;
use super::{Beam, refusal};
use crate::{ElementError, Vector};

/// A band so narrow that no softening law objects to it.
const NO_WIDTH: f64 = 1e-9;

#[derive(Debug)]
pub(super) struct CrossSection {
    pub fibres: Vec<Fibre>,
    /// The material of each run of fibres, with their number.
    pub materials: Vec<(usize, Material)>,
    /// The band width of cracks, where bars keep them from gathering in one section.
    pub crack_spacing: Option<f64>,
    /// G A_y and G A_z, if the beam deforms in shear.
    pub shear_stiffness: Option<[f64; 2]>,
    /// G J.
    pub torsional_stiffness: f64,
    pub gross_area: f64,
    pub polar_inertia: f64,
}

impl CrossSection {
    pub fn new(beam: &Beam, material: &Material) -> Result<Self, ElementError> {
        let profile = &beam.profile;
        let shear_modulus = || match material.elastic_stiffness(StressState::PlaneStress) {
            Ok(moduli) => Ok(moduli[(2, 2)]),
            Err(_) => {
                Err(refusal("material", "shear and torsion need a material with a Poisson ratio"))
            }
        };
        let mut own = Self {
            fibres: Vec::new(),
            materials: Vec::new(),
            crack_spacing: None,
            shear_stiffness: None,
            torsional_stiffness: 0.0,
            gross_area: profile.gross_area,
            polar_inertia: profile.inertia_z + profile.sideways.unwrap_or_default()[0],
        };
        if let Some(areas) = beam.shear_areas {
            let modulus = shear_modulus()?;
            own.shear_stiffness = Some(areas.map(|area| modulus * area));
        }
        if !beam.is_planar {
            profile.sideways.ok_or_else(|| refusal("inertia_y", "a beam in space needs one"))?;
            let missing = || refusal("torsion_constant", "a beam in space needs one");
            own.torsional_stiffness =
                profile.torsion_constant.ok_or_else(missing)? * shear_modulus()?;
        }
        match &beam.section {
            Some(section) => own.cut(beam, section)?,
            None => {
                let points = profile.equivalent_points(beam.is_planar);
                let area = profile.area / points.len() as f64;
                own.fibres.extend(points.iter().map(|&[y, z]| Fibre {
                    lever: Vector::new(1.0, -y, -z),
                    area,
                    prestrain: 0.0,
                    role: Role::Equivalent,
                }));
                own.materials.push((points.len(), linear(material)?));
            }
        }
        if !beam.is_planar {
            own.fibres.push(Fibre {
                lever: Vector::zeros(),
                area: 0.0,
                prestrain: 0.0,
                role: Role::Twist,
            });
            own.materials.push((1, Elastic::new(1.0, 0.0)?.into()));
        }
        Ok(own)
    }

    fn cut(&mut self, beam: &Beam, section: &Section) -> Result<(), ElementError> {
        let [columns, rows] = beam.grid();
        let (fibres, [x0, y0]) =
            (section.fibres(columns, rows).map_err(invalid_section)?, section.reference());
        let has_bonded_bars = section.bars().iter().any(|bar| bar.material().modulus() > 0.0);
        for run in fibres.chunk_by(|a, b| a.part == b.part) {
            let Some(curve) = section.material(run[0].part) else { continue };
            let law = curve
                .regularised(beam.hinge_length(), beam.crack_spacing())
                .map_err(invalid_section)?;
            law.check(&Context::new().with_band_width(NO_WIDTH))?;
            self.materials.push((run.len(), law));
            self.fibres.extend(run.iter().map(|fibre| Fibre {
                lever: Vector::new(1.0, y0 - fibre.position[1], x0 - fibre.position[0]),
                area: fibre.area,
                prestrain: fibre.prestrain,
                role: if matches!(fibre.part, Part::Bar(_)) { Role::Bar } else { Role::Region },
            }));
        }
        let usual = || beam.crack_spacing.unwrap_or_else(|| self.bearable(beam.crack_spacing()));
        self.crack_spacing = has_bonded_bars.then(usual);
        Ok(())
    }

    /// The widest band up to `spacing` of which no law warns: in a wider one it would snap back.
    fn bearable(&self, spacing: f64) -> f64 {
        let warnings = |law: &Material, width| {
            law.check(&Context::new().with_band_width(width)).map_or(usize::MAX, |all| all.len())
        };
        let suits = |&width: &f64| {
            self.materials.iter().all(|(_, law)| warnings(law, width) <= warnings(law, NO_WIDTH))
        };
        (0..200).map(|step| spacing * 0.98_f64.powi(step)).find(suits).unwrap_or(spacing)
    }

    /// N, and the moments that work on w_y″ and w_z″, from the stresses of one section.
    pub fn resultants(&self, stresses: &[f64]) -> Vector {
        self.fibres.iter().zip(stresses).map(|(f, stress)| f.lever * (f.area * stress)).sum()
    }
}

impl Beam {
    /// The section of a fibre beam.
    pub fn section(&self) -> Option<&Section> {
        self.section.as_ref()
    }
}

/// The material itself if it is linear, and otherwise its elastic modulus. Both keep its creep.
fn linear(material: &Material) -> Result<Material, ElementError> {
    let stress_at = |strain: f64| {
        let law = material.instantaneous();
        let (mut point, mut stress) = (law.points(StressState::Uniaxial, 1).ok()?, [0.0]);
        point.update(&[strain], &UnitBand, Clock::default(), &mut stress, None).ok()?;
        // A law that holds back a crack or a rupture only seems to be linear.
        Some(if point.is_settled() { stress[0] } else { f64::NAN })
    };
    // A law that cannot answer out of an analysis needs its date or temperature.
    let (Some(origin), Some(near)) = (stress_at(0.0), stress_at(-1e-7)) else {
        return Ok(material.clone());
    };
    let is_on_line = |strain: f64| {
        let expected = (origin - near) * strain / 1e-7;
        stress_at(strain).is_some_and(|stress| ((stress - origin) / expected - 1.0).abs() < 1e-6)
    };
    if is_on_line(-0.1) && is_on_line(0.1) {
        return Ok(material.clone());
    }
    Ok(material.with_law(Elastic::new(material.elastic_stiffness(StressState::Uniaxial)?[0], 0.0)?))
}

struct UnitBand;

impl Surroundings for UnitBand {
    fn band_width(&self, _: usize, _: &Vector) -> Option<f64> {
        Some(1.0)
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(1.0)
    }
}
