//! The piece of bar that each integration point stands for.

use ferrocrete_elements::{Point, PointResult, Vector};

/// Each point's position, and the ends of its piece. A ring round an axis shrinks to a point.
pub(super) fn pieces(points: &[PointResult], is_plane: bool) -> Vec<(Point, [Point; 2])> {
    let elements = points.chunk_by(|a, b| a.element == b.element);
    let pieces = elements.flat_map(|element| {
        let samples: Vec<(Point, Vector)> = element
            .iter()
            .map(|result| {
                let axis = result.point.axis.unwrap_or_default();
                (
                    result.point.position,
                    if is_plane { Vector::new(axis.x, axis.y, 0.0) } else { axis },
                )
            })
            .collect();
        end_to_end(&samples).unwrap_or_else(|| {
            samples
                .iter()
                .map(|&(centre, axis)| [centre - axis / 2.0, centre + axis / 2.0])
                .collect()
        })
    });
    points.iter().map(|result| result.point.position).zip(pieces).collect()
}

/// The pieces of one element joined into a chain, if its points lie along one. Gauss points are
/// not in the middles of their pieces, so pieces centred on them would leave gaps.
fn end_to_end(samples: &[(Point, Vector)]) -> Option<Vec<[Point; 2]>> {
    let mut chain = Vec::with_capacity(samples.len());
    let (mut tip, mut offset, mut length) = (Point::origin(), Vector::zeros(), 0.0);
    for (position, axis) in samples {
        offset += axis.norm() * (position - (tip + axis / 2.0));
        length += axis.norm();
        chain.push([tip, tip + axis]);
        tip += axis;
    }
    let chain: Vec<_> =
        chain.into_iter().map(|ends| ends.map(|end| end + offset / length)).collect();
    let fits = |(ends, (position, axis)): (&[Point; 2], &(Point, Vector))| {
        (ends[0] + axis / 2.0 - position).norm() < 0.25 * axis.norm()
    };
    chain.iter().zip(samples).all(fits).then_some(chain)
}

#[cfg(test)]
mod tests {
    use ferrocrete_model::xy;

    use super::*;

    #[test]
    fn two_gauss_points_share_their_segment_and_those_of_a_grid_stay_apart() {
        let (gauss, axis) = (1.0 / 3f64.sqrt(), Vector::x());
        let chain = end_to_end(&[(xy(-gauss, 5.0), axis), (xy(gauss, 5.0), axis)]).unwrap();
        for (end, x) in chain.as_flattened().iter().zip([-1.0, 0.0, 0.0, 1.0]) {
            assert!((end - xy(x, 5.0)).norm() < 1e-12);
        }
        assert_eq!(end_to_end(&[(xy(0.0, 0.0), axis), (xy(0.0, 1.0), axis)]), None);
    }
}
