// The three views: a graph, a matrix and a spectrum. Each draws what it is given, and reports what is pointed at.
// Each takes the keyboard too: arrow keys point, and Enter picks.
import { svg } from "./board.js";

const TINTS = ["#d55e00", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#f0e442"];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const FINGER = 24; // how many pixels a touch may miss a line by
const COMPARED = ["no edge", "the edges agree", "a disagreement"]; // what the digits of a compared matrix mean

export const tint = (color, share = 0.55) => `color-mix(in srgb, ${color} ${100 * share}%, var(--ground))`;
export const nthTint = (k) => tint(TINTS[k % TINTS.length]);
export const clamp = (x, least, most) => Math.max(least, Math.min(most, x));
const classes = (base, flags) => [base, ...Object.keys(flags).filter((name) => flags[name])].join(" ");

// `onKey(event, arrow)` returns whether it has used the key.
// `holds()` says whether the pointer that has just come down has something to drag. If not, a finger scrolls the page.
export function frame(parent, name, [width, height], onKey, holds = null) {
  const node = svg(parent, "svg", {
    viewBox: `0 0 ${width} ${height}`,
    tabindex: 0,
    role: "application",
    "aria-label": name,
    style: `flex: ${width}; max-height: ${height}px`,
    onkeydown: (event) => {
      if (!onKey(event, ARROWS[event.key])) return;
      event.preventDefault();
      event.stopPropagation();
    },
  });
  // A browser reads touch-action before we know what the finger is on. But touchstart comes after pointerdown.
  if (holds) node.addEventListener("touchstart", (event) => holds() && event.preventDefault(), { passive: false });
  const place = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(node.getScreenCTM().inverse());
  const clear = (title) => {
    node.replaceChildren();
    return svg(node, "text", { class: "gi-title", x: 4, y: 10 }, title ?? name);
  };
  return { node, place, clear, width, height };
}

// Shift+Enter and Ctrl+Enter are the notebook's.
export const isPick = (event) =>
  ["Enter", " "].includes(event.key) && !(event.shiftKey || event.ctrlKey || event.metaKey);

// Whether the straight line between two vertices runs through a third, and so maybe along other edges.
function isBlocked(u, v, at, radius) {
  const [[x, y], [x2, y2]] = [at[u], at[v]];
  const length = Math.hypot(x2 - x, y2 - y) || 1;
  return at.some(([a, b]) => {
    const along = ((a - x) * (x2 - x) + (b - y) * (y2 - y)) / length;
    const across = ((a - x) * (y2 - y) - (b - y) * (x2 - x)) / length;
    return along > radius && along < length - radius && Math.abs(across) < radius / 2;
  });
}

function drawEdges(layer, graph, at, radius, style, centre) {
  const seen = new Map();
  const pair = ([u, v]) => `${Math.min(u, v)} ${Math.max(u, v)}`;
  for (const edge of graph.edges) seen.set(pair(edge), { count: (seen.get(pair(edge))?.count ?? 0) + 1, next: 0 });
  return graph.edges.map((edge, k) => {
    const [u, v, text] = edge;
    const [[x, y], [x2, y2], bundle] = [at[u], at[v], seen.get(pair(edge))];
    const turn = bundle.next++;
    let d;
    let middle;
    if (u === v) {
      const angle = Math.atan2(y - centre[1] - 1, x - centre[0]) + turn;
      const out = (r, by = 0) => [x + r * Math.cos(angle + by), y + r * Math.sin(angle + by)];
      d = `M${x},${y}C${out(3.6 * radius, -0.75)} ${out(3.6 * radius, 0.75)} ${x},${y}`;
      middle = out(2 * radius + 7);
    } else {
      const length = Math.hypot(x2 - x, y2 - y) || 1;
      const [dx, dy] = [(x2 - x) / length, (y2 - y) / length];
      const detour = style.editable && isBlocked(u, v, at, radius) ? 3 * radius + length / 5 : 0;
      const bend = ((turn - (bundle.count - 1) / 2) * 30 + detour) * (u < v ? 1 : -1);
      const along = (t) => [
        x + t * (x2 - x) - 2 * t * (1 - t) * bend * dy,
        y + t * (y2 - y) + 2 * t * (1 - t) * bend * dx,
      ];
      d = `M${x},${y}Q${(x + x2) / 2 - bend * dy},${(y + y2) / 2 + bend * dx} ${x2},${y2}`;
      middle = along(graph.directed ? 0.4 : 0.5);
      if (graph.directed) {
        const transform = `translate(${along(Math.max(0.6, 1 - (radius + 8) / length))}) matrix(${[dx, dy, -dy, dx]},0,0)`;
        svg(layer, "path", { class: "gi-arrow", d: "M6,0L-5,4L-5,-4Z", transform });
      }
    }
    const flags = { "gi-marked": style.markedEdges?.includes(k), "gi-picked": style.pickedEdge === k };
    const width = graph.widths?.[k] ?? (graph.edges.length > 60 ? 0.7 : 1.4);
    const path = svg(layer, "path", { class: classes("gi-edge", flags), d, "stroke-width": width });
    if (style.editable) svg(layer, "path", { class: "gi-reach", d, "data-edge": k });
    if (text && graph.edges.length <= 60) svg(layer, "text", { class: "gi-weight", x: middle[0], y: middle[1] }, text);
    return path;
  });
}

// A graph is {labels, xy, edges: [[u, v, text]], directed}, with places from -1 to 1; or {message, matrix}.
// A style may have tints, badges, marked, picked, markedEdges, pickedEdge, hull, title and xy.
// `on` may have point, pick, edge, blank, moved, join and key; and fixed, if vertices cannot be dragged.
export function graphView(parent, name, size, on = {}) {
  const { node, place, clear, width, height } = frame(parent, name, size, key, () => grip && (on.drag || isLoose()));
  const centre = [width / 2, height / 2 + 5];
  const reach = Math.min(width, height - 10) / 2 - clamp(height / 11, 14, 32);
  const toScreen = ([x, y]) => [centre[0] + reach * x, centre[1] - reach * y];
  const fromScreen = ({ x, y }) => [
    (clamp(x, 12, width - 12) - centre[0]) / reach,
    (centre[1] - clamp(y, 12, height - 12)) / reach,
  ];
  const radiusOf = (n) => clamp((reach / 3) * n ** -0.45, 7, 14);
  let [graph, style, vertices, edges, lit, cursor, grip] = [{}, {}, [], [], [], null, null];

  function draw(newGraph = graph, newStyle = style) {
    [graph, style, vertices, edges] = [newGraph, newStyle, [], []];
    clear(style.title);
    if (!graph.labels) {
      const side = Math.min(width, height - 44);
      if (graph.matrix) drawCells(node, graph.matrix, (width - side) / 2, 22, side / graph.matrix.cells.length);
      svg(node, "text", { x: width / 2, y: graph.matrix ? height - 10 : height / 2 }, graph.message ?? "");
      return;
    }
    const at = (style.xy ?? graph.xy).map(toScreen);
    const radius = radiusOf(at.length);
    if (style.hull) svg(node, "polygon", { class: "gi-hull", points: style.hull.map((v) => at[v]).join(" ") });
    edges = drawEdges(svg(node, "g"), graph, at, radius, style, centre);
    vertices = graph.labels.map((label, v) => {
      const flags = { "gi-marked": style.marked?.includes(v), "gi-picked": style.picked === v };
      const group = svg(node, "g", { class: classes("gi-vertex", flags), "data-vertex": v, "data-label": label });
      group.setAttribute("transform", `translate(${at[v]})`);
      if (style.tints?.[v]) group.style.setProperty("--tint", style.tints[v]);
      svg(group, "circle", { r: radius });
      const long = label.length > 2 ? "gi-long" : null;
      svg(group, "text", { class: long, style: `font-size: ${clamp(1.1 * radius, 9, 13)}px` }, label);
      const below = at[v][1] <= centre[1] && graph.edges.some(([a, b]) => a === v && b === v); // clear of its loop
      if (style.badges?.[v])
        svg(group, "text", { class: "gi-badge", y: (below ? 1 : -1) * (radius + 8) }, style.badges[v]);
      return group;
    });
    light();
  }

  // One vertex lights its edges too, and a pair the edge between them.
  function light(which = lit, withEdges = true) {
    lit = which;
    for (const [v, group] of vertices.entries()) group.classList.toggle("gi-lit", lit.includes(v));
    for (const [k, path] of edges.entries()) {
      const ends = graph.edges[k].slice(0, 2);
      path.classList.toggle("gi-lit", withEdges && lit.length > 0 && lit.every((v) => ends.includes(v)));
    }
  }

  function point(v) {
    if (v === cursor) return;
    cursor = v;
    light(v === null ? [] : [v]);
    on.point?.(v);
  }

  function move(v, xy) {
    graph.xy[v] = xy;
    draw();
  }

  function key(event, arrow) {
    const n = vertices.length;
    if (cursor >= n) cursor = null;
    if (arrow && event.shiftKey && cursor !== null && !on.fixed) {
      const home = graph.xy[cursor];
      const [x, y] = toScreen(home);
      move(cursor, fromScreen({ x: x + 10 * arrow[0], y: y + 10 * arrow[1] }));
      on.moved?.(cursor, home);
    } else if (on.key?.(event, cursor, arrow)) return true;
    else if (arrow && n) point(cursor === null ? 0 : (cursor + arrow[0] + arrow[1] + n) % n);
    else if (isPick(event) && cursor !== null) on.pick?.(cursor);
    else return false;
    return true;
  }

  // A vertex that is dropped on another goes home, and the two are joined where that is possible.
  function drop({ v, home }) {
    if (v === null || graph.xy[v] === home) return on.moved?.(null);
    const [x, y] = graph.xy[v];
    const apart = graph.xy.map(([a, b], w) => (w === v ? Infinity : reach * Math.hypot(a - x, b - y)));
    const nearest = Math.min(...apart);
    if (nearest > 1.5 * radiusOf(apart.length)) return on.moved?.(v, home);
    move(v, home);
    on.join?.(v, apart.indexOf(nearest));
  }

  const isLoose = () => grip.v !== null && !on.fixed && !style.xy;
  const under = (event, kind) => {
    const found = event.target.closest(`[data-${kind}]`);
    return found ? +found.dataset[kind] : null;
  };
  node.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary) return;
    grip = { v: under(event, "vertex"), edge: under(event, "edge"), from: place(event), moved: false };
    grip.home = graph.xy?.[grip.v];
    node.setPointerCapture(event.pointerId);
    node.focus({ preventScroll: true });
  });
  node.addEventListener("mousedown", (event) => event.preventDefault()); // or the notebook takes the focus
  node.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    if (!grip) return point(under(event, "vertex"));
    const now = place(event);
    const starts = !grip.moved && Math.hypot(now.x - grip.from.x, now.y - grip.from.y) > 4;
    grip.moved ||= starts;
    if (grip.moved && on.drag) on.drag(fromScreen(grip.from), fromScreen(now), starts);
    else if (grip.moved && isLoose()) move(grip.v, fromScreen(now));
  });
  node.addEventListener("pointerup", (event) => {
    if (!event.isPrimary) return;
    const done = grip;
    grip = null;
    if (!done) return;
    if (done.moved) drop(done);
    else if (done.v !== null) on.pick?.(done.v);
    else if (done.edge !== null) on.edge?.(done.edge);
    else on.blank?.(fromScreen(done.from));
  });
  // The browser has taken the pointer, as it does to scroll. That is no click, and a dragged vertex goes home.
  node.addEventListener("pointercancel", () => {
    if (grip?.moved && isLoose()) move(grip.v, grip.home);
    grip = null;
  });
  node.addEventListener("pointerleave", () => point(null));
  node.addEventListener("blur", () => point(null));
  return { node, draw, light, point, toScreen, reach };
}

// Zero cost is white, as in the paper. Other matrices are Hinton diagrams: squares above 0, diamonds below.
// A compared matrix has a square where two graphs agree on an edge, and a cross where they disagree.
function drawCells(parent, matrix, x, y, cell, wide = cell) {
  const [rows, columns] = [matrix.cells.length, matrix.cells[0]?.length ?? 0];
  const ground = { x, y, width: wide * columns, height: cell * rows, stroke: "var(--rule)" };
  svg(parent, "rect", { ...ground, fill: matrix.costs ? "#33507a" : "none" });
  const paths = ["", "", ""];
  for (const [i, row] of matrix.cells.entries()) {
    for (let j = 0; j < columns; j++) {
      if (!+row[j]) continue;
      const r = 0.45 * Math.min(cell, wide) * Math.sqrt(Math.min(1, Math.abs(row[j]) / (matrix.most ?? 1)));
      const [cx, cy, s] = [x + (j + 0.5) * wide, y + (i + 0.5) * cell, 1.2 * r];
      if (matrix.compared && row[j] === "2")
        paths[2] += `M${cx - r},${cy - r}l${2 * r},${2 * r}m0,${-2 * r}l${-2 * r},${2 * r}`;
      else if (row[j] > 0) paths[0] += `M${cx - r},${cy - r}h${2 * r}v${2 * r}h${-2 * r}Z`;
      else paths[1] += `M${cx - s},${cy}l${s},${-s}l${s},${s}l${-s},${s}Z`;
    }
  }
  svg(
    parent,
    "path",
    matrix.costs ? { d: paths[0], fill: "#fff" } : { d: paths[0], class: matrix.compared ? "gi-agrees" : "gi-plus" },
  );
  svg(parent, "path", { d: paths[1], class: "gi-minus" });
  if (matrix.compared) svg(parent, "path", { d: paths[2], class: "gi-cross", "stroke-width": clamp(cell / 3, 1, 3) });
}

// A matrix is {cells, rows, columns, most, costs, compared, title}. `on` may have point and pick, which get [i, j].
export function matrixView(parent, name, size, on = {}) {
  const { node, place, clear, width, height } = frame(parent, name, size, key);
  const [left, top] = [26, 34];
  let [matrix, cell, wide, bands, title, cursor] = [null, 1, 1, null, null, null];

  function draw(newMatrix) {
    matrix = newMatrix?.cells.length ? newMatrix : null;
    title = clear(matrix?.title);
    if (!matrix) return;
    cell = Math.min((height - top - 4) / matrix.rows.length, 42);
    wide = Math.min((width - left - 4) / matrix.columns.length, matrix.narrow ? 34 : cell);
    if (!matrix.narrow) cell = wide;
    drawCells(node, matrix, left, top, cell, wide);
    for (const [k, text] of matrix.rows.entries()) {
      if (k % Math.ceil(11 / cell)) continue;
      svg(node, "text", { class: "gi-tick", x: left - 12, y: top + (k + 0.5) * cell }, text.slice(0, 4));
    }
    for (const [k, text] of matrix.columns.entries()) {
      if (k % Math.ceil((matrix.columns.length > 10 ? 16 : 10) / wide)) continue;
      svg(node, "text", { class: "gi-tick", x: left + (k + 0.5) * wide, y: top - 8 }, text.slice(0, wide > 24 ? 4 : 2));
    }
    bands = svg(node, "g");
  }

  function light(i = null, j = null) {
    if (!matrix) return;
    bands.replaceChildren();
    const [across, down] = [wide * matrix.columns.length, cell * matrix.rows.length];
    if (i !== null) svg(bands, "rect", { class: "gi-band", x: left, y: top + i * cell, width: across, height: cell });
    if (j !== null) svg(bands, "rect", { class: "gi-band", x: left + j * wide, y: top, width: wide, height: down });
    const entry = i === null || j === null ? undefined : matrix.cells[i]?.[j];
    const words = matrix.costs ? ["positive cost", "zero cost"] : matrix.compared && COMPARED;
    const value = words ? words[+entry] : +(+entry).toPrecision(3);
    const readout = `(${matrix.rows[i]}, ${matrix.columns[j]}): ${value}`;
    title.textContent = entry === undefined || !cursor ? (matrix.title ?? name) : readout;
  }

  function point(entry) {
    cursor = entry;
    light(...(entry ?? []));
    on.point?.(entry);
  }

  function under(event) {
    const { x, y } = place(event);
    const [i, j] = [Math.floor((y - top) / cell), Math.floor((x - left) / wide)];
    return matrix?.cells[i]?.[j] === undefined ? null : [i, j];
  }

  function key(event, arrow) {
    if (arrow && matrix) {
      const [i, j] = cursor ? [cursor[0] + arrow[1], cursor[1] + arrow[0]] : [0, 0];
      point([clamp(i, 0, matrix.rows.length - 1), clamp(j, 0, matrix.columns.length - 1)]);
    } else if (isPick(event) && cursor) on.pick?.(cursor);
    else return false;
    return true;
  }

  node.addEventListener("pointermove", (event) => point(under(event)));
  node.addEventListener("click", (event) => under(event) && on.pick?.(under(event)));
  node.addEventListener("pointerleave", () => point(null));
  node.addEventListener("blur", () => point(null));
  return { node, draw, light };
}

// A spectrum is {rows: [{name, groups: [[x, count, text, marked]]}], low, high, ticks, title}: equal values are stacked.
// A style may have picked, ghosts and lines. `on.pick` gets the number of a value, and that of its group.
// With `on.slide` the lines can be dragged. It gets the value under the pointer, and the row in which the drag began.
export function spectrumView(parent, name, size, on = {}) {
  const { node, place, clear, width, height } = frame(parent, name, size, key, () => grip?.held);
  let [spectrum, style, dots, grip] = [null, {}, [], null];
  const left = () => 14 + 6.3 * Math.max(...spectrum.rows.map((row) => row.name.length));
  const across = (x) => left() + ((x - spectrum.low) / (spectrum.high - spectrum.low)) * (width - left() - 14);

  const lineAt = (row) => across(clamp(style.lines[row], spectrum.low, spectrum.high));

  function draw(newSpectrum, newStyle = {}) {
    [spectrum, style, dots] = [newSpectrum, newStyle, []];
    const title = clear(spectrum?.title);
    if (!spectrum) return;
    const band = (height - 36) / spectrum.rows.length;
    for (const [x, text] of spectrum.ticks) svg(node, "text", { class: "gi-tick", x: across(x), y: height - 8 }, text);
    for (const [r, row] of spectrum.rows.entries()) {
      const floor = 18 + band * (r + 1);
      const radius = row.groups.length > 24 ? 3 : 5;
      const stack = (count, k) => floor - radius - 1 - k * Math.min(2 * radius + 1, (band - 2 * radius - 4) / count);
      svg(node, "path", { class: "gi-line", d: `M${left() - 6},${floor}H${width - 6}` });
      svg(node, "text", { class: "gi-start", x: 4, y: floor - 8 }, row.name);
      for (const [x, count] of style.ghosts ?? []) {
        if (x < spectrum.low || x > spectrum.high) continue;
        for (let k = 0; k < count; k++)
          svg(node, "circle", { class: "gi-ghost", cx: across(x), cy: stack(count, k), r: radius });
      }
      for (const [g, [x, count, text, marked]] of row.groups.entries()) {
        for (let k = 0; k < Math.min(count, 64); k++) {
          const index = dots.push(g) - 1;
          const flags = { "gi-marked": marked, "gi-picked": style.picked === index || style.pickedGroup === g };
          svg(node, "circle", {
            class: classes("gi-dot", flags),
            cx: across(x),
            cy: stack(Math.min(count, 64), k),
            r: radius,
            onpointerdown: () => on.pick?.(index, g),
            onpointerenter: () => title.replaceChildren(`${name}: ${text}`),
            onpointerleave: () => title.replaceChildren(spectrum.title ?? name),
          });
        }
      }
      if (style.lines?.[r] === undefined) continue;
      const x = lineAt(r);
      svg(node, "path", { class: "gi-threshold", d: `M${x},${floor}v${-band}` });
      svg(node, "text", { class: "gi-badge", x: x + 7, y: floor - band + 8 }, "ε");
    }
  }

  function key(_, arrow) {
    if (!arrow || !dots.length || !on.pick) return false;
    const step = arrow[0] - arrow[1];
    if (style.pickedGroup === undefined) {
      const index = clamp((style.picked ?? -1) + step, 0, dots.length - 1);
      on.pick(index, dots[index]);
    } else on.pick(null, clamp(style.pickedGroup + step, 0, dots.at(-1)));
    return true;
  }

  function slide(event) {
    if (!spectrum) return;
    const share = clamp((place(event).x - left()) / (width - left() - 14), 0, 1);
    on.slide(spectrum.low + share * (spectrum.high - spectrum.low), grip.row);
  }

  // A mouse takes the line wherever it comes down. A finger beside the line may mean to scroll, so there the line
  // waits until the finger lifts, which the page hears of only if it has not scrolled.
  function take(event) {
    if (!spectrum || event.button || !event.isPrimary) return;
    const { x, y } = place(event);
    const row = clamp(Math.floor(((y - 18) / (height - 36)) * spectrum.rows.length), 0, spectrum.rows.length - 1);
    const isNear = Math.abs(x - lineAt(row)) * node.getScreenCTM().a <= FINGER;
    grip = { row, held: event.pointerType === "mouse" || isNear };
    node.setPointerCapture(event.pointerId);
    if (event.pointerType === "mouse") slide(event);
  }

  if (on.slide) {
    node.style.cursor = "ew-resize";
    node.addEventListener("pointerdown", take);
    node.addEventListener("pointermove", (event) => grip?.held && event.isPrimary && slide(event));
    node.addEventListener("pointerup", (event) => grip && !grip.held && event.isPrimary && slide(event));
    node.addEventListener("lostpointercapture", () => {
      grip = null; // after pointerup and pointercancel alike
    });
  }
  return { node, draw };
}

// The tolerance with this logarithm, as far as its slider allows.
export const toleranceAt = (power, { min, max }) => +(10 ** clamp(power, min, max)).toPrecision(2);
