// Prints the median and the worst time of each action on the large graph, up to the next painted frame.
import { launch, read, urlOf } from "./browser.js";

const browser = await launch();
const times = {};
const record = (action, time) => (times[action] ??= []).push(time);

/** In the page: the milliseconds from typing `query` or going to `hash`, or else from opening. */
async function untilPainted({ query, hash }) {
  const start = query || hash ? performance.now() : 0;
  if (query) Object.assign(document.getElementById("search"), { value: query }).dispatchEvent(new Event("input"));
  if (hash) {
    location.assign(hash);
    await new Promise((done) => addEventListener("hashchange", done, { once: true }));
  }
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}

for (let run = 0; run < 9; run++) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  await page.goto(urlOf("large"));
  record("open", await page.evaluate(untilPainted, {}));
  const word = "new_type2500";
  for (let length = 1; length <= word.length; length++) {
    record("one key of a search", await page.evaluate(untilPainted, { query: word.slice(0, length) }));
  }
  for (const hash of ["#provider=init", "#module=m500", "#order", "#graph"]) {
    record(hash, await page.evaluate(untilPainted, { hash }));
  }
  await page.close();
}

console.log(`Chromium ${browser.version()}, a page of ${Math.round(Buffer.byteLength(read("large.html")) / 1000)} kB`);
for (const [action, all] of Object.entries(times)) {
  all.sort((a, b) => a - b);
  console.log(`${action}: median ${Math.round(all[all.length >> 1])} ms, worst ${Math.round(all.at(-1))} ms`);
}
await browser.close();
