//! Portal frames of fibre beams.

use super::{Dice, Materials};

/// A frame of one or two storeys that holds its vertical loads, and is pushed sideways.
pub(super) fn portal(dice: &mut Dice, materials: &Materials) -> String {
    let (span, storey) = (dice.pick(&[3500.0, 5000.0, 6000.0]), dice.pick(&[2500.0, 3000.0]));
    let (width, depth) = (dice.pick(&[250.0, 300.0]), dice.pick(&[300.0, 400.0, 500.0]));
    let storeys = dice.pick(&[1, 2]);
    let top = storey * f64::from(storeys);
    let formulation = dice.pick(&["force", "displacement"]);
    let divisions = if formulation == "force" { 2 } else { 4 };
    let large_displacements = dice.flip();
    let area = (dice.between(0.005, 0.015) * width * depth).round();
    let lever = depth / 2.0 - 50.0;

    let squash_load = materials.concrete_strength * width * depth;
    let column_load = (dice.between(0.03, 0.25) * squash_load).round();
    let mechanism_load = 16.0 * area * materials.yield_strength * 2.0 * lever / span / span;
    let line_load = (dice.between(0.1, 0.3) * mechanism_load).round();

    let members: String = (1..=storeys)
        .map(|level| {
            let (foot, head) = (storey * f64::from(level - 1), storey * f64::from(level));
            format!(
                r#"  {{ points = [[0, {foot}], [0, {head}], [{span}, {head}], [{span}, {foot}]], divisions = {divisions} }},
"#
            )
        })
        .collect();
    let law = materials.law;
    format!(
        r#"title = "frame, {law}, {formulation}-based"
large_displacements = {large_displacements}
mesh.members = [
{members}]
parts = [{{ type = "fibre_beam", formulation = "{formulation}", section = "member", material = "concrete", fibres = [1, 16] }}]
sections.member.regions = [{{ type = "rectangle", width = {width}, height = {depth}, material = "concrete" }}]
sections.member.bars = [{{ at = [0, -{lever}], area = {area}, material = "steel" }}, {{ at = [0, {lever}], area = {area}, material = "steel" }}]
supports = [{{ nodes = {{ y = 0 }}, fixed = ["x", "y", "rz"] }}]
stages = [
  {{ loads = [
    {{ type = "force", point = [0, {top}], direction = "y", value = -{column_load} }},
    {{ type = "force", point = [{span}, {top}], direction = "y", value = -{column_load} }},
    {{ type = "line", cells = {{ y = {top} }}, value = [0, -{line_load}] }},
  ] }},
  {{ to_failure = true, loads = [{{ type = "force", point = [0, {top}], direction = "x", value = 1 }}] }},
]
"#
    )
}
