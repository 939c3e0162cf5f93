//! The forces and the stiffness of every element, on an elastic material.

use criterion::{Criterion, Throughput};
use ferrocrete::{
    elements::{
        Block, Cell, Formulation,
        beam::{Beam, Profile},
    },
    materials::{Clock, Stiffness, interface::Bearing},
    prelude::{CellShape::*, *},
};

use crate::Outcome;

const ELEMENTS: usize = 64;

pub fn measure(criterion: &mut Criterion) -> Outcome {
    let elastic: Material = Elastic::new(30e3, 0.2)?.into();
    let (plane, solid) = (Continuum::plane_stress(100.0)?, Continuum::solid());
    let beam = Beam::elastic(Profile::rectangle(300.0, 500.0)?);
    let fibres = Beam::fibre(&crate::sections::column()?).with_torsion_constant(7.5e9)?;
    let families: [(&str, &dyn Formulation, &[CellShape]); 10] = [
        ("plane stress", &plane, &[Tri3, Tri6, Quad4, Quad8, Quad9]),
        ("plane stress, enhanced", &plane.enhanced(), &[Quad4]),
        ("plane strain", &Continuum::plane_strain(100.0)?, &[Quad4, Quad8]),
        ("axisymmetric", &Continuum::axisymmetric(), &[Quad4, Quad8]),
        ("solid", &solid, &[Tet4, Tet10, Wedge6, Wedge15, Hex8, Hex20, Hex27]),
        ("solid, enhanced", &solid.enhanced(), &[Hex8]),
        ("shell", &Shell::new(20.0)?, &[Tri3, Quad4, Quad9]),
        ("truss", &Truss::new(100.0)?, &[Line2]),
        ("elastic beam", &beam, &[Line2]),
        ("fibre beam", &fibres, &[Line2]),
    ];
    for (name, formulation, shapes) in families {
        for &shape in shapes {
            let (nodes, cell) = cell_of(shape);
            let blocks = formulation.build(&nodes, &[&cell; ELEMENTS], &elastic)?;
            updates(criterion, &format!("{name}/{shape}"), blocks)?;
        }
    }

    let bearing: Material = Bearing::new(100.0, 50.0)?.into();
    for (interface, shape) in [(Interface::line(100.0)?, Line2), (Interface::surface(), Quad4)] {
        let (nodes, cell) = cell_of(shape);
        let opposite = (nodes.len()..2 * nodes.len()).collect();
        let interface = interface.facing(vec![opposite; ELEMENTS]);
        let blocks = interface.build(&nodes.repeat(2), &[&cell; ELEMENTS], &bearing)?;
        updates(criterion, &format!("interface/{shape}"), blocks)?;
    }
    Ok(())
}

/// The reference cell, enlarged and moved off the axis.
fn cell_of(shape: CellShape) -> (Vec<Point>, Cell) {
    let place = |&[x, y, z]: &[f64; 3]| xyz(500.0 + 100.0 * x, 100.0 * y, 100.0 * z);
    let nodes: Vec<Point> = shape.reference_nodes().iter().map(place).collect();
    (nodes, Cell { shape, nodes: (0..shape.node_count()).collect() })
}

/// Times the first of `blocks`.
fn updates(criterion: &mut Criterion, name: &str, mut blocks: Vec<Box<dyn Block>>) -> Outcome {
    let block = blocks.first_mut().ok_or("there is no block")?;
    let sizes: Vec<usize> = block.dofs().iter().map(Vec::len).collect();
    let u: Vec<f64> = (0..sizes.iter().sum()).map(|i: usize| 1e-6 * (i as f64).sin()).collect();
    let mut forces = vec![0.0; u.len()];
    let mut matrices = vec![0.0; sizes.iter().map(|size| size * size).sum()];
    block.update(&u, Clock::default(), &mut forces, None)?;

    let mut group = criterion.benchmark_group(format!("element/{name}"));
    group.throughput(Throughput::Elements(sizes.len() as u64));
    group.bench_function("forces", |bencher| {
        bencher.iter(|| block.update(&u, Clock::default(), &mut forces, None))
    });
    group.bench_function("stiffness", |bencher| {
        bencher.iter(|| {
            let request = Some((Stiffness::PositiveDefinite, &mut matrices[..]));
            block.update(&u, Clock::default(), &mut forces, request)
        })
    });
    Ok(())
}
