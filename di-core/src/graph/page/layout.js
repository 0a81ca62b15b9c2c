// Lays a graph out in rows. An item has `inputs`: links, each with the item `from` which it comes.
/* exported layers, arrange */

const GAP = 16;

/** Rows, from the top, in which each item stands just above the highest of its takers. */
function layers(items) {
  // Depth first, without recursion: a chain can be thousands long.
  const [seen, finished] = [new Set(), []];
  const taken = new Set(items.flatMap((item) => item.inputs.map((link) => link.from)));
  for (const root of [...items.filter((item) => !taken.has(item)), ...items]) {
    const stack = seen.has(root) ? [] : [[root, 0]];
    seen.add(root);
    while (stack.length) {
      const top = stack.at(-1);
      const next = top[0].inputs[top[1]++]?.from;
      if (!next) finished.push(stack.pop()[0]);
      else if (!seen.has(next)) stack.push([next, 0]);
      if (next) seen.add(next);
    }
  }
  // Modules can need each other. The link that closes such a circle leads to a settled item.
  const [heights, settled] = [new Map(), new Set()];
  for (const item of finished.reverse()) {
    settled.add(item);
    const height = heights.get(item) ?? 0;
    for (const { from } of item.inputs) {
      if (!settled.has(from)) heights.set(from, Math.max(heights.get(from) ?? 0, height + 1));
    }
  }
  // What nothing takes, such as an effect, would sink to the bottom: it belongs just below its needs.
  for (const item of items.filter((other) => !taken.has(other) && other.inputs.length)) {
    heights.set(item, item.inputs.reduce((least, { from }) => Math.min(least, heights.get(from) - 1), Infinity));
  }
  const rows = [];
  for (const item of items) (rows[heights.get(item) ?? 0] ??= []).push(item);
  return rows.filter(Boolean).reverse();
}

/**
 * Gives each item, which has a `width` and a `height`, its centre `x` and its top `y`; and each link
 * a `route` of the spots that it passes, from the top. Returns the size of the whole.
 */
function arrange(itemRows) {
  const rows = addLanes(itemRows);
  for (const row of rows) spread(row, row.map(() => 0));
  for (let pass = 0; pass < 24; pass++) {
    const isDown = pass % 2 === 0;
    // The first passes untangle the rows; the later ones only straighten the lines.
    const isSorting = pass < 12;
    for (const row of isDown ? rows : rows.toReversed()) {
      for (const spot of row) {
        const near = isSorting ? spot[isDown ? "above" : "below"] : [...spot.above, ...spot.below];
        spot.wish = near.length ? near.reduce((sum, { x }) => sum + x, 0) / near.length : spot.x;
      }
      if (isSorting) row.sort((a, b) => a.wish - b.wish);
      spread(row, row.map((spot) => spot.wish));
    }
  }
  straighten(rows);
  const left = Math.min(...rows.flat().map((spot) => spot.x - spot.width / 2));
  const size = { width: 0, height: 0 };
  for (const row of rows) {
    const y = size.height && size.height + 38;
    const height = Math.max(...row.map((spot) => spot.height));
    for (const spot of row) {
      Object.assign(spot, { x: spot.x - left, y, height });
      size.width = Math.max(size.width, spot.x + spot.width / 2);
    }
    size.height = y + height;
  }
  return size;
}

/** Keeps a lane free wherever a link crosses a row. Links of one kind from one item share it. */
function addLanes(itemRows) {
  const rows = itemRows.map((row) => [...row]);
  rows.forEach((row, level) => {
    for (const item of row) Object.assign(item, { level, above: [], below: [], lanes: new Map() });
  });
  for (const item of itemRows.flat()) {
    for (const link of item.inputs) {
      const [top, bottom] = [link.from, item].sort((a, b) => a.level - b.level);
      const [kind, crossed] = [`${link.how} ${top === item}`, bottom.level - top.level - 1];
      const run = top.lanes.get(kind) ?? [];
      while (run.length < crossed) {
        run.push({ width: 0, height: 0, above: [], below: [] });
        rows[top.level + run.length].push(run.at(-1));
        top.lanes.set(kind, run);
      }
      link.route = [top, ...run.slice(0, crossed), bottom];
      link.route.slice(1).forEach((spot, at) => {
        spot.above.push(link.route[at]);
        link.route[at].below.push(spot);
      });
    }
  }
  return rows;
}

/** Moves each run of lanes onto one vertical, if there is room for that in all its rows. */
function straighten(rows) {
  const room = new Map(rows.flatMap((row) => row.map((spot, at) => [spot, [row[at - 1], row[at + 1]]])));
  for (const item of rows.flat()) {
    for (const run of item.lanes?.values() ?? []) {
      let [least, most] = [-Infinity, Infinity];
      for (const [left, right] of run.map((lane) => room.get(lane))) {
        if (left) least = Math.max(least, left.x + left.width / 2 + GAP);
        if (right) most = Math.min(most, right.x - right.width / 2 - GAP);
      }
      const x = Math.max(least, Math.min(run[0].x, most));
      if (least <= most) for (const lane of run) lane.x = x;
    }
  }
}

/** Puts the spots as near to their wishes as their order allows: those that collide move as a block. */
function spread(row, wishes) {
  const blocks = [];
  let edge = 0;
  const offsets = row.map((spot) => (edge += spot.width + GAP) - spot.width / 2);
  wishes.forEach((wish, at) => {
    const block = { sum: wish - offsets[at], count: 1 };
    while (blocks.length && blocks.at(-1).sum / blocks.at(-1).count > block.sum / block.count) {
      const { sum, count } = blocks.pop();
      block.sum += sum;
      block.count += count;
    }
    blocks.push(block);
  });
  const shifts = blocks.flatMap(({ sum, count }) => Array(count).fill(sum / count));
  row.forEach((spot, at) => (spot.x = shifts[at] + offsets[at]));
}
