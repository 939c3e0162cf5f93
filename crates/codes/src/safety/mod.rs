//! Safety formats for nonlinear analysis, and model uncertainty.
