//! What a stage tells the elements of a tendon.

/// How a tendon is joined to the structure in one stage.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TendonState {
    /// It is being stressed. Its force is given, and it has no stiffness.
    Jacked,
    /// It is held at its ends and slides between them, so its force changes alike all along.
    Anchored,
    /// It strains with the concrete round it. An external one is clamped at its deviators.
    Bonded,
}
