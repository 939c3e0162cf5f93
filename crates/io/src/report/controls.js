// Connects the controls, the camera, the legend and the marker on the curve to the painter.

const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const canvas = byId("view"), slider = byId("step");
const points = vectors(data.points), lastFrame = data.frames.length - 1;
const shown = value => String(Number(value.toPrecision(3)));
const MARGIN = 46;
let camera, player;

const curve = byId("curve").querySelector("svg");
const marker = curve.appendChild(document.createElementNS(curve.namespaceURI, "circle"));
Object.entries({ r: 6, fill: "none", stroke: "#d55e00", "stroke-width": 2.5 })
  .forEach(([name, value]) => marker.setAttribute(name, value));

function deformed(frame) {
  const shifts = vectors(frame.displacements, data.is_plane ? 2 : 3);
  return points.map((point, index) => plus(point, shifts[index], Number(byId("magnification").value)));
}

// Takes a direction to [right, down, towards the viewer].
function turn([x, y, z]) {
  if (byId("up").value === "2") [y, z] = [z, -y];
  const { yaw, pitch } = camera, depth = z * Math.cos(yaw) - x * Math.sin(yaw);
  return [
    x * Math.cos(yaw) + z * Math.sin(yaw),
    depth * Math.sin(pitch) - y * Math.cos(pitch),
    depth * Math.cos(pitch) + y * Math.sin(pitch),
  ];
}

// The box around the structure at its start and its end, which keeps the view still between steps.
const viewBox = () => bounds(points.concat(deformed(data.frames[lastFrame])).map(turn));

function resetView() {
  camera = data.is_plane ? { yaw: 0, pitch: 0, pan: [0, 0, 0] } : { yaw: -0.45, pitch: 0.35, pan: [0, 0, 0] };
  byId("zoom").value = 0;
  const [width, height] = plus(...viewBox().reverse(), -1);
  const fitting = (canvas.clientWidth - 2 * MARGIN) * height / width + 2 * MARGIN;
  canvas.style.height = `${Math.round(Math.min(560, Math.max(data.is_plane ? 160 : 420, fitting || 0)))}px`;
  redraw();
}

function redraw() {
  const index = Number(slider.value), frame = data.frames[index];
  const { clientWidth: width, clientHeight: height } = canvas, sharpness = Math.max(2, devicePixelRatio);
  [canvas.width, canvas.height] = [sharpness * width, sharpness * height];
  const context = canvas.getContext("2d");
  context.scale(sharpness, sharpness);

  const box = viewBox(), extent = plus(box[1], box[0], -1), middle = mean(box);
  const scale = 2 ** byId("zoom").value * Math.min((width - 2 * MARGIN) / extent[0], (height - 2 * MARGIN) / extent[1]);
  const centre = plus([width / 2, height / 2, 0], camera.pan);
  const pixels = deformed(frame).map(point => plus(centre, plus(turn(point), middle, -1), scale));
  const options = { field: byId("field").value, finest: Number(byId("finest").value) };
  for (const name of ["mesh", "bars", "forces"]) options[name] = byId(name).checked;
  paint(context, data, frame, pixels, turn, options);

  byId("caption").textContent = data.captions[index];
  marker.setAttribute("cx", data.markers[index][0]);
  marker.setAttribute("cy", data.markers[index][1]);
  writeLegend(frame, options);
}

function writeLegend(frame, options) {
  const entries = [];
  function add(colours, height, text) {
    const entry = document.createElement("span"), swatch = document.createElement("i");
    swatch.style.height = `${height}px`;
    swatch.style.background = `linear-gradient(to right, ${(colours[1] ? colours : [colours[0], colours[0]]).map(colour => css(colour))})`;
    entry.append(swatch, text);
    entries.push(entry);
  }
  const has = (elements, isBar) => {
    const bars = new Set(data.sketch.bars.map(bar => bar[0]));
    return elements.some(element => bars.has(element) === isBar);
  };
  const seesInside = data.is_plane || options.field === "zones";
  if (seesInside && frame.crack_elements.length && options.finest < 1) {
    const widest = largestOf(frame.crack_widths);
    add([COLOURS.crack], 3.5, `widest crack, ${shown(widest)} ${data.length_unit}`);
    if (data.is_plane) add([mix(COLOURS.body, COLOURS.crack, 0.52)], 1.3, `${shown(widest / 10)} ${data.length_unit}`);
  }
  if (options.field === "zones") {
    if (has(frame.crushed, false)) add([COLOURS.crushed], 12, "crushed");
    if (has(frame.yielded, false)) add([COLOURS.yielded], 12, "plastic");
  } else {
    const largest = largestOf(frame[options.field]);
    const range = options.field === "heating"
      ? `20 to ${shown(20 + largest)} °C`
      : `0 to ${shown(largest)} ${data.stress_unit}`;
    add([COLOURS.body, COLOURS[options.field]], 12, `${byId("field").selectedOptions[0].text}, ${range}`);
  }
  if (seesInside && options.bars && largestOf(frame.bar_stress) > 0) {
    const largest = shown(largestOf(frame.bar_stress));
    add([COLOURS.pushedBar, COLOURS.idleBar, COLOURS.pulledBar], 3, `bar stress, −${largest} to ${largest} ${data.stress_unit}`);
    if (has(frame.yielded, true)) add([COLOURS.yieldedBar], 6, has(frame.ruptured, true) ? "yielded; white where broken" : "yielded");
  }
  if (options.forces && frame.loads?.nodes.length) add([COLOURS.loads], 2, "loads");
  if (options.forces && frame.reactions.nodes.length) add([COLOURS.reactions], 2, "reactions");
  byId("legend").replaceChildren(...entries);
}

function show(index) {
  slider.value = index;
  redraw();
}

function togglePlay() {
  if (player) {
    player = clearInterval(player);
  } else {
    show(0);
    player = setInterval(() => Number(slider.value) < lastFrame ? show(Number(slider.value) + 1) : togglePlay(), 180);
  }
  byId("play").textContent = player ? "Stop" : "Play";
}

// The magnification that makes the largest displacement a fortieth of the structure's size.
function firstMagnification() {
  const size = Math.hypot(...plus(...bounds(points), -1));
  const largest = greatest(data.frames.map(frame => largestOf(frame.displacements)));
  return largest > 0 ? Math.max(1, Number((size / 40 / largest).toPrecision(1))) : 1;
}

// In a solid, z is taken to be up if the supports mainly push along it. Under a prescribed
// displacement the reactions cancel, and the largest displacement decides.
function firstUp() {
  if (data.is_plane) return "1";
  const frame = data.frames[data.peak_frame], length = vector => Math.hypot(...vector);
  const longest = list => list.reduce((a, b) => length(b) > length(a) ? b : a, [0, 0, 0]);
  const reactions = vectors(frame.reactions.vectors), sum = reactions.reduce((a, b) => plus(a, b), [0, 0, 0]);
  const [x, y, z] = length(sum) > 0.2 * length(longest(reactions)) ? sum : longest(vectors(frame.displacements));
  return Math.abs(z) > 2 * Math.hypot(x, y) ? "2" : "1";
}

// Takes away the controls and choices that would change nothing in this structure.
function hideIdleControls() {
  const ever = test => data.frames.some(test), hasFaces = data.sketch.faces.length > 0;
  const fields = [...byId("field").options].slice(1);
  for (const option of fields) {
    option.hidden = !hasFaces || !ever(frame => frame[option.value] && largestOf(frame[option.value]) > 0);
  }
  const isOfUse = {
    field: fields.some(option => !option.hidden),
    finest: ever(frame => frame.crack_elements.length),
    mesh: hasFaces,
    bars: data.sketch.bars.length > 0 && hasFaces,
  };
  for (const [id, is] of Object.entries(isOfUse)) byId(id).closest("label").hidden = !is;
  slider.parentElement.hidden = lastFrame === 0;
  // Without loads, the curve is one point.
  curve.parentElement.hidden = lastFrame > 0 && data.markers.every(point => String(point) === String(data.markers[0]));
}

hideIdleControls();
document.body.classList.toggle("plane", data.is_plane);
slider.max = lastFrame;
const isHeated = Boolean(data.frames[lastFrame].heating) && !byId("heating").hidden;
if (isHeated) byId("field").value = "heating";
slider.value = isHeated ? lastFrame : data.peak_frame;
byId("magnification").value = firstMagnification();
byId("up").value = firstUp();
// In a large solid, bars and arrows would hide the cracks.
if (!data.is_plane && points.length > 3000) byId("bars").checked = byId("forces").checked = false;
for (const control of document.querySelectorAll(".controls input, .controls select")) control.oninput = redraw;
byId("play").onclick = togglePlay;
byId("to-peak").onclick = () => show(data.peak_frame);
byId("to-end").onclick = () => show(lastFrame);
byId("reset").onclick = resetView;
curve.onclick = event => {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(curve.getScreenCTM().inverse());
  const distances = data.markers.map(point => Math.hypot(point[0] - x, point[1] - y));
  show(distances.indexOf(Math.min(...distances)));
};
canvas.onpointerdown = event => {
  camera.grip = [event.clientX, event.clientY, 0];
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointerup = canvas.onpointercancel = () => delete camera.grip;
canvas.onpointermove = event => {
  if (!camera.grip) return;
  const grip = [event.clientX, event.clientY, 0], move = plus(grip, camera.grip, -1);
  camera.grip = grip;
  if (data.is_plane || event.shiftKey) {
    camera.pan = plus(camera.pan, move);
  } else {
    camera.yaw += move[0] / 150;
    camera.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.pitch + move[1] / 150));
  }
  redraw();
};
addEventListener("resize", redraw);
resetView();
