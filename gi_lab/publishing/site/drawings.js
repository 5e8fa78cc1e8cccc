// A widget on a page. This stands in for the model that Jupyter gives it, and keeps what is drawn in it.
// Each job carries the widget's whole state, so a new worker needs to know nothing of the last one.
import { button, html } from "./board.js";
import { BUILT, read, watch, write } from "./kept.js";
import { ask, prepare } from "./python.js";

const padsOf = (view) => view.pads ?? (view.pad ? [view.pad] : []);
const hasDrawings = (view) => padsOf(view).every((pad) => pad.drawing);
const asText = (request) => JSON.stringify({ ...request, serial: null });

// `sheet` is the chapter and the student's id. The widget's own script calls `board` with the module that draws it.
export function liveWidget(el, sheet) {
  const { widget: key, start, seed: published } = el.dataset;
  const first = el.querySelector("script").textContent;
  const box = html(el, "div");
  const self = { edited() {}, refreshed() {} };
  const board = new Promise((done) => Object.assign(self, { board: done }));
  const nameFor = (seed = +published) => ["drawing", ...sheet, key, start, `${seed}`];
  let [close, latest, shownSeed, shownRequest] = [null, null, +published, {}];

  // What is drawn, for a file or for later; null until the first edit.
  self.drawing = () => {
    const { request, origins } = read(nameFor(shownSeed));
    return request?.pad ? { request, origins } : null;
  };
  self.restore = (drawing, seed = +published) => {
    write(nameFor(seed), { ...drawing, view: null });
    if (seed === shownSeed) self.show(seed);
  };
  // Otherwise the next edit here would undo those of another tab.
  watch(
    () => nameFor(shownSeed),
    () => {
      if (latest && asText(read(nameFor(shownSeed)).request) !== asText(shownRequest)) self.show(shownSeed);
      self.refreshed();
    },
  );

  // It starts anew with the exercise of this seed, if its cell draws one.
  self.show = async (seed = +published) => {
    const name = nameFor(seed);
    const [kept, listeners, turn] = [read(name), {}, {}];
    let { request = {}, origins = {} } = kept; // `origins` are the examples and files that the drawings refer to
    let view = kept.built === BUILT && kept.view;
    let whole = { request, origins, view }; // the last state in which each pad had a drawing
    if (!kept.request && seed === +published) view = first;
    [shownSeed, shownRequest] = [seed, request];

    function keep(state) {
      const needed = JSON.stringify(state);
      const used = Object.entries(origins).filter(([origin]) => needed.includes(origin.split(" ")[1]));
      return { ...state, origins: Object.fromEntries(used), built: BUILT };
    }

    self.job = () => ({ key, seed, ...keep({ request }) });
    async function update() {
      const asked = request;
      const reply = await ask({ widget: self.job() });
      [view, origins] = [reply.view, { ...origins, ...reply.origins }];
      if (!start || asked !== request || latest !== turn) return;
      if (hasDrawings(JSON.parse(view))) whole = { request, view };
      shownRequest = whole.request;
      write(name, keep({ request: whole.request, view: whole.view }));
    }

    const model = {
      inPage: true,
      get: () => view,
      set: (_, values) => model.changed(values, false),
      on: (event, listener) => Object.assign(listeners, { [event]: listener }),
      save_changes: () => update().then(listeners["change:view"], listeners["gave-up"]),
      // It hears of an edit at once, although the board sends it only when Python is free.
      changed(values, isEdit = true) {
        request = { ...request, ...structuredClone(values) };
        shownRequest = request;
        if (start) write(name, keep({ request, view: null }));
        if (isEdit) self.edited();
      },
    };

    close?.();
    latest = turn;
    box.replaceChildren("Waiting for Python to draw this…");
    try {
      if (view) prepare({ widget: self.job() });
      else await update();
    } catch (reason) {
      box.replaceChildren(`${reason} `);
      return button(box, "Try again", () => self.show(seed));
    }
    const { render } = await board;
    if (latest !== turn) return;
    box.replaceChildren();
    close = render({ el: box, model });
  };
  return self;
}
