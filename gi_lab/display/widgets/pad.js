// A graph that can be edited. The drawing lives here, so no edit waits for Python.
import { button, html, pythonBar } from "./board.js";
import { graphView } from "./views.js";

const BLANK = { labels: [], xy: [], refs: [], edges: [], directed: false };
export const PAD_KEYS = "Keys: arrows point, Enter picks, N adds, L loops, Delete, U undoes, Shift and arrows move.";

// `on` has changed, and say, and may have point. With `weighted`, each loop gets a weight of its own.
export function pad(parent, name, size, { examples, first, limit, weighted }, on) {
  const box = html(parent, "div", { class: "gi-column gi-pad" });
  const tools = pythonBar(box, "gi-tools");
  const past = [];
  const self = { box, tools, drawing: structuredClone(BLANK), source: null, stamp: null, style: {} };
  let [picked, pickedEdge] = [null, null];

  self.draw = (style = self.style) => {
    self.style = style;
    self.view.draw(self.drawing, { ...style, picked, pickedEdge, editable: true });
    loop.disabled = picked === null;
    remove.disabled = picked === null && pickedEdge === null;
    back.disabled = !past.length;
  };

  function select(v, edge = null) {
    [picked, pickedEdge] = [v, edge];
    self.draw();
  }

  function show(drawing) {
    [self.drawing, self.style] = [drawing, {}];
    select(null);
  }

  function replace(drawing) {
    [self.source, self.stamp, start.selectedIndex] = [null, null, 0];
    show(drawing);
    on.changed();
  }

  function edit(change) {
    if (!self.drawing.labels) return;
    const drawing = structuredClone(self.drawing);
    change(drawing);
    past.push(self.drawing);
    replace(drawing);
  }

  function addVertex(xy) {
    if (self.drawing.labels?.length >= limit) return on.say(`A drawing takes up to ${limit} vertices.`);
    edit((drawing) => {
      let label = 0;
      while (drawing.labels.includes(`${label}`)) label++;
      drawing.labels.push(`${label}`);
      drawing.refs.push(null);
      drawing.xy.push(xy);
    });
  }

  function edgeBetween(u, v) {
    const { edges, directed } = self.drawing;
    return edges.findIndex(([a, b]) => (a === u && b === v) || (!directed && a === v && b === u));
  }

  // The view has moved the vertex already, so it goes back for Undo to remember.
  function moved(v, home) {
    if (v === null) return;
    const goal = self.drawing.xy[v];
    self.drawing.xy[v] = home;
    edit((drawing) => drawing.xy.splice(v, 1, goal));
  }

  function toggleEdge(u, v) {
    edit((drawing) => {
      const taken = drawing.edges.filter(([a, b]) => a === b).map((edge) => edge[2]);
      let weight = 1;
      while (taken.includes(`${weight}`)) weight++;
      const k = edgeBetween(u, v);
      if (k >= 0) drawing.edges.splice(k, 1);
      else drawing.edges.push([u, v, weighted && u === v ? `${weight}` : "", null]);
    });
  }

  function erase(v = picked, edge = pickedEdge) {
    if (edge !== null) edit((drawing) => drawing.edges.splice(edge, 1));
    else if (v !== null) {
      edit((drawing) => {
        for (const list of [drawing.labels, drawing.xy, drawing.refs]) list.splice(v, 1);
        const kept = drawing.edges.filter(([a, b]) => a !== v && b !== v);
        drawing.edges = kept.map(([a, b, ...rest]) => [a - (a > v), b - (b > v), ...rest]);
      });
    }
  }

  const undo = () => past.length && replace(past.pop());

  // Python reads the source, and answers with a drawing.
  self.load = (source) => {
    self.source = source;
    if (!source.name) start.selectedIndex = 0;
    self.draw({});
    on.changed();
  };

  self.startAfresh = () => self.load(first);

  self.receive = ({ drawing, stamp, source }, foreign) => {
    if (!drawing || (stamp === self.stamp && !foreign)) return;
    if (foreign) self.source = source;
    else past.push(self.drawing);
    self.stamp = stamp;
    start.selectedIndex = 1 + examples.indexOf(self.source?.name);
    show(structuredClone(drawing));
  };

  self.state = () => ({ source: self.source, drawing: self.drawing });

  // A new vertex goes where there is most room.
  function room() {
    const spots = Array.from({ length: 81 }, (_, k) => [(k % 9) / 4 - 1, Math.floor(k / 9) / 4 - 1]);
    const free = ([x, y]) => Math.min(2, ...(self.drawing.xy ?? []).map(([a, b]) => Math.hypot(a - x, b - y)));
    return spots.reduce((best, spot) => (free(spot) > free(best) ? spot : best), [0, 0]);
  }

  function key(event, cursor) {
    const [letter, v] = [event.key.toLowerCase(), picked ?? cursor];
    const held = event.ctrlKey || event.metaKey;
    if (held ? letter === "z" : letter === "u") undo();
    else if (held) return false;
    else if (letter === "n") addVertex(room());
    else if (letter === "l" && v !== null) toggleEdge(v, v);
    else if (letter === "delete" || letter === "backspace") erase(v);
    else if (letter === "escape" && (picked ?? pickedEdge) !== null) select(null);
    else return false;
    return true;
  }

  const start = html(tools, "select", {
    "aria-label": `${name}: start from`,
    onchange: () => start.selectedIndex && self.load({ name: start.value }),
  });
  for (const text of ["start from…", ...examples]) html(start, "option", {}, text);
  const loop = button(
    tools,
    "Loop",
    () => toggleEdge(picked, picked),
    "Put a loop on the picked vertex, or take it off",
  );
  const remove = button(tools, "Delete", () => erase(), "Delete the picked vertex or edge");
  const back = button(tools, "Undo", undo);
  button(tools, "Clear", () => {
    past.push(self.drawing);
    replace(structuredClone(BLANK));
  });
  self.view = graphView(box, name, size, {
    key,
    moved,
    join: (u, v) => edgeBetween(u, v) < 0 && toggleEdge(u, v),
    point: on.point,
    edge: (k) => select(null, k === pickedEdge ? null : k),
    blank: (xy) => ((picked ?? pickedEdge) === null ? addVertex(xy) : select(null)),
    pick: (v) => (picked === null || picked === v ? select(picked === v ? null : v) : toggleEdge(picked, v)),
  });
  self.view.node.setAttribute("aria-description", PAD_KEYS);
  return self;
}
