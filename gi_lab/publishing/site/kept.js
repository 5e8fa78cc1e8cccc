// What a reader has done, in the browser's localStorage. docs/teaching.md has the format.
// Each answer and each drawing has an entry of its own, so one that is too large, or another tab, harms no other.
export const SITE = `gi-lab 1 ${new URL("..", import.meta.url).pathname} `; // the version, and the folder of this site
const unkept = new Map(); // entries that the browser refused; they last as long as the page
const keyOf = (name) => SITE + JSON.stringify(name);

// What Python drew is kept too, so that a page can show it at once. That holds only until the site is published again.
export const BUILT = document.querySelector("[data-built]").dataset.built;

// A name is a list of texts: the kind of entry, the chapter, the student's id, and then more.
export function read(name) {
  try {
    return unkept.get(keyOf(name)) ?? JSON.parse(localStorage.getItem(keyOf(name))) ?? {};
  } catch {
    return {};
  }
}

// Changes some fields of an entry.
export function write(name, fields) {
  const [key, entry] = [keyOf(name), { ...read(name), ...fields }];
  try {
    localStorage.setItem(key, JSON.stringify(entry));
    unkept.delete(key);
  } catch {
    unkept.set(key, entry);
  }
  document.querySelector(".unkept").hidden = !unkept.size;
  dispatchEvent(new Event("kept"));
}

export function names() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(`${SITE}[`));
    return keys.map((key) => JSON.parse(key.slice(SITE.length)));
  } catch {
    return []; // then nothing was kept
  }
}

// Deletes the entries whose chapter and id `isChosen` accepts.
export function forget(isChosen) {
  for (const name of names()) if (isChosen(name[1], name[2])) localStorage.removeItem(keyOf(name));
  unkept.clear();
}

// Calls the listener whenever another tab has changed the entry that `name()` then names.
export function watch(name, listener) {
  addEventListener("storage", (event) => event.key === keyOf(name()) && listener(event));
}

write(["reader"], { id: null, seed: null }); // shows at once whether the browser refuses

addEventListener("storage", () => dispatchEvent(new Event("kept")));
// The button Back can bring a page out of the browser's memory, although its work has since been changed or deleted.
addEventListener("pageshow", (event) => event.persisted && !unkept.size && location.reload());
