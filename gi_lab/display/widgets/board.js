// What all widgets share: the hint, the controls, the sentences, and the talk with Python.
// Nodes are built with textContent, never from HTML, because labels are users' text.

function fill(node, parent, attributes, text) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== null && value !== false) node.setAttribute(name, value);
  }
  if (text !== undefined) node.textContent = text;
  parent?.append(node);
  return node;
}

export function html(parent, tag, attributes = {}, text = undefined) {
  return fill(document.createElement(tag), parent, attributes, text);
}

export function svg(parent, tag, attributes = {}, text = undefined) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), parent, attributes, text);
}

export function button(parent, text, onclick, title = undefined) {
  return html(parent, "button", { type: "button", onclick, title }, text);
}

// Returns the input, and a function that shows a value in it.
function control(parent, spec, changed) {
  const label = html(parent, "label", {}, spec.label);
  const named = { "aria-label": spec.label };
  if (spec.kind === "choice") {
    const input = html(label, "select", { ...named, onchange: () => changed(spec.options[input.selectedIndex][1]) });
    for (const [text] of spec.options) html(input, "option", {}, text);
    const show = (value) => {
      input.selectedIndex = spec.options.findIndex((option) => option[1] === value);
    };
    return { input, show };
  }
  if (spec.kind === "text") {
    const input = html(label, "input", { ...named, size: 8, onchange: () => changed(input.value.trim()) });
    const show = (value) => {
      if (document.activeElement !== input) input.value = value;
    };
    return { input, show };
  }
  const powers = spec.kind === "powers";
  const input = html(label, "input", { ...named, type: "range", min: spec.min, max: spec.max, step: spec.step });
  const readout = html(label, "output");
  const show = (value) => {
    input.value = powers ? Math.log10(value) : value;
    readout.textContent = spec.off && +input.value === spec.min ? "none" : powers ? value.toExponential(1) : value;
  };
  input.addEventListener("input", () => changed(powers ? +(10 ** input.value).toPrecision(2) : +input.value));
  return { input, show };
}

// A row of controls that all need Python, and so can be disabled together.
export function pythonBar(parent, kind = "") {
  return html(parent, "fieldset", { class: `gi-bar ${kind}` });
}

const RESTARTED = "The kernel has stopped, so nothing here is up to date. Run this cell again.";
const SILENT = "Python has not answered yet. It may be busy; if the kernel was restarted, run this cell again.";
const WAITING = "Waiting for Python…"; // a page of the book has a bar that says more

// `build(board)` sets up the stage, and returns the function that draws a view on it. That is told whether
// the view answers the latest request, and whether it is foreign: the first, or one for another copy of this widget.
export function widget(build) {
  function render({ model, el }) {
    const first = JSON.parse(model.get("view"));
    const root = html(el, "div", { class: `gi-board gi-${first.name}` });
    // Plain keys are the widget's. The notebook would take them as commands, such as "a" for a new cell.
    root.addEventListener("keydown", (event) => {
      if (!(event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter"))) event.stopPropagation();
    });
    html(root, "div", { class: "gi-hint" }, first.hint);
    const top = html(root, "div", { class: "gi-bar" });
    const bar = pythonBar(top, "gi-controls");
    const stage = html(root, "div", { class: "gi-stage" });
    const status = html(root, "div", { class: "gi-status", role: "status" });
    const values = { ...first.values };
    const controls = {};
    const me = Math.random().toString(36).slice(2);
    let count = 0;
    let awaited = null;
    let queued = false;
    let silence = null;
    const patience = model.inPage ? 700 : 8000; // milliseconds

    // One request is under way at a time. Those made meanwhile are merged, so stale ones are never computed.
    // Where there is no Python, the stored view comes back.
    function ask(patch = {}) {
      if (model.offline) {
        receive();
        return say([], "That needs Python.");
      }
      Object.assign(values, patch);
      for (const name of Object.keys(patch)) controls[name]?.show(values[name]);
      if (Object.keys(patch).length) model.changed?.(values); // a page of the book keeps each edit at once
      queued = awaited !== null;
      if (queued) return;
      awaited = `${me}-${++count}`;
      root.classList.add("gi-busy");
      stage.style.opacity = "";
      silence = setTimeout(() => stage.inert || (model.inPage ? say([WAITING]) : say([], SILENT)), patience);
      model.set("request", structuredClone({ ...values, serial: awaited }));
      model.save_changes();
    }

    function say(lines, error = null) {
      status.replaceChildren();
      if (error) html(status, "div", { class: "gi-error" }, `⚠ ${error}`);
      for (const line of lines) html(status, "div", {}, line);
    }

    const board = {
      root,
      bar: top,
      stage,
      status,
      values,
      controls,
      ask,
      say,
      changed: (name, value) => ask({ [name]: value }),
    };
    let more = null;
    for (const [name, spec] of Object.entries(first.controls)) {
      if (spec.folded && !more) {
        const fold = html(bar, "details");
        html(fold, "summary", {}, "reading options");
        more = html(fold, "div", { class: "gi-bar gi-sheet" });
      }
      controls[name] = control(spec.folded ? more : bar, spec, (value) => board.changed(name, value));
    }
    const draw = build(board);

    function receive() {
      const view = JSON.parse(model.get("view"));
      if (view.serial === awaited) awaited = null;
      if (awaited === null) clearTimeout(silence);
      const fresh = awaited === null && !queued;
      if (fresh) {
        Object.assign(values, view.values);
        for (const name of Object.keys(controls)) controls[name].show(values[name]);
        root.classList.remove("gi-busy");
      }
      say(view.says, view.error);
      draw(view, fresh, !view.serial?.startsWith(me));
      if (queued && awaited === null) ask();
    }

    // No view will come for what was asked. So the last one is dimmed, as it no longer fits the controls.
    function giveUp(reason) {
      [awaited, queued] = [null, false];
      clearTimeout(silence);
      root.classList.remove("gi-busy");
      stage.style.opacity = 0.35;
      say([], reason);
      button(status, "Try again", () => ask());
    }

    // Without its kernel a widget takes no edits. Only the manager's own model knows whether it has one.
    async function checkKernel() {
      const found = await model.widget_manager?.get_model?.(first.id).catch(() => null);
      const gone = found?.comm_live === false;
      if (gone === stage.inert) return;
      stage.inert = top.inert = gone;
      root.classList.toggle("gi-gone", gone);
      if (gone) say([], RESTARTED);
      else receive();
    }

    model.on("change:view", receive);
    model.on("comm_live_update", checkKernel);
    model.on("gave-up", giveUp);
    receive();
    checkKernel();
    if (model.offline) {
      for (const group of root.querySelectorAll("fieldset")) group.disabled = true;
      html(root, "div", { class: "gi-hint" }, model.offline);
    }
    return () => {
      clearTimeout(silence);
      model.off?.("change:view", receive);
      model.off?.("comm_live_update", checkKernel);
      board.closed?.();
    };
  }
  return { render };
}
