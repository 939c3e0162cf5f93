//! A cantilever wall.

use super::{MemberError, Smeared, proportionate, refinement};
use crate::{materials::require, prelude::*};

/// A cantilever wall, rectangular or with end zones, under a held axial and a growing lateral load.
///
/// The model is in plane stress, with x along the wall and y from its fixed base. It ends at the
/// height of the load, in an elastic loading beam. All bars are smeared, with perfect bond.
#[derive(Debug, Clone)]
pub struct Wall {
    length: f64,
    height: f64,
    thickness: f64,
    concrete: Material,
    vertical: Option<Smeared>,
    horizontal: Option<Smeared>,
    ends: Option<Ends>,
    axial_load: f64,
    refinement: f64,
}

#[derive(Debug, Clone)]
struct Ends {
    length: f64,
    width: f64,
    bars: Option<Smeared>,
}

impl Wall {
    /// Elements over the length or the height, whichever is shorter.
    const DIVISIONS: f64 = 12.0;

    /// A wall with no reinforcement yet, loaded at this height above its base.
    ///
    /// # Errors
    /// Unless the sizes are positive, and the height is from 0.1 to 30 times the length.
    pub fn new(
        length: f64,
        height: f64,
        thickness: f64,
        concrete: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        Ok(Self {
            length: require::positive("length", length)?,
            height: proportionate("height", height, [0.1, 30.0], ("the length", length))?,
            thickness: require::positive("thickness", thickness)?,
            concrete: concrete.into(),
            vertical: None,
            horizontal: None,
            ends: None,
            axial_load: 0.0,
            refinement: 1.0,
        })
    }

    /// Sets the vertical steel of the web, as a share of its section.
    ///
    /// # Errors
    /// Unless the ratio is from 0 to 0.2.
    pub fn with_vertical_bars(
        self,
        ratio: f64,
        steel: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        Ok(Self { vertical: Smeared::new("vertical_ratio", ratio, steel)?, ..self })
    }

    /// Sets the horizontal steel, as a share of the web's section. It runs through the end zones.
    ///
    /// # Errors
    /// Unless the ratio is from 0 to 0.2.
    pub fn with_horizontal_bars(
        self,
        ratio: f64,
        steel: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        Ok(Self { horizontal: Smeared::new("horizontal_ratio", ratio, steel)?, ..self })
    }

    /// Gives each end a zone or flange: its length along the wall, its width, and its vertical
    /// steel as a share of its section.
    ///
    /// # Errors
    /// Unless the zones leave a web between them, and the ratio is from 0 to 0.2.
    pub fn with_ends(
        self,
        length: f64,
        width: f64,
        ratio: f64,
        steel: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        let ends = Ends {
            length: proportionate(
                "end_length",
                length,
                [0.005, 0.49],
                ("the length", self.length),
            )?,
            width: require::positive("end_width", width)?,
            bars: Smeared::new("end_ratio", ratio, steel)?,
        };
        Ok(Self { ends: Some(ends), ..self })
    }

    /// Sets the axial load, positive in compression.
    ///
    /// # Errors
    /// If it is not finite.
    pub fn with_axial_load(self, load: f64) -> Result<Self, MemberError> {
        Ok(Self { axial_load: require::finite("axial_load", load)?, ..self })
    }

    /// Divides the size of the elements by this factor.
    ///
    /// # Errors
    /// Unless it is from 0.25 to 16.
    pub fn with_refinement(self, factor: f64) -> Result<Self, MemberError> {
        Ok(Self { refinement: refinement(factor)?, ..self })
    }

    /// The model: a stage for the axial load, if there is one, and one that runs to failure.
    ///
    /// # Errors
    /// If the mesh would be too large.
    pub fn model(&self) -> Result<Model, MemberError> {
        let (length, height) = (self.length, self.height);
        let half_beam = length.min(height) / Self::DIVISIONS;
        let (clear, top) = (height - half_beam, height + half_beam);
        let size = half_beam / self.refinement;
        let end = self.ends.as_ref().map_or(0.0, |ends| ends.length);
        let mut breaks = vec![0.0, end, length - end, length];
        breaks.dedup();
        let patch =
            Patch::rectangle(Axis::sized(&breaks, size)?, Axis::sized(&[0.0, clear, top], size)?);
        let mut model = Model::new(Mesh::from_patch("wall", &patch)?);

        let mut zones = vec![("web", [end, length - end], self.thickness, &self.vertical)];
        if let Some(ends) = &self.ends {
            zones.push(("left end", [0.0, end], ends.width, &ends.bars));
            zones.push(("right end", [length - end, length], ends.width, &ends.bars));
        }
        for &(name, [left, right], thickness, bars) in &zones {
            let cells = Selection::within(xy(left, 0.0), xy(right, clear));
            model.add_part(
                name,
                cells,
                Continuum::plane_stress(thickness)?,
                self.concrete.clone(),
            )?;
            if let Some(bars) = bars {
                let grid = bars.grid([left, right], [0.0, clear], Vector::y(), thickness)?;
                model.add_reinforcement(format!("bars of the {name}"), grid, bars.steel.clone());
            }
        }
        if let Some(bars) = &self.horizontal {
            let grid = bars.grid([0.0, length], [0.0, clear], Vector::x(), self.thickness)?;
            model.add_reinforcement("horizontal bars", grid, bars.steel.clone());
        }
        let widest = zones.iter().fold(0.0, |widest, zone| zone.2.max(widest));
        let beam = Selection::within(xy(0.0, clear), xy(length, top));
        let stiff = Elastic::new(30_000.0, 0.2)?;
        model.add_part(
            "loading beam",
            beam.clone(),
            Continuum::plane_stress(2.0 * widest)?,
            stiff,
        )?;

        model.add_support(Support::fixed(Selection::y(0.0), [X, Y]));
        if self.axial_load != 0.0 {
            let weight = Load::force(Plate::on(Selection::y(top)), Y, -self.axial_load);
            model.add_stage(Stage::new("axial load").with_load(weight));
        }
        let jack = Load::displacement(Plate::between(xy(0.0, clear), xy(0.0, top)), X, 1.0);
        model.add_stage(Stage::new("lateral load").with_load(jack).to_failure());
        Ok(model)
    }
}
