//! Section files and their results.
