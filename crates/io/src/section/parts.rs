//! `[[regions]]`, `[[bars]]` and `[[stages]]` of a section file.

use ferrocrete_sections::{
    Bar, Part, Point, Polygon, Reference, Section, SectionBuilder, SectionError, Surface,
};

use super::cases::actions;
use super::materials::{Materials, points};
use crate::input::toml::{Document, Registry, Result, Table, Value};

/// Checks take time with the square of the number of parts.
const MOST_REGIONS: usize = 100;
const MOST_BARS: usize = 10_000;

const SHAPES: &Registry<Polygon> = &[
    ("polygon", |t| {
        let outline = t.require("outline")?;
        outline.check(Polygon::new(points(outline)?))
    }),
    ("rectangle", |t| {
        let (width, height) = (t.number("width")?, t.number("height")?);
        t.check(match t.optional("wall", Value::number)? {
            Some(wall) => Polygon::hollow_rectangle(width, height, wall),
            None => Polygon::rectangle(width, height),
        })
    }),
    ("circle", |t| {
        let (diameter, sides) =
            (t.number("diameter")?, t.optional("sides", Value::count)?.unwrap_or(64));
        t.check(match t.optional("wall", Value::number)? {
            Some(wall) => Polygon::hollow_circle(diameter, wall, sides),
            None => Polygon::circle(diameter, sides),
        })
    }),
    ("t_shape", |t| {
        t.check(Polygon::tee(t.number("height")?, t.number("web_width")?, flange(t, "flange")?))
    }),
    ("i_shape", |t| {
        let (top, bottom) = (flange(t, "top_flange")?, flange(t, "bottom_flange")?);
        t.check(Polygon::i_shape(t.number("height")?, t.number("web_width")?, top, bottom))
    }),
    ("l_shape", |t| {
        t.check(Polygon::l_shape(t.number("width")?, t.number("height")?, t.number("thickness")?))
    }),
];

const SURFACES: &[(&str, Surface)] = &[
    ("ribbed", Surface::Ribbed),
    ("indented", Surface::Indented),
    ("plain", Surface::Plain),
    ("strand", Surface::Strand),
];

/// Where a part stands in the file, and the index of its material if it has one.
#[derive(Debug, Clone, Copy)]
struct Entry {
    offset: Option<usize>,
    material: Option<usize>,
}

/// The entries of all regions and bars.
#[derive(Debug, Clone, Default)]
struct Entries {
    regions: Vec<Entry>,
    bars: Vec<Entry>,
}

impl Entries {
    fn get(&self, part: Part) -> Entry {
        match part {
            Part::Region(index) => self.regions[index],
            Part::Bar(index) => self.bars[index],
        }
    }

    /// Adds the regions and bars of the file's top level, or of one stage.
    fn add(
        &mut self,
        table: &Table,
        materials: &Materials,
        mut builder: SectionBuilder,
    ) -> Result<SectionBuilder> {
        let regions = table.each("regions", |table| {
            let material = materials.find(table.require("material")?)?;
            self.regions.push(Entry { offset: table.offset(), material: Some(material) });
            if self.regions.len() > MOST_REGIONS {
                return Err(table.error(format!("there can be at most {MOST_REGIONS} regions")));
            }
            Ok((polygon(table)?, materials.0[material].material.clone()))
        })?;
        for (polygon, material) in regions {
            builder = builder.region(polygon, material);
        }
        let groups = table.each("bars", |table| {
            let (bars, material) = bars(table, materials)?;
            self.bars.extend(bars.iter().map(|_| Entry { offset: table.offset(), material }));
            if self.bars.len() > MOST_BARS {
                return Err(table.error(format!("there can be at most {MOST_BARS} bars")));
            }
            Ok(bars)
        })?;
        Ok(builder.bars(groups.into_iter().flatten()))
    }
}

/// The section of a file, and the way it was put together.
#[derive(Debug, Clone)]
pub(super) struct Parts {
    pub section: Section,
    /// The parts that are there after 0, 1, … stages have been added.
    pub stages: Vec<SectionBuilder>,
    entries: Entries,
}

impl Parts {
    pub fn read(root: &Table, materials: &Materials, document: &Document) -> Result<Self> {
        let mut entries = Entries::default();
        let mut builder = Section::builder()
            .with_reference(root.optional("reference", reference)?.unwrap_or_default())
            .with_bars_displacing_concrete(root.flag("bars_displace_concrete")?);
        root.require("regions")?;
        builder = entries.add(root, materials, builder)?;
        let (mut stages, mut offsets) = (vec![builder.clone()], vec![None]);
        root.each("stages", |table| {
            if stages.len() > MOST_REGIONS {
                return Err(table.error(format!("there can be at most {MOST_REGIONS} stages")));
            }
            let load = table.require("load")?.table(actions)?;
            builder = entries.add(table, materials, builder.clone().stage(load))?;
            stages.push(builder.clone());
            offsets.push(table.offset());
            Ok(())
        })?;
        let section = builder.build().map_err(|error| {
            let offset = match error {
                SectionError::Overlap { second: part, .. }
                | SectionError::BarOutside { bar: part, .. } => entries.get(part).offset,
                SectionError::Stage { stage, .. } => offsets[stage],
                _ => None,
            };
            document.error(offset, error)
        })?;
        Ok(Self { section, stages, entries })
    }

    /// The index of a part's material. An unbonded tendon has none.
    pub fn material(&self, part: Part) -> Option<usize> {
        self.entries.get(part).material
    }
}

fn reference(value: Value) -> Result<Reference> {
    if value.is_text() {
        return value
            .choice(&[("centroid", Reference::Centroid), ("origin", Reference::Point([0.0; 2]))]);
    }
    point(value).map(Reference::Point)
}

fn point(value: Value) -> Result<Point> {
    value.array("a point, [x, y],", Value::number)
}

fn flange(table: &Table, key: &'static str) -> Result<[f64; 2]> {
    table.require(key)?.array("[width, thickness]", Value::positive)
}

fn polygon(table: &Table) -> Result<Polygon> {
    let mut polygon = table.kind(SHAPES)?(table)?;
    for hole in table.optional("holes", |holes| holes.list(Ok))?.unwrap_or_default() {
        polygon = hole.check(polygon.with_hole(points(hole)?))?;
    }
    polygon =
        table.set("rotation", polygon, |polygon, degrees| polygon.rotated(degrees.to_radians()))?;
    match table.get("shift") {
        Some(shift) => shift.check(polygon.translated(point(shift)?)),
        None => Ok(polygon),
    }
}

/// The bars of one entry, and the index of their material.
fn bars(table: &Table, materials: &Materials) -> Result<(Vec<Bar>, Option<usize>)> {
    let position = point(table.require("at")?)?;
    let diameter = table.optional("diameter", Value::positive)?;
    let area = match diameter {
        Some(diameter) if table.get("area").is_none() => {
            0.25 * std::f64::consts::PI * diameter.powi(2)
        }
        Some(_) => table.require("area")?.positive()?,
        None => table.one_of(&["area", "diameter"])?.positive()?,
    };
    let (mut bar, material) = if table.flag("unbonded")? {
        (table.check(Bar::unbonded(position, area, table.number("prestress")?))?, None)
    } else {
        let index = materials.find(table.require("material")?)?;
        let mut bar = table.check(Bar::new(position, area, &materials.0[index].material))?;
        table.at_most_one(&["prestress", "prestrain"])?;
        bar = table.set("prestress", bar, Bar::with_prestress)?;
        bar = table.set("prestrain", bar, Bar::with_prestrain)?;
        bar = table.set_choice("surface", SURFACES, bar, Bar::with_surface)?;
        bar = if table.flag("post_tensioned")? { bar.post_tensioned() } else { bar };
        (if table.flag("fixed")? { bar.fixed() } else { bar }, Some(index))
    };
    bar = table.set("diameter", bar, Bar::with_diameter)?;
    bar = if table.flag("external")? { bar.external() } else { bar };

    let Some(layout) = table.at_most_one(&["to", "around"])? else {
        return match table.get("number") {
            Some(number) => Err(number
                .error("`number` needs the end of a row, `to`, or the centre of a ring, `around`")),
            None => Ok((vec![bar], material)),
        };
    };
    let (other, number) = (point(layout)?, table.require("number")?);
    let copies = if layout.key == "to" { Bar::row } else { Bar::ring };
    Ok((number.check(copies(&bar, other, number.count()?))?, material))
}
