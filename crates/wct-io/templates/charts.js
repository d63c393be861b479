// The two charts. Each is a canvas that paints a pixel about once, however many jobs there are.

const theme = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const AXIS = 24; // the height of the time axis
const RIGHT = 8;

// Paints `canvas` now, and again when its size or the theme changes. Returns the repainting function.
function chart(canvas, paint) {
  const repaint = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `12px ${getComputedStyle(canvas).fontFamily}`;
    pen.textBaseline = "middle";
    paint(pen, width, height);
  };
  new ResizeObserver(repaint).observe(canvas);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
  return repaint;
}

// About `wanted` round values from `low` to `high`, each with its label.
function ticks(low, high, wanted) {
  const rough = (high - low) / Math.max(wanted, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.8);
  const { format } = new Intl.NumberFormat("en", {
    notation: high >= 1e15 ? "scientific" : step >= 1000 ? "compact" : "standard",
    maximumSignificantDigits: 12,
  });
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return values.map((value) => [value, format(value)]);
}

function timeAxis(pen, low, high, x, width, height) {
  pen.textAlign = "center";
  for (const [value, label] of ticks(low, high, width / 120)) {
    pen.fillStyle = theme("line");
    pen.fillRect(Math.round(x(value)), 0, 1, height - AXIS + 4);
    pen.fillStyle = theme("muted");
    pen.fillText(label, Math.min(x(value), width - pen.measureText(label).width / 2), height - 10);
  }
}

function valueChart() {
  const canvas = byId("value");
  const LEFT = 48;
  const horizon = Math.max(...plan.curves.map((curve) => curve.points.at(-1)[0])) || 1;
  const values = plan.curves.flatMap((curve) => curve.points.map((point) => point[1]));
  const lowest = values.reduce((a, b) => Math.min(a, b));
  const highest = values.reduce((a, b) => Math.max(a, b)) || (lowest ? 0 : 1);
  let cursor = null; // the time that the legend reads off

  const readings = plan.curves.map(({ key, name }) => {
    const [line, reading] = [element("i"), element("b")];
    line.style.cssText = `color: var(--${key}); border-top-style: ${key === "envelope" ? "dotted" : "solid"}`;
    byId("legend").append(element("li", {}, line, `${name} `, reading));
    return reading;
  });
  const moment = byId("legend").appendChild(element("li", { className: "muted" }));

  function valueAt({ points }, time) {
    const next = points.findIndex((point) => point[0] > time);
    if (next < 0) return points.at(-1)[1];
    const [[t0, v0], [t1, v1]] = [points[next - 1], points[next]];
    return v0 + ((v1 - v0) * (time - t0)) / (t1 - t0);
  }

  const repaint = chart(canvas, (pen, width, height) => {
    const x = (time) => LEFT + (time / horizon) * (width - LEFT - RIGHT);
    const y = (value) => 8 + ((highest - value) / (highest - lowest)) * (height - AXIS - 8);
    timeAxis(pen, 0, horizon, x, width, height);
    pen.textAlign = "right";
    for (const [value, label] of ticks(lowest, highest, 5)) {
      pen.fillStyle = theme("line");
      pen.fillRect(LEFT, Math.round(y(value)), width - LEFT - RIGHT, 1);
      pen.fillStyle = theme("muted");
      pen.fillText(label, LEFT - 8, y(value));
    }
    pen.lineJoin = "round";
    for (const { key, points } of [...plan.curves].reverse()) {
      pen.beginPath();
      for (const [time, value] of points) pen.lineTo(x(time), y(value));
      pen.lineTo(x(horizon), y(points.at(-1)[1]));
      pen.strokeStyle = pen.fillStyle = theme(key);
      pen.lineWidth = key === "plan" ? 2.5 : 1.5;
      pen.setLineDash(key === "envelope" ? [3, 4] : []);
      pen.stroke();
      if (key !== "plan") continue;
      pen.lineTo(x(horizon), y(0));
      pen.globalAlpha = 0.07;
      pen.fill();
      pen.globalAlpha = 1;
    }
    pen.fillStyle = theme("muted");
    if (cursor !== null) pen.fillRect(x(cursor), 0, 1, height - AXIS);
  });

  function readOff(time) {
    cursor = time === null ? null : clamp(time, 0, horizon);
    const idle = cursor === null;
    plan.curves.forEach((curve, i) => (readings[i].textContent = idle ? "" : rounded(valueAt(curve, cursor))));
    moment.textContent = idle ? "" : `at ${withUnit(rounded(cursor))}`;
    repaint();
  }
  canvas.onpointermove = (event) => readOff(((event.offsetX - LEFT) / (canvas.clientWidth - LEFT - RIGHT)) * horizon);
  canvas.onpointerleave = canvas.onblur = () => readOff(null);
  onKeys(canvas, { ArrowLeft: () => readOff(cursor - horizon / 50), ArrowRight: () => readOff(cursor + horizon / 50) });
}

function ganttChart() {
  const canvas = byId("gantt");
  const LEFT = 48;
  const from = Float64Array.from(start, inTimeUnits);
  const to = from.map((time, job) => time + inTimeUnits(duration[job]));
  const horizon = to.reduce((a, b) => Math.max(a, b), 0) || 1;
  const machines = lane.reduce((a, b) => Math.max(a, b), 1);
  const laneHeight = Math.min(machines > 1 ? 32 : 44, 448 / machines);
  const gap = laneHeight >= 12 ? 4 : laneHeight >= 4 ? 1 : 0;
  const STRIP = lane.includes(0) ? 18 : 0; // milestones have a strip above the machines
  const top = (job) => (lane[job] ? STRIP + (lane[job] - 1) * laneHeight : 0);
  canvas.style.height = `${STRIP + machines * laneHeight + AXIS}px`;

  let [low, span] = [0, horizon];
  let plot = 1; // the width of the bars' area
  const x = (time) => LEFT + ((time - low) / span) * plot;
  const timeAt = (offset) => low + ((offset - LEFT) / plot) * span;

  function shape(pen, job) {
    const [left, right] = [Math.max(x(from[job]), LEFT), Math.min(x(to[job]), LEFT + plot)];
    pen.beginPath();
    if (!lane[job]) {
      for (const [dx, dy] of [[0, 2], [6, 8], [0, 14], [-6, 8]]) pen.lineTo(left + dx, dy);
      pen.closePath();
    } else if (right - left > 5) {
      pen.roundRect(left, top(job) + gap / 2, right - left - 1, Math.max(laneHeight - gap, 1), gap);
    } else {
      pen.rect(Math.floor(left), top(job) + gap / 2, Math.ceil(right) - Math.floor(left), Math.max(laneHeight - gap, 1));
    }
    return [left, right];
  }

  function caption(pen, job, left, right) {
    pen.save();
    pen.clip();
    pen.fillStyle = "#141821";
    let text = nameOf(job).slice(0, 120);
    while (text.length > 2 && pen.measureText(text).width > right - left - 10) text = `${text.slice(0, -2)}…`;
    pen.fillText(text, left + 5, top(job) + laneHeight / 2);
    pen.restore();
  }

  const visible = (job) => to[job] >= low && from[job] <= low + span;
  const repaint = chart(canvas, (pen, width, height) => {
    plot = width - LEFT - RIGHT;
    timeAxis(pen, low, low + span, x, width, height);
    pen.textAlign = "right";
    pen.fillStyle = theme("muted");
    for (let machine = 0; machine < machines; machine += Math.ceil(16 / laneHeight)) {
      pen.fillText(`M${machine}`, LEFT - 8, STRIP + machine * laneHeight + Math.max(laneHeight / 2, 6), LEFT - 8);
    }
    pen.textAlign = "left";
    const painted = new Float64Array(height); // how far each row of pixels is covered
    for (let job = 0; job < count; job++) {
      const row = Math.floor(top(job));
      if (!visible(job) || x(to[job]) <= painted[row]) continue;
      const [left, right] = shape(pen, job);
      painted[row] = Math.ceil(right);
      pen.fillStyle = blockColours[block[job]];
      pen.fill();
      if (right - left > 30 && laneHeight >= 16) caption(pen, job, left, right);
    }
    if (picked < 0 || !visible(picked)) return;
    shape(pen, picked);
    pen.strokeStyle = theme("text");
    pen.lineWidth = 2;
    pen.stroke();
  });

  function show(newLow) {
    low = clamp(newLow, 0, horizon - span);
    repaint();
  }
  function zoom(factor, centre = picked >= 0 && visible(picked) ? from[picked] : low + span / 2) {
    const along = (centre - low) / span;
    span = clamp(span * factor, horizon / 1e9, horizon);
    show(centre - along * span);
  }
  function jobAt({ offsetX, offsetY }) {
    let [best, nearest] = [-1, (6 / plot) * span];
    const time = timeAt(offsetX);
    for (let job = 0; job < count; job++) {
      const inLane = offsetY >= top(job) && offsetY < top(job) + (lane[job] ? Math.max(laneHeight, 1) : STRIP);
      const distance = Math.max(from[job] - time, time - to[job]);
      if (inLane && distance < nearest) [best, nearest] = [job, distance];
    }
    return best;
  }

  let drag = null;
  canvas.onpointerdown = (event) => {
    drag = { x: event.clientX, low, moved: false };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!drag) {
      const job = jobAt(event);
      canvas.title = job < 0 ? "" : nameOf(job);
    } else if ((drag.moved ||= Math.abs(event.clientX - drag.x) > 4)) {
      show(drag.low - ((event.clientX - drag.x) / plot) * span);
    }
  };
  canvas.onpointerup = (event) => {
    const job = drag?.moved ? -1 : jobAt(event);
    if (job >= 0) pick(job);
  };
  canvas.onlostpointercapture = () => (drag = null);
  canvas.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(2 ** clamp(event.deltaY / 100, -1, 1), timeAt(event.offsetX));
  };
  const zoomIn = (byId("zoom-in").onclick = () => zoom(1 / 3));
  const zoomOut = (byId("zoom-out").onclick = () => zoom(3));
  const zoomAll = (byId("zoom-all").onclick = () => zoom(Infinity));
  const move = (direction) => () => show(low + (direction * span) / 5);
  onKeys(canvas, { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: zoomAll, ArrowLeft: move(-1), ArrowRight: move(1) });
  onPick.push(() => show(visible(picked) ? low : from[picked] - span / 2));
}

valueChart();
ganttChart();
