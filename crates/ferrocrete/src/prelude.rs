//! The names that most analyses need.

pub use crate::elements::{
    Anchored, Bar, BarSection, Bond, CellShape,
    Component::{self, X, Y, Z},
    Continuum, Grid, Interface, Jacks, Layers, Point, Prestress, Shell, ShellGrid, SlippingBars,
    Tendon, Truss, Vector,
};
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
pub use crate::model::{
    Analysis, Axis, Constraint, Cut, FailureMode, HeatBoundary, HeatFlow, Load, Mesh, Model,
    Monitor, Patch, Plate, Results, Selection, Stage, StageControl, StopReason, Support, Target,
    TemperatureCurve, TimeSteps, xy, xyz,
};
pub use crate::solvers::{
    ArcLength, Convergence, DissipationControl, PeakRule, Scheme, Solver, Steps,
};
