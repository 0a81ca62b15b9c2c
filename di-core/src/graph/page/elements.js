// The pieces that every view is made of. Users' text only ever becomes text nodes and attributes.
/* exported el, address, count, badges, nodeCard, nodeLink, moduleLink, section, capped, chunked */

/** `el("a.card", { href }, ...children)`. Children may be nested lists; false ones are skipped. */
function el(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

function address(view, name) {
  return `#${view}=${encodeURIComponent(name).replaceAll("%3A", ":")}`;
}

function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

function badges(marks) {
  return marks.length > 0 &&
    el("span.badges", {}, marks.map((mark) => el("span.badge", { "data-mark": mark }, mark)));
}

function roleOf(node) {
  if (node.kind === "argument" || node.kind === "result") return node.kind;
  return node.scope ? "later" : "step";
}

function nodeCard(node, ...more) {
  const attributes = { href: address("provider", node.key), title: `${node.title}\n${node.detail}` };
  return el(`a.card.${roleOf(node)}${node.hasNamesake ? ".namesake" : ""}`, attributes,
    el("span.title", {}, node.title),
    el("span.under", {}, el("span.detail", {}, node.detail), badges(node.marks)),
    more);
}

function nodeLink(node) {
  return el("a.name", { href: address("provider", node.key) }, node.key);
}

function moduleLink(module) {
  return el("a.name", { href: address("module", module.name) }, module.name);
}

function section(id, heading, ...children) {
  return el("section", { id }, el("h2", {}, heading), children);
}

/** The first few of a list that may be thousands long, and a button for the rest. */
function capped(list, most, render) {
  if (list.length <= most + 2) return list.map(render);
  const button = el("button.more", { type: "button" }, `${(list.length - most).toLocaleString("en")} more`);
  button.addEventListener("click", () => {
    const rest = list.slice(most).map(render);
    for (const element of rest) button.before(element);
    button.remove();
    (rest[0].querySelector("a") ?? rest[0]).focus();
  });
  return [...list.slice(0, most).map(render), button];
}

/** In a long list, the browser lays out only the chunks that are in sight. */
function chunked(elements, size, selector) {
  if (elements.length <= 2 * size) return el(selector, {}, elements);
  return Array.from({ length: Math.ceil(elements.length / size) }, (_, at) =>
    el(`${selector}.chunk`, {}, elements.slice(at * size, (at + 1) * size)));
}
