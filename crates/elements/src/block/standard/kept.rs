//! The stiffness matrices of elements that are still elastic.

use super::Layout;

/// One matrix for each [class](crate::Element::stiffness_class) of a block's elements, under moduli
/// that are the same at every point.
///
/// A kept matrix equals the one that would be worked out, to the bit, so it leaves no trace in the
/// results and has no place in a checkpoint.
#[derive(Debug, Default)]
pub(super) struct KeptMatrices {
    /// For each element that has a class, the first element of that class.
    firsts: Vec<Option<usize>>,
    /// For each first element, the start of its class's matrix among the entries, once it is there.
    starts: Vec<Option<usize>>,
    entries: Vec<f64>,
    /// The moduli of one point that the matrices are for, or nothing.
    moduli: Vec<f64>,
    moduli_count: usize,
    /// Whether any element had those moduli in the last assembly.
    is_in_use: bool,
    assemblies: usize,
    /// The most entries that may be kept.
    room: usize,
}

impl KeptMatrices {
    /// A linear analysis assembles too seldom to repay more than a few matrices.
    const FEW_ASSEMBLIES: usize = 2;
    const FEW_MATRICES: usize = 2;
    /// The room of a block after that, which holds all matrices of small elements.
    const ENTRIES: usize = 1 << 14;

    /// Starts an assembly of elements with these classes.
    pub(super) fn begin(&mut self, layout: Layout, classes: impl Iterator<Item = Option<usize>>) {
        if self.assemblies == 0 {
            let classes: Vec<_> = classes.collect();
            let first = |class: &Option<usize>| {
                class.and_then(|_| classes.iter().position(|other| other == class))
            };
            self.firsts = classes.iter().map(first).collect();
            self.moduli_count = layout.components().pow(2);
            self.moduli.reserve_exact(self.moduli_count);
            self.room = Self::FEW_MATRICES * layout.dofs.pow(2);
        } else if self.assemblies == Self::FEW_ASSEMBLIES {
            self.room = self.room.max(Self::ENTRIES);
            // From here on nothing is allocated.
            let is_first = |&index: &usize| self.firsts[index] == Some(index);
            let needed = (0..self.firsts.len()).filter(is_first).count() * layout.dofs.pow(2);
            self.entries.reserve_exact(needed.min(self.room) - self.entries.len());
        }
        self.assemblies += 1;
        // Creep and heat change the elastic moduli.
        if !std::mem::take(&mut self.is_in_use) {
            self.moduli.clear();
            self.entries.clear();
            self.starts.clear();
            self.starts.resize(self.firsts.len(), None);
        }
    }

    /// Writes the matrix of an element with these moduli, by `work_out` unless it is kept.
    pub(super) fn write(
        &mut self,
        element: usize,
        moduli: &[f64],
        matrix: &mut [f64],
        work_out: impl FnOnce(&mut [f64]),
    ) {
        let Some(first) = self.firsts[element].filter(|_| self.serves(moduli)) else {
            return work_out(matrix);
        };
        if let Some(start) = self.starts[first] {
            return matrix.copy_from_slice(&self.entries[start..][..matrix.len()]);
        }
        work_out(matrix);
        if self.entries.len() + matrix.len() <= self.room {
            self.starts[first] = Some(self.entries.len());
            self.entries.extend_from_slice(matrix);
        }
    }

    /// Whether all points have the kept moduli. The first element with uniform ones sets those.
    fn serves(&mut self, moduli: &[f64]) -> bool {
        let (own, count) = (&moduli[..self.moduli_count], self.moduli_count);
        let is_uniform = are_equal(&moduli[count..], moduli);
        if is_uniform && self.moduli.is_empty() {
            self.moduli.extend_from_slice(own);
        }
        let serves = is_uniform && are_equal(own, &self.moduli);
        self.is_in_use |= serves;
        serves
    }
}

/// Compares as far as the shorter goes. Without an early exit the loop is vectorised.
fn are_equal(one: &[f64], other: &[f64]) -> bool {
    one.iter().zip(other).fold(true, |all, (a, b)| all & (a == b))
}
