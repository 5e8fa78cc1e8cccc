// A live page as a whole: whose work it shows, its widgets and exercises, and the progress on the front page.
import { html } from "./board.js";
import { liveWidget } from "./drawings.js";
import { liveExercise } from "./exercises.js";
import { offerFile } from "./handing.js";
import { read } from "./kept.js";
import { deleteAndLeave, signIn, visitor } from "./student.js";

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const { lesson } = one("[data-built]").dataset;

// On the front page, beside each chapter.
function showProgress(item) {
  const { chapter, exercises } = item.dataset;
  const names = exercises.split(" ");
  const count = (id, field) => names.filter((name) => read(["answer", chapter, id, name])[field]).length;
  const solved = count("", "solved");
  if (solved) html(item, "small", {}, `${solved === names.length ? "✓ " : ""}${solved} of ${names.length} solved`);
  const link = item.querySelector("small a");
  if (link && visitor) link.append(`: ${count(visitor.id, "right")} of ${names.length}`);
}

// A classmate's homework is not this reader's to delete.
function startAfresh() {
  const homework = visitor ? `, and the homework of ${visitor.id}` : "";
  if (!confirm(`Delete the answers and drawings that this browser keeps for practice${homework}?`)) return;
  deleteAndLeave((_, id) => id === "" || id === visitor?.id);
}

async function begin() {
  const student = document.documentElement.classList.contains("homework") ? await signIn() : { id: "" };
  const sheet = [lesson, student.id];
  const widgets = new Map(all(".widget").map((el) => [el.dataset.widget, liveWidget(el, sheet)]));
  const exercises = all("form.answer").map((form) => liveExercise(form, sheet, widgets));
  for (const exercise of exercises) exercise.open(student.seed);
  for (const el of all(".widget:not([data-exercise])")) widgets.get(el.dataset.widget).show();
  if (exercises.length) offerFile(sheet, exercises);
  return widgets;
}

all("[data-exercises]").forEach(showProgress);
Object.assign(one("button.afresh"), { disabled: false, onclick: startAfresh });
const widgets = begin();

// A widget's own script calls this, with the module that draws it.
export async function mount(el, board) {
  (await widgets).get(el.dataset.widget).board(board);
}
