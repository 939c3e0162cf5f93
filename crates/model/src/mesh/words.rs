//! Selections in words, for messages and reports.

use std::fmt;

use super::selection::{Rule, Selection};
use crate::error::Shown;

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All => write!(f, "the whole mesh"),
            Self::Set(name) => write!(f, "the set {name:?}"),
            Self::Nodes(nodes) => write!(f, "a list of {} nodes", nodes.len()),
            Self::At(point) => write!(f, "the point {}", Shown(point)),
            Self::Nearest(point) => write!(f, "the nearest to {}", Shown(point)),
            Self::Within(a, b) if a.iter().chain(b.iter()).any(|bound| bound.is_infinite()) => {
                let range = |axis: usize| {
                    let (name, low, high) =
                        (["x", "y", "z"][axis], a[axis].min(b[axis]), a[axis].max(b[axis]));
                    match (low.is_finite(), high.is_finite()) {
                        (true, true) => Some(format!("{low} ≤ {name} ≤ {high}")),
                        (true, false) => Some(format!("{name} ≥ {low}")),
                        (false, true) => Some(format!("{name} ≤ {high}")),
                        (false, false) => None,
                    }
                };
                let ranges: Vec<String> = (0..3).filter_map(range).collect();
                if ranges.is_empty() {
                    Self::All.fmt(f)
                } else {
                    f.write_str(&ranges.join(" and "))
                }
            }
            Self::Within(a, b) => write!(f, "the box from {} to {}", Shown(a), Shown(b)),
            Self::Plane(point, normal) => match normal.iter().position(|&entry| entry.abs() == 1.0)
            {
                Some(axis) => write!(f, "{} = {}", ["x", "y", "z"][axis], point[axis]),
                None => write!(
                    f,
                    "the plane through {} normal to {}",
                    Shown(point),
                    Shown(&(*normal).into())
                ),
            },
            Self::Segment(from, to) => write!(f, "the line from {} to {}", Shown(from), Shown(to)),
            Self::Cylinder(point, _, radius) => {
                write!(f, "the radius {radius} around {}", Shown(point))
            }
            Self::Matching(_) => write!(f, "a custom test"),
            Self::And(rules) => write!(f, "{} and {}", rules[0], rules[1]),
            Self::Or(rules) => write!(f, "({} or {})", rules[0], rules[1]),
            Self::Except(rules) => write!(f, "({} except {})", rules[0], rules[1]),
        }
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Selection({self})")
    }
}
