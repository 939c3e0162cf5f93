//! The warnings about the sections and materials of beams.

use crate::Model;

pub(super) fn check(model: &Model) -> Vec<String> {
    let mut warnings = Vec::new();
    for part in model.parts() {
        let Some(beam) = part.formulation.as_beam() else { continue };
        let weak = part.material.concrete_strengths().and_then(|strengths| strengths.warning());
        let mut own = beam.section().map(|section| section.warnings()).unwrap_or_default();
        // A fibre beam is checked with the material of its part, and an elastic one is not.
        own.retain(|warning| Some(warning) != weak.as_ref());
        own.extend(weak.filter(|_| beam.section().is_none()));
        warnings.extend(own.into_iter().map(|warning| format!("{}: {warning}", part.name)));
    }
    warnings
}
