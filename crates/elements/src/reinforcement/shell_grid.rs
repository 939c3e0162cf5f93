//! Smeared layers of bars that follow a shell.

use std::collections::BTreeSet;

use ferrocrete_materials::{Description, Material, require};

use crate::shell::Host;
use crate::{Block, ElementError, Hosts, Reinforcement, blocks};

/// A layer of parallel bars at a constant height in a shell, with perfect bond.
///
/// It is sampled at the shell's own points, and displaces no concrete. A mesh of bars in two
/// directions is two grids.
///
/// ```
/// use ferrocrete_elements::ShellGrid;
///
/// // 413 mm²/m along the local y axis, 35 mm below the mid-surface.
/// let bottom = ShellGrid::new(-35.0, 90.0, 0.413)?;
/// # Ok::<(), ferrocrete_elements::ElementError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct ShellGrid {
    height: f64,
    angle: f64,
    area_per_width: f64,
    cells: Option<BTreeSet<usize>>,
}

impl ShellGrid {
    /// Bars in all shells, at a `height` above the mid-surface, and at an `angle` in degrees from
    /// the local x axis towards the local y axis.
    ///
    /// # Errors
    /// If a number is not finite, or the area per width is not positive.
    pub fn new(height: f64, angle: f64, area_per_width: f64) -> Result<Self, ElementError> {
        Ok(Self {
            height: require::finite("height", height)?,
            angle: require::finite("angle", angle)?,
            area_per_width: require::positive("area_per_width", area_per_width)?,
            cells: None,
        })
    }

    /// Keeps the grid to the shells among these cells of the mesh.
    pub fn in_cells(self, cells: impl IntoIterator<Item = usize>) -> Self {
        Self { cells: Some(cells.into_iter().collect()), ..self }
    }
}

impl Reinforcement for ShellGrid {
    fn embed(
        &self,
        hosts: &Hosts,
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let is_chosen =
            |host: &&Host| self.cells.as_ref().is_none_or(|set| set.contains(&host.cell));
        let chosen = hosts.shells.cells.iter().filter(is_chosen);
        let elements = chosen.map(|host| host.grid(self.height, self.angle, self.area_per_width));
        let elements = elements.collect::<Result<Vec<_>, _>>()?;
        if elements.is_empty() {
            return Err(ElementError::Reinforcement("none of the grid's cells is a shell".into()));
        }
        blocks(elements, material)
    }

    fn describe(&self) -> Description {
        Description::new("Grid in a shell")
            .with("area per width", self.area_per_width)
            .with("height", self.height)
            .with("angle", self.angle)
            .with("cells", self.cells.as_ref().map_or("all".into(), |set| set.len().to_string()))
    }
}
