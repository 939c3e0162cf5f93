//! Whole analyses, in one program so that they are linked once.

mod beams;
mod bond;
mod capabilities;
mod concrete_models;
mod formats;
mod frames;
mod interfaces;
mod kotsovos;
mod linear;
mod members;
mod objectivity;
mod paths;
mod peers;
mod prestress;
mod safety;
mod shells;
mod solids;
mod stages;
mod statics;
mod studies;
mod verdicts;
