use super::*;
use crate::error::Result;
use crate::testing::{close, rejects};
use crate::{NationalAnnex, PartialFactors};

const NORWAY: &NationalAnnex = &NationalAnnex::NORWAY;

/// Larsen (2015) gives 222.8 kNm.
#[test]
fn bending_of_beam_bn50() -> Result<()> {
    let section = bending::Rectangle {
        width: 300.0,
        effective_depth: 450.0,
        concrete_strength: 37.2,
        yield_strength: 475.0,
    };
    let factors = &PartialFactors::UNITY;
    let moment = bending::resistance(&section, 1100.0, factors)?;
    close([moment], [222.8e6], 1e-3);
    close([bending::required_steel(&section, moment, factors)?], [1100.0], 1e-12);
    rejects(bending::resistance(&section, 6000.0, factors), "steel_area");
    rejects(bending::required_steel(&section, 1e9, factors), "moment");
    Ok(())
}

/// The design of Reyes (2015), who rounds the angle to 68° and the stresses to 0.1 MPa.
#[test]
fn deep_beam_of_reyes() -> Result<()> {
    let beam = strut_and_tie::DeepBeam {
        reaction: 825e3,
        shear_span: 1250.0,
        lever_arm: 3100.0,
        thickness: 250.0,
        bearing_length: 500.0,
        tie_height: 400.0,
        hanging_load: 150.0,
        concrete_strength: 30.0,
        yield_strength: 500.0,
    };
    let d = strut_and_tie::design(&beam, NORWAY)?;
    close(
        [d.strut_force, d.tie_force, d.tie_area, d.strut_width],
        [889.8e3, 333.3e3, 768.0, 613.4],
        4e-3,
    );
    close([d.bearing_stress, d.strut_stress, d.node_strength], [6.6, 5.8, 12.7], 4e-3);
    close([d.hanger_area, d.utilisation], [0.345, 6.6 / 12.716], 1e-9);
    rejects(
        strut_and_tie::design(&strut_and_tie::DeepBeam { lever_arm: 0.0, ..beam }, NORWAY),
        "lever_arm",
    );
    Ok(())
}

fn collapse(
    spans: [f64; 2],
    sagging: [f64; 2],
    hogging: [[f64; 2]; 2],
) -> Result<yield_line::Mechanism> {
    yield_line::collapse(&yield_line::RectangularSlab { spans, sagging, hogging })
}

/// Closed forms: 24 m/L² and 48 m/L² for squares, and 2 (1 + √2)² m/L² for a propped strip.
#[test]
fn yield_lines_of_squares_and_strips() -> Result<()> {
    let pressure = |spans, hogging| Ok(collapse(spans, [1.0; 2], hogging)?.pressure);
    close(
        [pressure([1.0; 2], [[0.0; 2]; 2])?, pressure([1.0; 2], [[1.0; 2]; 2])?],
        [24.0, 48.0],
        1e-12,
    );
    close(
        [pressure([1.0, 1e7], [[1.0, 0.0], [0.0; 2]])?],
        [2.0 * (1.0 + 2f64.sqrt()).powi(2)],
        1e-6,
    );
    rejects(pressure([1.0; 2], [[-1.0; 2]; 2]), "hogging");
    Ok(())
}

/// Reference values from an independent implementation of these equations.
#[test]
fn yield_lines_of_the_slab_of_reyes() -> Result<()> {
    let found = collapse([5000.0, 7500.0], [18_370.0, 11_670.0], [[0.0; 2], [39_690.0; 2]])?;
    let turned = collapse([7500.0, 5000.0], [11_670.0, 18_370.0], [[39_690.0; 2], [0.0; 2]])?;
    close(
        [found.pressure, turned.pressure, found.triangle_depth],
        [0.019745, 0.019745, 2363.0],
        3e-4,
    );
    assert!(found.ridge_along_x && !turned.ridge_along_x);
    Ok(())
}

const VAULT: two_layer::Shell = two_layer::Shell {
    thickness: 80.0,
    cover: 35.0,
    forces: [-84.8, -424.0, 2.82],
    moments: [3760.0, 18_800.0, 0.0],
    steel_ratio: Some(0.5),
    concrete_strength: 30.0,
    yield_strength: 500.0,
};

/// Reference values from an independent implementation of these equations.
#[test]
fn two_layers_of_the_vault_of_reyes() -> Result<()> {
    let design = two_layer::design(&VAULT, NORWAY)?;
    close(design.bottom.forces, [82.56, 412.8, 2.256], 1e-9);
    close(design.top.forces, [-167.36, -836.8, 0.564], 1e-9);
    close(design.bottom.steel_forces, [206.4, 412.8], 2e-4);
    close([design.lever_arm, design.top.utilisation], [25.0, 20.92 / 17.0], 1e-4);
    assert!(design.layers_overlap && design.top.steel_areas == [0.0; 2]);
    rejects(two_layer::design(&two_layer::Shell { cover: 40.0, ..VAULT }, NORWAY), "cover");
    Ok(())
}

/// Nielsen's closed forms for a membrane: F = n + |nxy|, or Fx = 0 and Fy = ny + nxy²/|nx|.
#[test]
fn least_steel_in_a_membrane() -> Result<()> {
    for (forces, expected) in [
        ([200.0, 0.0, -100.0], [150.0, 50.0, 100.0]),
        ([-400.0, 100.0, 200.0], [0.0, 100.0, 250.0]),
        ([100.0, -400.0, 200.0], [100.0, 0.0, 250.0]),
        ([100.0, -400.0, 0.0], [50.0, 0.0, 200.0]),
    ] {
        let shell = two_layer::Shell {
            thickness: 200.0,
            forces,
            moments: [0.0; 3],
            steel_ratio: None,
            ..VAULT
        };
        let layer = two_layer::design(&shell, NORWAY)?.top;
        let [x, y] = layer.steel_forces;
        close([x, y, layer.concrete_stress * layer.thickness], expected, 1e-12);
    }
    Ok(())
}
