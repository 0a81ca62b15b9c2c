// One provider: its needs and takers, why it is built, and when.
/* global graph, reach, whyChain, el, address, count, badges, nodeCard, nodeLink, moduleLink, section, capped, chunked */
/* exported providerView */

const MOST_NEIGHBOURS = 10;

const TAKEN_BY = {
  "borrow": "borrowed by",
  "borrow mut": "changed by",
  "move": "moved into",
  "clone": "cloned for",
  "arm": "an arm of",
};

function providerView(node) {
  const fact = (term, ...value) => value[0] && [el("dt", {}, term), el("dd", {}, value)];
  return [
    el("div.heading", {}, el("h1.code", {}, node.title), badges(node.marks)),
    el("dl.facts", {},
      fact(node.kind, node.detail !== node.kind && el("code", {}, node.label)),
      fact("Module", node !== graph.result && moduleLink(node.home)),
      fact("Set", node.set && el("code", {}, node.set)),
      fact("When", occasionOf(node)),
      fact("Why", node !== graph.result && why(node))),
    neighbourhood(node),
    distant(node, "needs", "all-needs", "All that it is built from"),
    distant(node, "takers", "all-takers", "All that depends on it"),
  ];
}

function occasionOf(node) {
  const { scope, step, waitsFor } = node;
  if (node === graph.result) return "Returned after the last step.";
  if (!step) return scope ? ["Passed to each call of ", nodeLink(scope), "."] : "Passed to the injector.";
  const steps = graph.scopes.get(scope);
  const position = [step, steps.length].map((number) => number.toLocaleString("en")).join(" of ");
  const occasion = scope?.kind === "factory" ? " on each call of " : " on the first use of ";
  return [
    el("a", { href: address("order", node.key) }, `Step ${position}`),
    scope && [occasion, nodeLink(scope)],
    node.marks.includes("if chosen") && ", if its arm is chosen",
    waitsFor && ", as soon as it is ready",
    ".",
  ];
}

function byWay(needs) {
  return [...Map.groupBy(needs, (need) => need.how).values()].sort((a, b) => a.length - b.length);
}

function tally(needs) {
  return byWay(needs).map((group) => `${group[0].how} ×${group.length.toLocaleString("en")}`).join(", ");
}

/** Among hundreds of borrowers, the one taker that moves the value should not be cut off. */
function rareFirst(needs) {
  return needs.length > MOST_NEIGHBOURS ? byWay(needs).flat() : needs;
}

function neighbourhood(node) {
  const row = (other, { how, field, slot, type }) => {
    const parameter = type && el("span.parameter", {}, slot ? `${slot}: ${type}` : type);
    const card = other
      ? nodeCard(other, parameter)
      : el("div.card.absent", {}, el("span.title", {}, "None"), el("span.detail", {}, "nothing provides it"), parameter);
    return el("div.need", { "data-how": how }, card,
      el("span.wire", {}, el("span.how", {}, other && how), field && el("span.field", {}, `.${field}`)));
  };
  const side = (id, heading, needs, end, nothing) => section(id, [heading, el("small", {}, tally(needs))],
    needs.length ? el("div.bus", {}, capped(needs, MOST_NEIGHBOURS, (need) => row(need[end], need))) : el("p.note", {}, nothing));
  const centre = nodeCard(node);
  centre.classList.add("centre");
  return el("div.neighbourhood", {},
    side("needs", "Needs", node.needs, "from", "It needs nothing."),
    el("div.middle", {}, centre),
    side("takers", "Taken by", rareFirst(node.takers), "to", node === graph.result ? "The injector's caller." : "Nothing takes it."));
}

function why(node) {
  const chain = whyChain(node);
  const root = chain.at(-1)?.to ?? node;
  let reason = "The injector's result needs it:";
  if (root !== graph.result) reason = "An effect needs it:";
  if (root === node) reason = "Nothing needs it.";
  if (node.marks.includes("effect")) reason = "It is an effect, so it runs whether or not anything takes it.";
  const link = (other) => el("a.chip", { href: address("provider", other.key), title: other.detail },
    other.title, other.hasNamesake && el("span.detail", {}, ` ${other.detail}`));
  const joint = ({ how, from, to }) => (from.scope === to ? "built by" : TAKEN_BY[how]);
  return el("div", { id: "why" },
    el("span.reason", {}, reason),
    chain.length > 0 && el("ol.chain", {},
      el("li", {}, link(node)),
      capped(chain, 16, (need) => el("li", {}, el("span.joint", {}, joint(need)), link(need.to)))));
}

/** Filled when it is opened, since it may hold most of the graph. */
function distant(node, side, id, heading) {
  const nodes = reach(node, side);
  const modules = new Set(nodes.map((other) => other.home));
  const details = el("details", { id }, el("summary", {}, heading,
    el("small", {}, `${nodes.length.toLocaleString("en")} in ${count(modules.size, "module")}`)));
  const fill = () => details.append(el("div", {}, chunked(nodes.map((other) => nodeCard(other)), 120, "div.tiles")));
  details.addEventListener("toggle", fill, { once: true });
  return nodes.length > 0 && details;
}
