//! Whole analyses, in one program so that they are linked once.

mod beams;
mod objectivity;
mod paths;
mod peers;
mod safety;
