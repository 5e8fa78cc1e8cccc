import { button, html, pythonBar, widget } from "./board.js";
import { matrixView, spectrumView, tint, toleranceAt } from "./views.js";

const TOLERANCES = ["eigenvalue_tol", "eigenvalue_tol", "cost_tol", "cost_tol"]; // of the four rows
const MARKS = { "✓": "var(--green)", "✗": "var(--red)", "?": "var(--panel)", "…": "var(--panel)" };

export default widget((board) => {
  const row = html(board.stage, "div", { class: "gi-row" });
  const strips = spectrumView(row, "eigenvalues and costs", [600, 300], { slide });
  const costs = matrixView(row, "cost matrix", [260, 300]);
  const legend = "One ε for both: ✓ right, ✗ wrong, ? undecided, … stopped. Click one to try it.";
  html(board.stage, "div", { class: "gi-hint" }, legend);
  const verdicts = pythonBar(board.stage, "gi-tools");
  let view = {};

  const drawStrips = () =>
    strips.draw(view.strips, { lines: TOLERANCES.map((name) => Math.log10(board.values[name])) });

  function set(patch) {
    board.ask(patch);
    drawStrips();
  }

  function slide(power, row) {
    const name = TOLERANCES[row];
    set({ [name]: toleranceAt(power, view.controls[name]) });
  }

  board.changed = (name, value) => set({ [name]: value });
  return (next) => {
    if (`${next.verdicts}` !== `${view.verdicts}`) {
      verdicts.replaceChildren();
      for (const [power, mark] of next.verdicts ?? []) {
        const eps = +`1e${power}`;
        const one = button(verdicts, `${mark}\n1e${power}`, () => set({ eigenvalue_tol: eps, cost_tol: eps }));
        one.style.cssText = `flex: 1; padding: 1px 0; font-size: 11px; white-space: pre; background: ${tint(MARKS[mark])}`;
      }
    }
    view = next;
    drawStrips();
    costs.draw(view.costs);
  };
});
