// What the page says of small graphs, and how it is worked.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { follow, go, launch, navigate, press, read, side, targets, texts, visit } from "./browser.js";

const browser = await launch();
after(() => browser.close());

const { deepEqual, equal, match, ok } = assert;
const check = (title, name, hash, body, options) => test(title, () => visit(browser, name, hash, body, options));
const heading = (page) => page.textContent("h1");
const focused = (page) => page.textContent(":focus .title");
const FACTORY = "Factory<(Session, Cleanup), RequestId>";
const CHOICE = "bind Mailer = match Mode";

async function find(page, query) {
  await page.fill("#search", query);
  return targets(page, "#results a");
}

check("search finds providers, types and what takers call them", "shop", "", async (page) => {
  deepEqual(await find(page, "migr"), ["db::migrate"]);
  deepEqual(await texts(page, "#results .title mark"), ["migr"]);
  deepEqual(await find(page, "POOL"), ["db::open"]);
  deepEqual(await find(page, "web route"), ["web::orders", "web::health"]);
  deepEqual(await find(page, "arc<pool>"), ["db::open"]);
  deepEqual(await texts(page, "#results .parameter"), ["as Arc<Pool>"]);
  deepEqual(await find(page, "report"), ["db::report", "Lazy<Report>"], "a whole name comes first");
  await find(page, "mail");
  deepEqual(await targets(page, "#found-modules a"), ["mail"]);
  deepEqual(await find(page, ".*"), []);
  equal(await page.textContent("#found"), "0 results");
});

check("filters narrow the results, together with the words", "shop", "", async (page) => {
  const toggle = async (mark) => {
    await page.click(`#filters [data-mark="${mark}"]`);
    return targets(page, "#results a");
  };
  deepEqual(await toggle("lazy"), ["db::report"]);
  deepEqual(await toggle("cleanup"), []);
  deepEqual(await toggle("lazy"), ["db::open", "db::cache", "web::serve", "web::session"]);
  deepEqual(await find(page, "db::"), ["db::open", "db::cache"]);
  deepEqual(await toggle("fallible"), ["db::open"]);
});

check("needs and takers say how each value is taken", "shop", "#provider=db::open", async (page) => {
  deepEqual(await side(page, "needs"), [["config: Config", "borrow.url", "url: &Url"]]);
  deepEqual(await side(page, "takers"), [
    ["migrate", "borrow mut", "pool: &mut Pool"],
    ["Cache", "clone", "pool: Arc<Pool>"],
    ["Session", "clone", "pool: Arc<Pool>"],
    ["Report", "move", "pool: Arc<Pool>"],
  ]);
  equal(await page.textContent("#takers h2 small"), "borrow mut ×1, move ×1, clone ×2");
  await follow(page, "#takers a:has-text('Cache')");
  deepEqual(await side(page, "needs"), [["Pool", "clone", "pool: Arc<Pool>"], ["None", "", "metrics: Option<Metrics>"]]);
  await page.click("#all-takers summary");
  await page.waitForSelector("#all-takers a");
  deepEqual(await targets(page, "#all-takers a"), ["web::orders", "Vec<Route>", "web::serve", "shop"]);
});

check("a choice stands between its arms and its takers", "shop", `#provider=${CHOICE}`, async (page) => {
  deepEqual(await side(page, "needs"), [["config: Config", "borrow.mode", "&Mode"], ["Smtp", "arm", ""], ["Outbox", "arm", ""]]);
  deepEqual(await side(page, "takers"), [["Route", "borrow", "mailer: &dyn Mailer"]]);
});

check("the why-chain ends at the result, or else at an effect", "shop", "#provider=mail::smtp", async (page) => {
  deepEqual(await targets(page, "#why a"), ["mail::smtp", CHOICE, "web::orders", "Vec<Route>", "web::serve", "shop"]);
  deepEqual(await texts(page, "#why .joint"), ["an arm of", "borrowed by", "moved into", "moved into", "moved into"]);
  await go(page, "#provider=db::open");
  deepEqual(await targets(page, "#why a"), ["db::open", "web::session", FACTORY, "web::serve", "shop"], "the shortest");
  await go(page, "#provider=Banner");
  deepEqual(await targets(page, "#why a"), ["value Banner", "db::migrate"]);
  match(await page.textContent("#why .reason"), /^An effect needs it/);
  await go(page, "#provider=db::migrate");
  match(await page.textContent("#why .reason"), /^It is an effect/);
});

check("the order is that of a real run", "shop", "#order", async (page) => {
  const logged = (word) => read("shop.log").split("\n").filter((line) => line.startsWith(word)).map((line) => line.slice(word.length));
  const silent = [CHOICE, "mail::outbox", "Lazy<Report>", "Vec<Route>", FACTORY];
  deepEqual((await targets(page, "#start a")).filter((name) => !silent.includes(name)), logged("start "));
  deepEqual(await targets(page, "#stop a"), logged("stop "));
  deepEqual(await texts(page, ".deferred h2"), ["On the first use of Lazy<Report>", `On each call of ${FACTORY}`]);
  deepEqual(await targets(page, ".deferred .card"), ["db::report", "web::session", "web::session"]);
  await go(page, "#provider=web::session");
  deepEqual(await texts(page, ".heading .badge"), ["cleanup", "per-request"]);
  await follow(page, ".facts a:has-text('Step 1 of 1')");
  deepEqual(await targets(page, ".target .card:focus"), ["web::session"]);
});

check("concurrent steps say what they wait for", "concurrent", "#order", async (page) => {
  deepEqual(await targets(page, "#start .card"), ["connect", "scrape", "warm", "listen"]);
  deepEqual(await texts(page, ".waits"), ["starts at once", "starts at once", "waits for connect"]);
  match(await page.textContent("#start"), /longest chain has 2 async steps.*Last, one after another/);
});

check("the overview opens a module, and that a provider", "shop", "", async (page) => {
  const modules = await targets(page, "main .card");
  deepEqual(modules.toSorted(), ["(arguments)", "(top level)", "db", "mail", "shop", "web"]);
  ok(modules.indexOf("db") < modules.indexOf("web"));
  await page.hover("main [href='#module=db']");
  deepEqual((await targets(page, ".card.needed")).sort(), ["(arguments)", "(top level)"]);
  deepEqual(await targets(page, ".card.taking"), ["web"]);
  await follow(page, "main [href='#module=db']");
  deepEqual((await targets(page, "main .card:not(.outside)")).sort(), ["db::cache", "db::migrate", "db::open", "db::report"]);
  deepEqual(await texts(page, "#taking-modules a"), ["web"]);
  await follow(page, "main [href='#provider=db::cache']");
  equal(await heading(page), "Cache");
});

check("the whole graph has DOT's edges, and no card covers another", "shop", "#graph", async (page) => {
  equal(await page.locator(".canvas g").count(), read("shop.dot").match(/ -> n/g).length);
  const boxes = await page.$$eval(".canvas .card", (cards) => cards.map((card) => card.getBoundingClientRect().toJSON()));
  equal(boxes.length, read("shop.dot").match(/fillcolor/g).length);
  const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  deepEqual(boxes.filter((a) => boxes.some((b) => overlap(a, b))), []);
});

check("the keyboard alone reaches everything", "shop", "", async (page) => {
  const { keyboard } = page;
  await keyboard.type("/web rout");
  await keyboard.press("ArrowDown");
  await keyboard.press("ArrowDown");
  await keyboard.press("ArrowUp");
  await press(page, "Enter");
  deepEqual(await targets(page, ":focus"), ["web::orders"]);
  const walk = [["ArrowRight", "Vec<Route>"], ["ArrowLeft", "Route"], ["ArrowLeft", "Cache"], ["ArrowDown", CHOICE]];
  for (const [key, title] of walk) {
    await keyboard.press(key);
    equal(await focused(page), title);
  }
  await press(page, "Enter");
  equal(await heading(page), CHOICE);
  for (const [key, title] of Object.entries({ o: "Order", g: "The whole graph", r: "shop", m: "Modules" })) {
    await press(page, key);
    equal(await heading(page), title);
  }
  await keyboard.press("Tab");
  equal(await page.locator("main .card.chosen:focus").count(), 1);
  await keyboard.press("/");
  await keyboard.press("Escape");
  equal(await page.inputValue("#search"), "");
  await keyboard.press("Escape");
  await keyboard.press("?");
  ok(await page.isVisible("#help"));
});

check("a link names a provider, by its path, its name or its type", "shop", "#provider=db::cache", async (page) => {
  equal(await page.title(), "Cache · shop");
  for (const [name, title] of [["serve", "Server"], ["Pool", "Pool"], ["Route", "Several providers are called Route"]]) {
    await go(page, `#provider=${name}`);
    equal(await heading(page), title);
  }
  deepEqual(await targets(page, "main .card"), ["web::orders", "web::health"]);
  await navigate(page, () => page.goBack());
  equal(await heading(page), "Pool");
  await go(page, "#provider=moved::cache");
  equal(await heading(page), "No provider is called moved::cache");
  deepEqual(await targets(page, "#results a"), ["db::cache"]);
  for (const [hash, title] of [["#module=%", "No module is called %"], ["#constructor", "Modules"]]) {
    await go(page, hash);
    equal(await heading(page), title);
  }
});

/** The contrast ratio of each piece of text against the colours behind it, as WCAG defines it. */
function contrasts() {
  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const luminance = (colours) => {
    for (const colour of colours) Object.assign(pen, { fillStyle: colour }).fillRect(0, 0, 1, 1);
    const linear = [...pen.getImageData(0, 0, 1, 1).data].map((byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05;
  };
  const behind = (part) => (part ? [...behind(part.parentElement), getComputedStyle(part).backgroundColor] : []);
  return [...document.querySelectorAll("h1, .title, .detail, .badge, .note, .name, .how, .joint")].map((part) => {
    const [back, text] = [luminance(behind(part)), luminance([getComputedStyle(part).color])];
    return { text: part.textContent, isDark: back < text, ratio: Math.max(back, text) / Math.min(back, text) };
  });
}

for (const colorScheme of ["light", "dark"]) {
  check(`it follows a ${colorScheme} system, can be switched, and stays legible`, "shop", "#provider=db::open", async (page) => {
    for (const isDark of [colorScheme === "dark", colorScheme !== "dark"]) {
      const parts = (await page.evaluate(contrasts)).filter((part) => part.text);
      ok(parts.length > 50);
      deepEqual(parts.filter((part) => part.isDark !== isDark || part.ratio < 4.5), []);
      await page.keyboard.press("t");
    }
  }, { colorScheme });
}

check("every view fits a narrow window", "shop", "", async (page) => {
  for (const hash of ["#modules", "#graph", "#order", "#module=web", "#provider=web::serve"]) {
    await go(page, hash);
    equal(await page.$eval("main", (main) => main.scrollWidth), 420, hash);
  }
}, { viewport: { width: 420, height: 800 } });

check("users' text stays text", "hostile", "#provider=BTreeMap<&'static str, Entry>", async (page) => {
  const keys = [
    "</script><script>document.title = 'broken'</script>",
    "<!--<script>",
    "<img src=x onerror=\"document.title = 'broken'\">",
    "\\u003c \\ &lt; {data} ${1} %41",
    "a\nb\t\0\u2028🦀",
    "constructor",
  ];
  deepEqual(await texts(page, "#needs .parameter"), keys.map((key) => `"${key}": Entry`));
  deepEqual(await find(page, "<!--"), ["comment"]);
  deepEqual(await find(page, "img<script>"), ["引用"]);
  await go(page, "#provider=<img src=x>");
  equal(await heading(page), "No provider is called <img src=x>");
  equal(await page.locator("script, img").count(), 2);
});

for (const name of ["shop", "concurrent", "nothing", "hostile", "words"]) {
  check(`every card of "${name}" leads to its own page`, name, "", async (page) => {
    const cards = await page.$$eval("#results a", (links) => links.map((link) => [link.hash, link.firstChild.textContent]));
    ok(cards.length > 0);
    for (const [hash, title] of [...cards, ["#order", "Order"], ["#modules", "Modules"], ["#graph", "The whole graph"]]) {
      await go(page, hash);
      equal(await heading(page), title);
      assert.doesNotMatch(await page.textContent("main"), /undefined|NaN|\[object/);
    }
  });
}
