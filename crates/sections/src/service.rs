//! The serviceability limit state: linear stresses, cracking, decompression and crack widths.

use ferrocrete_codes::section::eurocode2::{CrackFactors, TensionZone, effective_tension_depth};
use ferrocrete_codes::section::nbr6118::CrackedBar;
use ferrocrete_materials::require;

use crate::error::Result;
use crate::plane::Axis;
use crate::section::range;
use crate::{Bar, Forces, Part, Section, SectionError, State, Surface};

impl Section {
    /// The same section with linear materials, whose concrete carries tension.
    ///
    /// Each material has its [service modulus](crate::SectionMaterial::modulus), and concrete that
    /// over 1 + `creep`. Stages are solved again with those materials.
    ///
    /// # Errors
    /// If the creep coefficient is negative.
    pub fn uncracked(&self, creep: f64) -> Result<Self> {
        require::non_negative("creep", creep)?;
        self.with_materials(|_, material| material.linearised(false, creep))
    }

    /// As [`uncracked`](Self::uncracked), but the concrete carries no tension.
    ///
    /// # Errors
    /// If the creep coefficient is negative, or a stage cannot carry its load once cracked.
    pub fn cracked(&self, creep: f64) -> Result<Self> {
        require::non_negative("creep", creep)?;
        self.with_materials(|_, material| material.linearised(true, creep))
    }

    /// The actions at which the first concrete of the uncracked section reaches its tensile
    /// strength, as it bends at an axial force with the **neutral axis** at `angle`.
    ///
    /// # Errors
    /// If bending that way stretches no concrete.
    pub fn cracking_moment(&self, axial: f64, angle: f64) -> Result<Forces> {
        self.uncracked(0.0)?.bend_to_share_of_strength(axial, angle, 1.0)
    }

    /// As [`cracking_moment`](Self::cracking_moment), but where the stress reaches zero.
    ///
    /// # Errors
    /// If bending that way stretches no concrete.
    pub fn decompression_moment(&self, axial: f64, angle: f64) -> Result<Forces> {
        self.uncracked(0.0)?.bend_to_share_of_strength(axial, angle, 0.0)
    }

    /// For a linear section, in which every strain is linear in the curvature.
    fn bend_to_share_of_strength(&self, axial: f64, angle: f64, share: f64) -> Result<Forces> {
        require::finite("axial force", axial)?;
        let (axis, stiffness) = (Axis::new(angle)?, self.elastic_stiffness()[(0, 0)]);
        let plane = |curvature| {
            let unbalanced = self.resultants(&axis.plane(self.centre, 0.0, curvature)).axial;
            axis.plane(self.centre, (axial - unbalanced) / stiffness, curvature)
        };
        let unit = 1e-3 / self.size;
        let (straight, bent) = (plane(0.0), plane(unit));
        let mut curvature = f64::INFINITY;
        for region in self.regions() {
            let Some(strength) = region.material.tensile_strength() else { continue };
            for &corner in region.polygon.outline() {
                let rate = (bent.at(corner) - straight.at(corner)) / unit;
                let strain = region.strains(&straight).at(corner);
                if rate > 1e-9 * self.size {
                    curvature = curvature
                        .min((share * strength / region.material.modulus() - strain) / rate);
                }
            }
        }
        if curvature.is_infinite() {
            return Err(SectionError::Unsuitable("bending this way stretches no concrete".into()));
        }
        self.forces(&plane(curvature))
    }

    /// The crack width at one bar to NBR 6118:2014 (17.3.3.2), in mm, in a cracked `state`.
    ///
    /// Given the area of the concrete round the bar, it is the lesser of the code's two formulas.
    /// Without, it is the first, which is on the safe side.
    ///
    /// # Errors
    /// Unless the bar is bonded in concrete that has a tensile strength.
    pub fn nbr6118_crack_width(
        &self,
        state: &State,
        bar: usize,
        concrete_area: Option<f64>,
    ) -> Result<f64> {
        let (found, tensile_strength, _) = self.embedded(bar)?;
        let concrete_area = concrete_area.map(|area| require::positive("concrete_area", area));
        let bond_coefficient = match found.surface {
            Surface::Ribbed => 2.25,
            Surface::Indented => 1.4,
            Surface::Strand => 1.2,
            Surface::Plain => 1.0,
        };
        let cracked = CrackedBar {
            diameter: found.diameter(),
            bond_coefficient,
            stress: self.stress_increases(state)?[bar],
            modulus: found.material.modulus(),
            tensile_strength,
            ratio: concrete_area.transpose()?.map(|area| found.area / area),
        };
        Ok(cracked.crack_width())
    }

    /// The crack width wk to EN 1992-1-1:2004 (7.3.4), in mm, at the most stretched face in a
    /// cracked `state`. It is zero if no bar is stretched.
    ///
    /// Call it on the section with short-term moduli, even if the state includes creep. Bars in
    /// the stretched half give the depth d. Those within hc,ef of the face give ρ, the equivalent
    /// diameter, the least cover, the widest spacing and the greatest stress. Tendons count with
    /// ξ₁² = ξ φs / φp, and the ξ of post-tensioning. Programs differ on whether eq. 7.10 has ξ₁ or
    /// its square, so the lesser is taken, which gives the wider crack.
    ///
    /// # Errors
    /// If concrete is stretched where there is no bonded bar, or it has no tensile strength.
    pub fn eurocode2_crack_width(&self, state: &State, factors: CrackFactors) -> Result<f64> {
        require::between("duration factor", factors.duration, 0.0, 1.0)?;
        require::non_negative("cover factor", factors.cover)?;
        require::non_negative("diameter factor", factors.diameter)?;
        let plane = state.plane.checked()?;
        // Rounding must not choose the face of a tie.
        let straight = plane.curvature() * self.size < 1e-6 * plane.at(self.centre).abs();
        let axis = if straight { Axis::new(0.0)? } else { plane.axis() };
        let [bottom, top] = self.extent(axis);
        let height = top - bottom;
        let [least, greatest] =
            [top, bottom].map(|v| plane.at(self.centre) - plane.curvature() * v);
        let rise = |point| axis.local(point, self.centre)[1] - bottom;

        let bonded = |bar: &Bar| bar.host.is_some() && bar.material.modulus() > 0.0;
        let mut bars: Vec<(usize, &Bar)> = self.bars().iter().enumerate().collect();
        bars.retain(|(_, bar)| bonded(bar) && rise(bar.position) <= 0.5001 * height);
        if bars.is_empty() && greatest > 0.0 {
            let reason = "the crack width needs a bonded bar in the stretched half of the section";
            return Err(SectionError::Unsuitable(reason.into()));
        }
        let stresses = self.stress_increases(state)?;
        bars.retain(|&(index, _)| stresses[index] > 0.0);
        if bars.is_empty() || greatest <= 0.0 {
            return Ok(0.0);
        }
        let sum = |bars: &[(usize, &Bar)], f: &dyn Fn(&Bar) -> f64| {
            bars.iter().map(|(_, bar)| bar.area * f(bar)).sum::<f64>()
        };
        let centroid = sum(&bars, &|bar| rise(bar.position)) / sum(&bars, &|_| 1.0);
        let compressed = (least < 0.0).then(|| height * least / (least - greatest));
        let depth = effective_tension_depth(height, height - centroid, compressed);
        require::positive("depth of the effective tension area", depth)?;
        // In a thin slab hc,ef can end short of the bars, which count all the same.
        bars.retain(|(_, bar)| rise(bar.position) <= 1.0001 * depth.max(centroid));
        let zone = self.regions().iter().map(|r| r.polygon.clipped(&|point| depth - rise(point)));
        let concrete_area: f64 = zone.map(|polygon| polygon.moments(self.centre).area).sum();

        let passive = bars.iter().filter(|(_, bar)| bar.prestrain == 0.0);
        let largest = passive.map(|(_, bar)| bar.diameter()).reduce(f64::max);
        let bond = |bar: &Bar| {
            let xi = if bar.surface == Surface::Plain { 0.3 } else { 0.5 };
            let square: f64 = xi * largest.map_or(1.0, |largest| largest / bar.diameter());
            if bar.prestrain == 0.0 { 1.0 } else { square.min(square.sqrt()) }
        };
        let mut along: Vec<f64> =
            bars.iter().map(|(_, b)| axis.local(b.position, self.centre)[0]).collect();
        along.sort_by(f64::total_cmp);
        let gaps =
            along.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 1e-9 * self.size);
        let (index, governing) =
            bars.iter().fold(bars[0], |a, &b| if stresses[b.0] > stresses[a.0] { b } else { a });
        let (_, tensile_strength, concrete_modulus) = self.embedded(index)?;
        let zone = TensionZone {
            steel_stress: stresses[index],
            steel_modulus: governing.material.modulus(),
            concrete_modulus,
            tensile_strength,
            ratio: sum(&bars, &bond) / concrete_area,
            cover: range(bars.iter().filter_map(|&(index, _)| self.cover(index)))[0].max(0.0),
            diameter: sum(&bars, &|_| 1.0) / sum(&bars, &|bar| 1.0 / bar.diameter()),
            spacing: gaps.reduce(f64::max).unwrap_or(concrete_area / depth),
            depth: height - compressed.unwrap_or(0.0),
            bond_factor: if governing.surface == Surface::Ribbed { 0.8 } else { 1.6 },
            gradient_factor: 0.5 * (1.0 + least.max(0.0) / greatest),
        };
        Ok(zone.crack_width(factors))
    }

    /// A bonded bar, with the tensile strength and the modulus of the concrete round it.
    fn embedded(&self, index: usize) -> Result<(&Bar, f64, f64)> {
        let found = self.bars().get(index).and_then(|bar| {
            let host = &self.regions()[bar.host.filter(|_| bar.material.modulus() > 0.0)?].material;
            Some((bar, host.tensile_strength().filter(|&strength| strength > 0.0)?, host.modulus()))
        });
        found.ok_or_else(|| {
            let bar = Part::Bar(index);
            SectionError::Unsuitable(format!(
                "{bar} is not bonded in concrete with a tensile strength"
            ))
        })
    }

    /// The stress of each bar beyond its prestress.
    fn stress_increases(&self, state: &State) -> Result<Vec<f64>> {
        if state.bars.len() != self.bars().len() {
            return Err(SectionError::Unsuitable("the state is that of another section".into()));
        }
        let bars = self.bars().iter().zip(&state.bars);
        Ok(bars.map(|(bar, state)| state.stress - bar.material.stress(bar.prestrain)).collect())
    }
}
