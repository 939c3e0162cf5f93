//! Elements so stiff that their round-off swamps the forces of the rest.

use std::fmt;

use ferrocrete_materials::{History, Stiffness};

use super::{Owner, Resolver, Structure};
use crate::{Model, error::Remedy};

/// The element of a model whose forces have the fewest sound digits.
#[derive(Debug)]
pub(crate) struct Stiffest {
    /// Its stiffness over that of its softest neighbour.
    contrast: f64,
    /// The size of the round-off in its forces.
    noise: f64,
    /// Whether that is for its size. Otherwise the neighbour may be soft on purpose.
    pub(crate) is_small: bool,
    description: String,
    remedy: Remedy,
}

/// One element of a part.
struct Entry {
    part: usize,
    cell: usize,
    /// The largest diagonal entry among its translations.
    stiffness: f64,
    /// The largest of those translations.
    movement: f64,
}

impl Stiffest {
    /// From this contrast on, an element is a suspect.
    const NOTABLE: f64 = 1e6;
    /// From this one on, fewer digits are left than a pivot or a residual needs.
    const FATAL: f64 = 1e10;
    /// So many beam elements in a row lose as many digits, as the fourth power of their number.
    const MANY_BEAMS: f64 = 1000.0;

    /// Whether it is enough to make any solution fail.
    pub(crate) fn is_fatal(&self) -> bool {
        self.contrast >= Self::FATAL
    }

    /// Whether a residual is no more than its round-off.
    pub(crate) fn explains(&self, residual: f64) -> bool {
        residual <= 100.0 * self.noise
    }

    /// What is wrong, and what to do about it.
    pub(crate) fn cause_and_remedy(&self) -> (String, Remedy) {
        (format!("{}, so that round-off swamps the forces", self.description), self.remedy)
    }

    /// What to say of a structure whose matrix is singular, for which `free` is the usual message.
    pub(crate) fn blame(own: Option<Self>, free: String) -> String {
        match own {
            Some(own) if own.is_fatal() => own.to_string(),
            Some(own) => format!("{free}. If it is held, then {own}"),
            None => free,
        }
    }
}

impl fmt::Display for Stiffest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cause, remedy) = self.cause_and_remedy();
        write!(f, "{cause}. {}", remedy.text())
    }
}

impl Structure {
    /// The element that may be too stiff or too short to compute with, if there is one, with its
    /// round-off at these `displacements`. This takes back the trial history.
    pub(crate) fn stiffest(&mut self, model: &Model, displacements: &[f64]) -> Option<Stiffest> {
        let entries = self.element_stiffnesses(model, displacements);
        let (mesh, resolver) = (model.mesh(), Resolver::new(model, &self.dofs));
        let nodes = |entry: &Entry| &mesh.cells()[entry.cell].nodes;
        let mut softest: Vec<Option<&Entry>> = vec![None; mesh.nodes().len()];
        for entry in &entries {
            for &node in nodes(entry) {
                let known = softest[node].filter(|known| known.stiffness <= entry.stiffness);
                softest[node] = known.or(Some(entry));
            }
        }
        let pairs = entries.iter().flat_map(|own| {
            nodes(own).iter().filter_map(|&node| softest[node]).map(move |other| (own, other))
        });
        let ratio = |(own, other): &(&Entry, &Entry)| own.stiffness / other.stiffness;
        let (own, other) = pairs.max_by(|a, b| ratio(a).total_cmp(&ratio(b)))?;
        let contrast = ratio(&(own, other));

        // The shortest distance between two nodes of an element, and where they are.
        let gap = |entry: &Entry| {
            let at = |node: &usize| mesh.nodes()[*node];
            let pairs = nodes(entry).iter().flat_map(|a| nodes(entry).iter().map(move |b| (a, b)));
            let gaps = pairs.map(|(a, b)| ((at(a) - at(b)).norm(), at(a)));
            gaps.filter(|gap| gap.0 > 0.0).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let is_beam = |entry: &&Entry| model.parts()[entry.part].formulation.as_beam().is_some();
        let is_notable = contrast >= Stiffest::NOTABLE;
        let beams = entries.iter().filter(is_beam);
        let own = if is_notable {
            own
        } else {
            beams.max_by(|a, b| a.stiffness.total_cmp(&b.stiffness))?
        };
        let centre = mesh.cells()[own.cell].centre(mesh.nodes());
        let ((size, corner), name) =
            (gap(own).unwrap_or((0.0, centre)), &model.parts()[own.part].name);
        let (what, shown) = (
            match (&nodes(own)[..], is_beam(&own)) {
                (&[from, to], true) => {
                    let [from, to] = [from, to].map(|node| resolver.shown(&mesh.nodes()[node]));
                    format!("the element of {name:?} from {from} to {to}")
                }
                _ => format!("the element of {name:?} at {}", resolver.shown(&centre)),
            },
            size as f32,
        );
        let stiffer = format!("{contrast:.0e} times as stiff as its neighbour");
        let is_small = size > 0.0 && gap(other).is_some_and(|(usual, _)| size < 0.1 * usual);
        let (description, remedy) = match (is_notable, is_small) {
            (true, true) if nodes(own).len() == 2 => (
                format!("{what} is too short: at a length of {shown} it is {stiffer}"),
                Remedy::Merge,
            ),
            (true, true) => (
                format!(
                    "{what} is a sliver: only {shown} wide at {}, it is {stiffer}",
                    resolver.shown(&corner)
                ),
                Remedy::Merge,
            ),
            (true, false) => (format!("{what} is {stiffer}"), Remedy::Soften),
            _ if size * Stiffest::MANY_BEAMS <= mesh.size() => (
                format!(
                    "the beam elements are too short for the structure: {what} is {shown} long"
                ),
                Remedy::Coarsen,
            ),
            _ => return None,
        };
        let noise = f64::EPSILON * own.stiffness * own.movement;
        Some(Stiffest { contrast, noise, is_small, description, remedy })
    }

    /// The elastic stiffness of each element of a part that has any.
    fn element_stiffnesses(&mut self, model: &Model, displacements: &[f64]) -> Vec<Entry> {
        let is_translation =
            |dof| self.dofs.component(dof).is_some() && !self.dofs.is_rotation(dof);
        let is_translation: Vec<bool> = (0..self.dofs.count()).map(is_translation).collect();
        let (mut entries, mut counts) = (Vec::new(), vec![0; model.parts().len()]);
        let rest = vec![0.0; displacements.len()];
        // A law that fails here leaves fewer elements to compare.
        let _ = self.stiffness(&rest, Stiffness::Elastic, |group, mut matrices| {
            let Some(Owner::Part(part)) = group.owner else { return };
            for dofs in group.elements() {
                let matrix;
                (matrix, matrices) = matrices.split_at(dofs.len().pow(2));
                let diagonal = dofs.iter().zip(matrix.iter().step_by(dofs.len() + 1));
                let (mut stiffness, mut movement) = (0.0, 0.0);
                for (&dof, entry) in diagonal.filter(|own| is_translation[*own.0 as usize]) {
                    stiffness = entry.max(stiffness);
                    movement = displacements[dof as usize].abs().max(movement);
                }
                let cell = model.parts()[part].cells.get(counts[part]).filter(|_| stiffness > 0.0);
                entries.extend(cell.map(|&cell| Entry { part, cell, stiffness, movement }));
                counts[part] += 1;
            }
        });
        self.history(History::Revert);
        entries
    }
}
