// A generated graph of 5,000 providers. `measure.js` has the times.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { follow, go, launch, navigate, press, targets, visit } from "./browser.js";

const browser = await launch();
after(() => browser.close());

const { deepEqual, equal, match, ok } = assert;
const check = (title, hash, body) => test(title, () => visit(browser, "large", hash, body));
const number = (page, selector) => page.evaluate((all) => document.querySelectorAll(all).length, selector);

check("the overview accounts for every provider", "", async (page) => {
  match(await page.textContent("#summary"), /^5,000 providers/);
  const sizes = await page.$$eval("main .step .size", (parts) => parts.map((part) => parseInt(part.textContent)));
  equal(sizes.reduce((sum, size) => sum + size), 5000);
  await page.locator("main .card").nth(20).hover();
  const lit = await number(page, ".card.needed") + await number(page, ".card.taking");
  ok(lit > 0);
  equal(await number(page, ".rays path"), lit);
  await go(page, "#graph");
  equal(await number(page, "main .step"), 5000);
});

check("results come a page at a time, by scrolling or by key", "", async (page) => {
  await page.fill("#search", "new_");
  equal(await page.textContent("#found"), "5,000 results");
  const first = await number(page, "#results a");
  ok(first < 100);
  for (let presses = 0; presses < 10; presses++) await page.keyboard.press("PageDown");
  equal(await page.getAttribute("#results [aria-selected]", "id"), "result-100");
  const shown = await number(page, "#results a");
  await page.$eval("#results", (list) => list.scrollTo(0, list.scrollHeight));
  await page.waitForSelector(`#result-${shown}`, { state: "attached" });
  const [chosen] = await targets(page, "#result-100");
  await press(page, "Enter");
  deepEqual(await targets(page, ".centre"), [chosen]);
});

check("each link of a why-chain takes the one before it", "", async (page) => {
  await follow(page, "#results a.step");
  const chain = await targets(page, "#why a");
  equal(chain.at(-1), "init");
  for (const [at, name] of chain.slice(1).entries()) {
    await go(page, `#provider=${name}`);
    for (const more of await page.locator("#needs .more").all()) await more.click();
    ok((await targets(page, "#needs a")).includes(chain[at]), `${name} needs ${chain[at]}`);
  }
});

check("a long list of takers opens in full", "", async (page) => {
  const total = Number(await page.locator("main .facts small").first().textContent());
  await follow(page, "main .facts a");
  ok(await number(page, "#takers .need") < total);
  await page.click("#takers .more");
  equal(await number(page, "#takers .need"), total);
});

check("the order has every step, and a link brings one into sight", "#order", async (page) => {
  const steps = await targets(page, "#start .card");
  equal(new Set(steps).size, 5000);
  await go(page, `#provider=${steps[3999]}`);
  await follow(page, ".facts a:has-text('Step 4,000 of 5,000')");
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const { y } = await page.locator(".target").boundingBox();
  ok(y > 0 && y < 900, `it is at ${y}`);
  await page.keyboard.press("ArrowDown");
  deepEqual(await targets(page, ":focus"), [steps[4000]]);
  await press(page, "Enter");
  await navigate(page, () => page.goBack());
  deepEqual(await targets(page, ":focus"), [steps[4000]], "Back returns to the card that was opened");
});
