//! A cube of 100 mm, loaded along y, in every material and every kind of element.

/// Young's modulus of most materials here. That of an interface law is its stiffness times 100 mm.
const MODULUS: f64 = 30e3;

/// The keys of a material of this type, and its modulus.
pub fn material(kind: &str) -> (&'static str, f64) {
    let steel = match kind {
        "steel" | "menegotto_pinto_steel" => {
            "modulus = 200e3, yield_strength = 500, hardening = 2e3"
        }
        "saw_tooth_steel" => "modulus = 200e3, yield_strength = 500, ultimate_strain = 0.05",
        "four_branch_steel" => "points = [[0.0025, 500], [0.012, 505], [0.08, 600]], exponent = 3",
        "frp" => "modulus = 200e3, strength = 500",
        _ => "",
    };
    if !steel.is_empty() {
        return (steel, 200e3);
    }
    let keys = match kind {
        "elastic" => "modulus = 30e3, poisson_ratio = 0.2",
        "orthotropic" => {
            "moduli = [30e3, 30e3, 30e3], poisson_ratios = [0.1, 0.15, 0.2], shear_moduli = [9e3, 8e3, 7e3]"
        }
        "plasticity" => {
            "modulus = 30e3, poisson_ratio = 0.2, surface = 'von_mises', \
             hardening = { type = 'linear', strength = 10, modulus = 300 }"
        }
        "kotsovos" => "mean_strength = 30",
        "fibre_concrete" => {
            "mean_strength = 30, modulus = 30e3, residual_strength_1 = 2, residual_strength_3 = 2"
        }
        "bond" => {
            "curve = 'bilinear', strength = 15, peak_slip = 0.05, ultimate_slip = 1, normal_stiffness = 300"
        }
        "cohesive_crack" => "mean_strength = 30, normal_stiffness = 300",
        "bearing" => "normal_stiffness = 300, shear_stiffness = 300",
        "friction" => {
            "normal_stiffness = 300, shear_stiffness = 300, friction_coefficient = 0.5, cohesion = 3"
        }
        _ => "mean_strength = 30, modulus = 30e3",
    };
    (keys, MODULUS)
}

/// The mesh, parts and supports that give the material `m` an area of 100² and a length of 100.
/// Where it needs a carrier, that is of the material `soft` or `stiff`.
pub fn element(column: &str) -> String {
    const SQUARE: &str = "mesh.patches = [{ x = [0, 100], y = [0, 100], divisions = 1 }]";
    const LINE: &str = "mesh.members = [{ points = [[0, 0], [0, 100]], divisions = 1 }]";
    const HELD: &str = "{ nodes = { y = 0 }, fixed = 'y' }, { nodes = { x = 0 }, fixed = 'x' }";
    const CLAMPED: &str = "{ nodes = { y = 0 }, fixed = ['x', 'y', 'rz'] }";
    const SHELL_HELD: &str =
        "{ nodes = { y = 0 }, fixed = ['y', 'z', 'rx', 'ry'] }, { nodes = { x = 0 }, fixed = 'x' }";
    const BAR: &str = "name = 'specimen', type = 'bar', points = [[50, 0], [50, 100]], area = 1e4";
    let own = |keys: &str| format!("{{ name = 'specimen', material = 'm', {keys} }}");
    let carrier = |material| {
        format!("{{ type = 'plane_stress', thickness = 1000, material = '{material}' }}")
    };
    let (mesh, parts, supports, rest) = match column {
        "Plane stress" => (SQUARE, own("type = 'plane_stress', thickness = 100"), HELD, String::new()),
        "Plane strain" => (SQUARE, own("type = 'plane_strain', thickness = 100"), HELD, String::new()),
        "Axisymmetric" => (
            "mesh.patches = [{ x = [0, 56.419], y = [0, 100], divisions = 1 }]",
            own("type = 'axisymmetric'"),
            HELD,
            String::new(),
        ),
        "Solid" => (
            "mesh.patches = [{ x = [0, 100], y = [0, 100], z = [0, 100], divisions = 1 }]",
            own("type = 'solid'"),
            "{ nodes = { y = 0 }, fixed = 'y' }, { nodes = { x = 0 }, fixed = 'x' }, { nodes = { z = 0 }, fixed = 'z' }",
            String::new(),
        ),
        "Shell" => (SQUARE, own("type = 'shell', thickness = 100, layers = 3"), SHELL_HELD, String::new()),
        "Shell, layered shear" => (
            SQUARE,
            own("type = 'shell', thickness = 100, layers = 3, transverse_shear = 'layered'"),
            SHELL_HELD,
            String::new(),
        ),
        "Truss" => (LINE, own("type = 'truss', area = 1e4"), HELD, String::new()),
        "Elastic beam" => (LINE, own("type = 'elastic_beam', width = 100, height = 100"), CLAMPED, String::new()),
        "Fibre beam" => (
            LINE,
            own("type = 'fibre_beam', section = 's', fibres = [1, 4]"),
            "{ nodes = { y = 0 }, fixed = 'y' }, { nodes = {}, fixed = ['x', 'rz'] }",
            "sections.s.regions = [{ type = 'rectangle', width = 100, height = 100, material = 'm' }]".into(),
        ),
        "Spring" => (
            "mesh.members = [{ name = 'a', points = [[0, 0], [0, 100]], divisions = 1 }, \
             { name = 'b', points = [[0, 0], [0, 100]], divisions = 1 }]",
            own("type = 'spring', cells = 'a', stiffness = { y = 1e4 }")
                + ", { type = 'truss', cells = 'b', area = 100, material = 'soft' }",
            HELD,
            String::new(),
        ),
        "Reinforcement" => (SQUARE, carrier("soft"), HELD, format!("reinforcement = [{{ {BAR}, material = 'm' }}]")),
        "Bond of a bar" => (
            SQUARE,
            carrier("stiff"),
            "{ bar = [50, 0], fixed = 'y' }, { nodes = { x = 0 }, fixed = 'x' }",
            format!("reinforcement = [{{ {BAR}, material = 'stiff', bond = 'm', perimeter = 100 }}]"),
        ),
        "Interface" => (
            SQUARE,
            carrier("stiff"),
            "{ nodes = 'specimen outside', fixed = ['x', 'y'] }, { nodes = { x = 0, y = 100 }, fixed = 'x' }",
            format!("interfaces = [{}]", own("type = 'line', thickness = 100, nodes = { y = 0 }")),
        ),
        _ => panic!("there is no specimen for the element {column:?}"),
    };
    let is_wide = !mesh.contains("members");
    let tie = if is_wide { "{ type = 'equal', nodes = { y = 100 }, direction = 'y' }" } else { "" };
    format!("{mesh}\nconstraints = [{tie}]\nparts = [{parts}]\nsupports = [{supports}]\n{rest}")
}
