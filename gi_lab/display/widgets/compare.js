import { button, html, pythonBar, widget } from "./board.js";
import { PAD_KEYS, pad } from "./pad.js";
import { nthTint } from "./views.js";

function addInputs(sketch, side, limit) {
  const sheet = html(sketch.box, "div", { class: "gi-sheet", hidden: "", style: "top: 32px" });
  const placeholder = "a-b, b-c, c-a\nor a matrix, an edge table, graph6, …";
  const text = html(sheet, "textarea", { rows: 7, "aria-label": `text of ${side}`, placeholder });
  const close = () => {
    sheet.hidden = true;
    paste.focus();
  };
  const read = () => {
    sketch.load(text.value.length > limit ? { size: text.value.length } : { text: text.value });
    close();
  };
  button(sheet, "Read", read);
  // Here Shift+Enter and Ctrl+Enter mean Read. The notebook would run the cell, and the text would be gone.
  text.dataset.lmSuppressShortcuts = "true";
  text.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    read();
  });
  button(sheet, "Cancel", close);
  const paste = button(sketch.tools, "Paste", () => {
    sheet.hidden = !sheet.hidden;
    text.focus();
  });
  const chooser = html(sketch.box, "input", { type: "file", hidden: "" });
  button(sketch.tools, "Upload", () => chooser.click());
  chooser.addEventListener("change", () => {
    const [file, reader] = [chooser.files[0], new FileReader()];
    if (!file) return;
    reader.onload = () => sketch.load({ file: file.name, data: reader.result.split(",").at(-1) });
    if (file.size > limit) sketch.load({ file: file.name, size: file.size });
    else reader.readAsDataURL(file);
    chooser.value = "";
  });
}

export default widget((board) => {
  const row = html(board.stage, "div", { class: "gi-row" });
  const foot = html(board.stage, "div", { class: "gi-bar" });
  let [pads, facts, partners, moved, flight] = [null, [], null, false, 0];
  const move = button(foot, "Move A onto B", () => fly(!moved));
  button(
    pythonBar(foot, "gi-controls"),
    "Start afresh",
    startAfresh,
    "Go back to the graphs that this cell starts with",
  );
  html(foot, "span", { class: "gi-hint" }, PAD_KEYS);

  function startAfresh() {
    for (const one of pads) one.startAfresh();
  }

  function land() {
    cancelAnimationFrame(flight);
    [moved, move.textContent, move.disabled] = [false, "Move A onto B", !partners];
  }

  // Each vertex of A flies to its partner, across the gap between the pads.
  function fly(there) {
    const [a, b] = pads;
    const between = a.view.node.getScreenCTM().inverse().multiply(b.view.node.getScreenCTM());
    const goals = partners.map((w) => [
      b.drawing.xy[w][0] + between.e / a.view.reach,
      b.drawing.xy[w][1] - between.f / a.view.reach,
    ]);
    const [from, to] = [a.style.xy ?? a.drawing.xy, there ? goals : a.drawing.xy];
    const length = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : 1400;
    const start = performance.now();
    land();
    [moved, move.textContent] = [there, there ? "Move A back" : "Move A onto B"];
    a.box.style.zIndex = 1;
    const step = () => {
      const t = Math.min(1, (performance.now() - start) / length);
      const s = t * t * (3 - 2 * t);
      const xy = from.map(([x, y], v) => [x + s * (to[v][0] - x), y + s * (to[v][1] - y)]);
      const badges = there && t === 1 ? partners.map((w) => b.drawing.labels[w]) : null;
      a.draw({ ...a.style, xy: there || t < 1 ? xy : null, badges });
      if (t < 1) flight = requestAnimationFrame(step);
    };
    step();
  }

  function changed() {
    partners = null;
    land();
    for (const one of pads) one.draw({});
    board.ask({ pads: pads.map((one) => one.state()) });
  }

  function setUp(view) {
    pads = ["A", "B"].map((side, k) => {
      const point = (v) => {
        const w = v === null || !partners ? -1 : k ? partners.indexOf(v) : partners[v];
        pads[1 - k].view.light(w < 0 ? [] : [w]);
      };
      const on = { changed, point, say: (line) => board.say([], line) };
      const sketch = pad(row, `graph ${side}`, [430, 320], view.settings[k], on);
      addInputs(sketch, side, view.settings[k].bytes);
      facts.push(html(sketch.box, "div", { class: "gi-facts" }));
      return sketch;
    });
  }

  board.closed = land;
  return (view, fresh, foreign) => {
    if (!pads) setUp(view);
    if (!fresh) return;
    partners = view.partners ?? null;
    land();
    board.controls.eps.input.disabled = view.values.method === "exact";
    for (const [k, sketch] of pads.entries()) {
      sketch.receive(view.pads[k], foreign);
      facts[k].textContent = view.pads[k].stamp === null ? "" : (view.pads[k].drawing?.read ?? "");
      const tints = partners?.map((_, v) => nthTint(k ? partners.indexOf(v) : v));
      sketch.draw({ tints, ...view.marks?.[k] });
    }
  };
});
