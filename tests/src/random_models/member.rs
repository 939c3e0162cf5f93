//! Beams and walls of plane, solid and shell cells. Each lies in the plane of x and y.

use super::{Dice, Materials};

/// From a face to the axis of the bars along it.
const COVER: f64 = 45.0;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Plane,
    Solid,
    Shell,
}

/// A shape, with a `+` for enhanced strains, and about how many cells a member gets. That number
/// gives all of them a similar cost.
type Element = (Family, &'static str, f64);

const ELEMENTS: [Element; 22] = [
    (Family::Plane, "quad4", 180.0),
    (Family::Plane, "quad4", 120.0),
    (Family::Plane, "quad4+", 150.0),
    (Family::Plane, "quad4+", 100.0),
    (Family::Plane, "quad8", 60.0),
    (Family::Plane, "quad8", 40.0),
    (Family::Plane, "quad9", 45.0),
    (Family::Plane, "tri3", 200.0),
    (Family::Plane, "tri6", 50.0),
    (Family::Solid, "hex8", 45.0),
    (Family::Solid, "hex8+", 36.0),
    (Family::Solid, "hex20", 12.0),
    (Family::Solid, "hex27", 10.0),
    (Family::Solid, "tet4", 50.0),
    (Family::Solid, "tet10", 12.0),
    (Family::Solid, "wedge6", 40.0),
    (Family::Solid, "wedge15", 12.0),
    (Family::Shell, "quad4+", 40.0),
    (Family::Shell, "quad8", 16.0),
    (Family::Shell, "quad9", 16.0),
    (Family::Shell, "tri3", 40.0),
    (Family::Shell, "tri6", 14.0),
];

/// A rectangle of some thickness, which writes the entries of a file for its kind of element.
struct Panel {
    element: Element,
    thickness: f64,
}

impl Panel {
    fn new(dice: &mut Dice, materials: &Materials, thickness: f64) -> Self {
        let is_plane_law = materials.law == "secant_cracking";
        loop {
            let element = dice.pick(&ELEMENTS);
            if !(is_plane_law && element.0 == Family::Solid) {
                return Self { element, thickness };
            }
        }
    }

    fn title(&self, member: &str, has_web_steel: bool, materials: &Materials) -> String {
        let web = if has_web_steel { "with" } else { "without" };
        let shell = if self.element.0 == Family::Shell { " shell" } else { "" };
        let (law, shape) = (materials.law, self.element.1);
        format!("title = \"{member} {web} web steel, {law}, {shape}{shell}\"\n")
    }

    /// The cells along x and y of a rectangle, as square as may be.
    fn divisions(&self, width: f64, height: f64) -> [f64; 2] {
        let size = (width * height / self.element.2).sqrt();
        [width, height].map(|length| (length / size).round().max(2.0))
    }

    fn mesh(&self, x: &str, y: &str, divisions: &str) -> String {
        let shape = self.element.1.trim_end_matches('+');
        let (z, layers) = match self.element.0 {
            Family::Solid => (format!(", z = [0, {}]", self.thickness), ", 1"),
            _ => (String::new(), ""),
        };
        format!(
            "mesh.patches = [{{ x = {x}, y = {y}{z}, shape = \"{shape}\", divisions = [{divisions}{layers}] }}]\n"
        )
    }

    fn part(&self, cells: &str, material: &str) -> String {
        let Self { element: (family, shape, _), thickness } = *self;
        let kind = match family {
            Family::Plane => format!("\"plane_stress\", thickness = {thickness}"),
            Family::Solid => "\"solid\"".into(),
            Family::Shell => format!("\"shell\", thickness = {thickness}, layers = 3"),
        };
        let enhanced = if shape.ends_with('+') { ", enhanced = true" } else { "" };
        format!(
            "{{ name = \"{material}\", cells = {cells}, type = {kind}{enhanced}, material = \"{material}\" }}"
        )
    }

    /// A point at this share of the thickness, if the cells have one.
    fn point(&self, [x, y]: [f64; 2], share: f64) -> String {
        let z = if self.element.0 == Family::Solid { share * self.thickness } else { 0.0 };
        format!("[{x}, {y}, {z}]")
    }

    fn plate(&self, from: [f64; 2], to: [f64; 2]) -> String {
        format!("plate = [{}, {}]", self.point(from, 0.0), self.point(to, 1.0))
    }

    fn force(&self, [from, to]: [[f64; 2]; 2], direction: &str, value: f64) -> String {
        let plate = self.plate(from, to);
        format!("{{ type = \"force\", {plate}, direction = \"{direction}\", value = {value} }}")
    }

    /// `count` bars of this area, each `spacing` from the last.
    fn bars(&self, ends: [[f64; 2]; 2], area: f64, count: f64, [dx, dy]: [f64; 2]) -> String {
        let [from, to] = ends.map(|end| self.point(end, 0.5));
        let layer = if count > 1.0 {
            format!(", count = {count}, spacing = [{dx}, {dy}, 0]")
        } else {
            "".into()
        };
        format!(
            "  {{ type = \"bar\", points = [{from}, {to}], area = {area:.1}, material = \"steel\"{layer} }},\n"
        )
    }

    fn bar(&self, ends: [[f64; 2]; 2], area: f64) -> String {
        self.bars(ends, area, 1.0, [0.0; 2])
    }

    /// The support that keeps the member in its plane.
    fn bracing(&self) -> &'static str {
        match self.element.0 {
            Family::Plane => "",
            Family::Solid => r#", { nodes = { z = 0 }, fixed = "z" }"#,
            Family::Shell => r#", { nodes = {}, fixed = ["z", "rx", "ry"] }"#,
        }
    }
}

/// Half of a simply supported beam, deep or slender, which may hold its weight and a dead load.
pub(super) fn beam(dice: &mut Dice, materials: &Materials) -> String {
    let (height, thickness) =
        (dice.pick(&[300.0, 400.0, 500.0, 700.0]), dice.pick(&[150.0, 200.0]));
    let panel = Panel::new(dice, materials, thickness);
    let depth = height - COVER;
    let support = (dice.between(1.5, 4.0) * depth).round();
    let length = support + height / 2.0;
    let area = dice.between(0.006, 0.022) * thickness * depth;
    let has_stirrups = dice.flip();

    let mut bars = panel.bar([[0.0, COVER], [length, COVER]], area);
    if has_stirrups {
        let spacing = (depth / 2.0).round();
        let leg = [[40.0, 25.0], [40.0, height - 25.0]];
        let legs = dice.between(0.001, 0.004) * thickness * spacing;
        bars += &panel.bar([[0.0, depth], [length, depth]], area / 5.0);
        bars += &panel.bars(leg, legs, ((length - 50.0) / spacing).ceil(), [spacing, 0.0]);
    }
    let mut held = String::new();
    if dice.flip() {
        // As a multiple of its weight, the dead load takes up to a quarter of the lesser capacity.
        let shear = 0.15 * materials.concrete_strength.sqrt() * thickness * depth;
        let capacity = shear.min(1.8 * area * materials.yield_strength * depth / support);
        let mass = 2.5e-9 * thickness * height * support;
        let gravity = (dice.between(0.05, 0.25) * capacity / mass).round();
        held = format!("  {{ loads = [{{ type = \"gravity\", value = [0, -{gravity}, 0] }}] }},\n");
    }
    let [columns, rows] = panel.divisions(length, height);
    format!(
        r#"{title}symmetry_factor = 2
{mesh}parts = [{part}]
reinforcement = [
{bars}]
supports = [{{ nodes = {{ x = 0 }}, fixed = {symmetry} }}, {{ {bearing}, fixed = "y" }}{bracing}]
stages = [
{held}  {{ to_failure = true, loads = [{load}] }},
]
"#,
        title = panel.title("beam", has_stirrups, materials),
        mesh = panel.mesh(
            &format!("[0, {length}]"),
            &format!("[0, {height}]"),
            &format!("{columns}, {rows}")
        ),
        part = panel.part("{}", "concrete"),
        symmetry = if panel.element.0 == Family::Shell { r#"["x", "rz"]"# } else { r#""x""# },
        bearing = panel.plate([support - height / 5.0, 0.0], [support + height / 5.0, 0.0]),
        bracing = panel.bracing(),
        load = panel.force([[0.0, height], [height / 5.0, height]], "y", -1.0),
    )
}

/// A cantilever wall under an elastic cap, which may hold an axial load, and is pushed sideways.
pub(super) fn wall(dice: &mut Dice, materials: &Materials) -> String {
    let (width, thickness) = (dice.pick(&[800.0, 1200.0, 1600.0]), dice.pick(&[100.0, 150.0]));
    let panel = Panel::new(dice, materials, thickness);
    let height = (dice.between(1.0, 2.2) * width).round();
    let top = height + width / 8.0;
    let has_mesh = dice.flip();

    let area = dice.between(0.002, 0.008) * width * thickness;
    let mut bars = panel.bars([[COVER, 0.0], [COVER, top]], area, 2.0, [width - 2.0 * COVER, 0.0]);
    let (ratio, spacing) = (dice.between(0.0015, 0.005), width / 5.0);
    let web_bar = ratio * thickness * spacing;
    bars += &panel.bars([[spacing, 0.0], [spacing, top]], web_bar, 4.0, [spacing, 0.0]);
    if has_mesh {
        let lowest = [[0.0, spacing / 2.0], [width, spacing / 2.0]];
        bars += &panel.bars(lowest, web_bar, (height / spacing).floor(), [0.0, spacing]);
    }
    let mut held = String::new();
    if dice.pick(&[false, true, true]) {
        let load = dice.between(0.03, 0.2) * materials.concrete_strength * width * thickness;
        let force = panel.force([[0.0, top], [width, top]], "y", -load.round());
        held = format!("  {{ loads = [{force}] }},\n");
    }
    let [columns, rows] = panel.divisions(width, height);
    format!(
        r#"{title}{mesh}parts = [
  {web},
  {cap},
]
reinforcement = [
{bars}]
supports = [{{ nodes = {{ y = 0 }}, fixed = ["x", "y"] }}{bracing}]
stages = [
{held}  {{ to_failure = true, loads = [{load}] }},
]
"#,
        title = panel.title("wall", has_mesh, materials),
        mesh = panel.mesh(
            &format!("[0, {width}]"),
            &format!("[0, {height}, {top}]"),
            &format!("{columns}, [{rows}, 1]")
        ),
        web = panel.part(&format!("{{ y = [0, {height}] }}"), "concrete"),
        cap = panel.part(&format!("{{ y = [{height}, {top}] }}"), "elastic"),
        bracing = panel.bracing(),
        load = panel.force([[0.0, height], [0.0, top]], "x", 1.0),
    )
}
