// The search box, its filters and its results.
/* global search, searchModules, termsOf, el, count, nodeCard, moduleLink */
/* exported setUpSidebar, showResults, markCurrent */

const PAGE_OF_RESULTS = 40;
const searchBox = document.getElementById("search");
const resultList = document.getElementById("results");
const sidebar = { marks: new Set(), found: [], active: 0, current: undefined };

function setUpSidebar() {
  for (const mark of ["async", "fallible", "cleanup", "effect", "lazy", "per-request", "transient", "if chosen"]) {
    const total = search("", [mark]).length;
    if (!total) continue;
    const button = el("button.badge", { "type": "button", "data-mark": mark, "aria-pressed": false }, `${mark} ${total}`);
    button.addEventListener("click", () => {
      if (!sidebar.marks.delete(mark)) sidebar.marks.add(mark);
      button.setAttribute("aria-pressed", sidebar.marks.has(mark));
      showResults(searchBox.value);
    });
    document.getElementById("filters").append(button);
  }
  searchBox.addEventListener("input", () => showResults(searchBox.value));
  searchBox.addEventListener("keydown", onSearchKey);
  resultList.addEventListener("scroll", () => {
    if (resultList.scrollTop + 2 * resultList.clientHeight > resultList.scrollHeight) addResults();
  });
  showResults("");
}

function showResults(query) {
  if (searchBox.value !== query) searchBox.value = query;
  sidebar.found = search(query, [...sidebar.marks]);
  const isNarrowed = query.trim() || sidebar.marks.size;
  document.getElementById("found").textContent = isNarrowed ? count(sidebar.found.length, "result") : "All, in order";
  const modules = searchModules(query).slice(0, 3).map(moduleLink);
  document.getElementById("found-modules").replaceChildren(...(modules.length ? ["Modules", ...modules] : []));
  resultList.replaceChildren();
  resultList.scrollTop = 0;
  addResults();
  activate(0);
}

/** Only a page at a time, so that a key press costs the same in any graph. */
function addResults() {
  const [start, terms] = [resultList.childElementCount, termsOf(searchBox.value)];
  sidebar.found.slice(start, start + PAGE_OF_RESULTS).forEach(({ node, alias }, at) => {
    const card = nodeCard(node, alias && el("span.parameter", {}, `as ${alias}`));
    Object.assign(card, { id: `result-${start + at}`, role: "option", tabIndex: -1 });
    card.classList.toggle("current", node === sidebar.current);
    for (const part of card.querySelectorAll(".title, .detail, .parameter")) highlight(part, terms);
    resultList.append(card);
  });
}

function highlight(part, terms) {
  const text = part.textContent;
  const lower = text.toLowerCase();
  const term = terms.find((candidate) => lower.includes(candidate));
  // A few letters change their length with their case.
  if (!term || lower.length !== text.length) return;
  const start = lower.indexOf(term);
  const end = start + term.length;
  part.replaceChildren(text.slice(0, start), el("mark", {}, text.slice(start, end)), text.slice(end));
}

function activate(position) {
  resultList.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
  sidebar.active = Math.max(0, Math.min(position, sidebar.found.length - 1));
  if (sidebar.active >= resultList.childElementCount) addResults();
  const card = resultList.children[sidebar.active];
  card?.setAttribute("aria-selected", true);
  searchBox.setAttribute("aria-activedescendant", card?.id ?? "");
  return card;
}

function onSearchKey(event) {
  if (event.isComposing) return;
  const move = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  const main = document.querySelector("main");
  if (move) {
    activate(sidebar.active + move)?.scrollIntoView({ block: "nearest" });
  } else if (event.key === "Enter" && sidebar.found.length) {
    resultList.children[sidebar.active].click();
    (main.querySelector(".centre") ?? main).focus();
  } else if (event.key === "Escape") {
    if (searchBox.value) showResults("");
    else main.focus();
  } else {
    return;
  }
  event.preventDefault();
}

function markCurrent(node) {
  sidebar.current = node;
  [...resultList.children].forEach((card, at) => card.classList.toggle("current", sidebar.found[at].node === node));
}
