// In which order things start and stop.
/* global graph, el, count, nodeCard, nodeLink, section, capped, chunked */
/* exported orderView */

/** `target` is the node to mark, if a link names one. */
function orderView(target) {
  const steps = graph.scopes.get(undefined);
  const later = graph.nodes.filter((node) => graph.scopes.has(node)).map((scope) => [scope, graph.scopes.get(scope)]);
  const stopNote = graph.phases?.[1].some((node) => node.marks.includes("cleanup"))
    ? "Cleanups run in reverse of the order in which their providers finished. Among steps that overlap, that can differ from this list."
    : "Cleanups run in reverse order. If a step fails, those of the steps before it run.";
  const start = graph.phases ? concurrentSteps(target) : [
    el("p.note", {}, steps.length ? `${count(steps.length, "step")}, one after another.` : "Nothing is built."),
    stepList(steps, target),
  ];
  return [
    el("h1", {}, "Order"),
    el("div.order", {},
      section("start", "Start", start),
      section("stop", "Stop", cleanups(steps, stopNote) || el("p.note", {}, "No step has a cleanup."))),
    later.map(([scope, inner]) => el("div.order.deferred", {},
      el("section", {},
        el("h2", {}, scope.kind === "factory" ? "On each call of " : "On the first use of ", nodeLink(scope)),
        stepList(inner, target)),
      el("section", {}, cleanups(inner, "The cleanup of that call runs these.")))),
  ];
}

function stepRow(node, number, isTarget, more) {
  return el(isTarget ? "div.row.target" : "div.row", { role: "listitem" },
    el("span.number", {}, String(number)), nodeCard(node, more));
}

function rowList(rows) {
  return el("div", { role: "list" }, chunked(rows, 100, "div.rows"));
}

function stepList(nodes, target, more) {
  return rowList(nodes.map((node) => stepRow(node, node.step, node === target, more?.(node))));
}

function cleanups(steps, note) {
  const stopped = steps.filter((node) => node.marks.includes("cleanup")).reverse();
  return stopped.length > 0 && [el("p.note", {}, note), rowList(stopped.map((node, at) => stepRow(node, at + 1)))];
}

function concurrentSteps(target) {
  const [before, during, after] = graph.phases;
  const length = (node) => (node.marks.includes("async") ? 1 : 0);
  const rounds = during.reduce((most, node) => Math.max(most, node.round + length(node)), 1);
  const timing = (node) => {
    const bar = el("span.bar", {});
    bar.style.left = `${(100 * node.round) / rounds}%`;
    bar.style.width = `${(100 * length(node)) / rounds}%`;
    return el("span.track", {}, bar);
  };
  const overlapping = during.map((node) => {
    const row = stepRow(node, node.step, node === target, timing(node));
    const waits = node.waitsFor.length ? ["waits for ", capped(node.waitsFor, 4, nodeLink)] : "starts at once";
    row.append(el("span.waits.names", {}, waits));
    return row;
  });
  const inTurn = (nodes, word) => nodes.length > 0 &&
    [el("p.note", {}, `${word}, one after another:`), stepList(nodes, target)];
  return [
    inTurn(before, "First"),
    during.length > 0 && [
      el("p.note", {}, "These overlap: each starts when all that it waits for has finished. ",
        `The longest chain has ${count(rounds, "async step")}, drawn as if all took equally long.`),
      rowList(overlapping),
    ],
    inTurn(after, "Last"),
  ];
}
