//! What a project outside the repository runs: beam OA1, on a mesh coarse enough for a build
//! without optimisation. `beam.toml` is the same model.

use ferrocrete::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let patch =
        Patch::rectangle(Axis::sized(&[0.0, 2050.0], 140.0)?, Axis::sized(&[0.0, 552.0], 140.0)?);
    let mut model = Model::new(Mesh::from_patch("beam", &patch)?);
    model.set_symmetry_factor(2.0)?;
    let concrete = Concrete::from_mean_strength(22.6)?;
    model.add_part("concrete", "beam", Continuum::plane_stress(305.0)?, concrete)?;
    let bars = Bar::straight(xy(0.0, 91.0), xy(2050.0, 91.0), 2400.0)?;
    model.add_reinforcement("bars", bars, Steel::new(200_000.0, 440.0)?);
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_support(Support::fixed(Plate::between(xy(1755.0, 0.0), xy(1905.0, 0.0)), [Y]));
    let jack = Load::displacement(Plate::between(xy(0.0, 552.0), xy(75.0, 552.0)), Y, -1.0);
    model.add_stage(Stage::new("load").with_load(jack).to_failure());

    ferrocrete::io::run(&model, std::env::args().nth(1).ok_or("name an output folder")?)?;
    Ok(())
}
