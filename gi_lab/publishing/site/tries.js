// The answers to one exercise that are kept beside the one in its box: each right one, and any that had to give way.
// A try has its `seed`, `text` and `says`, and maybe a `drawing`. A right one has `right` and the stored `record`.
import { button, html } from "./board.js";

export const isSame = (a, b) => a.seed === b.seed && a.text === b.text && sketch(a) === sketch(b);
const sketch = (one) => JSON.stringify(one.drawing?.request.pad ?? null);

// The list with one more try. A try that was right once stays so.
export function including(tries, one) {
  const twin = tries.find((other) => isSame(other, one));
  return twin?.right ? tries : [...tries.filter((other) => other !== twin), one];
}

// A stored graph as a sketchpad's drawing, with its vertices on a circle.
function drawingOf({ vertices, edges }) {
  const angles = vertices.map((_, k) => (2 * Math.PI * k) / vertices.length);
  const drawing = {
    labels: vertices.map(String),
    xy: angles.map((angle) => [Math.sin(angle), Math.cos(angle)]),
    refs: vertices.map(() => null),
    edges: edges.map((ends) => [...ends.map((v) => vertices.indexOf(v)), "", null]),
    directed: false,
  };
  return { request: { pad: { source: null, drawing } }, origins: {} };
}

// The answer that is in the box of an entry or of a file. If that has no `drawing`, the stored graph stands for it.
export function latestOf({ seed, text = null, says = "", unchecked = false, record, drawing }) {
  const graph = text === "pad" && record?.answer?.edges && record.answer;
  return { seed, text, says, unchecked, drawing: drawing ?? (graph ? drawingOf(graph) : null) };
}

// An entry need not list its tries. Its right answer is then the one in the box, or else known from its record alone.
export function triesOf(entry) {
  if (entry.tries || !entry.right) return entry.tries ?? [];
  const { answer } = entry.record ?? {};
  const spelled = answer?.edges?.map((ends) => ends.join("-")).join(", ") ?? JSON.stringify(answer);
  const text = entry.says?.endsWith("✓ Correct.") ? entry.text : spelled;
  return [{ ...latestOf({ ...entry, text, says: "✓ Correct.", unchecked: false }), right: true, record: entry.record }];
}

export function listTries(fold, tries, seed, bringBack) {
  fold.hidden = !tries.length;
  fold.replaceChildren();
  html(fold, "summary", {}, "Your other answers");
  for (const one of tries) {
    const row = html(fold, "p");
    button(row, "Bring back", () => bringBack(one));
    row.append(`${one.right ? " ✓" : ""} ${one.seed === seed ? "" : "With other numbers or graphs: "}`);
    html(row, "code", {}, one.drawing && one.text === "pad" ? "a drawing" : (one.text ?? ""));
  }
}
