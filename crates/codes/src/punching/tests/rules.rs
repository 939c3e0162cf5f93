//! Single rules of the codes, against their closed forms unless a test says otherwise.

use super::*;

const SPANS: [f64; 2] = [8000.0, 7000.0];
const SECOND: &Level = &Level::II { spans: SPANS };

fn ec2(column: &Column, slab: &Slab, moments: [f64; 2]) -> Result<eurocode2::Verification> {
    eurocode2::verify(
        column,
        slab,
        &Load::new(5e5)?.with_moments(moments)?,
        &NationalAnnex::RECOMMENDED,
    )
}

/// Values from structuralcodes 0.7.2.
#[test]
fn model_code_agrees_with_structuralcodes() -> Result<()> {
    let bars = rings(6, 12, 12.0).with_angle_degrees(60.0)?.with_anchorage(Anchorage::Studs);
    let slab = slab().with_steel_ratios([0.012; 2])?.with_decompression_moments([2e4; 2])?;
    let load = Load::new(7e5)?.with_moments([50e6, 0.0])?;
    let check = mc::verify(&square(), &slab.with_shear_reinforcement(bars), &load, SECOND, DESIGN)?;
    let bars = check.reinforcement.unwrap();
    close(
        [check.rotation, check.concrete, bars.stress, bars.steel, check.crushing],
        [0.004_290_209_747, 867_757.142_1, 196.025_223_9, 418_680.236_5, 2_013_446.574],
        1e-9,
    );
    Ok(())
}

#[test]
fn eurocode_2_eccentricity() -> Result<()> {
    let beta = |column: &Column, moments| Ok(ec2(column, &slab(), moments)?.concentration);
    let round = Column::circular(400.0)?;
    close([beta(&round, [30e6, -40e6])?], [1.0 + 0.6 * PI * 100.0 / (400.0 + 4.0 * DEPTH)], 1e-12);
    let edge = square().with_edge_x(0.0)?;
    let corner = edge.clone().with_edge_y(0.0)?;
    let inward = [beta(&edge, [1e6, 0.0])?, beta(&corner, [1e6, 1e6])?];
    close(inward, [2701.7 / 2301.7, 1550.8 / 1150.8], 1e-4);
    assert!(beta(&edge, [-1e6, 0.0])? > inward[0] && beta(&edge, [1e6, 9e6])? > inward[0]);
    close([ec2(&edge, &slab(), [0.0; 2])?.face_perimeter], [400.0 + 3.0 * DEPTH], 1e-12);
    Ok(())
}

#[test]
fn results_follow_a_swap_of_the_axes() -> Result<()> {
    let one = Column::rectangular(300.0, 500.0)?
        .with_edge_x(80.0)?
        .with_opening([700.0, 200.0], [300.0, 100.0])?;
    let two = Column::rectangular(500.0, 300.0)?
        .with_edge_y(80.0)?
        .with_opening([200.0, 700.0], [100.0, 300.0])?;
    let results = |column: &Column, moments, spans| -> Result<[f64; 2]> {
        let load = Load::new(5e5)?.with_moments(moments)?;
        let failure = mc::capacity(column, &slab(), &load, &Level::II { spans }, DESIGN)?;
        Ok([ec2(column, &slab(), moments)?.resistance, failure.force])
    };
    for normal in [40e6, -40e6] {
        close(
            results(&one, [normal, 1e7], SPANS)?,
            results(&two, [1e7, normal], [7000.0, 8000.0])?,
            1e-10,
        );
    }
    Ok(())
}

#[test]
fn a_resultant_at_the_centroid_is_not_eccentric() -> Result<()> {
    let edge = square().with_edge_x(0.0)?;
    for (column, share) in [(edge.clone(), 0.25), (edge.with_edge_y(0.0)?, 0.5)] {
        let moments = column.perimeter(0.5 * DEPTH)?.centroid().map(|offset| 3e5 * offset);
        let load = Load::new(3e5)?.with_moments(moments)?;
        let check = mc::verify(&column, &slab(), &load, SECOND, &NationalAnnex::NORWAY.factors)?;
        close([check.eccentricity_factor, check.flexure.unwrap()], [1.0, 244.32e3 / share], 1e-4);
    }
    Ok(())
}

#[test]
fn eurocode_2_shear_reinforcement() -> Result<()> {
    let with = |bars| ec2(&square(), &slab().with_shear_reinforcement(bars), [0.0; 2]);
    let long = with(rings(8, 24, 6.0))?;
    let steel = 1.5 * DEPTH / 120.0 * 24.0 * 9.0 * PI * (250.0 + 0.25 * DEPTH);
    close([long.resistance], [0.75 * long.concrete + steel], 1e-12);
    let short = with(rings(2, 24, 6.0))?;
    let outer = 1600.0 + 2.0 * PI * (220.0 + 1.5 * DEPTH);
    close([short.resistance], [short.concrete_strength * outer * DEPTH], 1e-12);
    let sparse = with(rings(8, 12, 14.0))?;
    close([sparse.resistance], [sparse.concrete_strength * 24.0 * DEPTH * DEPTH], 1e-12);
    assert_eq!([long.mode, short.mode], [Mode::WithinReinforcement, Mode::OutsideReinforcement]);
    Ok(())
}

#[test]
fn heads() -> Result<()> {
    let small = ec2(&square().with_head(100.0, 100.0)?, &slab(), [0.0; 2])?;
    close([small.perimeter], [2.0 * PI * (2.0 * DEPTH + 0.56 * 600.0)], 1e-12);
    let column = Column::circular(400.0)?.with_head(1500.0, 61.0)?;
    let thick = Slab::new(300.0, 0.0112168 * DEPTH / 300.0, 35.0, 500.0)?;
    let wide = ec2(&column, &slab(), [0.0; 2])?;
    let inside = ec2(&Column::circular(400.0)?, &thick, [0.0; 2])?.concrete;
    close([wide.perimeter, wide.resistance], [2.0 * PI * (1700.0 + 2.0 * DEPTH), inside], 1e-12);
    let check = mc::verify(&column, &slab(), &Load::new(1e6)?, SECOND, DESIGN)?;
    let k_psi = 1.0 / (1.5 + 0.8 * check.rotation * 300.0);
    close([check.resistance], [k_psi * 35f64.sqrt() / 1.5 * 700.0 * PI * 300.0], 1e-12);
    assert_eq!([wide.mode, check.mode], [Mode::WithinHead; 2]);
    Ok(())
}

#[test]
fn levels_three_and_four_given_the_results_of_level_two() -> Result<()> {
    let at =
        |force, level: &Level| mc::verify(&square(), &slab(), &Load::new(force)?, level, DESIGN);
    let third = Level::III { radii: SPANS.map(|span| 0.22 * span), moments: [1e5; 2] };
    close([at(8e5, &third)?.rotation], [0.8 * at(8e5, SECOND)?.rotation], 1e-12);

    let forces = (1..=200).map(|step| f64::from(step) * 6e3);
    let points: Result<Vec<_>> =
        forces.map(|force| Ok([at(force, SECOND)?.rotation, force])).collect();
    let fourth = Level::IV(LoadRotation::new(&points?)?);
    let capacity = |level| mc::capacity(&square(), &slab(), &Load::new(1.0)?, level, DESIGN);
    close([capacity(&fourth)?.force], [capacity(SECOND)?.force], 1e-5);
    close([at(8e5, &fourth)?.rotation], [at(8e5, SECOND)?.rotation], 1e-5);
    rejects(at(2e6, &fourth), "force");
    Ok(())
}

#[test]
fn curves_that_do_not_punch() -> Result<()> {
    let capacity = |points: &[[f64; 2]]| {
        mc::capacity(
            &square(),
            &slab(),
            &Load::new(1.0)?,
            &Level::IV(LoadRotation::new(points)?),
            DESIGN,
        )
    };
    rejects(capacity(&[[1e-3, 1e5]]), "curve");
    for last in [[2e-3, 5e4], [0.5, 9e4], [0.5, 1e5]] {
        let failure = capacity(&[[1e-3, 1e5], last])?;
        assert_eq!((failure.force, failure.mode), (1e5, Mode::Flexure));
    }
    Ok(())
}

#[test]
fn a_lightly_reinforced_slab_yields_at_eight_times_its_moment() -> Result<()> {
    let slab = slab().with_steel_ratios([0.002, 0.01])?;
    let failure = mc::capacity(&square(), &slab, &Load::new(1.0)?, SECOND, &PartialFactors::UNITY)?;
    close([failure.force], [8.0 * DEPTH * DEPTH * (1.0 - 1.0 / 70.0)], 1e-12);
    assert_eq!(failure.mode, Mode::Flexure);
    Ok(())
}

#[test]
fn integrity_bars_break_or_tear_out() -> Result<()> {
    let resistance = |area| {
        let bars = integrity::IntegrityBars {
            groups: vec![integrity::BarGroup { area, width: 200.0 }; 4],
            yield_strength: 500.0,
            hardening_ratio: 1.1,
            angle_degrees: 30.0,
            residual_depth: 200.0,
            concrete_strength: 36.0,
        };
        integrity::resistance(&bars, &PartialFactors::UNITY)
    };
    close([resistance(500.0)?, resistance(5000.0)?], [550e3, 2400.0 * (200.0 + 100.0 * PI)], 1e-12);
    Ok(())
}

#[test]
fn detailing_names_the_broken_rules() {
    let broken = |bars| {
        let slab = slab().with_shear_reinforcement(bars);
        let found =
            [detailing::eurocode2(&square(), &slab), detailing::model_code_2010(&square(), &slab)];
        found.concat().iter().map(|violation| violation.limit).collect::<Vec<_>>()
    };
    assert_eq!(broken(rings(3, 12, 10.0)), []);
    assert_eq!(broken(rings(2, 8, 20.0)), [1.5 * DEPTH, 1.5 * DEPTH, 18.0]);
}

#[test]
fn bad_input_is_named() -> Result<()> {
    rejects(Slab::new(DEPTH, 1.1, 35.0, 500.0), "steel_ratio");
    rejects(Load::new(-1.0), "force");
    rejects(
        ShearReinforcement::new(&[Ring { distance: 90.0, bars: 8 }; 2], 10.0, 500.0, 30.0),
        "rings",
    );
    rejects(ec2(&square(), &slab().with_in_plane_stress(20.0)?, [0.0; 2]), "in_plane_stress");
    let verify = |force, spans| {
        mc::verify(&square(), &slab(), &Load::new(force)?, &Level::II { spans }, DESIGN)
    };
    rejects(verify(0.0, SPANS), "force");
    rejects(verify(1e5, [9000.0, 3000.0]), "ratio of spans");
    Ok(())
}

/// By the formulas: ψ ∝ 1/Es, b0 = ke (1600 + π dv), and σswd ∝ 1 + fbd/fywd d/φ.
#[test]
fn optional_settings_enter_their_formulas() -> Result<()> {
    let (load, level) = (Load::new(300e3)?, Level::II { spans: [6000.0; 2] });
    let verify = |slab: Slab, load: Load| mc::verify(&square(), &slab, &load, &level, DESIGN);
    let softer = verify(slab().with_steel_modulus(100e3)?, load)?;
    close([softer.rotation], [2.0 * verify(slab(), load)?.rotation], 1e-9);

    let braced = load.in_braced_structure();
    let shallower = verify(slab().with_shear_depth(200.0)?, braced)?;
    close([shallower.perimeter], [0.9 * (1600.0 + PI * 200.0)], 1e-6);
    let eurocode = eurocode2::verify(&square(), &slab(), &braced, &NationalAnnex::RECOMMENDED)?;
    close([eurocode.concentration], [1.15], 1e-12);

    let stress = |bond| -> Result<f64> {
        let slab = slab().with_shear_reinforcement(rings(5, 20, 10.0).with_bond_strength(bond)?);
        Ok(verify(slab, load)?.reinforcement.unwrap().stress)
    };
    close([stress(2.0)? / stress(0.0)?], [1.0 + 2.0 * 1.15 / 500.0 * DEPTH / 10.0], 1e-9);
    Ok(())
}

#[test]
fn stiffer_bars_or_concrete_carry_more_at_one_rotation() -> Result<()> {
    use critical_shear_crack::{AxisymmetricSlab, Bending};
    let plain = AxisymmetricSlab::new(1500.0, 1400.0, Bending::Quadrilinear { thickness: 280.0 })?;
    let force = |model: &AxisymmetricSlab| model.force(&square(), &slab(), 0.004);
    assert!(force(&plain.clone().with_mesh_efficiency(1.0)?)? > 1.1 * force(&plain)?);
    assert!(force(&plain.clone().with_concrete_modulus(60e3)?)? > 1.02 * force(&plain)?);
    Ok(())
}

/// By hand: v_Rd,c = 0.12 × 2 × 30^⅓ on u1 = 2000 + 800 π gives 673 kN, and k_max is 1.5.
#[test]
fn shear_reinforcement_raises_the_resistance_by_k_max_at_most() -> Result<()> {
    let ring = |i| Ring { distance: f64::from(100 + 150 * i), bars: if i < 3 { 16 } else { 32 } };
    let bars = ShearReinforcement::new(&Vec::from_iter((0..8).map(ring)), 12.0, 500.0, 25.0)?;
    let slab = Slab::new(200.0, 0.01, 30.0, 500.0)?.with_shear_reinforcement(bars);
    let (column, load) = (Column::rectangular(500.0, 500.0)?, Load::new(1300e3)?);
    let mut annex = NationalAnnex::RECOMMENDED;
    let check = eurocode2::verify(&column, &slab, &load, &annex)?;
    close([check.concrete, check.resistance, check.utilisation], [673e3, 1010e3, 1.288], 1e-3);
    assert_eq!((check.required_reinforcement, check.caveat), (f64::INFINITY, None));

    annex.punching_reinforcement_cap = Some(1.8);
    close([eurocode2::verify(&column, &slab, &load, &annex)?.resistance], [1.8 * 673e3], 1e-3);
    annex.punching_reinforcement_cap = Some(0.5);
    rejects(eurocode2::verify(&column, &slab, &load, &annex), "punching_reinforcement_cap");
    Ok(())
}

#[test]
fn weak_concrete_is_checked_with_a_caveat() -> Result<()> {
    let (slab, caveat) =
        (Slab::new(200.0, 0.005, 5.0, 400.0)?, Some(crate::Caveat::WeakConcrete(5.0)));
    assert_eq!(ec2(&square(), &slab, [0.0; 2])?.caveat, caveat);
    assert_eq!(mc::verify(&square(), &slab, &Load::new(1e5)?, SECOND, DESIGN)?.caveat, caveat);
    Ok(())
}
