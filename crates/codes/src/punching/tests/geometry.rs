use super::*;

/// Reference values from an independent implementation of these equations.
#[test]
fn inner_edge_and_corner_perimeters() -> Result<()> {
    let edge = square().with_edge_x(0.0)?;
    for (column, expected) in [
        (square(), [4603.4, 2350.8]),
        (edge.clone(), [2701.7, 1575.4]),
        (edge.with_edge_y(0.0)?, [1550.8, 987.7]),
    ] {
        let u1 = eurocode2::control_perimeter(&column, &slab())?;
        close([u1.length(), mc::control_perimeter(&column, &slab())?.length()], expected, 1e-4);
    }
    let inner = square().perimeter(2.0 * DEPTH)?;
    close([inner.plastic_moduli()[0], inner.enclosed_area()], [2_137_008.5, 1_642_604.0], 1e-6);
    Ok(())
}

/// The closed forms of EN 1992-1-1:2004, eqs. 6.41 and 6.45, and those of a circle.
#[test]
fn plastic_moduli() -> Result<()> {
    let (c1, c2, d) = (300.0, 700.0, DEPTH);
    let column = Column::rectangular(c1, c2)?;
    let inner = c1 * c1 / 2.0 + c1 * c2 + 4.0 * c2 * d + 16.0 * d * d + 2.0 * PI * d * c1;
    let edge = c2 * c2 / 4.0 + c1 * c2 + 4.0 * c1 * d + 8.0 * d * d + PI * d * c2;
    close([column.perimeter(2.0 * d)?.plastic_moduli()[0]], [inner], 1e-12);
    close([column.with_edge_x(0.0)?.perimeter(2.0 * d)?.plastic_moduli()[1]], [edge], 1e-12);
    let circle = Column::circular(400.0)?.perimeter(300.0)?;
    close([circle.length(), circle.plastic_moduli()[1]], [1000.0 * PI, 1e6], 1e-12);
    Ok(())
}

#[test]
fn exact_properties_equal_sums_over_points() -> Result<()> {
    let column = Column::rectangular(300.0, 700.0)?.with_edge_x(50.0)?.with_edge_y(120.0)?;
    let column = column.with_opening([700.0, 600.0], [200.0, 100.0])?;
    let perimeter = eurocode2::control_perimeter(&column, &slab())?;
    let points = perimeter.points(0.5)?;
    for i in 0..2 {
        let sum = |of: &dyn Fn(f64) -> f64| {
            points.iter().map(|p| of(p.position[i]) * p.length).sum::<f64>()
        };
        let centroid = sum(&|x| x) / sum(&|_| 1.0);
        let exact = [perimeter.centroid()[i], perimeter.plastic_moduli()[i]];
        close(exact, [centroid, sum(&|x| (x - centroid).abs())], 1e-5);
    }
    Ok(())
}

#[test]
fn a_distant_edge_leaves_the_perimeter_closed() -> Result<()> {
    // The lengths are equal at an overhang of (c2 + π a)/2 = 357 mm.
    let (near, far) = (square().with_edge_y(350.0)?, square().with_edge_y(360.0)?);
    assert_eq!([near.position(100.0)?, far.position(100.0)?], [Position::Edge, Position::Inner]);
    close([near.perimeter(100.0)?.length()], [1200.0 + 700.0 + 100.0 * PI], 1e-12);
    Ok(())
}

/// Bølviken (2013) finds u1 = 3985.6 mm and 5.1 MPa beside two openings, and 3.5 kPa from 3 kNm.
#[test]
fn hand_checks_of_the_linear_model_of_bolviken() -> Result<()> {
    let sides = [202.0, 400.0];
    let column = square().with_opening([979.0, 0.0], sides)?.with_opening([-979.0, 0.0], sides)?;
    let annex = &NationalAnnex::RECOMMENDED;
    let check = eurocode2::verify(&column, &slab(), &Load::new(4883.8e3)?, annex)?;
    close([check.perimeter], [3985.6], 1e-4);
    let bent =
        eurocode2::verify(&square(), &slab(), &Load::new(0.0)?.with_moments([3e6, 0.0])?, annex)?;
    close([check.stress, bent.stress], [5.1, 3.5e-3], 1e-2);
    close([bent.utilisation], [bent.stress / bent.concrete_strength], 1e-12);
    Ok(())
}

/// On a circle, a shadow is the angle between its tangents.
#[test]
fn shadows_overlap_widen_and_end() -> Result<()> {
    let lost = |openings: &[([f64; 2], [f64; 2])]| -> Result<f64> {
        let column =
            openings.iter().try_fold(Column::circular(400.0)?, |c, o| c.with_opening(o.0, o.1))?;
        Ok(2.0 * PI - eurocode2::control_perimeter(&column, &slab())?.length() / 678.0)
    };
    let (upper, lower) = (([-1050.0, 100.0], [100.0, 400.0]), ([-1050.0, -100.0], [100.0, 400.0]));
    close([lost(&[upper, lower])?], [2.0 * 0.3f64.atan()], 1e-12);
    close([lost(&[([0.0, 1200.0], [100.0, 400.0])])?], [2.0 * 0.1f64.atan()], 1e-12);
    assert!(lost(&[([0.0, 1700.0], [400.0, 100.0])])?.abs() < 1e-12);
    Ok(())
}

#[test]
fn long_sides_count_three_depths() -> Result<()> {
    let perimeter = mc::control_perimeter(&Column::rectangular(2000.0, 300.0)?, &slab())?;
    close([perimeter.length()], [600.0 + (6.0 + PI) * DEPTH], 1e-12);
    Ok(())
}

/// By Gauss's theorem, the field of a point force carries that force through any closed line.
#[test]
fn shear_flow_of_a_point_force() -> Result<()> {
    let field = |[x, y]: [f64; 2]| [x, y].map(|c| 1e6 * c / (2.0 * PI * (x * x + y * y)));
    let flow = square().perimeter(100.0)?.shear_flow(1.0, field)?;
    close([flow.total, flow.peak], [1e6, 1e6 / (600.0 * PI)], 1e-5);
    Ok(())
}

#[test]
fn bad_geometry_is_named() -> Result<()> {
    rejects(square().with_opening([250.0, 0.0], [200.0, 200.0]), "opening");
    rejects(square().with_edge_x(-1.0), "overhang");
    rejects(square().perimeter(100.0)?.points(0.0), "spacing");
    let corner = square().with_edge_x(0.0)?.with_edge_y(0.0)?;
    let cut_off = corner
        .with_opening([300.0, 0.0], [100.0, 4000.0])?
        .with_opening([0.0, 300.0], [4000.0, 100.0])?;
    rejects(mc::control_perimeter(&cut_off, &slab()), "opening");
    Ok(())
}
