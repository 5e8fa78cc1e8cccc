// The foot of a chapter: the written answer, the tally, and the file that carries a reader's work.
import { html } from "./board.js";
import { read, watch, write } from "./kept.js";
import { deleteAndLeave } from "./student.js";

const FORMAT = { format: "gi-lab answers", version: 1 }; // docs/teaching.md describes it
const one = (selector) => document.querySelector(selector);
const say = (text) => Object.assign(one(".keeping [role=status]"), { textContent: text });
const listed = (exercises) => exercises.map(({ exercise }) => exercise).join(", ");

// Returns a function that gives the text, and one that adds a file's text to it.
function writtenAnswer(sheet) {
  const [box, name] = [one("textarea.written"), ["written", ...sheet]];
  const text = () => read(name).text ?? "";
  const show = () => box && Object.assign(box, { disabled: false, value: text() });
  box?.addEventListener("input", () => write(name, { text: box.value }));
  watch(() => name, show);
  show();

  function add(more) {
    if (text().includes(more)) return;
    write(name, { text: more.includes(text().trim()) ? more : `${text()}\n\n${more}` });
    show();
  }
  return { text, add, question: box?.dataset.question ?? "" };
}

function tally(exercises) {
  const open = exercises.filter((exercise) => !exercise.isSolved());
  const solved = `You have solved ${exercises.length - open.length} of ${exercises.length}.`;
  const text = open.length ? `${solved} Still open: ${listed(open)}.` : solved;
  one(".tally").textContent = text;
}

function offerDownload([lesson, student], exercises, written) {
  const deletion = one("button.delete");
  let downloaded = null; // the work as it was then

  const work = () => JSON.stringify([written.text(), exercises.map((each) => each.work())]);

  one("button.download").onclick = async () => {
    [downloaded, deletion.hidden] = [null, true];
    say("Checking what you have not checked yet…");
    await Promise.all(exercises.map((each) => each.isUnchecked() && each.check()));
    const entries = Object.fromEntries(exercises.map((each) => [each.exercise, each.saved()]));
    const content = { ...FORMAT, lesson, student, exercises: entries, question: written.question };
    const blob = new Blob([JSON.stringify({ ...content, written: written.text() })], { type: "application/json" });
    const file = `${lesson}-${student.replace(/[^\p{L}\p{N}@.+_-]/gu, "_") || "practice"}.json`;
    html(null, "a", { href: URL.createObjectURL(blob), download: file }).click();
    downloaded = work();

    const unchecked = exercises.filter((each) => each.isUnchecked());
    if (student && unchecked.length) {
      const cause = `${listed(unchecked)} could not be checked, and would earn nothing`;
      return say(`Your work is saved in ${file}, but that is not ready: ${cause}. Download again to check them.`);
    }
    const blank = written.question && !written.text().trim() ? " It has no written answer." : "";
    say(student ? `Hand in the file ${file}.${blank}` : `Your answers are in the file ${file}.`);
    deletion.hidden = false;
  };

  addEventListener("kept", () => {
    if (downloaded === null || downloaded === work()) return;
    [downloaded, deletion.hidden] = [null, true];
    say("Your file lacks what you have done since. Download it again when you are done.");
  });
  deletion.onclick = () => {
    const question = "Is the file saved where you can find it? Then this chapter's work is deleted from this computer.";
    if (confirm(question)) deleteAndLeave((chapter, id) => chapter === lesson && id === student);
  };
}

// Why this page cannot take the file, if it cannot.
function objection(file, [lesson, student]) {
  if (file?.format !== FORMAT.format || !(file.exercises instanceof Object) || typeof file.student !== "string") {
    return "That file was not downloaded from this book, or it is damaged.";
  }
  if (file.version !== FORMAT.version) return "That file is from a later edition of this book.";
  if (file.lesson !== lesson) return `That file belongs to the chapter ${file.lesson}.`;
  if (file.student === student) return null;
  if (file.student.toLowerCase() !== student.toLowerCase()) {
    return file.student ? `That is the homework of ${file.student}.` : "That file is practice, not homework.";
  }
  return `That file has the id as ${file.student}, which gives other exercises. Type it that way, or hand in both files.`;
}

function offerUpload(sheet, exercises, written) {
  const chooser = one(".keeping input");
  one("button.continue").onclick = () => chooser.click();
  chooser.onchange = async () => {
    const file = await new Response(chooser.files[0]).json().catch(() => null);
    chooser.value = "";
    if (objection(file, sheet)) return say(objection(file, sheet));
    const offered = exercises.filter((each) => file.exercises[each.exercise]);
    const stayed = offered.filter((each) => !each.take(file.exercises[each.exercise]));
    written.add(`${file.written ?? ""}`);
    const but = stayed.length ? `, but for ${listed(stayed)}, which you have solved here` : "";
    say(`The answers in that file are filled in${but}. Any that gave way is under “Your other answers”.`);
  };
}

// `sheet` is the chapter and the student's id.
export function offerFile(sheet, exercises) {
  const written = writtenAnswer(sheet);
  addEventListener("kept", () => tally(exercises));
  tally(exercises);
  offerDownload(sheet, exercises, written);
  offerUpload(sheet, exercises, written);
  one(".keeping fieldset").disabled = false;
}
