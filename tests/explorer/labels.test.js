// What Graphviz and Mermaid really draw for each label.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { after, test } from "node:test";
import { launch, read, texts, visit } from "./browser.js";

const browser = await launch();
after(() => browser.close());

const spellings = read("types.txt").split("\n");
const EXPECTED = {
  types: {
    nodes: [...spellings.map((spelling) => `${spelling}\n(argument)`), "types"],
    modules: [],
    edges: spellings.map((spelling) => (spelling.includes(": &mut ") ? "borrow mut" : spelling.includes(": &") ? "borrow" : "move")),
  },
  words: {
    nodes: [
      "settings: Settings\n(argument)",
      "impl Iterator<Item = u8> + use<>\nsubgraph",
      "All\n|| -> All\n(per-request)",
      "Factory<All>",
      "Größe, 型\ntype",
      "digraph",
    ],
    modules: ["lifestyle::_inner_"],
    edges: ["borrow ._style_", "move", "move", "move", "move"],
  },
};

async function graphviz(page, name) {
  const svg = execFileSync("dot", ["-Tsvg"], { input: read(`${name}.dot`), encoding: "utf8" });
  return page.evaluate((source) => {
    const picture = new DOMParser().parseFromString(source, "image/svg+xml");
    const labels = (selector) => [...picture.querySelectorAll(selector)].map((group) =>
      [...group.querySelectorAll("text")].map((line) => line.textContent).join("\n"));
    return { nodes: labels(".node"), modules: labels(".cluster"), edges: labels(".edge") };
  }, svg);
}

async function mermaid(module, page, name) {
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve(`${module}/dist/mermaid.min.js`) });
  return page.evaluate(async (source) => {
    document.body.innerHTML = (await window.mermaid.render("picture", source)).svg;
    const text = (group) => group.querySelector("foreignObject div")?.innerText ?? group.querySelector("text").textContent;
    const labels = (selector) => [...document.querySelectorAll(selector)].map(text);
    return { nodes: labels("g.node"), modules: labels("g.cluster"), edges: labels("g.edgeLabel") };
  }, read(`${name}.mmd`));
}

const asWritten = (label) => label;
const visible = (label) => label.replaceAll("\u2060", "");
// Mermaid 13 wraps lines at will, and drops the space at each break.
const unspaced = (label) => visible(label).replace(/\s/g, "");

const RENDERERS = [
  ["Graphviz", graphviz, asWritten],
  ["Mermaid 11, which draws labels as HTML,", mermaid.bind(null, "mermaid-11"), visible],
  ["Mermaid 13", mermaid.bind(null, "mermaid"), unspaced],
];

for (const [renderer, render, normal] of RENDERERS) {
  for (const [name, expected] of Object.entries(EXPECTED)) {
    test(`${renderer} shows the labels of "${name}" as they were written`, async () => {
      const drawn = await render(await browser.newPage(), name);
      for (const part in expected) assert.deepEqual(drawn[part].map(normal).sort(), expected[part].map(normal).sort());
    });
  }
}

test("the page shows every form of type as it was written", () => visit(browser, "types", "#provider=types", async (page) => {
  await page.click("#needs .more");
  assert.deepEqual(await texts(page, "#needs .title"), spellings);
}));
