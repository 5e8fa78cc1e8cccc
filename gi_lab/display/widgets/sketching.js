import { button, html, pythonBar, widget } from "./board.js";
import { PAD_KEYS, pad } from "./pad.js";
import { matrixView, nthTint, spectrumView, tint } from "./views.js";

const letter = (k) => String.fromCharCode(97 + (k % 26)) + "′".repeat(Math.floor(k / 26));

export default widget((board) => {
  const row = html(board.stage, "div", { class: "gi-row" });
  let [view, sketch, spectrum, matrix, orbits, picked, ghosts] = [{}, null, null, null, null, null, []];

  function paint() {
    if (view.plain) return sketch.draw({ badges: view.degrees, title: "above each vertex stands its degree" });
    const vector = view.vectors?.[picked];
    orbits.disabled = !vector;
    spectrum.draw(view.spectrum, { picked: vector ? picked : null, ghosts });
    if (!vector) {
      const style = { tints: view.orbits?.map(nthTint), badges: view.orbits?.map(letter) };
      return sketch.draw({ ...style, title: view.orbits ? "letters mark the orbits" : "" });
    }
    const most = Math.max(...vector.map(Math.abs));
    const groups = view.spectrum.rows[0].groups;
    const [, count, text] = groups.flatMap((group) => Array(group[1]).fill(group))[picked];
    sketch.draw({
      tints: vector.map((x) => tint(x > 0 ? "var(--blue)" : "var(--orange)", (0.8 * Math.abs(x)) / most)),
      badges: vector.map((x) => (x > 0 ? "+" : "") + x.toFixed(2)),
      title: `${count > 1 ? "one of many eigenvectors" : "the eigenvector"} of ${text}`,
    });
  }

  function setUp({ settings, plain }) {
    const send = () => board.ask({ pad: sketch.state() });
    sketch = pad(row, "drawing", [450, 400], settings, {
      changed: send,
      say: (line) => board.say([], line),
      point: (v) => matrix?.light(v, v),
    });
    const foot = pythonBar(board.stage);
    button(foot, "Start afresh", sketch.startAfresh, "Go back to the graph that this cell starts with");
    html(foot, "span", { class: "gi-hint" }, PAD_KEYS);
    if (plain) return;
    orbits = button(sketch.tools, "Orbits", () => pick(null));
    const side = html(row, "div", { class: "gi-column" });
    spectrum = spectrumView(side, "eigenvalues", [420, 150], { pick });
    matrix = matrixView(side, "adjacency matrix", [420, 280], { point: (entry) => sketch.view.light(entry ?? []) });
  }

  function pick(index) {
    picked = index;
    paint();
  }

  return (next, fresh, foreign) => {
    if (!sketch) setUp(next);
    if (!fresh) return;
    if (next.pad) sketch.receive(next.pad, foreign);
    // A faint copy of the last spectrum shows what an edit has moved.
    ghosts = next.vectors?.length === view.vectors?.length ? (view.spectrum?.rows[0].groups ?? []) : [];
    view = next;
    matrix?.draw(view.matrix);
    paint();
  };
});
