//! `ferrocrete section`: the analysis of a cross-section.
