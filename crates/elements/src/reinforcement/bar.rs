//! Single bars.

use ferrocrete_materials::{Description, Material, require};

use super::{
    Hosts, Reinforcement, Segment, bridge::refuse_crossings, curve::Curve, cut::cut, in_shell,
    invalid, require_finite, with_fewest_points,
};
use crate::axial::AxialElement;
use crate::mapping::coordinates;
use crate::{Block, ElementError, LineRule, Point, Vector, blocks};

/// A bar with perfect bond. It adds no unknowns, and does not displace any of its host.
///
/// Its strain is **t** · **ε** · **t**, from its unit tangent **t** and the strain of the host's
/// nodal displacements. In a plane model the area is that of all bars across the thickness, and
/// in axisymmetry that of all bars round the circumference.
///
/// ```
/// use ferrocrete_elements::{Bar, Point};
///
/// let bar = Bar::straight(Point::new(0.0, 50.0, 0.0), Point::new(3000.0, 50.0, 0.0), 942.0)?;
/// assert_eq!(bar.length(), 3000.0);
/// # Ok::<(), ferrocrete_elements::ElementError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Bar {
    path: Path,
    area: f64,
}

#[derive(Debug, Clone, PartialEq)]
enum Path {
    Curves(Vec<Curve>),
    Hoop(Point),
}

impl Bar {
    /// A straight bar.
    ///
    /// # Errors
    /// If the area is not positive, or the points coincide or are not finite.
    pub fn straight(from: Point, to: Point, area: f64) -> Result<Self, ElementError> {
        Self::polyline([from, to], area)
    }

    /// A bar that runs straight from each point to the next.
    ///
    /// # Errors
    /// As for [`straight`](Self::straight), and if there are fewer than two points.
    pub fn polyline(points: impl AsRef<[Point]>, area: f64) -> Result<Self, ElementError> {
        Self::new(Path::Curves(Curve::lines(points.as_ref())?), area)
    }

    /// A chain of parabolas through points given in order along the bar: the first through
    /// points 0, 1 and 2, the next through 2, 3 and 4, and so on.
    ///
    /// # Errors
    /// As for [`straight`](Self::straight), and if the number of points is not odd and three or
    /// more, or a parabola folds back on itself.
    pub fn curved(points: impl AsRef<[Point]>, area: f64) -> Result<Self, ElementError> {
        let (points, count) = (points.as_ref(), points.as_ref().len());
        if count < 3 || count.is_multiple_of(2) {
            return Err(invalid(format!("a curved bar needs 3, 5, 7, … points, but has {count}")));
        }
        let curves = points.windows(3).step_by(2).map(|p| Curve::parabola(p[0], p[1], p[2]));
        Self::new(Path::Curves(curves.collect::<Result<_, _>>()?), area)
    }

    /// A circular arc through three points.
    ///
    /// # Errors
    /// As for [`straight`](Self::straight), and if the points lie on a line.
    pub fn arc(from: Point, through: Point, to: Point, area: f64) -> Result<Self, ElementError> {
        Self::new(Path::Curves(vec![Curve::arc(from, through, to)?]), area)
    }

    /// A ring in an axisymmetric model, which passes through `position`. Its strain is u_r / r.
    ///
    /// # Errors
    /// If the area or the radius x is not positive.
    pub fn hoop(position: Point, area: f64) -> Result<Self, ElementError> {
        require_finite(&[position])?;
        require::positive("radius", position.x)?;
        Self::new(Path::Hoop(position), area)
    }

    fn new(path: Path, area: f64) -> Result<Self, ElementError> {
        Ok(Self { path, area: require::positive("area", area)? })
    }

    /// The area of the cross-section.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The length along the bar.
    pub fn length(&self) -> f64 {
        match &self.path {
            Path::Curves(curves) => curves.iter().map(|curve| curve.length(0.0, 1.0)).sum(),
            Path::Hoop(position) => std::f64::consts::TAU * position.x,
        }
    }

    /// The parts that each lie in one host, in order along the bar.
    ///
    /// # Errors
    /// If a part lies outside the hosts, or the bar is a hoop.
    pub fn segments(&self, hosts: &Hosts) -> Result<Vec<Segment>, ElementError> {
        match &self.path {
            Path::Curves(curves) => cut(curves, hosts),
            Path::Hoop(_) => Err(invalid("a hoop bar has no segments in the plane of the mesh")),
        }
    }

    /// The pieces of its path. A hoop has none.
    pub(super) fn curves(&self) -> &[Curve] {
        match &self.path {
            Path::Curves(curves) => curves,
            Path::Hoop(_) => &[],
        }
    }

    pub(super) fn shifted(&self, offset: Vector) -> Result<Self, ElementError> {
        require_finite(&[offset.into()])?;
        match &self.path {
            Path::Curves(curves) => {
                let curves = curves.iter().map(|curve| curve.shifted(offset));
                Self::new(Path::Curves(curves.collect()), self.area)
            }
            Path::Hoop(position) => Self::hoop(position + offset, self.area),
        }
    }

    fn elements(&self, hosts: &Hosts) -> Result<Vec<AxialElement>, ElementError> {
        if let Path::Hoop(position) = &self.path {
            hosts.require_axisymmetric("a hoop bar")?;
            let location = hosts.locator.locate(position).ok_or_else(|| {
                invalid(format!("the hoop bar at {} lies outside the mesh", coordinates(position)))
            })?;
            let mut element = hosts.element(location.cell);
            element.push_hoop(&hosts.mappings[location.cell], location.natural, self.area);
            return Ok(vec![element]);
        }
        let segments = self.segments(hosts)?;
        refuse_crossings(&segments, hosts)?;
        with_fewest_points(&segments, |segment, count| {
            let (mut element, host) =
                (hosts.element(segment.cell()), &hosts.mappings[segment.cell()]);
            for point in segment.points(hosts, LineRule::Gauss, count)? {
                element.push(host, point.natural, point.tangent * point.length, self.area);
            }
            Ok(element)
        })
    }
}

/// A bar belongs to the shells if all of it lies in them, and otherwise to the other hosts.
fn embed(
    bars: &[Bar],
    hosts: &Hosts,
    material: &Material,
) -> Result<Vec<Box<dyn Block>>, ElementError> {
    let (mut in_shells, mut others) = (Vec::new(), Vec::new());
    for bar in bars {
        if let Path::Curves(curves) = &bar.path
            && !hosts.shells.cells.is_empty()
        {
            match in_shell::elements(curves, bar.area, &hosts.shells) {
                Ok(elements) => in_shells.extend(elements),
                Err(error) if hosts.mappings.is_empty() => return Err(error),
                Err(_) => others.extend(bar.elements(hosts)?),
            }
        } else {
            others.extend(bar.elements(hosts)?);
        }
    }
    let mut all = blocks(others, material)?;
    all.extend(blocks(in_shells, material)?);
    Ok(all)
}

impl Reinforcement for Bar {
    fn embed(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        embed(std::slice::from_ref(self), hosts, material)
    }

    fn describe(&self) -> Description {
        let name = if matches!(self.path, Path::Hoop(_)) { "Hoop bar" } else { "Embedded bar" };
        Description::new(name).with("area", self.area).with("length", self.length())
    }
}

impl Reinforcement for Vec<Bar> {
    fn embed(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        embed(self, hosts, material)
    }

    fn describe(&self) -> Description {
        let mut description = Description::new("Embedded bars").with("number", self.len());
        if let Some(first) = self.first().filter(|first| self.iter().all(|b| b.area == first.area))
        {
            description = description.with("area of each", first.area);
        }
        description.with("total length", self.iter().map(Bar::length).sum::<f64>())
    }
}
