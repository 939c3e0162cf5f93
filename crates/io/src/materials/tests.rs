//! Materials as model files give them: in other units, weak, hot, and in bond.

use approx::assert_relative_eq;
use ferrocrete_materials::concrete::{Concrete, ConcreteProperties};

use crate::ModelFile;

const IN_FULL: &str = "compressive_strength = 25e3, modulus = 3e7, poisson_ratio = 0.2, \
    tensile_strength = 2e3, fracture_energy = 0.07, crushing_energy = 44, aggregate_size = 0.016";

/// A column of 3 m under 6 kN/m along its axis, in kN and m.
fn column(concrete: &str) -> String {
    format!(
        r#"format = 1
        units = {{ force = "kN", length = "m" }}
        mesh.members = [{{ points = [[0, 0], [0, 3]], divisions = 1 }}]
        materials.c = {{ {concrete} }}
        materials.s = {{ type = "steel", modulus = 2e8, yield_strength = 5e5 }}
        parts = [{{ type = "fibre_beam", section = "a", material = "c" }}]
        supports = [{{ point = [0, 0], fixed = ["x", "y", "rz"] }}]
        stages = [{{ loads = [{{ type = "line", value = [0, -6] }}] }}]
        monitors = [{{ name = "u", type = "displacement", point = [0, 3], direction = "y" }}]
        [sections.a]
        regions = [{{ type = "rectangle", width = 0.4, height = 0.6, material = "c" }}]
        bars = [{{ at = [0, -0.26], to = [0, 0.26], number = 8, diameter = 0.012, material = "s" }}]"#
    )
}

/// A block of 100 mm in N and mm, which is pressed a little.
fn block(material: &str) -> String {
    format!(
        r#"format = 1
        mesh.patches = [{{ x = [0, 100], y = [0, 100], size = 50 }}]
        materials.c = {{ {material} }}
        parts = [{{ type = "plane_stress", thickness = 100, material = "c" }}]
        supports = [{{ nodes = {{ x = 0 }}, fixed = ["x", "y"] }}]
        stages = [{{ loads = [{{ type = "displacement", nodes = {{ x = 100 }}, direction = "x", value = -1e-3 }}] }}]
        "#
    )
}

fn warnings(file: &ModelFile) -> String {
    file.model().run().unwrap().warnings().join("\n")
}

fn parameter(file: &ModelFile, name: &str) -> String {
    let parameters = file.model().parts()[0].material.describe().parameters;
    parameters.into_iter().find(|(own, _)| own == name).unwrap().1
}

/// Closed form: u = q L² / (2 EA).
#[test]
fn concrete_that_is_given_in_full_runs_in_kilonewtons_and_metres() {
    let stiffness = 3e7 * 0.24 + 2e8 * 8.0 * std::f64::consts::PI * 0.006 * 0.006;
    for kind in ["concrete", "total_strain_crack", "multi_fixed_crack", "rankine_von_mises"] {
        let file = ModelFile::parse(&column(&format!("type = {kind:?}, {IN_FULL}"))).unwrap();
        let results = file.model().run().unwrap();
        assert_relative_eq!(results.monitor("u").unwrap(), -27.0 / stiffness, max_relative = 1e-6);
    }
    let kotsovos = block(r#"type = "kotsovos", compressive_strength = 30e3"#);
    let file = ModelFile::parse(&format!(r#"{kotsovos}units = {{ force = "kN", length = "m" }}"#));
    let modulus: f64 = parameter(&file.unwrap(), "initial modulus").parse().unwrap();
    assert_relative_eq!(modulus, 30_257e3, max_relative = 1e-4);
}

#[test]
fn formulas_in_megapascals_never_act_on_other_units() {
    let sound = column(&format!(r#"type = "concrete", {IN_FULL}"#));
    let with = |line: &str| sound.replace("[sections.a]", &format!("{line}\n[sections.a]"));
    let in_section = |line: &str| format!("{sound}\nmaterials.own = {{ {line} }}");
    for (text, words) in [
        (column(r#"type = "concrete", mean_strength = 30"#), "give `compressive_strength`"),
        (column(r#"type = "ottosen", published = true, mean_strength = 30"#), "are kN and m"),
        (
            with(
                r#"materials.b = { type = "bond", curve = "power", coefficient = 9, exponent = 0.2 }"#,
            ),
            "`curve`",
        ),
        (with(r#"sections.b.file = "b.toml""#), "`file` brings in"),
        (
            in_section(
                r#"type = "design_concrete", code = "eurocode_2", characteristic_strength = 30"#,
            ),
            "`design_strength`",
        ),
        (
            in_section(
                r#"type = "design_steel", code = "eurocode_2", characteristic_strength = 500"#,
            ),
            "are kN and m",
        ),
        (sound.replace(r#""kN""#, r#""tonnes""#), "the `units` can be"),
        (sound.replace("units =", "# units ="), "declare its units"),
    ] {
        let error = ModelFile::parse(&text).and_then(|file| file.analysis()).err().unwrap();
        assert!(error.message().contains(words), "{error}");
    }
    // In MN and m the strength is that in MPa, and only the aggregate tells.
    let in_meganewtons = IN_FULL.replace("e3,", ",").replace("3e7", "3e4");
    let file =
        ModelFile::parse(&block(&format!(r#"type = "concrete", {in_meganewtons}"#))).unwrap();
    assert!(warnings(&file).contains("declare its units"));
}

#[test]
fn the_section_of_a_beam_is_checked_as_that_of_a_section_file() {
    let text = column(&format!(r#"type = "concrete", {IN_FULL}"#));
    let file = ModelFile::parse(&text.replace("diameter = 0.012", "diameter = 1.2e-5")).unwrap();
    assert!(warnings(&file).contains("next to nothing"));
    let error = ModelFile::parse(&text.replace("diameter = 0.012", "diameter = 12")).unwrap_err();
    assert!(error.message().contains("cannot fit"), "{error}");
}

#[test]
fn weak_concrete_warns_once() {
    for material in [
        r#"type = "concrete", mean_strength = 5"#,
        r#"type = "secant_cracking", characteristic_strength = 5"#,
        r#"type = "rankine_drucker_prager", mean_strength = 11"#,
    ] {
        let found = warnings(&ModelFile::parse(&block(material)).unwrap());
        assert_eq!(found.matches("below 12 MPa").count(), 1, "{material}: {found}");
    }
    let creeping = r#"type = "elastic", modulus = 15e3, poisson_ratio = 0.2, creep = { notional_size = 100, mean_strength = 6 }"#;
    let file = ModelFile::parse(&format!("start_date = 28\n{}", block(creeping))).unwrap();
    assert!(warnings(&file).contains("below 12 MPa"));
}

/// Design strengths are lower than those given, and must not change the class.
#[test]
fn a_safety_format_keeps_the_class_of_a_concrete() {
    let design = |fck: f64| {
        let mean = Concrete::from_characteristic_strength(fck).unwrap().properties();
        Ok(Concrete::new(ConcreteProperties { compressive_strength: fck / 1.5, ..mean }).unwrap())
    };
    let files = |fck: f64| {
        let material = format!(
            r#"type = "concrete", characteristic_strength = {fck}, thermal = "siliceous_concrete""#
        );
        let file = ModelFile::parse(&block(&material)).unwrap();
        [file.with_strengths(&design, &Ok).unwrap(), file]
    };
    assert!(
        files(70.0).iter().all(|file| parameter(file, "thermal.strength").contains("0.75 at 100"))
    );
    assert!(files(8.0).iter().all(|file| warnings(file).contains("of 8 MPa")));
    assert!(files(16.0).iter().all(|file| warnings(file).is_empty()));
}

/// Eq. 6.1-5 of Model Code 2010, as structuralcodes 0.7.2 gives it.
#[test]
fn bond_takes_the_diameter_and_the_covers() {
    let bond = |keys: &str| {
        let law =
            format!(r#"type = "bond", curve = "model_code_2010", mean_strength = 38, {keys}"#);
        ModelFile::parse(&block(&law))
    };
    let file = bond(r#"failure = "splitting", diameter = 32, cover = 25, largest_cover = 50"#);
    assert_relative_eq!(
        parameter(&file.unwrap(), "strength").parse::<f64>().unwrap(),
        6.79,
        epsilon = 5e-3
    );
    let bar = r#"materials.b = { type = "bond", curve = "model_code_2010", mean_strength = 8, rib_spacing = 9 }
        reinforcement = [{ type = "bar", points = [[0, 20], [100, 20]], diameter = 8, material = "c", bond = "b" }]"#;
    let elastic = block(r#"type = "elastic", modulus = 2e5, poisson_ratio = 0"#);
    assert!(ModelFile::parse(&(elastic + bar)).unwrap().warnings()[0].contains("below 12 MPa"));
    assert!(bond("rib_spacing = 9, cover = 25").unwrap_err().message().contains("`failure`"));
}

/// By hand: v_Rd,c = 0.12 × 2 × 30^⅓ on u1 = 2000 + 800 π gives 673 kN.
#[test]
fn punching_takes_shear_reinforcement_and_its_limit() {
    let file = |keys: &str| {
        let text = format!(
            r#"format = 1
            mesh.patches = [{{ x = [-1500, 1500], y = [-1500, 1500], size = 500 }}]
            materials.c = {{ type = "elastic", modulus = 3e4, poisson_ratio = 0.2 }}
            parts = [{{ type = "shell", thickness = 250, material = "c" }}]
            supports = [{{ point = [0, 0], fixed = ["x", "y", "z", "rx", "ry", "rz"] }}]
            stages = [{{ loads = [{{ type = "force", nodes = {{ x = 1500 }}, direction = "z", value = -1e3 }}] }}]
            [[punching]]
            name = "A"
            centre = [0, 0]
            sides = [500, 500]
            effective_depth = 200
            steel_ratio = 0.01
            yield_strength = 500
            shear_reinforcement = {{ diameter = 12, yield_strength = 500, rings = [[100, 32], [250, 32]] }}
            {keys}"#
        );
        ModelFile::parse(&text).unwrap()
    };
    for (key, expected) in [("", 1.5), ("k_max = 1.8", 1.8)] {
        let file = file(&format!("characteristic_strength = 30\n{key}"));
        let results = file.model().run().unwrap();
        let found =
            file.notes().punching[0].evaluate(file.model(), results.peak_snapshot().unwrap());
        let check = found.unwrap().verification;
        let resistance = check.within_reinforcement.unwrap() * check.concentration;
        assert_relative_eq!(resistance, expected * 673e3, max_relative = 1e-3);
    }
    assert!(file("characteristic_strength = 8").warnings()[0].contains("below 12 MPa"));
}
