//! Bending of a rectangle with the stress block of EN 1992-1-1:2004, 3.1.7(3), up to class C50.

use crate::PartialFactors;
use crate::error::{Result, require};

/// A rectangular section with tension steel only.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rectangle {
    /// b in mm.
    pub width: f64,
    /// d in mm.
    pub effective_depth: f64,
    /// fck in MPa, at most 50.
    pub concrete_strength: f64,
    /// fyk in MPa. The modulus is 200 000 MPa.
    pub yield_strength: f64,
}

impl Rectangle {
    /// The force 0.8 b d fcd of a block with x = d, fyd, and the x/d at which the bars just yield.
    fn block(&self, factors: &PartialFactors) -> Result<(f64, f64, f64)> {
        factors.validate()?;
        let fck = require::concrete_strength(self.concrete_strength)?;
        require::that("concrete_strength", fck, fck <= 50.0, "at most 50 MPa for this block")?;
        let area = require::positive("width", self.width)?
            * require::effective_depth(self.effective_depth)?;
        let fyd = factors.design_steel(require::yield_strength(self.yield_strength)?);
        Ok((0.8 * area * factors.design_concrete(fck), fyd, 0.0035 / (0.0035 + fyd / 200_000.0)))
    }
}

/// M_Rd = As fyd d (1 − 0.4 x/d) in N·mm, with x = As fyd/(0.8 b fcd) (6.1). `steel_area` is in
/// mm². More steel than can yield is an error: use a section analysis.
pub fn resistance(section: &Rectangle, steel_area: f64, factors: &PartialFactors) -> Result<f64> {
    let (block, fyd, balanced) = section.block(factors)?;
    let force = fyd * require::between("steel_area", steel_area, 0.0, balanced * block / fyd)?;
    Ok(force * section.effective_depth * (1.0 - 0.4 * force / block))
}

/// The steel area in mm² whose [`resistance`] is `moment`, in N·mm (6.1).
pub fn required_steel(section: &Rectangle, moment: f64, factors: &PartialFactors) -> Result<f64> {
    let (block, fyd, balanced) = section.block(factors)?;
    let scale = block * section.effective_depth;
    require::between("moment", moment, 0.0, scale * balanced * (1.0 - 0.4 * balanced))?;
    Ok(1.25 * (1.0 - (1.0 - 1.6 * moment / scale).sqrt()) * block / fyd)
}
