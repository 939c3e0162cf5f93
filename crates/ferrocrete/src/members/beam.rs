//! A simply supported beam.

use super::{MemberError, Smeared, proportionate, refinement};
use crate::{materials::require, prelude::*};

/// A simply supported rectangular beam, slender or deep, under one load or two.
///
/// The model is one half in plane stress, with x from midspan and y from the soffit. Its load is
/// that on the whole beam, and it has no weight. Bars run its whole length with perfect bond, and
/// web steel is smeared. The beam goes on for half its height beyond each support plate.
#[derive(Debug, Clone)]
pub struct Beam {
    width: f64,
    height: f64,
    span: f64,
    concrete: Material,
    shear_span: f64,
    load_plate: f64,
    support_plate: f64,
    layers: Vec<Layer>,
    stirrups: Option<Smeared>,
    web_bars: Option<Smeared>,
    sheet: Option<Sheet>,
    refinement: f64,
}

#[derive(Debug, Clone)]
struct Sheet {
    section: BarSection,
    material: Material,
    glue: Material,
}

#[derive(Debug, Clone)]
struct Layer {
    depth: f64,
    area: f64,
    material: Material,
}

impl Beam {
    /// Elements over the height, or over the shear span if that is shorter.
    const DIVISIONS: f64 = 12.0;

    /// A beam with no reinforcement yet, a load at midspan, and plates of a quarter of its height.
    ///
    /// # Errors
    /// Unless the sizes are positive, and the span is from 0.3 to 100 times the height.
    pub fn new(
        width: f64,
        height: f64,
        span: f64,
        concrete: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        require::positive("height", height)?;
        Ok(Self {
            width: require::positive("width", width)?,
            height,
            span: proportionate("span", span, [0.3, 100.0], ("the height", height))?,
            concrete: concrete.into(),
            shear_span: span / 2.0,
            load_plate: height / 4.0,
            support_plate: height / 4.0,
            layers: Vec::new(),
            stirrups: None,
            web_bars: None,
            sheet: None,
            refinement: 1.0,
        })
    }

    /// Loads the beam at two points, each this far from a support.
    ///
    /// # Errors
    /// Unless it is from a twentieth to half of the span.
    pub fn with_shear_span(self, shear_span: f64) -> Result<Self, MemberError> {
        proportionate("shear_span", shear_span, [0.05, 0.5], ("the span", self.span))?;
        Ok(Self { shear_span, ..self })
    }

    /// Sets the lengths of the plates, along the span.
    ///
    /// # Errors
    /// Unless each is positive and at most half of the span.
    pub fn with_plates(self, load: f64, support: f64) -> Result<Self, MemberError> {
        let check =
            |name, length| proportionate(name, length, [1e-3, 0.5], ("the span", self.span));
        let (load_plate, support_plate) =
            (check("load_plate", load)?, check("support_plate", support)?);
        Ok(Self { load_plate, support_plate, ..self })
    }

    /// Adds a layer of bars with this total area, at this depth below the top.
    ///
    /// # Errors
    /// Unless the layer lies in the beam, and takes up at most a fifth of its section.
    pub fn with_bars(
        mut self,
        depth: f64,
        area: f64,
        material: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        proportionate("depth", depth, [0.0, 1.0], ("the height", self.height))?;
        proportionate("area", area, [1e-6, 0.2], ("the section", self.width * self.height))?;
        self.layers.push(Layer { depth, area, material: material.into() });
        Ok(self)
    }

    /// Sets the stirrups, by the area of their legs over the width times their spacing.
    ///
    /// # Errors
    /// Unless the ratio is from 0 to 0.2.
    pub fn with_stirrups(
        self,
        ratio: f64,
        steel: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        Ok(Self { stirrups: Smeared::new("stirrup_ratio", ratio, steel)?, ..self })
    }

    /// Sets the horizontal web steel, by its area over the width times its spacing.
    ///
    /// # Errors
    /// Unless the ratio is from 0 to 0.2.
    pub fn with_web_bars(
        self,
        ratio: f64,
        steel: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        Ok(Self { web_bars: Smeared::new("web_bar_ratio", ratio, steel)?, ..self })
    }

    /// Glues a sheet or plate to the soffit, from one support plate to the other. It slips by the
    /// law `glue`, such as [`BondCurve::bonded_sheet`], and its ends are free.
    ///
    /// # Errors
    /// Unless it is thin, and no wider than the beam.
    pub fn with_bonded_sheet(
        self,
        thickness: f64,
        width: f64,
        material: impl Into<Material>,
        glue: impl Into<Material>,
    ) -> Result<Self, MemberError> {
        proportionate("sheet_thickness", thickness, [1e-5, 0.1], ("the height", self.height))?;
        proportionate("sheet_width", width, [1e-3, 1.0], ("the beam's width", self.width))?;
        let section = BarSection::sheet(thickness, width)?;
        let sheet = Sheet { section, material: material.into(), glue: glue.into() };
        Ok(Self { sheet: Some(sheet), ..self })
    }

    /// Divides the size of the elements by this factor.
    ///
    /// # Errors
    /// Unless it is from 0.25 to 16.
    pub fn with_refinement(self, factor: f64) -> Result<Self, MemberError> {
        Ok(Self { refinement: refinement(factor)?, ..self })
    }

    /// The model, with one stage that runs to failure.
    ///
    /// # Errors
    /// If the mesh would be too large.
    pub fn model(&self) -> Result<Model, MemberError> {
        let (height, support) = (self.height, self.span / 2.0);
        let end = support + (self.support_plate + height) / 2.0;
        let size = height.min(2.0 * self.shear_span) / (Self::DIVISIONS * self.refinement);
        let patch =
            Patch::rectangle(Axis::sized(&[0.0, end], size)?, Axis::sized(&[0.0, height], size)?);
        let mut model = Model::new(Mesh::from_patch("beam", &patch)?);
        model.set_symmetry_factor(2.0)?;
        let section = Continuum::plane_stress(self.width)?;
        model.add_part("concrete", "beam", section, self.concrete.clone())?;

        for Layer { depth, area, material } in &self.layers {
            let bars = Bar::straight(xy(0.0, height - depth), xy(end, height - depth), *area)?;
            model.add_reinforcement(format!("bars at {depth}"), bars, material.clone());
        }
        for (name, web, direction) in
            [("stirrups", &self.stirrups, Vector::y()), ("web bars", &self.web_bars, Vector::x())]
        {
            let Some(web) = web else { continue };
            let grid = web.grid([0.0, end], [0.0, height], direction, self.width)?;
            model.add_reinforcement(name, grid, web.steel.clone());
        }
        if let Some(Sheet { section, material, glue }) = &self.sheet {
            let tip = xy(support - self.support_plate / 2.0, 0.0);
            let bond = Bond::new(glue.clone(), section.perimeter())?.anchored(Anchored::Start);
            let sheet = Bar::straight(xy(0.0, 0.0), tip, section.area())?.with_bond(bond);
            model.add_reinforcement("sheet", sheet, material.clone());
        }

        let plate = |centre: f64, length: f64, y: f64| {
            Plate::between(xy((centre - length / 2.0).max(0.0), y), xy(centre + length / 2.0, y))
        };
        model.add_support(Support::fixed(Selection::x(0.0), [X]));
        model.add_support(Support::fixed(plate(support, self.support_plate, 0.0), [Y]));
        let jack = plate(support - self.shear_span, self.load_plate, height);
        model.add_stage(
            Stage::new("load").with_load(Load::displacement(jack, Y, -1.0)).to_failure(),
        );
        Ok(model)
    }
}
