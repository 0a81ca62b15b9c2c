// Finds nodes by their names, their types, and the types and keys under which they are taken.
/* global graph */
/* exported search, searchModules, termsOf */

const searchIndex = graph.nodes.map((node) => {
  const keys = node.takers.filter((need) => need.to.kind === "collection").map((need) => need.slot);
  const aliases = [...new Set([...node.takers.map((need) => need.type), ...keys])];
  const names = [node.title, node.name, node.label].map((name) => name.toLowerCase());
  const own = [...names, node.module.toLowerCase()].join("\n");
  return { node, names, own, aliases, all: `${own}\n${aliases.join("\n").toLowerCase()}` };
});

function termsOf(query) {
  return query.toLowerCase().split(/\s+/).filter(Boolean);
}

/** Lower is better: a whole name, its start, a part of it, and last what only a taker calls it. */
function rank({ names, own }, term) {
  if (names.includes(term)) return 0;
  if (names.some((name) => name.startsWith(term))) return 1;
  return own.includes(term) ? 2 : 3;
}

/** The nodes that have every word and every mark. `alias` is the match, if their names lack one. */
function search(query, marks) {
  const terms = termsOf(query);
  const found = [];
  for (const entry of searchIndex) {
    if (!terms.every((term) => entry.all.includes(term))) continue;
    // The result's marks only sum up those of its providers.
    if (!marks.every((mark) => entry.node.marks.includes(mark) && entry.node !== graph.result)) continue;
    const foreign = terms.find((term) => !entry.own.includes(term));
    found.push({
      node: entry.node,
      alias: foreign && entry.aliases.find((alias) => alias.toLowerCase().includes(foreign)),
      score: terms.reduce((sum, term) => sum + rank(entry, term), 0),
    });
  }
  return found.sort((a, b) => a.score - b.score);
}

/** The shortest name is the closest match, so it comes first. */
function searchModules(query) {
  const terms = termsOf(query);
  const matches = ({ name }) => terms.length && !name.startsWith("(") && terms.every((term) => name.toLowerCase().includes(term));
  return [...graph.modules.values()].filter(matches).sort((a, b) => a.name.length - b.name.length);
}
