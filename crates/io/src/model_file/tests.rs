//! What the reader builds, against closed forms, and where it places its errors.

use approx::assert_relative_eq;

use super::*;

/// A strip of 400 × 100 × 10 under 6000 N of tension.
const STRIP: &str = r#"format = 1
[[mesh.patches]]
name = "strip"
x = [0, 400]
y = [0, 100]
size = 50
[materials.body]
type = "elastic"
modulus = 30000
poisson_ratio = 0
[[parts]]
type = "plane_stress"
thickness = 10
material = "body"
[[supports]]
nodes = { x = 0 }
fixed = ["x", "y"]
[[stages]]
[[stages.loads]]
type = "force"
plate = [[400, 0], [400, 100]]
direction = "x"
value = 6000
[[monitors]]
name = "end"
type = "displacement"
point = [400, 50]
direction = "x"
"#;
const AXIAL_STIFFNESS: f64 = 30_000.0 * 100.0 * 10.0;
const ELASTIC: &str = "type = \"elastic\"\nmodulus = 30000\npoisson_ratio = 0";
const FORCE: &str =
    "type = \"force\"\nplate = [[400, 0], [400, 100]]\ndirection = \"x\"\nvalue = 6000";

fn edited(old: &str, new: &str) -> String {
    assert!(STRIP.contains(old), "{old}");
    STRIP.replacen(old, new, 1)
}

fn elongation(text: &str) -> f64 {
    let file = ModelFile::parse(text).unwrap_or_else(|error| panic!("{error}"));
    file.model().run().unwrap().monitor("end").unwrap()
}

fn refusal(text: &str) -> InputError {
    ModelFile::parse(text).and_then(|file| file.analysis()).unwrap_err()
}

#[test]
fn every_spelling_of_the_strip_stretches_by_f_l_over_e_a() {
    let listed = "[mesh]\nnodes = [[0, 0], [400, 0], [400, 100], [0, 100]]\n\
                  cells = [{ shape = \"tri3\", nodes = [[1, 2, 3], [1, 3, 4]] }]";
    let patch = "[[mesh.patches]]\nname = \"strip\"\nx = [0, 400]\ny = [0, 100]\nsize = 50";
    let edits = [
        ("size = 50", "size = [100.0, 0x19]"),
        ("size = 50", "divisions = [3, [2.0]]\nshape = \"quad8\""),
        ("x = [0, 400]", "x = [0, 400, 500]\nwithout = { x = [400, inf] }"),
        ("x = [0, 400]", "x = [-400, 0]\ntranslated = [400, 0]"),
        ("x = [0, 400]", "x = [0, 100]\ncorners = [[0, 0], [400, 0], [400, 100], [0, 100]]"),
        ("x = [0, 400]\ny = [0, 100]", "x = [0, 100]\ny = [-400, 0]\nrotated = 90"),
        (patch, listed),
        (
            ELASTIC,
            r#"type = "plasticity"
            modulus = 30000
            poisson_ratio = 0
            surface = { type = "mohr_coulomb", friction_angle = 30 }
            hardening = { type = "linear", strength = 100, modulus = -1, residual_strength = 5 }"#,
        ),
        (
            ELASTIC,
            "type = \"orthotropic\"\nmoduli = [1e3, 3e4, 1e3]\npoisson_ratios = [0, 0, 0]\n\
            shear_moduli = [1e3, 1e3, 1e3]\naxes = [[0, 1, 0], [1, 0, 0]]",
        ),
        (
            ELASTIC,
            "type = \"multi_fixed_crack\"\nmean_strength = 30\nmodulus = 3e4\npoisson_ratio = 0\n\
            max_cracks = 0\nplasticity = false",
        ),
        ("thickness = 10", "thickness = 1e1\ncells = \"strip\"\nenhanced = true\nrule = [3, 3]"),
        ("\"plane_stress\"", "\"plane_strain\"\nband_width = \"oliver\""),
        ("{ x = 0 }", "[{ at = [0, 0] }, { nearest = [1, 99] }, { x = 0, y = [1, 99] }]"),
        ("{ x = 0 }", "{ segment = [[0, 0], [0, 100]], set = \"strip\" }"),
        ("{ x = 0 }", "{ except = { within = [[1, 0], [400, 100]] } }"),
        ("{ x = 0 }", "{ plane = { point = [0, 7], normal = [2, 0] } }"),
        (
            "[[supports]]\nnodes = { x = 0 }",
            "[mesh.node_sets]\nleft = { x = 0 }\n[[supports]]\nnodes = \"left\"",
        ),
        ("[\"x\", \"y\"]", "[[1, 1], [1, -1]]"),
        ("[[400, 0], [400, 100]]", "{ x = 400 }"),
        (FORCE, "type = \"edge\"\nsides = { x = 400 }\nvalue = [60, 0]"),
        (FORCE, "type = \"traction\"\nsides = { x = 400 }\nvalue = [6, 0]"),
        (FORCE, "type = \"pressure\"\nsides = { x = 400 }\nvalue = -6"),
        (
            "[[stages]]",
            "[solver]\nsteps = [1, 3]\nline_search = false\ntolerance = 1e-9\n[[stages]]",
        ),
        (
            "\"displacement\"\npoint = [400, 50]",
            "\"opening\"\nfrom = [0, 0]\nto = { nodes = { x = 400 } }",
        ),
    ];
    for (old, new) in edits {
        let expected = 6000.0 * 400.0 / AXIAL_STIFFNESS;
        assert!((elongation(&edited(old, new)) / expected - 1.0).abs() < 1e-9, "{new}");
    }
}

#[test]
fn bars_and_grids_add_their_area() {
    let diameter = (4.0 * 50.0 / std::f64::consts::PI).sqrt();
    let layouts = [
        "type = \"bar\"\npoints = [[0, 50], [400, 50]]\narea = 100".into(),
        "type = \"curved_bar\"\npoints = [[0, 50], [200, 50], [400, 50]]\narea = 100".into(),
        format!("type = \"stirrups\"\npoints = [[0, 20], [400, 20]]\ndiameter = {diameter}\ncount = 2\nspacing = [0, 60]"),
        "type = \"bar\"\npoints = [[0, 20], [400, 20]]\narea = 25\ncount = 4\nspacing = [0, 20]".into(),
        "type = \"grid\"\npoints = [[0, 0], [400, 0], [400, 100], [0, 100]]\ndirection = \"x\"\narea = 20\nspacing = 20".into(),
    ];
    let pulled =
        edited(FORCE, "type = \"displacement\"\nnodes = { x = 400 }\ndirection = \"x\"\nvalue = 1");
    for layout in layouts {
        let file =
            ModelFile::parse(&format!("{pulled}[[reinforcement]]\nmaterial = \"body\"\n{layout}"));
        let load = file.unwrap().model().run().unwrap().peak_load();
        assert_relative_eq!(load, 1.1 * AXIAL_STIFFNESS / 400.0, max_relative = 1e-9);
    }
}

#[test]
fn the_options_of_a_material_reach_its_law() {
    use ferrocrete_materials::{Material, concrete::Concrete, total_strain::*};
    let keys = r#"type = "total_strain_crack"
        characteristic_strength = 30
        fracture_energy = 0.1
        orientation = { type = "rotating_to_fixed", strain = 0.001 }
        tension = "hordijk"
        confinement = "none"
        shear_retention = { type = "constant", factor = 0.1 }
        residual_strength = 0.2
        density = 2.5e-9"#;
    let concrete =
        Concrete::from_characteristic_strength(30.0).and_then(|c| c.with_fracture_energy(0.1));
    let law = TotalStrainCrack::new(concrete.unwrap())
        .with_confinement(Confinement::None)
        .with_orientation(CrackOrientation::RotatingToFixed { strain: 0.001 })
        .and_then(|law| law.with_tension(TensionCurve::Hordijk))
        .and_then(|law| law.with_shear_retention(ShearRetention::Constant(0.1)))
        .and_then(|law| law.with_residual_strength(0.2));
    let expected = Material::from(law.unwrap()).with_density(2.5e-9).unwrap();
    let model = ModelFile::parse(&edited(ELASTIC, keys)).unwrap().into_model();
    assert_eq!(format!("{:?}", model.parts()[0].material), format!("{expected:?}"));
}

#[test]
fn every_spelling_of_a_hardening_steel_gives_its_stress() {
    let curves = [
        ("steel", "modulus = 2e5\nyield_strength = 500\nhardening = 1000"),
        (
            "steel",
            "modulus = 2e5\nyield_strength = 500\nultimate_strength = 600\nultimate_strain = 0.1025",
        ),
        ("steel", "points = [[0.0025, 500], [0.1025, 600]]\nhardening_rule = \"isotropic\""),
        (
            "four_branch_steel",
            "points = [[0.0025, 500], [0.0125, 520], [0.0925, 560]]\nexponent = 2",
        ),
        (
            "menegotto_pinto_steel",
            "modulus = 2e5\nyield_strength = 500\nhardening = 1000\ntransition = [18, 16, 0.2]",
        ),
    ];
    for (kind, curve) in curves {
        let text = format!(
            r#"format = 1
            mesh.patches = [{{ x = [0, 100], divisions = 1 }}]
            parts = [{{ type = "truss", area = 1, material = "bar" }}]
            supports = [{{ nodes = {{}}, fixed = "y" }}, {{ nodes = {{ x = 0 }}, fixed = "x" }}]
            [[stages]]
            loads = [{{ type = "displacement", nodes = {{ x = 100 }}, direction = "x", value = 5.25 }}]
            [materials.bar]
            type = "{kind}"
            {curve}"#
        );
        let results = ModelFile::parse(&text).unwrap().model().run().unwrap();
        assert_relative_eq!(results.peak_load(), 550.0, max_relative = 1e-9);
    }
}

#[test]
fn errors_name_their_line_and_cause() {
    let cracking = |more| format!("type = \"total_strain_crack\"\nmean_strength = 30\n{more}");
    let cases = [
        ("format = 1", "format = 2", 1, "use a newer ferrocrete"),
        ("size = 50", "size = ", 6, "not valid TOML"),
        ("size = 50", "size = 50\nsize = 60", 7, "duplicate key"),
        ("size = 50", "size = 50\ndivisions = 2", 7, "give `size` or `divisions`, not both"),
        ("size = 50", "size = nan", 6, "needs a number"),
        ("x = [0, 400]", "x = [400, 0]", 4, "increasing"),
        ("modulus = 30000", "modulus = \"30000\"", 9, "needs a number here, not the text"),
        ("modulus = 30000", "modulus = inf", 9, "finite"),
        ("modulus = 30000", "", 7, "`modulus` is missing"),
        ("poisson_ratio = 0", "poisson_ratio = 0.7", 10, "`poisson_ratio` is 0.7"),
        (
            "poisson_ratio = 0",
            "poisson_ratio = 0\ntension = 1",
            11,
            "`tension` for type \"elastic\"",
        ),
        ("poisson_ratio = 0", "poisson_ratio = 0\ndensty = 1", 11, "did you mean `density`?"),
        ("\"elastic\"", "\"elastik\"", 8, "did you mean `elastic`?"),
        (ELASTIC, "type = \"concrete\"\nmean_strength = 30e6", 9, "MPa"),
        (ELASTIC, &cracking("tension = \"belarbi_hsu\""), 10, "`yield_strain` is missing: write {"),
        (ELASTIC, &cracking("tension = { type = \"linear\", end = 1 }"), 10, "unknown key `end`"),
        ("thickness = 10", "thicknes = 10", 13, "did you mean `thickness`?"),
        ("thickness = 10", "thickness = -10", 13, "`thickness` is -10"),
        ("material = \"body\"", "material = \"steel\"", 14, "expected `body`"),
        ("[[parts]]", "[parts]", 11, "double brackets"),
        ("[[monitors]]", "[[monitor]]", 24, "did you mean `monitors`?"),
        ("{ x = 0 }", "[0, 0]", 16, "{ at = [0, 0] }"),
        // These come from the analysis.
        ("{ x = 0 }", "{ x = 7 }", 15, "no node is selected by x = 7"),
        ("[[400, 0], [400, 100]]", "\"top\"", 19, "no set named \"top\""),
        ("point = [400, 50]", "point = [900, 50]", 24, "monitor 1"),
    ];
    for (old, new, line, cause) in cases {
        let error = refusal(&edited(old, new));
        assert!(error.line() == Some(line) && error.message().contains(cause), "{new}:\n{error}");
    }
    assert!(refusal(&edited("format = 1", "")).message().contains("`format = 1`"));
    assert!(refusal(&edited("[\"x\", \"y\"]", "\"x\"")).message().contains("not held"));
}

#[test]
fn an_error_shows_its_line_and_column() {
    let expected = "model:13:13: `thickness` needs a number here, not true\n  \
                    line 13 | thickness = true\n          |             ^";
    assert_eq!(refusal(&edited("thickness = 10", "thickness = true")).to_string(), expected);
}

#[test]
fn no_truncated_or_deeply_nested_file_panics() {
    let complete = STRIP.find("value = 6").unwrap() + "value = ".len();
    for end in 0..=complete {
        refusal(&STRIP[..end]);
    }
    let nested = format!("{}\"strip\"{}", "[".repeat(10_000), "]".repeat(10_000));
    assert_eq!(refusal(&edited("{ x = 0 }", &nested)).line(), Some(16));
}
