//! Cutting a tendon into elements that strain with their hosts.

use super::attachment::{Attachment, Carrier};
use super::{Curve, Hosts, Tendon, invalid, span::Span};
use crate::mapping::coordinates;
use crate::reinforcement::{bridge::refuse_crossings, in_shell};
use crate::{Element, ElementError, LineRule};

type Elements = Result<Vec<Box<dyn Element>>, ElementError>;
type Route = fn(&Tendon, &Hosts) -> Elements;

/// The elements in order along the tendon, each with the points of a Gauss rule. An internal one
/// lies wholly in one kind of host.
pub(super) fn elements(tendon: &Tendon, hosts: &Hosts) -> Elements {
    if tendon.is_external() {
        let curves = tendon.curves();
        let ends = curves.iter().map(|curve| curve.position(1.0));
        let points = std::iter::once(curves[0].position(0.0)).chain(ends);
        let attached = points.map(|point| Attachment::new(point, hosts, tendon.reach));
        return Ok(spans(&attached.collect::<Result<Vec<_>, _>>()?, tendon.area()));
    }
    let routes: [(bool, Route); 3] = [
        (!hosts.mappings.is_empty(), in_continuum),
        (!hosts.shells.cells.is_empty(), in_shells),
        (hosts.carriers.0.iter().any(|carrier| carrier.axis().is_some()), in_beams),
    ];
    let mut first_error = None;
    for (_, route) in routes.into_iter().filter(|route| route.0) {
        match route(tendon, hosts) {
            Ok(elements) => return Ok(elements),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    Err(first_error.unwrap_or_else(|| invalid("a tendon needs cells to lie in")))
}

fn boxed(element: impl Element) -> Box<dyn Element> {
    Box::new(element)
}

fn spans(points: &[Attachment], area: f64) -> Vec<Box<dyn Element>> {
    points
        .windows(2)
        .map(|ends| boxed(Span::new([ends[0].clone(), ends[1].clone()], area)))
        .collect()
}

fn in_continuum(tendon: &Tendon, hosts: &Hosts) -> Elements {
    let (segments, mut elements) = (tendon.bar.segments(hosts)?, Vec::new());
    refuse_crossings(&segments, hosts)?;
    for segment in segments {
        let (mut element, host) = (hosts.element(segment.cell()), &hosts.mappings[segment.cell()]);
        let count = if host.shape.is_quadratic() { 3 } else { 2 };
        for point in segment.points(hosts, LineRule::Gauss, count)? {
            element.push(host, point.natural, point.tangent * point.length, tendon.area());
        }
        elements.push(boxed(element));
    }
    Ok(elements)
}

fn in_shells(tendon: &Tendon, hosts: &Hosts) -> Elements {
    let elements = in_shell::elements(tendon.curves(), tendon.area(), &hosts.shells)?;
    Ok(elements.into_iter().map(boxed).collect())
}

/// A chord from each node's cross-section to the next, and to each end of a curve.
fn in_beams(tendon: &Tendon, hosts: &Hosts) -> Elements {
    let mut stations: Vec<Attachment> = Vec::new();
    for curve in tendon.curves() {
        let mut c = 0.0;
        loop {
            let (beam, natural) = beam_at(curve, c, hosts)?;
            let (position, length) = (curve.position(c), beam.axis().unwrap_or_default().norm());
            // Of two stations that nearly coincide, the later may be the anchorage.
            let is_close = |last: &Attachment| (last.position - position).norm() < 1e-3 * length;
            if stations.last().is_some_and(is_close) {
                stations.pop();
            }
            stations.push(beam.attach(position, natural));
            if c == 1.0 {
                break;
            }
            let is_same = |c| beam_at(curve, c, hosts).is_ok_and(|next| std::ptr::eq(next.0, beam));
            let mut step = (length / curve.derivative(c).norm() / 2.0).min(0.5);
            let least = 1e-8 * step;
            while c < 1.0 && step > least {
                let next = (c + step).min(1.0);
                if is_same(next) { c = next } else { step /= 2.0 }
            }
            c = (c + 1e4 * least).min(1.0);
        }
    }
    if stations.len() < 2 {
        return Err(invalid("the tendon is far shorter than the beam element that it lies in"));
    }
    Ok(spans(&stations, tendon.area()))
}

/// The nearest beam element that runs within 45° of the curve, and the place on it.
fn beam_at<'a>(
    curve: &Curve,
    c: f64,
    hosts: &'a Hosts,
) -> Result<(&'a Carrier, [f64; 3]), ElementError> {
    let (position, tangent) = (curve.position(c), curve.derivative(c).normalize());
    let near = hosts.carriers.0.iter().filter_map(|beam| {
        let is_along = beam.axis()?.normalize().dot(&tangent).abs() > 0.7;
        let (natural, gap) = beam.foot(&position).filter(|_| is_along)?;
        let reach = beam.extent.map_or(beam.reach, |extent| beam.reach.min(1.01 * extent));
        (gap <= reach).then_some((beam, natural, gap))
    });
    let nearest = near.min_by(|a, b| a.2.total_cmp(&b.2)).map(|(beam, natural, _)| (beam, natural));
    nearest.ok_or_else(|| {
        invalid(format!("the tendon leaves the beams at {}", coordinates(&position)))
    })
}
