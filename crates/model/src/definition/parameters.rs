//! The numbers that laws, elements and reinforcement give about themselves.

use ferrocrete_materials::Description;

/// The first parameter that has one of these `names` and is a number.
pub(crate) fn parameter(description: &Description, names: &[&str]) -> Option<f64> {
    let mut named = description.parameters.iter().filter(|(name, _)| names.contains(&&**name));
    named.find_map(|(_, value)| value.parse().ok())
}

/// The compressive strength of a law, if it is one for concrete.
pub(crate) fn concrete_strength(law: &Description) -> Option<f64> {
    parameter(law, &["tensile_strength", "tensile strength"])?;
    parameter(law, &["compressive_strength", "compressive strength"])
}
