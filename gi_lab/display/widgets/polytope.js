import { html, widget } from "./board.js";
import { graphView, matrixView, spectrumView } from "./views.js";

export default widget((board) => {
  const [top, bottom] = [0, 1].map(() => html(board.stage, "div", { class: "gi-row" }));
  let [view, now, gripped] = [{}, 0, 0];

  function point(v) {
    for (const one of [polytope, graph]) one.light(v === null ? [] : [v]);
    basis.light(v, null);
    projector.light(v, v);
  }

  function turn(k) {
    if (!view.frames) return;
    const count = view.frames.length;
    now = ((Math.round(k) % count) + count) % count;
    const { xy, hull, basis: cells, says } = view.frames[now];
    polytope.draw(view.graph, { xy, hull });
    basis.draw({ ...view.basis, cells });
    [angle.max, angle.value, degrees.textContent] = [count - 1, now, `${(360 * now) / count}°`];
    if (!view.error) board.say([says, ...view.says]);
  }

  // A flat polytope follows the pointer round its centre, and a solid one turns like a globe.
  function drag([x0, y0], [x, y], starts) {
    if (starts) gripped = now;
    const radians = view.dimension > 2 ? 1.5 * (x - x0) : Math.atan2(y, x) - Math.atan2(y0, x0);
    turn(gripped + (radians / (2 * Math.PI)) * view.frames?.length);
  }

  const label = html(board.bar, "label", {}, "turn");
  const angle = html(label, "input", {
    type: "range",
    min: 0,
    "aria-label": "turn",
    oninput: () => turn(+angle.value),
  });
  const degrees = html(label, "output");
  const polytope = graphView(top, "eigenpolytope", [370, 310], { point, drag, fixed: true });
  const basis = matrixView(top, "basis", [170, 310], { point: (entry) => polytope.light(entry?.slice(0, 1) ?? []) });
  const projector = matrixView(top, "projector", [300, 310], { point: (entry) => polytope.light(entry ?? []) });
  const graph = graphView(bottom, "the graph", [260, 150], { point });
  const spectrum = spectrumView(bottom, "eigenvalues", [580, 150], { pick: (_, space) => board.ask({ space }) });
  polytope.node.style.cursor = "grab";

  board.changed = (name, value) => board.ask({ [name]: value, space: null });
  return (next) => {
    if (!next.graph) return;
    view = next;
    graph.draw(view.frames ? structuredClone(view.graph) : {}, {});
    polytope.draw(view.graph, {});
    basis.draw(view.basis);
    projector.draw(view.projector);
    spectrum.draw(view.spectrum, { pickedGroup: view.space });
    turn(0);
  };
});
