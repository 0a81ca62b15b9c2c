// The graph, from the rows that `di-macros/src/emit/picture/page.rs` writes.
/* exported graph, reach, whyChain */

const graph = readGraph(JSON.parse(document.getElementById("data").textContent));

function readGraph({ texts, nodes: nodeRows, needs: needRows, schedule }) {
  const byId = new Map();
  const textsAt = (positions) => positions.map((position) => texts[position]);
  for (const [id, scope, ...rest] of nodeRows) {
    // A closure comes before all that is built inside it.
    byId.set(id, readNode(byId.get(scope), textsAt(rest)));
  }
  for (const [from, to, ...rest] of needRows) {
    const [how, field, slot, type] = textsAt(rest);
    addNeed({ from: byId.get(from), to: byId.get(to), how, field, slot, type });
  }
  const listed = [...byId.values()];
  const result = listed.find((node) => node.kind === "result");
  const phases = schedule && readSchedule(schedule, byId);
  const scopes = numberSteps([...(phases?.flat() ?? []), ...listed]);
  const given = listed.filter((node) => node.kind === "argument" && !node.scope);
  const nodes = [...new Set([...given, ...scopes.get(undefined), result, ...listed])];
  findReasons([result]);
  findReasons(nodes.filter((node) => node.marks.includes("effect") && !node.reason));
  markNamesakes(nodes);
  return { nodes, result, phases, scopes, modules: groupByModule(nodes), byKey: assignKeys(nodes) };
}

/** `scope` is the factory or lazy value that builds it, if the injector does not. */
function readNode(scope, [kind, name, label, types, module, set, marks]) {
  let title = types || name || "()";
  if (kind === "result") title = label;
  if (kind === "choice") title = name;
  if (kind === "argument" && name) title = `${name}: ${types}`;
  const isNamed = ["function", "struct", "closure"].includes(kind);
  return {
    kind, name, label, types, module, set, scope, title,
    detail: isNamed && label !== title ? label : kind,
    marks: marks.split(", ").filter((mark) => mark && mark !== "argument"),
    needs: [],
    takers: [],
  };
}

/** `from` is missing for an `Option` that gets `None`. */
function addNeed(need) {
  // A choice's edges come once for each pair of an arm and a taker.
  const mayRepeat = need.how === "arm" || need.from?.kind === "choice";
  const isSame = (other) => Object.keys(need).every((key) => other[key] === need[key]);
  if (mayRepeat && need.to.needs.some(isSame)) return;
  need.to.needs.push(need);
  need.from?.takers.push(need);
}

/** Under `#[concurrent]`: the steps before, during and after the overlap, and what each waits for. */
function readSchedule({ phases: [before, during, after], waiters }, byId) {
  const steps = during.map((id) => ({ node: byId.get(id), waitsFor: new Set(), round: 0 }));
  steps.forEach(({ node, waitsFor, round }, at) => {
    if (node) Object.assign(node, { waitsFor: [...waitsFor], round });
    const end = round + (node?.marks.includes("async") ? 1 : 0);
    for (const waiter of waiters[at].map((position) => steps[position])) {
      waiter.round = Math.max(waiter.round, end);
      // A step that only passes a value on is not shown, so its waiters inherit its waits.
      for (const awaited of node ? [node] : waitsFor) waiter.waitsFor.add(awaited);
    }
  });
  const shown = (ids) => ids.map((id) => byId.get(id)).filter(Boolean);
  return [shown(before), shown(during).sort((a, b) => a.round - b.round), shown(after)];
}

/** The steps of each scope, in order. The injector's own are under `undefined`. */
function numberSteps(nodes) {
  const scopes = new Map([[undefined, []]]);
  for (const node of nodes) {
    if (node.step || node.kind === "argument" || node.kind === "result") continue;
    if (!scopes.has(node.scope)) scopes.set(node.scope, []);
    node.step = scopes.get(node.scope).push(node);
  }
  return scopes;
}

/** Breadth first, so that each node's `reason` is the first need of a shortest chain to a root. */
function findReasons(roots) {
  const reached = new Set(roots);
  for (const node of reached) {
    for (const need of node.needs) {
      if (!need.from || need.from.reason || reached.has(need.from)) continue;
      need.from.reason = need;
      reached.add(need.from);
    }
  }
}

function whyChain(node) {
  const chain = [];
  for (let need = node.reason; need; need = need.to.reason) chain.push(need);
  return chain;
}

/** All that the node needs, or all that need it, at any distance. */
function reach(node, side) {
  const reached = new Set([node]);
  for (const next of reached) {
    for (const need of next[side]) reached.add(side === "needs" ? need.from ?? node : need.to);
  }
  reached.delete(node);
  return [...reached];
}

function moduleName(node) {
  if (node.kind === "argument") return "(arguments)";
  if (node.kind === "result") return "(result)";
  // A collection or a factory is written nowhere, so it goes with its taker.
  let owner = node;
  while (!owner.name && owner.reason) owner = owner.reason.to;
  return owner.module || "(top level)";
}

function groupByModule(nodes) {
  const modules = new Map();
  for (const node of nodes) {
    const name = moduleName(node);
    if (!modules.has(name)) modules.set(name, { name, nodes: [] });
    node.home = modules.get(name);
    node.home.nodes.push(node);
  }
  return modules;
}

/** Where there is room for only a title, these also need their detail. */
function markNamesakes(nodes) {
  const counts = new Map();
  for (const { title } of nodes) counts.set(title, (counts.get(title) ?? 0) + 1);
  for (const node of nodes) node.hasNamesake = counts.get(node.title) > 1;
}

/** Links go by name, not by position, so that they outlive changes to the graph. */
function assignKeys(nodes) {
  const [byKey, counts] = [new Map(), new Map()];
  for (const node of nodes) {
    const name = node.kind === "argument" && !node.name ? node.title : node.label;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    node.key = counts.get(name) === 1 ? name : `${name}~${counts.get(name)}`;
    byKey.set(node.key, node);
  }
  return byKey;
}
