// Shows the view that the address names, so that every view has a link and Back works.
/* global graph, el, count, nodeCard, chunked, modulesView, moduleView, graphView, providerView, orderView */
/* global setUpSidebar, showResults, markCurrent, onKey */

const TABS = { modules: "Modules", graph: "Whole graph", order: "Order" };
const moduleCount = [...graph.modules.keys()].filter((name) => !["(arguments)", "(result)"].includes(name)).length;

function readAddress() {
  const [, view, name] = /^#?([^=]*)=?(.*)$/.exec(location.hash);
  try {
    return [view, decodeURIComponent(name)];
  } catch {
    // Typed by hand, with a bare `%`.
    return [view, name];
  }
}

/** A link that is written by hand may give a bare name or a type. */
function nodesNamed(name) {
  if (graph.byKey.has(name)) return [graph.byKey.get(name)];
  return graph.nodes.filter((node) => name && [node.name, node.types, `${node.module}::${node.name}`].includes(name));
}

function unclearView(noun, name, candidates) {
  if (!candidates.length) showResults(name.split("::").at(-1));
  return [
    el("h1", {}, candidates.length ? `Several ${noun}s are called ` : `No ${noun} is called `, el("code", {}, name)),
    chunked(candidates.map((node) => nodeCard(node)), 120, "div.tiles"),
  ];
}

function chooseView(view, name) {
  if (view === "provider") {
    const nodes = nodesNamed(name);
    if (nodes.length !== 1) return { title: name, content: unclearView("provider", name, nodes) };
    return { title: nodes[0].title, node: nodes[0], content: providerView(nodes[0]) };
  }
  if (view === "module") {
    const module = graph.modules.get(name);
    return { title: name, content: module ? moduleView(module) : unclearView("module", name, []) };
  }
  const tab = Object.hasOwn(TABS, view) ? view : moduleCount > 1 ? "modules" : "graph";
  const render = { modules: modulesView, graph: graphView, order: orderView }[tab];
  return { title: TABS[tab], tab, content: render(graph.byKey.get(name)) };
}

function show() {
  const main = document.querySelector("main");
  const isByKeyboard = document.activeElement.matches("a:focus-visible, main:focus-visible");
  main.replaceChildren();
  const { title, tab, node, content } = chooseView(...readAddress());
  main.append(el("div", {}, content));
  main.scrollTop = 0;
  document.title = `${title} · ${graph.result.title}`;
  for (const link of document.getElementById("tabs").children) {
    link.ariaCurrent = link.hash === `#${tab}` ? "page" : null;
  }
  markCurrent(node);
  const leftBy = history.state && main.querySelector(`.card[href="${CSS.escape(history.state.leftBy)}"]`);
  const target = leftBy ?? main.querySelector(".target .card");
  target?.scrollIntoView({ block: "center" });
  (target ?? main.querySelector(".centre") ?? main).focus({ preventScroll: true, focusVisible: isByKeyboard });
}

/** So that Back returns to the card that was opened, and not to the top of a long list. */
function rememberCard(event) {
  const leftBy = event.target.closest("a.card")?.getAttribute("href");
  if (leftBy) history.replaceState({ leftBy }, "");
}

function toggleTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

const providerCount = [...graph.scopes.values()].flat().length;
document.getElementById("injector").textContent = graph.result.title;
document.getElementById("summary").textContent = `${count(providerCount, "provider")} in ${count(moduleCount, "module")}`;
document.getElementById("tabs").append(...Object.entries(TABS).map(([tab, text]) => el("a", { href: `#${tab}` }, text)));
document.getElementById("theme").addEventListener("click", toggleTheme);
document.querySelector("main").addEventListener("click", rememberCard);
addEventListener("keydown", onKey);
addEventListener("hashchange", show);
setUpSidebar();
show();
