// Linked cards: joined by lines where those can be followed, and else as tiles in rows.
/* global el, chunked, layers, arrange */
/* exported diagram */

const MOST_DRAWN = { items: 70, links: 140 };
const SMALLEST_SCALE = 0.75;

/**
 * Each item has a `card`, and `inputs` with `from` and `how`.
 * `bands` are the captioned groups of rows to show if there are no lines.
 */
function diagram(items, bands) {
  for (const item of items) item.outputs = [];
  const links = items.flatMap((to) => to.inputs.map((link) => Object.assign(link, { to })));
  for (const link of links) link.from.outputs.push(link);
  const isSmall = items.length <= MOST_DRAWN.items && links.length <= MOST_DRAWN.links;
  const drawing = isSmall && drawn(items, links);
  const ways = drawing ? [...new Set(links.map((link) => link.how))].filter(Boolean).sort() : [];
  const swatch = (name, text) => el(`span.swatch.${name}`, {}, text, el("small", {}));
  const element = el(drawing || bands ? "div.diagram" : "div.diagram.dense", {},
    el("p.legend", {}, ways.map((how) => el("span.key", { "data-how": how }, how)),
      el("span", {}, "Point at a card to see ", swatch("needed", "what it needs"), " and ", swatch("taking", "what takes it"))),
    drawing || [svg("svg", { "class": "rays", "aria-hidden": true }), tiled(bands ?? [{ rows: layers(items) }])]);
  lightOnPointing(element, items);
  return element;
}

function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return element;
}

/** Nothing, if it would be too wide to read. */
function drawn(items, links) {
  const main = document.querySelector("main");
  const canvas = el("div.canvas", {}, items.map((item) => item.card));
  main.append(canvas);
  for (const item of items) {
    Object.assign(item, { width: item.card.offsetWidth + 1, height: item.card.offsetHeight });
  }
  canvas.remove();
  const rows = layers(items);
  const { width, height } = arrange(rows);
  const scale = Math.min(1, (main.clientWidth - 64) / width);
  if (scale < SMALLEST_SCALE) return undefined;
  const lines = svg("svg", { width, height, "aria-hidden": true });
  for (const link of links) {
    link.line = svg("g", { "data-how": link.how });
    link.line.append(svg("path", { d: curve(link) }), svg("polygon", { points: arrowhead(link) }));
    lines.append(link.line);
  }
  const px = (number) => `${number}px`;
  for (const { card, x, y, width: wide, height: high } of items) {
    Object.assign(card.style, { left: px(x - wide / 2), top: px(y), width: px(wide), height: px(high) });
  }
  Object.assign(canvas.style, { width: px(width), height: px(height), zoom: scale });
  // In reading order, for the Tab key.
  canvas.replaceChildren(lines, ...items.toSorted((a, b) => a.y - b.y || a.x - b.x).map((item) => item.card));
  return canvas;
}

/** Where a line meets a card: toward its other end, so that lines do not pile up on one point. */
function port(spot, toward) {
  return spot.x + Math.tanh((toward.x - spot.x) / 300) * spot.width * 0.4;
}

function curve({ route }) {
  return route.slice(1).map((lower, at) => {
    const upper = route[at];
    const [x1, y1, x2, y2] = [port(upper, lower), upper.y + upper.height, port(lower, upper), lower.y - 6];
    const end = lower.y + (lower.card ? 0 : lower.height);
    return `${at ? "" : `M${x1},${y1}`} C${x1},${y1 + 16} ${x2},${y2 - 16} ${x2},${y2} V${end}`;
  }).join(" ");
}

function arrowhead({ route, to }) {
  const isUp = route[0] === to;
  const x = port(to, isUp ? route[1] : route.at(-2));
  const [tip, base] = isUp ? [to.y + to.height, to.y + to.height + 7] : [to.y, to.y - 7];
  return `${x},${tip} ${x - 4},${base} ${x + 4},${base}`;
}

function tiled(bands) {
  return bands.filter(({ rows }) => rows.flat().length).map(({ caption, rows }) => [
    caption && el("h2", {}, caption),
    rows.map((row) => el("div.layer", {}, chunked(row.map((item) => item.card), 120, "div.tiles"))),
  ]);
}

/** Among tiles, only the card that is pointed at gets lines. */
function rays(overlay, item) {
  const origin = overlay.getBoundingClientRect();
  const ray = (from, to, name) => {
    const [a, b] = [from, to].map(({ card }) => card.getBoundingClientRect());
    const [x1, x2] = [a, b].map((box) => box.left + box.width / 2 - origin.left);
    const [y1, y2] = (a.top < b.top ? [a.bottom, b.top] : [a.top, b.bottom]).map((y) => y - origin.top);
    return svg("path", { class: name, d: `M${x1},${y1} C${x1},${(y1 + y2) / 2} ${x2},${(y1 + y2) / 2} ${x2},${y2}` });
  };
  if (item.inputs.length + item.outputs.length > MOST_DRAWN.links) return [];
  return [
    ...item.inputs.map(({ from }) => ray(from, item, "needed")),
    ...item.outputs.map(({ to }) => ray(item, to, "taking")),
  ];
}

function lightOnPointing(element, items) {
  const byCard = new Map(items.map((item) => [item.card, item]));
  const overlay = element.querySelector(".rays");
  const [needs, takers] = element.querySelectorAll(".swatch small");
  let [lit, pointed] = [[], undefined];
  const light = (target) => {
    const item = byCard.get(target?.closest(".card"));
    if (item === pointed) return;
    pointed = item;
    for (const [part, name] of lit) part?.classList.remove(name);
    lit = !item ? [] : [
      [element.querySelector(".canvas"), "pointed"],
      [item.card, "chosen"],
      ...item.inputs.flatMap((link) => [[link.from.card, "needed"], [link.line, "lit"]]),
      ...item.outputs.flatMap((link) => [[link.to.card, "taking"], [link.line, "lit"]]),
    ];
    overlay?.replaceChildren(...(item ? rays(overlay, item) : []));
    for (const [part, name] of lit) part?.classList.add(name);
    needs.textContent = item ? new Set(item.inputs.map((link) => link.from)).size : "";
    takers.textContent = item ? new Set(item.outputs.map((link) => link.to)).size : "";
  };
  element.addEventListener("pointerover", (event) => light(event.target));
  element.addEventListener("focusin", (event) => light(event.target));
  element.addEventListener("pointerleave", () => light());
  element.addEventListener("focusout", () => light());
}
