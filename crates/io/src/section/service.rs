//! `[[service]]`: stresses and crack widths under one load, against the user's limits.

use ferrocrete_sections::{CrackFactors, Forces, Part, Reference, Section, SectionError, State};

use super::SectionFile;
use super::cases::{actions, or_zero};
use super::materials::{CODES, Code, Materials};
use super::parts::Parts;
use crate::input::toml::{Result, Table, Value};

/// The law of the concrete in service.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Behaviour {
    /// Uncracked if the tensile strength allows it, and otherwise cracked.
    Automatic,
    Uncracked,
    Cracked,
    Nonlinear,
}

const BEHAVIOURS: &[(&str, Behaviour)] = &[
    ("automatic", Behaviour::Automatic),
    ("uncracked", Behaviour::Uncracked),
    ("cracked", Behaviour::Cracked),
    ("nonlinear", Behaviour::Nonlinear),
];

impl Behaviour {
    pub fn name(self) -> &'static str {
        BEHAVIOURS[self as usize].0
    }
}

/// The figures that can be limited. Each is the greatest of its kind, and compression a magnitude.
pub(super) const FIGURES: [&str; 5] =
    ["concrete_compression", "concrete_tension", "bar_stress", "tendon_stress", "crack_width"];

#[derive(Debug, Clone)]
pub(super) struct ServiceCase {
    pub name: String,
    pub offset: Option<usize>,
    pub actions: Forces,
    pub creep: f64,
    /// In the order of [`FIGURES`].
    pub allowed: [Option<f64>; 5],
    behaviour: Behaviour,
    stages: usize,
    /// Pairs of indices: a material of the section, and the one that stands in for it.
    substitutes: Vec<(usize, usize)>,
    crack_rule: Option<(Code, CrackFactors)>,
}

#[derive(Debug)]
pub(super) struct ServiceResult {
    /// The section with the laws that were used.
    pub section: Section,
    pub behaviour: Behaviour,
    pub state: State,
    /// In the order of [`FIGURES`].
    pub figures: [Option<f64>; 5],
    /// Whether some concrete has a tensile strain.
    pub is_stretched: bool,
    /// The first bar whose linear stress is beyond what its own law gives at that strain.
    pub yielded: Option<Part>,
}

impl ServiceCase {
    pub fn read(table: &Table, name: String, materials: &Materials, parts: &Parts) -> Result<Self> {
        let behaviour = table.optional("concrete", |value| value.choice(BEHAVIOURS))?;
        let behaviour = behaviour.unwrap_or(Behaviour::Automatic);
        let creep = or_zero(table, "creep")?;
        if creep < 0.0 || creep > 0.0 && behaviour == Behaviour::Nonlinear {
            return Err(table
                .require("creep")?
                .error("`creep` must be 0 or more, and needs linear concrete"));
        }
        let last = parts.stages.len() - 1;
        let stages = table.optional("stages", |value| match value.count()? {
            stages if stages <= last => Ok(stages),
            _ => Err(value.expected(&format!("a number of stages from 0 to {last}"))),
        })?;
        let substitute =
            |entry: Value| match materials.0.iter().position(|named| named.name == entry.key) {
                Some(index) => Ok((index, materials.find(entry)?)),
                None => Err(entry.error(format!("there is no material `{}`", entry.key))),
            };
        let substitutes = table.optional("materials", Value::named_entries)?.unwrap_or_default();
        let crack_rule = table.optional("crack_width", |code| match code.choice(CODES)? {
            Code::Eurocode2 => Ok((Code::Eurocode2, crack_factors(table)?)),
            other => Ok((other, CrackFactors::LONG_TERM)),
        })?;
        let mut allowed = [None; 5];
        if let Some(limits) = table.get("allowed") {
            limits.table(|limits| {
                for (limit, key) in allowed.iter_mut().zip(FIGURES) {
                    *limit = limits.optional(key, |value| match value.number()? {
                        _ if key == "crack_width" && crack_rule.is_none() => {
                            Err(value.error("name the code in the case's `crack_width` too"))
                        }
                        limit if limit < 0.0 => Err(value.expected("a magnitude, 0 or more,")),
                        limit => Ok(limit),
                    })?;
                }
                Ok(())
            })?;
        }
        Ok(Self {
            name,
            offset: table.offset(),
            actions: actions(table)?,
            creep,
            allowed,
            behaviour,
            stages: stages.unwrap_or(last),
            substitutes: substitutes.into_iter().map(substitute).collect::<Result<_>>()?,
            crack_rule,
        })
    }

    pub fn solve(&self, file: &SectionFile) -> std::result::Result<ServiceResult, SectionError> {
        let reference = Reference::Point(file.section().reference());
        let present = file.parts.stages[self.stages].clone().with_reference(reference).build()?;
        let present = present.with_materials(|part, material| {
            let found =
                self.substitutes.iter().find(|pair| Some(pair.0) == file.parts.material(part));
            found.map_or(material, |pair| &file.materials.0[pair.1].material).clone()
        })?;
        let behaviour = match self.behaviour {
            Behaviour::Automatic => {
                // Creep sheds stress to the steel, but too late to undo cracking at first loading.
                let mut cracks = false;
                for creep in [0.0, self.creep] {
                    let state = present.uncracked(creep)?.equilibrium(self.actions)?;
                    cracks |=
                        concretes(&present, &state).any(|(strength, [_, most])| most > strength);
                }
                if cracks { Behaviour::Cracked } else { Behaviour::Uncracked }
            }
            given => given,
        };
        let section = match behaviour {
            Behaviour::Uncracked => present.uncracked(self.creep)?,
            Behaviour::Cracked => present.cracked(self.creep)?,
            _ => present.clone(),
        };
        let state = section.equilibrium(self.actions)?;

        let bars = || present.bars().iter().zip(&state.bars).enumerate();
        let is_tendon = |index: usize| {
            present.bars()[index].prestrain() != 0.0
                || file.parts.material(Part::Bar(index)).is_none()
        };
        let steel = |tendons: bool| {
            let chosen = bars().filter(|&(index, _)| is_tendon(index) == tendons);
            chosen.map(|(_, (_, state))| state.stress).reduce(f64::max)
        };
        let concrete = |figure: fn([f64; 2]) -> f64| {
            concretes(&present, &state)
                .map(|(_, stresses)| figure(stresses).max(0.0))
                .reduce(f64::max)
        };
        let width = self.crack_rule.map(|(code, factors)| match code {
            _ if behaviour == Behaviour::Uncracked => Ok(0.0),
            Code::Eurocode2 => present.eurocode2_crack_width(&state, factors),
            Code::Nbr6118 => {
                let bonded = |&index: &usize| {
                    present.cover(index).is_some()
                        && file.parts.material(Part::Bar(index)).is_some()
                };
                let mut widths = (0..state.bars.len()).filter(bonded).peekable();
                widths
                    .peek()
                    .ok_or(SectionError::Unsuitable("the crack width needs a bonded bar".into()))?;
                widths.try_fold(0.0, |most: f64, bar| {
                    Ok(most.max(present.nbr6118_crack_width(&state, bar, None)?))
                })
            }
        });
        // A design law yields at fyk / 1.15, so only a stress beyond that margin is surely too high.
        let yielded = bars().find(|(_, (bar, state))| {
            state.stress > 0.0 && state.stress > 1.15 * bar.material().stress(state.strain)
        });
        Ok(ServiceResult {
            figures: [
                concrete(|s| -s[0]),
                concrete(|s| s[1]),
                steel(false),
                steel(true),
                width.transpose()?,
            ],
            is_stretched: state.greatest_strain() > 1e-12,
            yielded: yielded.map(|(index, _)| Part::Bar(index)),
            section,
            behaviour,
            state,
        })
    }

    /// Whether a figure is within its limit, if it has one.
    pub fn passes(&self, result: &ServiceResult, figure: usize) -> Option<bool> {
        let limit = self.allowed[figure]?;
        // Cracked concrete shows no tensile stress, but was past its strength to get there.
        let hidden = FIGURES[figure] == "concrete_tension"
            && result.behaviour != Behaviour::Uncracked
            && result.is_stretched;
        Some(result.figures[figure].is_none_or(|value| value <= limit + 1e-9) && !hidden)
    }

    /// The names of the figures that are beyond their limits.
    pub fn exceeded(&self, result: &ServiceResult) -> Vec<&'static str> {
        let failed =
            (0..FIGURES.len()).filter(|&figure| self.passes(result, figure) == Some(false));
        failed.map(|figure| FIGURES[figure]).collect()
    }
}

fn crack_factors(table: &Table) -> Result<CrackFactors> {
    let short = table.flag("short_term")?;
    let mut factors = if short { CrackFactors::SHORT_TERM } else { CrackFactors::LONG_TERM };
    factors.cover = table.optional("k3", Value::positive)?.unwrap_or(factors.cover);
    factors.diameter = table.optional("k4", Value::positive)?.unwrap_or(factors.diameter);
    Ok(factors)
}

/// The tensile strength and the extreme stresses of each region of concrete.
fn concretes<'a>(
    section: &'a Section,
    state: &'a State,
) -> impl Iterator<Item = (f64, [f64; 2])> + 'a {
    let regions = section.regions().iter().zip(&state.regions);
    regions
        .filter_map(|(region, state)| Some((region.material().tensile_strength()?, state.stresses)))
}
