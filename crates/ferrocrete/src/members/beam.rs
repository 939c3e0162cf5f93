//! A simply supported beam.

use super::{MemberError, Smeared, proportionate, refinement};
use crate::{materials::require, prelude::*};

/// A simply supported rectangular beam, slender or deep, under one load or two.
///
/// The model is one half in plane stress, with x from midspan and y from the soffit. Its load is
/// that on the whole beam, and it has no weight. Bars run its whole length with perfect bond, and
/// web steel is smeared.
///
/// Its bars are anchored: it goes on for a quarter of its height beyond each support plate, and
/// the last sixth stays elastic.
#[derive(Debug, Clone)]
pub struct Beam {
    width: f64,
    height: f64,
    span: f64,
    concrete: Material,
    shear_span: f64,
    load_plate: f64,
    support_plate: f64,
    has_confined_bearings: bool,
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
    /// About this many elements make half a slender beam.
    const ELEMENTS: f64 = 600.0;
    /// The factor on the width under a plate.
    const BEARING_GAIN: f64 = 1.3;
    /// The ratio of the stirrups in the cage at a plate.
    const CAGE_RATIO: f64 = 0.01;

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
            has_confined_bearings: false,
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
    /// Unless it is from a twentieth to half of the span. Up to 1 % more is taken for a central
    /// load whose distance has been rounded, and lengthens the span.
    pub fn with_shear_span(self, shear_span: f64) -> Result<Self, MemberError> {
        let is_central = shear_span < 0.505 * self.span;
        let span = if is_central { self.span.max(2.0 * shear_span) } else { self.span };
        proportionate("shear_span", shear_span, [0.05, 0.5], ("the span", span))?;
        Ok(Self { span, shear_span, ..self })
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

    /// Confines the concrete at the plates, as the cages and the friction do in a deep beam.
    ///
    /// Outside the clear shear span the beam gets a further 1 % of stirrups, which yield at 500 MPa. Plane
    /// stress knows no confinement across the width, so the concrete at a plate is made 1.3 times
    /// as wide, to a depth of half the plate's shorter side. A plate under a third of an
    /// element long has no such zone. Of a central plate, only the modelled half counts.
    pub fn with_confined_bearings(self) -> Self {
        Self { has_confined_bearings: true, ..self }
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
        let end = support + self.support_plate / 2.0 + height / 4.0;
        let load = support - self.shear_span;
        let jack = Bearing::new("load", load, self.load_plate, height);
        let seat = Bearing::new("support", support, self.support_plate, 0.0);
        let mut model = self.body(end, [&jack, &seat])?;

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
        if self.has_confined_bearings {
            let cage = Smeared { ratio: Self::CAGE_RATIO, steel: Steel::new(200e3, 500.0)?.into() };
            for (bearing, along) in
                [(&jack, [0.0, jack.right]), (&seat, [seat.left.max(jack.right), end])]
            {
                let grid = cage.grid(along, [0.0, height], Vector::y(), self.width)?;
                let name = format!("cage at the {}", bearing.name);
                model.add_reinforcement(name, grid, cage.steel.clone());
            }
        }
        if let Some(Sheet { section, material, glue }) = &self.sheet {
            let tip = xy(support - self.support_plate / 2.0, 0.0);
            let bond = Bond::new(glue.clone(), section.perimeter())?.anchored(Anchored::Start);
            let sheet = Bar::straight(xy(0.0, 0.0), tip, section.area())?.with_bond(bond);
            model.add_reinforcement("sheet", sheet, material.clone());
        }

        model.add_support(Support::fixed(Selection::x(0.0), [X]));
        model.add_support(Support::fixed(seat.plate(), [Y]));
        let load = Load::displacement(jack.plate(), Y, -1.0);
        model.add_stage(Stage::new("load").with_load(load).to_failure());
        Ok(model)
    }

    /// The concrete from midspan to `end`, with mesh lines at the edges of the plates.
    fn body(&self, end: f64, bearings: [&Bearing; 2]) -> Result<Model, MemberError> {
        let height = self.height;
        let anchorage = end - height / 6.0;
        let size = self.element_size(end);
        let mut breaks = vec![0.0, anchorage];
        breaks.extend(bearings.iter().flat_map(|bearing| [bearing.left, bearing.right]));
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|later, earlier| *later < *earlier + size / 3.0);
        let block = Selection::within(xy(breaks[breaks.len() - 1], 0.0), xy(end, height));
        breaks.push(end);
        let patch =
            Patch::rectangle(Axis::sized(&breaks, size)?, Axis::sized(&[0.0, height], size)?);
        let mut model = Model::new(Mesh::from_patch("beam", &patch)?);
        model.set_symmetry_factor(2.0)?;

        let section = Continuum::plane_stress(self.width)?;
        model.add_part("anchorage", block.clone(), section, Elastic::new(30_000.0, 0.2)?)?;
        let mut rest = Selection::all().except(block);
        let confined = Continuum::plane_stress(Self::BEARING_GAIN * self.width)?;
        for bearing in bearings.iter().filter(|_| self.has_confined_bearings) {
            let zone = rest.clone().and(bearing.zone(self.width.min(height), size));
            // A plate that is much shorter than an element has none to itself.
            if zone.cells(model.mesh()).is_ok() {
                let name = format!("concrete at the {}", bearing.name);
                model.add_part(name, zone.clone(), confined, self.concrete.clone())?;
                rest = rest.except(zone);
            }
        }
        model.add_part("concrete", rest, section, self.concrete.clone())?;
        Ok(model)
    }

    /// Short beams get more elements over their height: their struts are narrow, and they cost less.
    fn element_size(&self, length: f64) -> f64 {
        let fewest = if self.shear_span <= 2.4 * self.height { 16.0 } else { 10.0 };
        let divisions = (Self::ELEMENTS * self.height / length).sqrt().clamp(fewest, 16.0);
        self.height.min(2.0 * self.shear_span) / (divisions * self.refinement)
    }
}

/// A plate on the top or the soffit.
struct Bearing {
    name: &'static str,
    left: f64,
    right: f64,
    level: f64,
}

impl Bearing {
    /// What lies on this side of midspan.
    fn new(name: &'static str, centre: f64, length: f64, level: f64) -> Self {
        Self { name, left: (centre - length / 2.0).max(0.0), right: centre + length / 2.0, level }
    }

    fn plate(&self) -> Plate {
        Plate::between(xy(self.left, self.level), xy(self.right, self.level))
    }

    /// The concrete that the plate confines, which is one row of elements at least.
    fn zone(&self, width: f64, element_size: f64) -> Selection {
        let depth = (0.5 * (self.right - self.left).min(width)).max(0.6 * element_size);
        Selection::within(xy(self.left, self.level - depth), xy(self.right, self.level + depth))
    }
}
