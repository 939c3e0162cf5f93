//! The arrays for the two faces of shells.

use super::array::Arrays;
use crate::scene::CellState;

/// The stress and the widest crack on each face. They are zero in cells that are no shells.
pub(super) fn cell_data(file: &mut Arrays, states: &[CellState]) {
    if states.iter().all(|state| state.faces.is_empty()) {
        return;
    }
    let blank = CellState::default();
    for (side, name) in ["bottom", "top"].into_iter().enumerate() {
        let each = || states.iter().map(|state| state.faces.get(side).unwrap_or(&blank));
        let normal = |face: &CellState| face.cracks.first().map_or([0.0; 3], |c| c.normal.into());
        file.floats::<6>(&format!("stress_{name}"), each().map(|face| face.stress.into()));
        file.floats(&format!("crack_width_{name}"), each().map(|face| [face.crack_width()]));
        file.floats(&format!("crack_normal_{name}"), each().map(normal));
    }
}
