//! Three columns of the Barcode B13 basement in Oslo, in two load cases each (Bølviken 2013).

use super::*;

/// Column sides and spans in mm, the force in kN, and the moments in kNm.
const CASES: [[f64; 7]; 6] = [
    [700.0, 700.0, 10_705.0, 7550.0, 1027.0, 34.0, 24.0],
    [700.0, 700.0, 10_705.0, 7550.0, 1260.0, 0.0, 0.0],
    [450.0, 700.0, 7350.0, 7900.0, 969.0, 1.0, 52.0],
    [450.0, 700.0, 7350.0, 7900.0, 1035.0, 0.0, 0.0],
    [400.0, 550.0, 7350.0, 8010.0, 1038.0, 0.0, 0.0],
    [400.0, 550.0, 7350.0, 8010.0, 963.0, 7.0, 46.0],
];

const FACTORS: &PartialFactors = &NationalAnnex::NORWAY.factors;

fn eurocode(case: usize) -> Result<eurocode2::Verification> {
    let [cx, cy, _, _, force, mx, my] = CASES[case];
    let load = Load::new(force * 1e3)?.with_moments([mx * 1e6, my * 1e6])?;
    eurocode2::verify(&Column::rectangular(cx, cy)?, &slab(), &load, &NationalAnnex::NORWAY)
}

/// For the Model Code, Bølviken turns the resultant moment along the longer span.
fn model_code(case: usize) -> Result<(Column, Load, [f64; 2])> {
    let [cx, cy, lx, ly, force, mx, my] = CASES[case];
    let moment = mx.hypot(my) * 1e6;
    let moments = if lx > ly { [moment, 0.0] } else { [0.0, moment] };
    Ok((Column::rectangular(cx, cy)?, Load::new(force * 1e3)?.with_moments(moments)?, [lx, ly]))
}

#[test]
fn published_results_to_eurocode_2() -> Result<()> {
    let published = [
        [2800.0, 5803.4, 1.04405, 1037.46e3, 1589.90e3],
        [2800.0, 5803.4, 1.0, 1083.15e3, 1733.05e3],
        [2300.0, 5303.4, 1.06871, 926.19e3, 1386.63e3],
        [2300.0, 5303.4, 1.0, 989.83e3, 1583.73e3],
        [1900.0, 4903.4, 1.0, 915.18e3, 1464.28e3],
        [1900.0, 4903.4, 1.064, 860.13e3, 1293.42e3],
    ];
    for (case, expected) in published.into_iter().enumerate() {
        let c = eurocode(case)?;
        close(
            [c.face_perimeter, c.perimeter, c.concentration, c.concrete, c.crushing],
            expected,
            1e-4,
        );
    }
    Ok(())
}

#[test]
fn published_results_to_model_code_2010() -> Result<()> {
    let published = [
        [3419.0, 421.65e3, 0.01326, 0.24787, 798.89e3, 434.78, 544.9, 1226.5, 5149.5],
        [3551.0, 437.89e3, 0.01663, 0.21368, 715.22e3, 434.78, 1253.0, 1449.0, 7328.7],
        [2879.0, 449.75e3, 0.00936, 0.30399, 824.96e3, 363.44, 420.0, 1180.9, 3961.8],
        [3051.0, 476.61e3, 0.00914, 0.30797, 885.67e3, 354.80, 420.9, 1190.3, 4176.9],
        [2651.0, 409.83e3, 0.00931, 0.30496, 762.03e3, 361.31, 763.8, 1193.7, 4230.3],
        [2498.0, 386.25e3, 0.00929, 0.30532, 719.03e3, 360.53, 718.0, 1175.1, 3920.1],
    ];
    let slab = slab().with_shear_reinforcement(rings(5, 20, 10.0));
    for (case, expected) in published.into_iter().enumerate() {
        let (column, load, spans) = model_code(case)?;
        let first = mc::verify(&column, &slab, &load, &Level::I { spans }, FACTORS)?;
        let second = mc::verify(&column, &slab, &load, &Level::II { spans }, FACTORS)?;
        let bars = second.reinforcement.unwrap();
        let found = [
            second.perimeter,
            first.concrete,
            second.rotation,
            second.rotation_factor,
            second.concrete,
            bars.stress,
            bars.required_area,
            bars.minimum_area,
            bars.required_outer_perimeter,
        ];
        close(found, expected, 1e-3);
    }
    Ok(())
}

/// Reference values from an independent implementation of these equations.
#[test]
fn capacities_and_required_reinforcement() -> Result<()> {
    let reference = [
        [900.3e3, 0.010879, 1281.2e3, 2.340, 5745.0],
        [941.7e3, 0.010745, 1341.1e3, 4.031, 6751.0],
        [885.7e3, 0.008179, 1283.6e3, 2.640, 5548.0],
        [948.4e3, 0.008014, 1376.3e3, 2.635, 5545.0],
        [871.2e3, 0.007155, 1274.6e3, 3.166, 5561.0],
        [816.2e3, 0.007245, 1193.0e3, 3.046, 5490.0],
    ];
    let heavy = slab().with_shear_reinforcement(rings(12, 40, 12.0));
    for (case, expected) in reference.into_iter().enumerate() {
        let (column, load, spans) = model_code(case)?;
        let of = |slab| mc::capacity(&column, slab, &load, &Level::II { spans }, FACTORS);
        let (slab, ec2) = (slab(), eurocode(case)?);
        let (plain, crushed) = (of(&slab)?, of(&heavy)?);
        let found = [
            plain.force,
            plain.rotation,
            crushed.force,
            ec2.required_reinforcement,
            ec2.required_outer_perimeter,
        ];
        close(found, expected, 5e-4);
        assert_eq!([plain.mode, crushed.mode], [Mode::Punching, Mode::Crushing]);
    }
    Ok(())
}
