// Brings a page of the book to life. A page that was opened from disk may load no module, and stays as it is.
// This is a plain script at the page's top, so that homework shows nothing before the student's id is known.
{
  const { set, built } = document.currentScript.dataset;
  const isAsked = new URLSearchParams(location.search).has("homework");
  const { classList } = document.documentElement;
  classList.toggle("homework", isAsked && set === "yes");
  classList.toggle("not-set", isAsked && set === "no");
  classList.toggle("practice", !isAsked && set === "yes");
  const parsed = new Promise((done) => addEventListener("DOMContentLoaded", done));

  // Whichever way a student goes through the book, they come back to their homework and not to a page for practice.
  const book = new URL("..", document.currentScript.src).href;
  const isPage = (link) => link.href.startsWith(book) && /^(index|book\/\w+)\.html/.test(link.href.slice(book.length));
  parsed.then(() => {
    for (const link of isAsked ? document.links : []) if (isPage(link) && !link.search) link.search = "homework";
  });

  if (built && location.protocol !== "file:") {
    const address = new URL("chapter.js", document.currentScript.src);
    window.live = parsed.then(() => import(address)); // each widget's script waits for this
  }
}
