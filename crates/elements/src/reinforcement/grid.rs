//! Smeared layers of parallel bars.

use std::f64::consts::TAU;

use ferrocrete_materials::{Description, Material, require};

use super::{
    Hosts, Reinforcement, bridge, curve::Curve, cut::cut, invalid, sheet::Sheet, with_fewest_points,
};
use crate::axial::AxialElement;
use crate::mapping::{TOLERANCE, coordinates};
use crate::{Block, ElementError, LineRule, Point, Vector, blocks};

/// A layer of parallel bars with perfect bond, smeared into a sheet that is stiff along them.
///
/// Its area per unit width is the area of a bar divided by the spacing. A mesh of bars in two
/// directions is two grids.
#[derive(Debug, Clone, PartialEq)]
pub struct Grid {
    surface: Surface,
    area_per_width: f64,
    trimmed: bool,
}

#[derive(Debug, Clone, PartialEq)]
enum Surface {
    Flat { sheet: Sheet, direction: Vector },
    Revolved { meridian: Vec<Curve>, hoop: bool },
}

impl Grid {
    /// Bars along `direction` over a flat polygon, in plane or solid hosts. The polygon need not
    /// be convex.
    ///
    /// # Errors
    /// If the polygon is not flat, has no area or crosses itself, the direction does not lie in
    /// its plane, or the area per width is not positive.
    pub fn new(
        polygon: impl AsRef<[Point]>,
        direction: Vector,
        area_per_width: f64,
    ) -> Result<Self, ElementError> {
        let sheet = Sheet::new(polygon.as_ref())?;
        let direction = direction / require::positive("length of direction", direction.norm())?;
        let across = direction.dot(&sheet.normal);
        if across.abs() > 1e3 * TOLERANCE {
            let direction = coordinates(&direction.into());
            return Err(invalid(format!(
                "the direction {direction} does not lie in the grid's plane"
            )));
        }
        let direction = (direction - sheet.normal * across).normalize();
        Self::on(Surface::Flat { sheet, direction }, area_per_width)
    }

    /// In axisymmetry, bars that run along the polyline `meridian`. The area is per unit of
    /// circumference at every radius; for a fixed number of bars use a [`Bar`](crate::Bar).
    ///
    /// # Errors
    /// As for [`Bar::polyline`](crate::Bar::polyline).
    pub fn meridional(
        meridian: impl AsRef<[Point]>,
        area_per_width: f64,
    ) -> Result<Self, ElementError> {
        Self::revolved(meridian.as_ref(), false, area_per_width)
    }

    /// In axisymmetry, rings spread along the polyline `meridian`, with this area per unit of its
    /// length.
    ///
    /// # Errors
    /// As for [`Bar::polyline`](crate::Bar::polyline).
    pub fn hoop(meridian: impl AsRef<[Point]>, area_per_width: f64) -> Result<Self, ElementError> {
        Self::revolved(meridian.as_ref(), true, area_per_width)
    }

    /// Leaves out the parts of a polygon that lie outside the mesh, such as over an opening or
    /// beyond a curved edge. They are otherwise an error, as they always are on a meridian.
    pub fn trimmed(self) -> Self {
        Self { trimmed: true, ..self }
    }

    fn revolved(points: &[Point], hoop: bool, area_per_width: f64) -> Result<Self, ElementError> {
        let meridian = Curve::lines(points)?;
        for ends in points.windows(2) {
            require::positive("radius", ends[0].x.max(ends[1].x))?;
        }
        Self::on(Surface::Revolved { meridian, hoop }, area_per_width)
    }

    fn on(surface: Surface, area_per_width: f64) -> Result<Self, ElementError> {
        let area_per_width = require::positive("area_per_width", area_per_width)?;
        Ok(Self { surface, area_per_width, trimmed: false })
    }

    fn flat_elements(
        &self,
        sheet: &Sheet,
        direction: &Vector,
        hosts: &Hosts,
    ) -> Result<Vec<AxialElement>, ElementError> {
        if hosts.is_axisymmetric() {
            return Err(invalid("a grid in axisymmetry must be a meridional or a hoop grid"));
        }
        let mut elements = Vec::new();
        let pieces = sheet.cut(hosts, self.trimmed)?;
        bridge::refuse_grid_crossings(pieces.iter().map(|piece| piece.0), direction, hosts)?;
        for (cell, samples) in pieces {
            let mut element = hosts.element(cell);
            for (position, area) in &samples {
                // A point stands for a square patch.
                let (natural, side) = (hosts.natural(cell, position)?, area.sqrt());
                element.push(
                    &hosts.mappings[cell],
                    natural,
                    direction * side,
                    self.area_per_width * side,
                );
            }
            let area: f64 = samples.iter().map(|(_, area)| area).sum();
            elements.push(element.with_band_width(area.sqrt()));
        }
        Ok(elements)
    }

    fn revolved_elements(
        &self,
        meridian: &[Curve],
        hoop: bool,
        hosts: &Hosts,
    ) -> Result<Vec<AxialElement>, ElementError> {
        hosts.require_axisymmetric("a meridional or hoop grid")?;
        let segments = cut(meridian, hosts)?;
        if !hoop {
            bridge::refuse_crossings(&segments, hosts)?;
        }
        with_fewest_points(&segments, |segment, count| {
            let (mut element, host) =
                (hosts.element(segment.cell()), &hosts.mappings[segment.cell()]);
            for point in segment.points(hosts, LineRule::Gauss, count)? {
                if hoop {
                    element.push_hoop(host, point.natural, self.area_per_width * point.length);
                } else {
                    let area = self.area_per_width * TAU * point.position.x;
                    element.push(host, point.natural, point.tangent * point.length, area);
                }
            }
            Ok(element.with_band_width(segment.length()))
        })
    }
}

impl Reinforcement for Grid {
    fn embed(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let elements = match &self.surface {
            Surface::Flat { sheet, direction } => self.flat_elements(sheet, direction, hosts),
            Surface::Revolved { meridian, hoop } => self.revolved_elements(meridian, *hoop, hosts),
        };
        blocks(elements?, material)
    }

    fn describe(&self) -> Description {
        let direction = match &self.surface {
            Surface::Flat { direction, .. } => coordinates(&(*direction).into()),
            Surface::Revolved { hoop: true, .. } => "hoop".into(),
            Surface::Revolved { hoop: false, .. } => "meridional".into(),
        };
        Description::new("Embedded grid")
            .with("area per width", self.area_per_width)
            .with("direction", direction)
    }
}
