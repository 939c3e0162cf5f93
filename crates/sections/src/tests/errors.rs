//! Bad input is refused with its cause.

use super::*;
use crate::{Loading, Part, SectionError, StrainPlane};

#[test]
fn invalid_rings() {
    let ring = |corners: &[[i32; 2]]| Polygon::new(corners.iter().map(|c| c.map(f64::from)));
    assert_eq!(
        ring(&[[0, 0], [2, 2], [2, 0], [0, 2]]),
        Err(SectionError::SelfCrossing { near: [1.0; 2] })
    );
    let through_a_corner = ring(&[[0, 0], [1, 1], [3, 3], [3, -1], [1, 1], [0, 2]]);
    assert!(matches!(through_a_corner, Err(SectionError::SelfCrossing { .. })));
    let twice_round = ring(&[[0, 0], [1, 0], [0, 1], [0, 0], [1, 0], [0, 1]]);
    assert!(matches!(twice_round, Err(SectionError::SelfCrossing { .. })));
    for flat in [&[][..], &[[0, 0], [1, 1], [0, 0]], &[[0, 0], [1, 1], [2, 2]]] {
        assert_eq!(ring(flat), Err(SectionError::NoArea));
    }
    assert!(Polygon::new([[0.0, 0.0], [1.0, f64::NAN], [0.0, 1.0]]).is_err());
    assert_eq!(ring(&[[0, 0], [0, 1], [1, 0], [0, 0]]).unwrap().properties().area, 0.5);
}

#[test]
fn misplaced_holes() {
    let square =
        |size: f64, x| Polygon::rectangle(size, size).unwrap().translated([x, 0.0]).unwrap();
    let cut = |from: Polygon, size, x| from.with_hole(square(size, x).outline().to_vec());
    let holed = cut(square(10.0, 0.0), 2.0, 0.0).unwrap();
    for (size, x) in [(2.0, 5.0), (2.0, 20.0), (2.0, 1.0), (1.0, 0.0), (30.0, 0.0)] {
        assert!(matches!(cut(holed.clone(), size, x), Err(SectionError::MisplacedHole { .. })));
    }
    assert_eq!(cut(square(10.0, 0.0), 10.0, 0.0), Err(SectionError::NoArea));
}

#[test]
fn regions_may_touch_but_not_overlap() {
    let with = |polygon: Polygon| beam().region(polygon, ec2(40.0)).build();
    let block =
        |height, y| Polygon::rectangle(300.0, height).unwrap().translated([0.0, y]).unwrap();
    for polygon in [block(500.0, 0.0), block(100.0, 0.0), block(100.0, 299.0)] {
        let message = with(polygon).unwrap_err().to_string();
        assert!(message.starts_with("region 1 and region 2 overlap near"), "{message}");
    }
    assert!(with(block(100.0, 300.0)).is_ok());
    let jacketed = with(Polygon::hollow_rectangle(400.0, 600.0, 50.0).unwrap()).unwrap();
    close(jacketed.cover(0).unwrap(), 100.0 - 0.5 * jacketed.bars()[0].diameter(), 1e-12);
    assert_eq!(Section::builder().build().unwrap_err(), SectionError::NoRegion);
}

#[test]
fn bars_outside_must_be_declared() {
    let bar = Bar::new([0.0; 2], 100.0, &b500()).unwrap();
    let tube =
        Section::builder().region(Polygon::hollow_circle(500.0, 80.0, 16).unwrap(), ec2(30.0));
    let error = tube.clone().bar(bar.clone()).build().unwrap_err();
    assert_eq!(error, SectionError::BarOutside { bar: Part::Bar(0), position: [0.0; 2] });
    assert_eq!(tube.bar(bar.external()).build().unwrap().cover(0), None);
}

#[test]
fn actions_beyond_capacity() {
    let section = beam().build().unwrap();
    let beyond =
        [kilo(0.0, -180.0, 0.0), kilo(0.0, 50.0, 0.0), kilo(-4e3, 0.0, 0.0), kilo(1e20, 0.0, 0.0)];
    for actions in beyond {
        assert_eq!(section.equilibrium(actions), Err(SectionError::BeyondCapacity { actions }));
    }
    let Err(SectionError::AxialForceOutOfRange { least, greatest, .. }) =
        section.capacity(5e5, 0.0)
    else {
        panic!("the bar cannot carry that");
    };
    close(least, -3.4e6, 1e-12);
    close(greatest, 5e5 / 1.15, 1e-12);
    assert!(section.moment_curvature(-4e6, 0.0, 10).is_err());
    assert!(section.moment_contour(-4e6, 10).is_err());
    assert!(section.capacity_in_direction(4e5, 0.0).is_err());
    assert!(section.bend_to(0.0, 0.0, &[1.0]).is_err());
    assert!(section.utilisation(kilo(-4e3, 1.0, 0.0), Loading::ConstantAxialForce).is_err());
    let design = section.required_reinforcement(&[kilo(0.0, -2e3, 0.0)], 6e3);
    assert_eq!(design.unwrap_err(), SectionError::Infeasible { area: 6e3 });
    assert_eq!(section.required_reinforcement(&[kilo(-1e3, 0.0, 0.0)], 6e3).unwrap().area, 0.0);
    assert!(matches!(beam().stage(beyond[0]).build(), Err(SectionError::Stage { stage: 1, .. })));
}

#[test]
fn invalid_numbers() {
    let (section, nan) = (beam().build().unwrap(), f64::NAN);
    assert!(section.capacity(nan, 0.0).is_err() && section.capacity(0.0, nan).is_err());
    assert!(section.equilibrium(Forces::new(0.0, nan, 0.0)).is_err());
    assert!(section.forces(&StrainPlane::new(0.0, f64::INFINITY, 0.0)).is_err());
    assert!(section.capacity_along(Forces::ZERO, Forces::ZERO).is_err());
    assert!(section.interaction_surface(0, 10).is_err() && section.fibres(0, 1).is_err());
    assert!(section.uncracked(0.0).unwrap().capacity(0.0, 0.0).is_err());
    assert!(DesignConcrete::eurocode2(30e6).unwrap_err().to_string().contains("in MPa"));
    assert!(Bar::new([0.0; 2], -1.0, &b500()).is_err());
    assert!(Bar::new([0.0; 2], 1.0, &b500()).unwrap().with_prestress(500.0).is_err());
    assert!(SectionMaterial::polyline(&[[0.0, 0.0], [0.0035, -20.0]]).is_err());
    assert!(rectangle(1.0, 1.0, ec2(30.0)).build().unwrap().cracked_properties(0.0, 3e4).is_err());
}
