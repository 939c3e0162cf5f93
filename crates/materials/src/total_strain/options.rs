//! The choices of the model that have no formula of their own.

/// Whether cracks turn with the principal strains.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum CrackOrientation {
    /// The axes freeze at the end of the step in which the point first cracks. Later cracks are
    /// at right angles to the first, so tension in skew directions can exceed the strength.
    Fixed,
    /// Fixed, until the principal tension between the cracks reaches the tensile strength again.
    /// At the end of such a step the axes turn towards those of the principal strains, by the
    /// share of the shear stress that was in excess.
    ///
    /// This stands for new cracks at another angle, as in the active crack concept of Maekawa,
    /// Pimanmas & Okamura (2003); the rule itself is our own. Cracks stay where little shear
    /// crosses them, and rotate in a web whose stirrups let the struts flatten.
    Reorienting,
    /// The axes are always those of the principal strains.
    Rotating,
    /// The axes turn until the strain across a crack has passed a threshold, and then freeze.
    RotatingToFixed {
        /// The threshold.
        strain: f64,
    },
}

/// What becomes of Poisson's effect as the concrete cracks and crushes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PoissonEffect {
    /// Only the elastic strain σ/E contracts the other directions, so the ratio falls with the
    /// secant modulus.
    Damage,
    /// The ratio stays. An opening crack then pulls on the other directions, and can crack them.
    /// The stress is not the gradient of an energy.
    Constant,
}

/// When the directions learn of each other's state. Poisson's effect is always current.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coupling {
    /// Lateral cracking, confinement and shear retention come from the
    /// last accepted state. Within a step the stress is then the gradient of an energy, which
    /// a solver can descend. The price is an error of first order in the step size.
    Lagged,
    /// They come from the strain being tried. The tangent is unsymmetric. With confinement in
    /// three dimensions, one strain can have more than one stress near the compressive peak.
    Current,
}

/// What to do about a crack band that is too wide for its softening curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SnapBack {
    /// Keep the fracture energy by lowering the tensile strength, and warn.
    LowerStrength,
    /// Refuse it with an error.
    Reject,
}
