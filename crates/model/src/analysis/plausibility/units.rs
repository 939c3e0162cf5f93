//! Numbers that look like other units than those of the rest of the model.
//!
//! Concrete that is derived from one strength sets the units to N, mm and MPa. What cannot be meant
//! in those is an error, and what is only unlikely is a warning. A model that only looks like N and
//! mm gets warnings alone. Ratios of like quantities are checked in any units.

use ferrocrete_materials::{Description, Material};

use crate::{
    Item, Model, ModelError,
    assembly::Owner,
    definition::{concrete_strength, parameter},
};

/// What shows that a model is in N, mm and MPa.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    DerivedConcrete,
    SizeAndModulus,
}

impl Evidence {
    fn of(model: &Model, laws: &[Law]) -> Option<Self> {
        let is_derived = |law: &Law| law.text.parameters.iter().any(|(name, _)| name == "rules");
        let is_in_megapascals = |law: &Law| {
            matches!(law.owner, Owner::Part(_))
                && law.modulus().is_some_and(|modulus| (1e4..=2.2e5).contains(&modulus))
        };
        if laws.iter().any(is_derived) {
            Some(Self::DerivedConcrete)
        } else {
            (model.mesh().size() >= 1e3 && laws.iter().any(is_in_megapascals))
                .then_some(Self::SizeAndModulus)
        }
    }

    fn in_words(self) -> &'static str {
        match self {
            Self::DerivedConcrete => "concrete from one strength needs N, mm and MPa",
            Self::SizeAndModulus => "the rest of the model looks like N, mm and MPa",
        }
    }
}

/// What is odd about an item, as a sentence that begins with "its".
enum Oddity {
    Impossible(String),
    Unlikely(String),
}

/// The material of a part or reinforcement, or of some fibres of a beam.
struct Law {
    owner: Owner,
    text: Description,
    density: Option<f64>,
}

/// The warnings, unless there is an error.
pub(super) fn check(model: &Model) -> Result<Vec<String>, ModelError> {
    let (laws, mut warnings) = (Law::all(model), Vec::new());
    let evidence = Evidence::of(model, &laws);
    if evidence == Some(Evidence::DerivedConcrete) {
        warnings.extend(mesh_in_metres(model)?);
    }
    let concrete = laws.iter().filter(|law| concrete_strength(&law.text).is_some());
    let concrete_modulus = concrete.filter_map(Law::modulus).reduce(f64::max);
    for law in &laws {
        let item = law.owner.item();
        let found =
            evidence.and_then(|evidence| Some((law.in_megapascals(model, evidence)?, evidence)));
        warnings.extend(match found {
            Some((Oddity::Impossible(problem), evidence @ Evidence::DerivedConcrete)) => {
                let problem = format!("{problem}, but {}", evidence.in_words());
                return Err(ModelError::new(item, problem));
            }
            Some((Oddity::Impossible(problem) | Oddity::Unlikely(problem), evidence)) => {
                Some(format!("{item}: {problem}, but {}", evidence.in_words()))
            }
            None => law
                .odd_ratio(model, concrete_modulus)
                .map(|problem| format!("{item}: {problem}: are both in the same unit?")),
        });
    }
    if let Some(evidence) = evidence {
        warnings.extend(Owner::all(model).filter_map(|owner| {
            Some(format!("{}, but {}", odd_section(model, owner)?, evidence.in_words()))
        }));
    }
    warnings.dedup();
    Ok(warnings)
}

/// Only the product of density and gravity counts, so a unit weight with a gravity of 1 is fine
/// unless masses are used.
pub(super) fn odd_weight(model: &Model, gravity: f64, uses_masses: bool) -> Option<String> {
    const ADVICE: &str =
        "in N and mm, the density of concrete is about 2.5e-9, and gravity is 9810";
    let laws = Law::all(model);
    let heaviest = match Evidence::of(model, &laws)? {
        Evidence::DerivedConcrete => 1e3,
        // This leaves room for kgf and cm.
        Evidence::SizeAndModulus => 1e4,
    };
    laws.iter().find_map(|law| {
        let (density, item) = (law.density.filter(|density| *density > 0.0)?, law.owner.item());
        let weight = 1e6 * density * gravity;
        let digits = if weight < 1.0 { 3 } else { 0 };
        if weight > 0.0 && !(1.0..heaviest).contains(&weight) {
            return Some(format!("{item} weighs {weight:.digits$} kN/m³: {ADVICE}"));
        }
        (uses_masses && density > 1e-6)
            .then(|| format!("{item} has a density of {density:e}, as if in kg: {ADVICE}"))
    })
}

/// A few cells of unit size are a fair test of a law, and get only a warning.
fn mesh_in_metres(model: &Model) -> Result<Option<String>, ModelError> {
    const FEW_CELLS: usize = 8;
    let (mesh, size) = (model.mesh(), model.mesh().size());
    let (min, max) = mesh.bounds();
    let is_thin = (max - min).iter().any(|side| (mesh.tolerance()..5.0).contains(side));
    if size >= if is_thin { 100.0 } else { 25.0 } {
        return Ok(None);
    }
    let need = Evidence::DerivedConcrete.in_words();
    let problem = format!("the mesh is {size:.2} across, as if in metres, but {need}");
    if mesh.cells().len() <= FEW_CELLS {
        Ok(Some(problem))
    } else {
        Err(ModelError::new(Item::Mesh, problem))
    }
}

impl Law {
    fn all(model: &Model) -> Vec<Self> {
        let of_owner = |owner: Owner| {
            let beam = match owner {
                Owner::Part(index) => model.parts()[index].formulation.as_beam(),
                Owner::Reinforcement(_) => None,
            };
            let fibres = beam.and_then(|beam| beam.fibre_materials()).unwrap_or_default();
            let law =
                move |own: Material| Self { owner, text: own.describe(), density: own.density() };
            [owner.name_and_material(model).1.clone()].into_iter().chain(fibres).map(law)
        };
        Owner::all(model).flat_map(of_owner).collect()
    }

    fn modulus(&self) -> Option<f64> {
        parameter(&self.text, &["modulus", "initial modulus", "service_modulus"])
    }

    fn yield_strength(&self) -> Option<f64> {
        parameter(&self.text, &["yield_strength", "yield_stress"])
    }

    /// The strength of steel, or of a fibre-reinforced polymer.
    fn bar_strength(&self) -> Option<f64> {
        let is_polymer = self.text.name.starts_with("Fibre-reinforced");
        self.yield_strength().or(parameter(&self.text, &["strength"]).filter(|_| is_polymer))
    }

    fn in_megapascals(&self, model: &Model, evidence: Evidence) -> Option<Oddity> {
        use Oddity::{Impossible, Unlikely};
        let said = |name: &str, value: f64, unit: &str| match value {
            1e6.. => format!("its {name} is {value:e}, as if in {unit}"),
            _ => format!("its {name} is {}, as if in {unit}", value as f32),
        };
        let is_bar = matches!(self.owner, Owner::Reinforcement(_));
        let is_strong = self.bar_strength().or(concrete_strength(&self.text)).is_some();
        // Soil and bearings may be this soft, but not bars, beams, shells, or what is as heavy.
        let is_member = match self.owner {
            Owner::Part(index) => {
                let formulation = &model.parts()[index].formulation;
                parameter(&formulation.describe(), &["area", "offset"]).is_some()
                    || self.density.is_some_and(|density| density >= 2.3e-9)
            }
            Owner::Reinforcement(_) => true,
        };
        let is_steel = self.yield_strength().is_some();
        let of_modulus = self.modulus().and_then(|modulus| {
            let said = |unit| said("modulus", modulus, unit);
            Some(match modulus {
                1e9.. => Impossible(said("pascals")),
                1e7.. if is_strong => Impossible(said("kPa or psi")),
                1e7.. => Unlikely(said("kPa or psi")),
                1.2e6.. if is_strong => Unlikely(said("kgf/cm²")),
                ..1e3 if is_steel && is_bar => Impossible(said("GPa")),
                10.0..1e3 if is_member || is_strong => Unlikely(said("GPa")),
                1e3..3.5e4 if is_steel && is_bar => Unlikely(said("ksi or kN/cm²")),
                _ => return None,
            })
        });
        let of_strength = self.bar_strength().and_then(|strength| {
            let said = |unit| said("strength", strength, unit);
            Some(match strength {
                ..5.0 if is_bar => Impossible(said("GPa")),
                ..5.0 => Unlikely(said("GPa")),
                ..90.0 if is_bar => Unlikely(said("ksi or kN/cm²")),
                _ => return None,
            })
        });
        let below = |name, least: f64| {
            parameter(&self.text, &[name]).filter(|value| 0.0 < *value && *value < least)
        };
        let density = self.density.filter(|_| evidence == Evidence::DerivedConcrete);
        let of_density = density.filter(|density| *density > 1e-3).map(|density| {
            Impossible(format!("its density is {density}, in place of about 2.5e-9 t/mm³"))
        });
        let mut all = [
            of_modulus,
            of_strength,
            of_density,
            below("aggregate_size", 0.1)
                .map(|own| Impossible(said("aggregate size", own, "metres"))),
            below("fracture_energy", 1e-3)
                .map(|own| Unlikely(said("fracture energy", own, "MN/m"))),
        ];
        all.sort_by_key(|oddity| !matches!(oddity, Some(Impossible(_))));
        all.into_iter().flatten().next()
    }

    fn odd_ratio(&self, model: &Model, concrete_modulus: Option<f64>) -> Option<String> {
        let modulus = self.modulus()?;
        let tendon = match self.owner {
            Owner::Reinforcement(index) => model.reinforcement()[index].layout.as_tendon(),
            Owner::Part(_) => None,
        };
        let prestress = tendon.map(|tendon| tendon.jacking_force() / tendon.area());
        // Each stress, with the strains at which it may be reached.
        let stresses = [
            ("strength", self.bar_strength(), 1e-4..1.0),
            ("compressive strength", concrete_strength(&self.text), 1e-5..0.1),
            ("prestress", prestress, 1e-4..1.0),
        ];
        for (name, stress, strains) in stresses {
            if let Some(stress) = stress.filter(|stress| !strains.contains(&(stress / modulus))) {
                let (stress, modulus) = (stress as f32, modulus as f32);
                return Some(format!("its {name} is {stress}, and its modulus {modulus}"));
            }
        }
        let concrete = concrete_modulus.filter(|_| self.bar_strength().is_some())?;
        (!(0.1..100.0).contains(&(modulus / concrete))).then(|| {
            let (modulus, concrete) = (modulus as f32, concrete as f32);
            format!("its modulus is {modulus}, and that of the concrete {concrete}")
        })
    }
}

fn odd_section(model: &Model, owner: Owner) -> Option<String> {
    /// Each size, with the least that is likely.
    const SIZES: [(&str, f64); 4] =
        [("thickness", 1.0), ("area", 0.05), ("area of each", 0.05), ("area per width", 0.005)];
    let (description, item) = match owner {
        Owner::Part(index) => (model.parts()[index].formulation.describe(), owner.item()),
        Owner::Reinforcement(at) => (model.reinforcement()[at].layout.describe(), owner.item()),
    };
    let size = |name| parameter(&description, &[name]);
    let in_metres = SIZES.iter().find_map(|&(name, least)| {
        let value = size(name).filter(|value| *value < least)? as f32;
        Some(format!("the {} of {item} is {value}, as if in metres", name.replace("each", "a bar")))
    });
    let area = size("area").or(size("area of each"));
    let is_thick = |part: &crate::Part| {
        parameter(&part.formulation.describe(), &["thickness"]).is_none_or(|own| own > 10.0)
    };
    // A slice of unit thickness has its share of the bars.
    let in_centimetres = area.filter(|area| *area < 3.0 && model.parts().iter().all(is_thick));
    // A truss or a spring of unit area is a fair test of a law.
    let in_centimetres = in_centimetres.filter(|_| matches!(owner, Owner::Reinforcement(_)));
    let inertia =
        size("inertia z").zip(area).filter(|(inertia, area)| *inertia < 1e-4 * area * area);
    in_metres
        .or(in_centimetres
            .map(|area| format!("the area of {item} is {}, as if it were not in mm²", area as f32)))
        .or(inertia.map(|(inertia, _)| {
            format!("the inertia of {item} is {}, as if it were not in mm⁴", inertia as f32)
        }))
}
