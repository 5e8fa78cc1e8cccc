import { button, html, svg, widget } from "./board.js";
import { clamp, frame, graphView, matrixView, nthTint, spectrumView } from "./views.js";

const PACES = { slow: 1800, normal: 900, fast: 250, fastest: 50 }; // milliseconds for a step
const NARROWEST = 17; // pixels for a column of the tree

// A row for each loop, and a node for each candidate that was tried for it. Of a wide tree, only the columns round
// the present step show, and the loops that are on wait at the left edge.
function treeView(parent, on) {
  const key = (_, arrow) => arrow && (on.shift(arrow[0] + arrow[1]) ?? true);
  const { node, clear, width, height } = frame(parent, "search tree", [520, 160], key);
  return (steps, now, graphs) => {
    const nodes = steps.filter((step, k) => step.node === k);
    const [columns, depth] = ["column", "depth"].map((name) => Math.max(1, ...nodes.map((step) => step[name])));
    const shown = Math.min(columns, Math.floor((width - 90) / NARROWEST));
    const left = clamp((steps[steps[now]?.node]?.column ?? 0) - Math.round(0.7 * shown), 0, columns - shown);
    const part = shown < columns ? ` (branches ${left + 1} to ${left + shown + 1} of ${columns + 1})` : "";
    clear(`search tree: ● accepted, × rejected, dashed undone${part}`);
    const [dx, dy] = [Math.min(34, (width - 90) / shown), Math.min(34, (height - 44) / depth)];
    const at = (step) => [70 + dx * Math.max(step.column - left, 0), 30 + dy * step.depth];
    const inSight = ({ column }) => (left ? column > left : true) && column <= left + shown;
    const radius = clamp(Math.min(dx, dy) / 2 - 1, 2, 9);
    const [lines, held] = [svg(node, "g"), steps[now]?.path ?? []];
    for (const step of nodes.filter((one) => inSight(one) || held.includes(one.node))) {
      const [x, y] = at(step);
      const future = step.node > now ? " gi-future" : "";
      if (step.parent !== null) {
        const [px, py] = at(steps[step.parent]);
        const kept = held.includes(step.node) && step.outcome === "accepted";
        const state = step.undone <= now ? " gi-undone" : kept ? " gi-held" : "";
        svg(lines, "path", { class: `gi-line${state}${future}`, d: `M${px},${py}V${y - dy / 2}H${x}V${y}` });
      }
      const group = svg(node, "g", {
        class: `gi-node${future}${step.undone <= now ? " gi-undone" : ""}${steps[now].node === step.node ? " gi-now" : ""}`,
        transform: `translate(${x},${y})`,
        "data-step": step.node,
        onpointerdown: () => on.pick(step.node),
        onpointerenter: () => on.point(step),
        onpointerleave: () => on.point(null),
      });
      const rejected = step.outcome === "rejected";
      group.style.setProperty("--tint", rejected || !step.depth ? "var(--ground)" : nthTint(step.depth - 1));
      svg(group, "circle", { r: rejected ? 0.75 * radius : radius });
      const text = rejected ? "×" : (graphs[1].labels[step.j] ?? "");
      if (radius > 5) svg(group, "text", { style: "font-size: 10px" }, text.slice(0, 2));
    }
    for (const step of dy > 11 ? held.slice(1).map((k) => steps[k]) : []) {
      const text = `${graphs[0].labels[step.i].slice(0, 4)} of A →`;
      svg(node, "text", { class: "gi-tick gi-start", x: 4, y: at(step)[1] }, text);
    }
  };
}

export default widget((board) => {
  let [view, graphs, now, timer, picked, moves] = [{ steps: [] }, [{}, {}], 0, null, [null, null], null];
  const choosing = () => view.values?.mode !== "watch";
  const bar = html(board.bar, "div", { class: "gi-bar gi-tools", style: "flex-basis: 100%; margin: 0" });
  board.stage.before(board.status); // on a phone, the pictures would push the sentence far from its buttons
  const [top, bottom] = [0, 1].map(() => html(board.stage, "div", { class: "gi-row" }));

  function point(entry) {
    for (const k of [0, 1]) sides[k].light(entry ? [entry[k]] : []);
    costs.light(...(entry ?? []));
  }

  // A vertex lights its line of the matrix, and the vertices that it can still be sent to.
  function pointFrom(k, v) {
    const cells = inForce("costs")?.cells ?? [];
    const zero = (w) => +(k ? cells[w][v] : cells[v][w]);
    sides[1 - k].light(v === null ? [] : [...cells.keys()].filter(zero), false);
    costs.light(k ? null : v, k ? v : null);
    for (const node of bottom.querySelectorAll(".gi-node")) {
      node.classList.toggle("gi-lit", view.steps[node.dataset.step][k ? "j" : "i"] === v);
    }
  }

  // A node of the tree shows its two vertices, and the spectra that its loops gave.
  function pointAtNode(step) {
    point(step?.depth ? [step.i, step.j] : null);
    spectra.draw(step?.spectra ?? inForce("spectra"));
  }

  function attempt(move) {
    if (!choosing()) return board.say(["To place loops yourself, switch the mode to “you choose”."]);
    picked = [null, null];
    const held = view.steps[now]?.path.map((k) => view.steps[k]) ?? [];
    if (move && held.some((step) => step.outcome === "accepted" && (step.i === move[0] || step.j === move[1]))) {
      show(now);
      return board.say(["One of those vertices has a loop already. Pick two that are free."]);
    }
    // A move goes on from the step that is shown, or from a move that Python has not answered yet.
    moves = [...(moves ?? view.moves.slice(0, now)), move];
    board.ask({ moves });
  }

  function pickVertex(k, v) {
    if (!choosing()) return attempt(null);
    picked[k] = picked[k] === v ? null : v;
    if (picked.includes(null)) show(now);
    else attempt(picked);
  }

  const sides = ["graph A", "graph B"].map((name, k) =>
    graphView(top, name, [290, 240], { point: (v) => pointFrom(k, v), pick: (v) => pickVertex(k, v) }),
  );
  const costs = matrixView(top, "cost matrix", [260, 240], { point, pick: attempt });
  const spectra = spectrumView(bottom, "eigenvalues", [330, 160]);
  const drawTree = treeView(bottom, { point: pointAtNode, pick: (k) => go(k), shift: (by) => go(now + by) });
  const inForce = (name) => view.steps[view.steps[now]?.path.findLast((k) => view.steps[k][name])]?.[name];

  function show(k) {
    const last = view.steps.length - 1;
    now = clamp(k, 0, Math.max(last, 0));
    const step = view.steps[now];
    const looped = step?.path.slice(1).map((node) => view.steps[node]) ?? [];
    for (const [side, end] of ["i", "j"].entries()) {
      const style = {
        tints: [],
        badges: [],
        picked: picked[side],
        marked: step?.outcome === "rejected" ? [step[end]] : [],
      };
      if (step?.broken) Object.assign(style, step.broken[side]);
      for (const [depth, one] of looped.entries()) {
        style.tints[one[end]] = nthTint(depth);
        style.badges[one[end]] = `+${depth + 1}`;
      }
      sides[side].draw(graphs[side], style);
    }
    costs.draw(inForce("costs"));
    spectra.draw(inForce("spectra"));
    drawTree(view.steps, now, graphs);
    [position.max, position.value, counter.textContent] = [
      Math.max(last, 0),
      now,
      `step ${now} of ${Math.max(last, 0)}`,
    ];
    [first.disabled, back.disabled, forward.disabled, play.disabled] = [!now, !now, now >= last, last < 1];
    if (step && !view.error) board.say([step.says, now === last ? view.ending : ""]);
  }

  function pause() {
    clearInterval(timer);
    [timer, play.textContent] = [null, "Play"];
  }

  function keepPlaying() {
    clearInterval(timer);
    timer = setInterval(() => (now + 2 < view.steps.length ? show(now + 1) : go(now + 1)), PACES[speed.value]);
  }

  function go(k) {
    pause();
    show(k);
  }

  const first = button(bar, "Start", () => go(0));
  const back = button(bar, "Back", () => go(now - 1));
  const play = button(bar, "Play", () => {
    if (timer) return pause();
    show(now + 1 < view.steps.length ? now + 1 : 0);
    play.textContent = "Pause";
    keepPlaying();
  });
  const speed = html(bar, "select", { "aria-label": "speed", onchange: () => timer && keepPlaying() });
  for (const name of Object.keys(PACES)) html(speed, "option", { selected: name === "normal" }, name);
  play.style.width = "5em";
  const forward = button(bar, "Forward", () => go(now + 1));
  const position = html(bar, "input", {
    type: "range",
    min: 0,
    "aria-label": "step",
    oninput: () => go(+position.value),
  });
  position.style.width = "260px";
  const counter = html(bar, "output");
  const undo = button(bar, "Undo", () => attempt(null), "Take the last loop off");

  board.closed = pause;
  board.changed = (name, value) => {
    moves = [];
    board.ask({ [name]: value, moves });
  };
  return (next, fresh) => {
    if (!fresh || !next.graphs) return;
    if (`${next.key[0]}` !== `${view.key?.[0]}`) graphs = structuredClone(next.graphs); // else keep what was dragged
    [view, picked, moves] = [next, [null, null], null];
    undo.hidden = !choosing();
    board.controls.method.input.disabled = choosing();
    go(view.opening);
  };
});
