import { html, widget } from "./board.js";
import { graphView, spectrumView } from "./views.js";

export default widget((board) => {
  const row = html(board.stage, "div", { class: "gi-row" });
  const sides = ["graph A", "graph B"].map((name) => graphView(row, name, [430, 310], { fixed: true }));
  const spectrum = spectrumView(board.stage, "eigenvalues", [860, 130]);
  return (view) => {
    for (const [k, graph] of (view.graphs ?? []).entries()) {
      const title = `${"AB"[k]}: weights on the edges, and the top eigenvector in bold`;
      sides[k].draw(graph, { badges: graph.entries, title });
    }
    spectrum.draw(view.spectrum);
  };
});
