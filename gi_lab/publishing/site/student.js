// Whose homework a page shows. Several students may share a browser, so the id holds for one visit alone.
// A visit is what one tab shows, from the moment that a link or a typed address leads into the book.
import { forget, names, read, SITE, watch, write } from "./kept.js";
import { ask } from "./python.js";

const one = (selector) => document.querySelector(selector);
const VISIT = `${SITE}visit`;

function remember(student) {
  try {
    sessionStorage.setItem(VISIT, JSON.stringify(student));
  } catch {} // then each page asks again
}

function recall() {
  const isFromTheBook = document.referrer.startsWith(new URL("..", import.meta.url).href);
  if (performance.getEntriesByType("navigation")[0]?.type === "navigate" && !isFromTheBook) remember(null);
  try {
    return JSON.parse(sessionStorage.getItem(VISIT));
  } catch {
    return null;
  }
}

// The id and the seed that were given in this visit, or null.
export let visitor = recall();

// A student whose work this browser has needs no Python, and may type the id with other capitals than before.
function returning(typed) {
  const id = typed.trim().normalize("NFC");
  const answers = names().filter(([kind, , owner]) => kind === "answer" && owner.toLowerCase() === id.toLowerCase());
  const name = answers.find(([, , owner]) => owner === id) ?? answers.find((one) => read(one).text);
  return name && id && read(name).seed ? { id: name[2], seed: read(name).seed } : null;
}

function askForId() {
  const form = one("form.student");
  const say = (text) => Object.assign(form.querySelector("[role=status]"), { textContent: text });
  form.querySelector("fieldset").disabled = false;
  say("");
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      const typed = form.querySelector("input").value;
      say("Drawing your exercises…");
      Promise.resolve(returning(typed) ?? ask({ student: typed })).then(resolve, say);
    };
  });
}

function leave() {
  remember(null);
  location.reload();
}

// Promises the student's id and seed.
export async function signIn() {
  visitor ??= await askForId();
  remember(visitor);
  document.documentElement.classList.add("known");
  one("form.student").reset();
  one(".owner b").textContent = visitor.id;
  one(".owner button").onclick = leave;
  return visitor;
}

// Deletes what `isChosen` accepts. Other tabs would go on showing it, so they are told to end their visits too.
export function deleteAndLeave(isChosen) {
  forget(isChosen);
  write(["deletion"], { time: Date.now() });
  leave();
}

watch(() => ["deletion"], leave);
