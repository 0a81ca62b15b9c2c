// The overviews: all modules, one module, and every provider.
/* global graph, el, address, badges, nodeCard, nodeLink, moduleLink, capped, diagram, layers */
/* exported modulesView, moduleView, graphView */

function nounOf({ name, nodes }) {
  return `${name === "(arguments)" ? "argument" : "provider"}${nodes.length === 1 ? "" : "s"}`;
}

function moduleCard(module) {
  const { name, nodes } = module;
  if (nodes[0] === graph.result) return nodeCard(graph.result);
  const marks = ["async", "fallible", "cleanup", "effect", "lazy", "per-request"]
    .filter((mark) => nodes.some((node) => node.marks.includes(mark)));
  return el(`a.card.${name === "(arguments)" ? "argument" : "step"}`,
    { href: address("module", name), title: `${name}\n${nodes.length} ${nounOf(module)}` },
    el("span.title", {}, name),
    el("span.under", {},
      el("span.size", {}, String(nodes.length), el("span.detail", {}, ` ${nounOf(module)}`)), badges(marks)));
}

/** The nodes outside the module that its own need, or that take its own. */
function outside(module, side) {
  const ends = module.nodes.flatMap((node) => node[side].map((need) => (side === "needs" ? need.from : need.to)));
  return [...new Set(ends)].filter((node) => node && node.home !== module);
}

const collator = new Intl.Collator("en", { numeric: true });

function homesOf(nodes) {
  return [...new Set(nodes.map((node) => node.home))].sort((a, b) => collator.compare(a.name, b.name));
}

/** Where to start reading a graph that is too large to take in. */
function leaders(term, list, measure, link) {
  const first = list.toSorted((a, b) => measure(b) - measure(a)).slice(0, 4);
  return [
    el("dt", {}, term),
    el("dd.names", {}, first.map((leader) => el("span", {}, link(leader), el("small", {}, String(measure(leader)))))),
  ];
}

function modulesView() {
  const modules = homesOf(graph.nodes);
  const items = new Map(modules.map((module) => [module, { card: moduleCard(module) }]));
  for (const [module, item] of items) {
    item.inputs = homesOf(outside(module, "needs")).map((home) => ({ from: items.get(home), how: "" }));
  }
  return [
    el("h1", {}, "Modules"),
    el("p.note", {}, "Each stands below those that it needs, unless they need each other. Open one to see its providers."),
    graph.nodes.length > 40 && el("dl.facts", {},
      leaders("Most taken", graph.nodes, (node) => node.takers.length, nodeLink),
      leaders("Most needs", graph.nodes, (node) => node.needs.length, nodeLink),
      leaders("Largest", modules, (module) => module.nodes.length, moduleLink)),
    diagram([...items.values()]),
  ];
}

function itemsOf(nodes) {
  return new Map(nodes.map((node) => [node, { card: nodeCard(node), inputs: [] }]));
}

function connect(takers, ...sources) {
  for (const [node, item] of takers) {
    for (const { from, how } of node.needs) {
      const source = sources.find((items) => items.has(from))?.get(from);
      if (source) item.inputs.push({ from: source, how });
    }
  }
}

function moduleView(module) {
  const [needed, taking] = [outside(module, "needs"), outside(module, "takers")];
  const [above, own, below] = [needed, module.nodes, taking].map(itemsOf);
  connect(own, own);
  const rows = layers([...own.values()]);
  connect(own, above);
  connect(below, own);
  for (const { card } of [...above.values(), ...below.values()]) card.classList.add("outside");
  const neighbours = (id, term, nodes) => nodes.length > 0 && [
    el("dt", {}, term),
    el("dd.names", { id }, capped(homesOf(nodes), 12, moduleLink)),
  ];
  return [
    el("h1.code", {}, module.name),
    el("dl.facts", {},
      el("dt", {}, "Holds"), el("dd", {}, `${module.nodes.length} ${nounOf(module)}`),
      neighbours("needed-modules", "Needs", needed),
      neighbours("taking-modules", "Taken by", taking)),
    diagram([...above.values(), ...own.values(), ...below.values()], [
      { caption: "In this module", rows },
      { caption: "Needed from other modules", rows: [[...above.values()]] },
      { caption: "Takers in other modules", rows: [[...below.values()]] },
    ]),
  ];
}

function graphView() {
  const items = itemsOf(graph.nodes);
  connect(items, items);
  return [
    el("h1", {}, "The whole graph"),
    el("p.note", {}, "Each provider stands below all that it needs."),
    diagram([...items.values()]),
  ];
}
