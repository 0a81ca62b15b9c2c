// The keys that work outside the search box.
/* global graph, address */
/* exported onKey */

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const SHORTCUTS = {
  "/": () => {
    document.getElementById("search").focus();
    document.getElementById("search").select();
  },
  "m": () => location.assign("#modules"),
  "g": () => location.assign("#graph"),
  "o": () => location.assign("#order"),
  "r": () => location.assign(address("provider", graph.result.key)),
  "t": () => document.getElementById("theme").click(),
  "?": () => document.getElementById("keys").click(),
};

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input")) return;
  if (Object.hasOwn(SHORTCUTS, event.key)) {
    event.preventDefault();
    SHORTCUTS[event.key]();
  } else if (Object.hasOwn(DIRECTIONS, event.key)) {
    const next = nextStop(event.target, DIRECTIONS[event.key]);
    // With no card that way, the key scrolls as usual.
    if (!next) return;
    event.preventDefault();
    next.focus({ preventScroll: true });
    next.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

/** The nearest card in that direction. One in line is nearer than one off to the side. */
function nextStop(from, [dx, dy]) {
  const stops = [...document.querySelectorAll("main :is(a.card, a.chip, .bus > .more, summary)")];
  const at = stops.indexOf(from);
  if (at < 0) return stops.find((stop) => stop.matches(".centre")) ?? stops[0];
  const here = from.getBoundingClientRect();
  const gap = (start, end, otherStart, otherEnd) => Math.max(0, otherStart - end, start - otherEnd);
  let best = { cost: Infinity };
  // Measuring every card would lay out the whole of a long page.
  const nearby = stops.filter((stop, position) => Math.abs(position - at) < 100 || stop.matches(".centre"));
  for (const stop of nearby.filter((other) => other.checkVisibility())) {
    const there = stop.getBoundingClientRect();
    const ahead = dx
      ? dx > 0 ? there.left - here.right : here.left - there.right
      : dy > 0 ? there.top - here.bottom : here.top - there.bottom;
    const aside = dx
      ? gap(here.top, here.bottom, there.top, there.bottom)
      : gap(here.left, here.right, there.left, there.right);
    const offset = Math.abs(dx ? there.top - here.top : there.left - here.left);
    // The centre lies between the needs and the takers, however far down they run.
    const cost = dx && stop.matches(".centre") ? ahead : ahead + 3 * aside + offset / 100;
    if (ahead > -1 && cost < best.cost) best = { stop, cost };
  }
  return best.stop;
}
