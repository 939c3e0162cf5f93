//! The shortcuts of a block change no result, and its loops over points allocate nothing.

use approx::assert_relative_eq;
use ferrocrete_materials::{
    Clock, History, Material, Stiffness, StressState, Surroundings, concrete::Concrete,
    interface::Bearing, kotsovos::Kotsovos, multi_fixed::MultiFixedCrack, plasticity::Plasticity,
    secant_cracking::SecantCracking, steel::Steel,
};

use crate::testing::{Mesh, PLANE, SOLID};
use crate::{
    Bar, Block, CellShape, Continuum, Formulation, Interface, Layers, Point, Reinforcement, Shell,
    Vector,
};

fn concrete() -> Concrete {
    Concrete::from_mean_strength(38.0).unwrap()
}

/// A block with room for its arrays.
struct Driven {
    block: Box<dyn Block>,
    displacements: Vec<f64>,
    forces: Vec<f64>,
    matrices: Vec<f64>,
}

impl Driven {
    fn new(block: Box<dyn Block>) -> Self {
        let (count, size) = (block.dofs().len(), block.dofs()[0].len());
        let zeros = vec![0.0; count * size];
        let matrices = zeros.repeat(size);
        Self { block, displacements: zeros.clone(), forces: zeros, matrices }
    }

    fn on(mesh: &Mesh, formulation: &dyn Formulation, material: &Material) -> Self {
        Self::new(formulation.build(&mesh.nodes, &mesh.cells(), material).unwrap().remove(0))
    }

    /// An iteration and an assembly, at the displacement that `of` gives each unknown.
    fn step(&mut self, of: impl Fn(usize) -> f64) {
        let Self { block, displacements, forces, matrices } = self;
        displacements.iter_mut().enumerate().for_each(|(index, u)| *u = of(index));
        block.update(displacements, Clock::default(), forces, None).unwrap();
        let request = Some((Stiffness::PositiveDefinite, &mut matrices[..]));
        block.update(displacements, Clock::default(), forces, request).unwrap();
        block.history(History::Accept);
    }

    /// The allocations of the steps that go from the elastic range to well beyond cracking.
    fn allocations(mut self) -> u64 {
        let ripple = |size: f64| move |index: usize| size * (index as f64).powi(2).sin();
        // The first steps make the room that later ones use.
        (0..4).for_each(|_| self.step(ripple(1e-7)));
        let steps = || [1e-5, 1e-4, 2e-4].into_iter().for_each(|size| self.step(ripple(size)));
        allocation_counter::measure(steps).count_total
    }
}

#[test]
fn continua_bars_and_interfaces_allocate_nothing() {
    let laws: [Material; 5] = [
        concrete().into(),
        Kotsovos::new(38.0).unwrap().into(),
        MultiFixedCrack::new(concrete()).into(),
        SecantCracking::new(concrete()).into(),
        Plasticity::rankine_drucker_prager(concrete()).unwrap().into(),
    ];
    let steel: Material = Steel::new(200e3, 500.0).unwrap().into();
    for shape in PLANE.into_iter().chain(SOLID) {
        let (mesh, is_plane) = (Mesh::block(&[shape], [2, 1, 1], 0.0), shape.dimension() == 2);
        let continuum =
            if is_plane { Continuum::plane_stress(1.0).unwrap() } else { Continuum::solid() };
        for law in laws.iter().filter(|law| law.points(continuum.stress_state(), 1).is_ok()) {
            let allocations = Driven::on(&mesh, &continuum.enhanced(), law).allocations();
            assert_eq!(allocations, 0, "{} on {shape}", law.describe().name);
        }
        let depth = if is_plane { 0.0 } else { 0.4 };
        let bar = Bar::straight(Point::new(0.1, 0.2, depth), Point::new(1.9, 0.7, depth), 0.1);
        for block in bar.unwrap().embed(&mesh.hosts(false), &steel).unwrap() {
            assert_eq!(Driven::new(block).allocations(), 0, "a bar in {shape}");
        }
    }

    let mut faces = Mesh::single(CellShape::Quad4);
    faces.nodes = faces.nodes.repeat(2);
    let interface = Interface::surface().facing(vec![vec![4, 5, 6, 7]]);
    let bearing = Bearing::new(100.0, 50.0).unwrap().into();
    assert_eq!(Driven::on(&faces, &interface, &bearing).allocations(), 0);
}

/// A shell keeps a few vectors for the whole element.
#[test]
fn a_shell_allocates_no_more_for_more_layers() {
    let mesh = Mesh::single(CellShape::Quad4);
    let [few, many] = [3, 9].map(|count| {
        let shell = Shell::new(0.1).unwrap().with_layers(Layers::Simpson(count)).unwrap();
        Driven::on(&mesh, &shell, &concrete().into()).allocations()
    });
    assert_eq!(few, many);
}

/// Each cell alone shares no form, and its first assembly has no kept matrix.
#[test]
fn shared_forms_and_kept_matrices_give_what_single_elements_do() {
    let (continuum, material) = (Continuum::plane_stress(1.0).unwrap(), concrete().into());
    for distortion in [0.0, 0.2] {
        let mesh = Mesh::block(&[CellShape::Quad4], [4, 3, 1], distortion);
        // Every third element cracks.
        let field = |index: usize| (index as f64).sin() * [1e-3, 1e-6, 1e-6][index / 8 % 3];
        let mut whole = Driven::on(&mesh, &continuum, &material);
        (0..4).for_each(|_| whole.step(|_| 0.0));
        whole.step(field);
        let results = whole.block.results();
        assert!(results.iter().any(|result| !result.condition.cracks.is_empty()));
        for (index, cell) in mesh.cells.iter().enumerate() {
            let block = continuum.build(&mesh.nodes, &[cell], &material).unwrap().remove(0);
            let mut single = Driven::new(block);
            single.step(|dof| field(8 * index + dof));
            let matrix = &whole.matrices[64 * index..][..64];
            assert_relative_eq!(single.matrices[..], matrix, epsilon = 1e-6);
            assert_relative_eq!(single.forces[..], whole.forces[8 * index..][..8], epsilon = 1e-9);
            let position = single.block.results()[3].point.position;
            assert_relative_eq!(position, results[4 * index + 3].point.position, epsilon = 1e-12);
        }
    }
}

struct UnitBands;

impl Surroundings for UnitBands {
    fn band_width(&self, _: usize, _: &Vector) -> Option<f64> {
        Some(1.0)
    }

    fn largest_band_width(&self, _: usize) -> Option<f64> {
        Some(1.0)
    }
}

/// The block defers its histories. The points beside it are updated in full at every strain.
#[test]
fn a_deferred_history_is_that_of_the_last_update_unless_it_is_taken_back() {
    let material: Material = concrete().into();
    let continuum = Continuum::plane_stress(1.0).unwrap();
    let continuum = continuum.with_band_width(crate::BandWidth::Given(1.0)).unwrap();
    let mut driven = Driven::on(&Mesh::single(CellShape::Quad4), &continuum, &material);
    let mut points = material.points(StressState::PlaneStress, 1).unwrap();
    let Driven { block, forces, .. } = &mut driven;
    for (strain, action) in [
        (5e-3, None),
        (1e-3, Some(History::Accept)),
        (9e-3, Some(History::Revert)),
        (2e-3, Some(History::Advance)),
        (1e-4, Some(History::Accept)),
    ] {
        let u = [-strain, 0.0, strain, 0.0, strain, 0.0, -strain, 0.0];
        block.update(&u, Clock::default(), forces, None).unwrap();
        let mut stress = [0.0; 3];
        points
            .update(&[strain, 0.0, 0.0], &UnitBands, Clock::default(), &mut stress, None)
            .unwrap();
        assert_relative_eq!(forces[2], stress[0], max_relative = 1e-9);
        if let Some(action) = action {
            block.history(action);
            points.history(action);
        }
    }
    let energies = [block.results().remove(0).condition, points.report(0).unwrap()]
        .map(|report| report.dissipated_energy.unwrap());
    assert!(energies[0] > 0.0);
    assert_relative_eq!(energies[0], energies[1], max_relative = 1e-9);
}
