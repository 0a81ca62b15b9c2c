// Opens the pages that `.ci/explorer` wrote into $PAGES.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const read = (name) => readFileSync(join(process.env.PAGES, name), "utf8");
export const urlOf = (name) => pathToFileURL(join(process.env.PAGES, `${name}.html`)).href;

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    // Chromium refuses to start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
  });
}

/** Runs `body` on a page, and fails if that throws, logs an error, or asks for anything but itself. */
export async function visit(browser, name, hash, body, options) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.stack));
  // A load that the page's own policy blocks shows up here.
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.url().split("#")[0] !== urlOf(name) && problems.push(request.url()));
  try {
    await page.goto(urlOf(name) + hash);
    await body(page);
  } finally {
    await page.close();
    assert.deepEqual(problems, []);
  }
}

export const texts = (page, selector) => page.locator(selector).allTextContents();

/** Does something that changes the address, and waits until the new view is shown. */
export async function navigate(page, action) {
  const old = await page.locator("main > div").elementHandle();
  await action();
  await page.waitForFunction((view) => !view.isConnected, old);
}

export const go = (page, hash) => navigate(page, () => page.evaluate((to) => location.assign(to), hash));
export const follow = (page, selector) => navigate(page, () => page.locator(selector).first().click());
export const press = (page, key) => navigate(page, () => page.keyboard.press(key));

/** The provider or module that each of these links names. */
export function targets(page, selector) {
  return page.$$eval(selector, (links) => links.map((link) => decodeURIComponent(link.hash.replace(/^#\w+=/, ""))));
}

/** One side of a provider's neighbourhood: each row's title, how it is taken, and as what. */
export function side(page, id) {
  return page.$$eval(`#${id} .need`, (rows) =>
    rows.map((row) => [".title", ".wire", ".parameter"].map((part) => row.querySelector(part)?.textContent ?? "")));
}
