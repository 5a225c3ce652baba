// The page is whole without this script. It adds the search, and the tracing of a flow.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const search = document.getElementById("search");
const flow = document.querySelector(".flow");

const textOf = (element) =>
  all(":scope > :not(.unsearched)", element)
    .map((part) => part.textContent)
    .join(" ");
const entries = (selector) =>
  all(selector).map((element) => ({ element, text: textOf(element).toLowerCase() }));
const lists = { endpoint: entries(".endpoints li"), tool: entries(".cards article") };

function filter() {
  const terms = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const kind = document.querySelector("[name=kind]:checked").value;
  document.body.classList.toggle("searching", terms.length > 0);
  for (const [name, list] of Object.entries(lists)) {
    let shown = 0;
    for (const { element, text } of list) {
      const isOfKind = !kind || (element.dataset.kind ?? kind) === kind;
      element.hidden = !isOfKind || !terms.every((term) => text.includes(term));
      if (!element.hidden) shown++;
    }
    const counts = [...new Set([shown, list.length])].map((count) => count.toLocaleString("en"));
    document.getElementById(`${name}-count`).value = counts.join(" of ");
    document.getElementById(`no-${name}s`).hidden = shown > 0;
  }
}

/** Brings out a node, its curves and their other ends; without a node, everything. */
function trace(node) {
  const [near, far] = node?.closest(".left") ? ["from", "to"] : ["to", "from"];
  const ends = new Set();
  for (const path of all("path", flow)) {
    const isTraced = path.classList.toggle("traced", path.dataset[near] === node?.dataset.key);
    if (isTraced) ends.add(path.dataset[far]);
  }
  for (const other of all(".node", flow)) {
    const isEnd = other.parentElement !== node?.parentElement && ends.has(other.dataset.key);
    other.classList.toggle("traced", other === node || isEnd);
  }
  flow.classList.toggle("tracing", Boolean(node));
}

for (const type of ["pointerover", "focusin"]) {
  flow.addEventListener(type, (event) => trace(event.target.closest(".node")));
}
for (const type of ["pointerleave", "focusout"]) flow.addEventListener(type, () => trace(null));

document.addEventListener("input", filter);
search.addEventListener("input", () => scrollTo(0, 0));

// A link must not lead to something that the search hides.
document.addEventListener("click", (event) => {
  const target = document.getElementById(event.target.closest("a")?.hash.slice(1));
  if (!target || target.offsetParent) return;
  search.value = "";
  filter();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
});

filter();
