//! The names that most analyses need.

#[doc(no_inline)]
pub use crate::elements::{
    Anchored, Bar, BarSection, Bond, CellShape,
    Component::{self, X, Y, Z},
    Continuum, Grid, Interface, Jacks, Layers, Point, Prestress, Shell, ShellGrid, SlippingBars,
    Tendon, Truss, Vector, beam,
};
#[doc(no_inline)]
pub use crate::io::ModelFile;
#[doc(no_inline)]
pub use crate::materials::{
    Material,
    concrete::Concrete,
    elastic::Elastic,
    frp::Frp,
    interface::{BondCurve, BondSlip},
    kotsovos::Kotsovos,
    multi_fixed::MultiFixedCrack,
    ottosen::Ottosen,
    plasticity::Plasticity,
    secant_cracking::SecantCracking,
    steel::{FourBranchSteel, MenegottoPinto, Steel},
    thermal::{Conductor, Thermal},
    time::{Creep, CreepModel, Relaxation, RelaxationModel},
    total_strain::TotalStrainCrack,
};
#[doc(no_inline)]
pub use crate::model::{
    Analysis, Axis, Constraint, Cut, FailureMode, HeatBoundary, HeatFlow, Load, Mesh, Model,
    Monitor, Patch, Plate, Results, Selection, Stage, StageControl, StopReason, Support, Target,
    TemperatureCurve, TimeSteps,
    linear::{LinearAnalysis, LinearResults, LoadCase, Route, Vehicle},
    xy, xyz,
};
#[doc(no_inline)]
pub use crate::solvers::{
    ArcLength, Convergence, DissipationControl, PeakRule, Scheme, Solver, Steps,
};
