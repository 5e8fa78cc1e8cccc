// An exercise on a page: its question for any seed, its box for the answer, and what is kept of both.
import { button, html } from "./board.js";
import { BUILT, read, watch, write } from "./kept.js";
import { ask, prepare } from "./python.js";
import { including, isSame, latestOf, listTries, triesOf } from "./tries.js";
import { graphView } from "./views.js";

const SEEDS = 999_999_999;

function drawQuestion(parent, { exercise, question, numbers, graphs }) {
  const text = html(parent, "p");
  html(text, "b", {}, `Exercise ${exercise}. `);
  text.append(question);
  for (const line of numbers) html(parent, "pre", {}, line);
  if (!graphs.length) return;
  const row = html(parent, "div", { class: "gi-board given" });
  for (const { name, view, words } of graphs) {
    const drawing = graphView(row, name, [260, 230], { fixed: true });
    drawing.node.setAttribute("aria-description", words);
    drawing.draw(view);
  }
}

// `sheet` is the chapter and the student's id, and `widgets` has the page's widgets by their keys.
export function liveExercise(form, sheet, widgets) {
  const { exercise, seed: published } = form.dataset;
  const name = ["answer", ...sheet, exercise];
  const [box, status] = [form.querySelector("textarea"), form.querySelector("pre")];
  const pictures = html(form, "div");
  const others = html(form, "details", { class: "tries", hidden: "" });
  const question = document.getElementById(`ex_${exercise}`);
  const original = [...question.childNodes];
  const pad = widgets.get(form.dataset.widget); // the sketchpad that holds the answer, if any
  const drawsIt = document.querySelector(`.widget[data-exercise=${exercise}]`);
  let [seed, edits] = [null, 0];

  const tries = () => triesOf(read(name));
  const latest = () => ({ ...latestOf({ ...read(name), seed }), drawing: pad?.drawing() ?? null });
  const isBlank = (one) => !one.drawing && [null, "", box.defaultValue.trim()].includes(one.text?.trim() ?? null);

  function say(text, drawn = []) {
    status.textContent = text;
    pictures.replaceChildren();
    for (const png of drawn) html(pictures, "img", { alt: "What your code drew", src: `data:image/png;base64,${png}` });
    form.classList.toggle("solved", read(name).right === true);
    const hidden = tries().filter((one) => !isSame(one, latest()));
    listTries(others, hidden, seed, (one) => replace(one));
  }

  // A verdict is about what was checked, so it goes with the next edit.
  function edited() {
    edits++;
    write(name, { seed, tries: tries(), text: box.value, says: "", unchecked: box.value.trim() !== "" });
    say("");
  }

  // A right answer is never replaced by a wrong one, since any right try counts.
  async function check() {
    const [before, asked] = [edits, { ...latest(), text: box.value, unchecked: false }];
    say("Checking…");
    try {
      const job = { exercise: form.dataset.exercise, seed, text: asked.text, widget: pad?.job() };
      const { says, record, right, drawn } = await ask(job);
      if (right) write(name, { tries: including(tries(), { ...asked, says, record, right }), solved: true });
      if (asked.seed !== seed) return;
      if (right || (record && !read(name).right)) write(name, { seed, record, right });
      if (before === edits) write(name, { seed, tries: tries(), text: asked.text, says, unchecked: false });
      say(read(name).says ?? "", before === edits ? drawn : []);
    } catch (reason) {
      say(reason);
    }
  }

  async function pose() {
    const [kept, asked] = [read(name), seed];
    if (seed === +published) {
      prepare({ exercise, seed });
      return question.replaceChildren(...original);
    }
    question.replaceChildren(html(null, "p", {}, "Waiting for Python to draw this exercise…"));
    const isKept = kept.built === BUILT && kept.posed?.seed === seed;
    const posed = isKept ? kept.posed : await ask({ exercise, seed });
    if (asked !== seed) return;
    if (isKept) prepare({ exercise, seed });
    // Other libraries may have drawn another problem, for which the stored answers are not right.
    const isOutdated = (one) => one.seed === seed && one.record && one.record.digest !== posed.digest;
    const unjudged = { record: null, right: false, says: "", unchecked: true };
    const still = tries().map((one) => (isOutdated(one) ? { ...one, ...unjudged } : one));
    write(name, { seed, posed, built: BUILT, tries: still, ...(isOutdated(read(name)) && unjudged) });
    question.replaceChildren();
    drawQuestion(question, posed);
  }

  function showAnswer() {
    const text = read(name).text ?? box.defaultValue;
    if (box.value !== text) [box.value, edits] = [text, edits + 1];
    say(read(name).says ?? "");
  }

  async function show(wanted) {
    if (drawsIt && wanted !== seed) widgets.get(drawsIt.dataset.widget).show(wanted);
    seed = wanted;
    edits++;
    showAnswer();
    form.querySelector("fieldset").disabled = true;
    delete question.dataset.seed;
    form.classList.toggle("another", seed !== +published); // the worked answer is for the published seed
    say("");
    try {
      await pose();
    } catch (reason) {
      question.replaceChildren(`${reason} `);
      return button(question, "Try again", () => show(seed));
    }
    if (wanted !== seed) return;
    question.dataset.seed = seed;
    form.querySelector("fieldset").disabled = false;
    showAnswer();
  }

  // Puts a try into the box. What was there joins the other tries.
  function replace(one, known = tries()) {
    const all = isBlank(latest()) ? known : including(known, latest());
    const proof = all.find((other) => other.right && other.seed === one.seed);
    const solved = read(name).solved || all.some((other) => other.right);
    const { text, says, unchecked } = one;
    const record = proof?.record ?? one.record ?? null;
    write(name, { seed: one.seed, text, says, unchecked, record, right: !!proof, solved, tries: all });
    if (one.drawing) pad?.restore(one.drawing, drawsIt ? one.seed : undefined);
    show(one.seed);
  }

  // Returns whether the file's answer is in the box now. It is not where it is worse than the one that is there.
  function take(entry) {
    const offered = { ...latestOf(entry), record: entry.record };
    const known = triesOf(entry).reduce(including, tries());
    const stays = isBlank(offered) || (read(name).right && !entry.right);
    if (stays)
      replace({ ...latest(), record: read(name).record }, isBlank(offered) ? known : including(known, offered));
    else replace(offered, known);
    return !stays || isBlank(offered);
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    check();
  };
  box.oninput = edited;
  if (pad) [pad.edited, pad.refreshed] = [edited, showAnswer];
  box.onkeydown = (event) => {
    if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    check();
  };
  const change = (wanted) => replace(tries().findLast((one) => one.seed === wanted) ?? latestOf({ seed: wanted }));
  form.querySelector(".again")?.addEventListener("click", () => change(1 + Math.floor(Math.random() * SEEDS)));
  form.querySelector(".back")?.addEventListener("click", () => change(+published));
  watch(
    () => name,
    () => ((read(name).seed ?? seed) === seed ? showAnswer() : show(read(name).seed)),
  );

  return {
    exercise,
    check,
    take,
    // Homework has the student's seed. Practice goes on where it was left.
    open: (own) => show(own ?? read(name).seed ?? +published),
    isSolved: () => read(name)[sheet[1] ? "right" : "solved"] === true,
    isUnchecked: () => read(name).unchecked === true && !read(name).right,
    work: () => [seed, read(name).text, read(name).record, pad?.drawing()?.request.pad],
    saved() {
      const { record, right, solved } = read(name);
      return { ...latest(), record, right, solved, tries: tries() };
    },
  };
}
