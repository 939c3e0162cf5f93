"use strict";

// Draws one frame of the structure on a canvas, in parallel projection.

const COLOURS = {
  body: [238, 240, 242], crushed: [229, 138, 123], yielded: [243, 210, 122],
  least_stress: [33, 102, 172], largest_stress: [178, 24, 43], heating: [230, 85, 13],
  idleBar: [150, 160, 172], pulledBar: [200, 30, 40], pushedBar: [31, 95, 168],
  crack: [20, 24, 29], yieldedBar: [255, 190, 30], reactions: [0, 135, 95], loads: [142, 60, 168],
};
const css = (colour, opacity = 1) => `rgba(${colour.map(Math.round)},${opacity})`;
const mix = (from, to, share) => from.map((value, k) => value + share * (to[k] - value));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map(k => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];
const scaled = (a, times) => plus([0, 0, 0], a, times);
const unitVector = a => scaled(a, 1 / (Math.hypot(...a) || 1));
const mean = points => scaled(points.reduce((sum, point) => plus(sum, point)), 1 / points.length);
const greatest = values => values.reduce((most, value) => Math.max(most, value), 0);

const numbers = rounded => rounded.values.map(value => value * rounded.unit);
const largestOf = rounded => greatest(rounded.values.map(Math.abs)) * rounded.unit;
function vectors(rounded, size = 3) {
  const flat = numbers(rounded);
  return Array.from({ length: flat.length / size }, (_, k) =>
    [flat[size * k], flat[size * k + 1], size === 3 ? flat[size * k + 2] : 0]);
}

// The lowest and highest corner of the box around some points.
function bounds(points) {
  return [Math.min, Math.max].map(pick => points.reduce((a, b) => a.map((value, k) => pick(value, b[k]))));
}

// `pixels` holds each point as [right, down, towards the viewer], and `turn` takes a direction there.
function paint(context, data, frame, pixels, turn, options) {
  const { sketch } = data;
  const at = indices => indices.map(index => pixels[index]);
  const crushed = new Set(frame.crushed), yielded = new Set(frame.yielded), ruptured = new Set(frame.ruptured);
  const absent = new Set(frame.absent), isThere = element => !absent.has(element);
  const showsZones = options.field === "zones";

  function trace(points) {
    context.beginPath();
    for (const point of points) context.lineTo(point[0], point[1]);
  }
  function line(points, colour, width) {
    trace(points);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
  }
  function polygon(points, fill, edge) {
    trace(points);
    context.closePath();
    context.fillStyle = fill;
    context.fill();
    context.strokeStyle = edge;
    context.lineWidth = 0.6;
    context.stroke();
  }
  const zoneOf = element => crushed.has(element) ? COLOURS.crushed : yielded.has(element) ? COLOURS.yielded : null;
  function colourOf(element) {
    if (showsZones) return zoneOf(element) ?? COLOURS.body;
    return mix(COLOURS.body, COLOURS[options.field], Math.abs(frame[options.field].values[element]) / 99);
  }

  // Each shape is a depth and a function that draws it.
  const faces = wanted => sketch.faces.flatMap(([element, corners]) => {
    const points = at(corners);
    const facing = -unitVector(cross(plus(points[1], points[0], -1), plus(points[2], points[0], -1)))[2];
    if (absent.has(element) || !wanted(facing, sketch.cells[element].length === corners.length)) return [];
    const colour = scaled(colourOf(element), data.is_plane ? 1 : 0.9 + 0.1 * Math.abs(facing));
    return [[mean(points)[2], () => polygon(points, css(colour), css(scaled(colour, options.mesh ? 0.88 : 1)))]];
  });

  const largestBarStress = largestOf(frame.bar_stress) || 1;
  const bars = () => sketch.bars.map(([element, ends], index) => {
    const points = at(ends), share = frame.bar_stress.values[index] * frame.bar_stress.unit / largestBarStress;
    const colour = mix(COLOURS.idleBar, share > 0 ? COLOURS.pulledBar : COLOURS.pushedBar, Math.abs(share));
    const isRing = Math.hypot(...plus(points[0], points[1], -1)) < 0.01;
    if (isRing) points[1] = plus(points[1], [0.1, 0, 0]);
    const width = isRing ? 6 : 2.4;
    return [mean(points)[2], () => {
      if (absent.has(element)) return;
      context.lineCap = isRing ? "round" : "butt";
      if (yielded.has(element)) line(points, css(COLOURS.yieldedBar), width + 4);
      line(points, ruptured.has(element) ? "#fff" : css(colour), width);
      context.lineCap = "round";
    }];
  });

  const isWhole = ([element, corners]) => sketch.cells[element].length === corners.length;
  const sheets = new Set(sketch.faces.filter(isWhole).map(face => face[0]));
  const normals = vectors(frame.crack_normals);
  const cracks = () => frame.crack_elements.flatMap((element, index) => {
    const share = frame.crack_widths.values[index] / 999;
    if (share < options.finest) return [];
    const corners = at(sketch.cells[element]), centre = mean(corners), weight = Math.sqrt(share);
    const normal = unitVector(turn(normals[index]));
    const reach = direction => greatest(corners.map(corner => dot(plus(corner, centre, -1), direction)));
    const isFaceOn = Math.abs(normal[2]) > 0.95;
    const first = unitVector(cross(normal, isFaceOn ? [1, 0, 0] : [0, 0, 1])), second = cross(normal, first);
    if (data.is_plane && !isFaceOn) {
      const ends = [-0.85, 0.85].map(side => plus(centre, first, side * (reach(first) || 5)));
      return [[0, () => line(ends, css(COLOURS.crack, 0.3 + 0.7 * weight), 0.3 + 3.2 * weight)]];
    }
    if (!data.is_plane && sheets.has(element)) {
      const trace = unitVector(cross(normal, cross(plus(corners[1], corners[0], -1), plus(corners[2], corners[0], -1))));
      const ends = [-0.7, 0.7].map(side => plus(centre, trace, side * reach(trace)));
      return [[centre[2], () => line(ends, css(COLOURS.crack, 0.3 + 0.7 * weight), 0.3 + 2.4 * weight)]];
    }
    const radius = (0.3 + 0.6 * weight) * Math.min(reach(first), reach(second));
    const rim = Array.from({ length: 14 }, (_, k) => k * Math.PI / 7)
      .map(angle => plus(plus(centre, first, radius * Math.cos(angle)), second, radius * Math.sin(angle)));
    return [[centre[2], () => polygon(rim, css(COLOURS.crack, 0.06 + 0.55 * share), css(COLOURS.crack, 0.2 + 0.7 * weight))]];
  });

  // Inside a solid, a zone is shown by a ball in each of its cells.
  const balls = () => [...new Set([...crushed, ...yielded])].filter(element => sketch.cells[element]?.length > 3 && !sheets.has(element)).map(element => {
    const corners = at(sketch.cells[element]), centre = mean(corners);
    return [centre[2], () => {
      context.beginPath();
      context.arc(centre[0], centre[1], 0.45 * Math.hypot(...plus(corners[0], centre, -1)), 0, 2 * Math.PI);
      context.fillStyle = css(zoneOf(element), 0.75);
      context.fill();
    }];
  });

  // An arrow that pushes on the structure ends at its node, and one that pulls starts there.
  function arrows(kind, largest, middle) {
    vectors(frame[kind].vectors).forEach((force, index) => {
      const node = pixels[frame[kind].nodes[index]], direction = turn(unitVector(force));
      const length = 7 + 31 * Math.hypot(...force) / largest;
      const tip = dot(direction, plus(node, middle, -1)) > 0 ? plus(node, direction, length) : node;
      const neck = plus(tip, direction, -6), across = unitVector([direction[1], -direction[0], 0]);
      line([plus(tip, direction, -length), neck], css(COLOURS[kind]), 1.3);
      polygon([tip, plus(neck, across, 2.4), plus(neck, across, -2.4)], css(COLOURS[kind]), css(COLOURS[kind]));
    });
  }

  const draw = shapes => shapes.sort((a, b) => a[0] - b[0]).forEach(shape => shape[1]());
  const outline = () => sketch.outline.forEach(([elements, edge]) => elements.some(isThere) && line(at(edge), "#5c6875", 0.9));
  const inside = () => [...(options.bars ? bars() : []), ...cracks()];
  context.lineCap = context.lineJoin = "round";
  if (data.is_plane) {
    faces(() => true).forEach(shape => shape[1]());
    outline();
    inside().forEach(shape => shape[1]());
  } else if (showsZones) {
    // Only the far side of a solid is drawn, so that one sees into it.
    draw(faces((facing, isSheet) => facing < 0 || isSheet));
    draw([...inside(), ...balls()]);
    outline();
  } else {
    draw([...faces((facing, isSheet) => facing > 0 || isSheet), ...(sketch.faces.length ? [] : inside())]);
  }
  if (options.forces) {
    const kinds = ["reactions", "loads"].filter(kind => frame[kind]);
    const largest = greatest(kinds.map(kind => largestOf(frame[kind].vectors)));
    for (const kind of kinds) arrows(kind, largest, mean(bounds(pixels)));
  }

  const origin = [24, context.canvas.clientHeight - 22, 0];
  context.font = "12px sans-serif";
  context.textAlign = "center";
  context.fillStyle = "#5c6875";
  [..."xyz"].slice(0, data.is_plane ? 2 : 3).forEach((name, axis) => {
    const direction = turn([0, 1, 2].map(k => Number(k === axis))), label = plus(origin, direction, 22);
    line([origin, plus(origin, direction, 14)], "#5c6875", 1);
    context.fillText(name, label[0], label[1] + 4);
  });
}
