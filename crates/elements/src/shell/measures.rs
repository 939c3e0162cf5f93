//! The strains of a shell, as sums of scalar products.
//!
//! With **x** the surface, **d** the director and Δ the change from the unloaded state,
//!
//! e_ij = ½ Δ(x,ᵢ · x,ⱼ),  κ_ij = ½ Δ(x,ᵢ · d,ⱼ + x,ⱼ · d,ᵢ),  γᵢ = Δ(x,ᵢ · d),
//!
//! and the drilling strain is ω = ½ Δ(x,₂ · t₁ − x,₁ · t₂), where t₁ and t₂ are tangents that turn
//! with the nodes. Tying only mixes such products from several points. They vanish in any rigid
//! motion, and their first variation gives the linear theory.

use nalgebra::{Matrix3, Vector2, Vector4};

use super::surface::{Sample, Shares, Surface, components};
use super::tying::Tying;
use crate::Vector;

/// The strains at a point of the surface: e (xx, yy, xy), κ (xx, yy, xy), γ (yz, zx) and ω.
pub(super) const SECTION_STRAINS: usize = 9;

/// What the second factor of a product interpolates.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Position,
    /// A column of the nodes' triads.
    Triad(usize),
}

const DIRECTOR: Field = Field::Triad(2);

/// Δ[(Σ firstₐ xₐ) · (Σ secondₐ fieldₐ)].
#[derive(Debug, Clone)]
pub(super) struct Product {
    pub first: Shares,
    pub second: Shares,
    pub field: Field,
}

/// One strain.
#[derive(Debug, Clone, Default)]
pub(super) struct Measure {
    /// The index and the weight of each of its products.
    pub terms: Vec<(usize, f64)>,
    /// The weights of the incompatible modes.
    pub modes: Vector4<f64>,
}

impl Measure {
    fn of(terms: impl IntoIterator<Item = (usize, f64)>) -> Self {
        Self { terms: terms.into_iter().collect(), modes: Vector4::zeros() }
    }

    /// A weighted sum of strains.
    pub fn sum(measures: &[Self], weights: &[f64]) -> Self {
        let mut sum = Self::default();
        for (measure, &weight) in measures.iter().zip(weights).filter(|(_, w)| **w != 0.0) {
            sum.terms.extend(measure.terms.iter().map(|&(product, own)| (product, own * weight)));
            sum.modes += measure.modes * weight;
        }
        sum
    }
}

/// Collects the products that the strains of one cell need.
pub(super) struct Measures<'a> {
    surface: &'a Surface,
    /// Those of the membrane's ties, of the shear's ties, and then of single points.
    pub products: Vec<Product>,
    first_shear: usize,
}

impl<'a> Measures<'a> {
    pub fn new(surface: &'a Surface) -> Self {
        let mut measures = Self { surface, products: Vec::new(), first_shear: 0 };
        // Membrane strains are tied along the tangents of the centre, so that a distorted cell
        // passes the patch test (Wisniewski and Panasz 2013).
        for tie in Tying::membrane(surface.shape()).iter().flat_map(|tying| &tying.ties) {
            let at = surface.sample(tie.at);
            let [r, s] = surface.carried(&at);
            let [a, b] = [tie.a, tie.b].map(|[x, y]| at.along(&(r * x + s * y)));
            measures.product(a, b, Field::Position);
        }
        measures.first_shear = measures.products.len();
        for tie in &Tying::shear(surface.shape()).ties {
            let at = surface.sample(tie.at);
            measures.product(at.along_natural(tie.a), at.values, DIRECTOR);
        }
        measures
    }

    /// The section's strains at a point, along the first two of `axes`.
    pub fn at(&mut self, natural: [f64; 2], axes: &Matrix3<f64>) -> [Measure; SECTION_STRAINS] {
        let at = self.surface.sample(natural);
        let axes: [Vector; 2] = [0, 1].map(|k| axes.column(k).into());
        let [x, y] = axes.map(|axis| at.along(&axis));
        let [xx, yy, xy] = self.membrane(natural, &at, &axes);
        let mut curvature = |pairs: &[(Shares, Shares)]| {
            Measure::of(pairs.iter().map(|&(a, b)| (self.product(a, b, DIRECTOR), 1.0)))
        };
        let bending = [curvature(&[(x, x)]), curvature(&[(y, y)]), curvature(&[(x, y), (y, x)])];
        let shears = Tying::shear(self.surface.shape()).weights(natural);
        let [zx, yz] = axes.map(|axis| {
            let weights = components(&at.tangents, &axis).push(0.0).transpose() * &shears;
            Measure::of((self.first_shear..).zip(weights.iter().copied()))
        });
        let [kxx, kyy, kxy] = bending;
        let mut strains = [xx, yy, xy, kxx, kyy, kxy, yz, zx, self.drilling(&at)];
        if self.surface.has_modes() {
            self.add_modes(natural, &at, &axes, &mut strains);
        }
        strains
    }

    fn product(&mut self, first: Shares, second: Shares, field: Field) -> usize {
        self.products.push(Product { first, second, field });
        self.products.len() - 1
    }

    fn membrane(&mut self, natural: [f64; 2], at: &Sample, axes: &[Vector; 2]) -> [Measure; 3] {
        const STRAINS: [(usize, usize, f64); 3] = [(0, 0, 0.5), (1, 1, 0.5), (0, 1, 1.0)];
        let Some(tying) = Tying::membrane(self.surface.shape()) else {
            let slopes = axes.map(|axis| at.along(&axis));
            return STRAINS.map(|(i, j, factor)| {
                Measure::of([(self.product(slopes[i], slopes[j], Field::Position), factor)])
            });
        };
        let (tied, basis) = (tying.weights(natural), self.surface.carried(at));
        let axes = axes.map(|axis| components(&basis, &axis));
        STRAINS.map(|(i, j, factor)| {
            let (a, b) = (axes[i], axes[j]);
            let pairs = Vector::new(a.x * b.x, a.y * b.y, a.x * b.y + a.y * b.x);
            Measure::of((pairs.transpose() * &tied * factor).iter().copied().enumerate())
        })
    }

    fn drilling(&mut self, at: &Sample) -> Measure {
        let first = self.surface.carried(at)[0].normalize();
        let [along_first, along_second] = [first, at.normal.cross(&first)].map(|t| at.along(&t));
        Measure::of([
            (self.product(along_second, at.values, Field::Triad(0)), 0.5),
            (self.product(along_first, at.values, Field::Triad(1)), -0.5),
        ])
    }

    /// The modes 1 − r² and 1 − s² along two tangents, with the gradients of Taylor, Beresford
    /// and Wilson (1976).
    fn add_modes(&self, natural: [f64; 2], at: &Sample, axes: &[Vector; 2], to: &mut [Measure]) {
        let basis = self.surface.carried(at);
        let [x, y] = axes.map(|axis| components(&basis, &axis));
        let first = Vector2::from(axes.map(|axis| axis.dot(&basis[0]))).normalize();
        let scale = -2.0 * self.surface.centre().measure / at.measure;
        for (k, natural) in natural.into_iter().enumerate() {
            let gradient = Vector2::new(x[k], y[k]) * (scale * natural);
            for (m, u) in [first, Vector2::new(-first.y, first.x)].into_iter().enumerate() {
                let mode = 2 * k + m;
                to[0].modes[mode] = u.x * gradient.x;
                to[1].modes[mode] = u.y * gradient.y;
                to[2].modes[mode] = u.x * gradient.y + u.y * gradient.x;
                to[8].modes[mode] = (u.x * gradient.y - u.y * gradient.x) / 2.0;
            }
        }
    }
}
