// Opens the reports that report.rs wrote: node report.mjs FOLDER HOSTILE_ID
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [folder, hostile] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });

// Runs `use` on a report, and fails on any request, dialog or error.
async function visit(name, options, use) {
  const page = await browser.newPage({ offline: true, ...options });
  const url = pathToFileURL(`${folder}/${name}.html`).href;
  const faults = [];
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(url);
  await use(page);
  assert.deepEqual(faults, []);
  await page.close();
  console.log(`ok: ${name} ${JSON.stringify(options)}`);
}

const colours = (page, id) =>
  page.evaluate((id) => {
    const canvas = document.getElementById(id);
    const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(pixels.data.buffer)).size;
  }, id);

const backgrounds = new Set();
for (const colorScheme of ["light", "dark"]) {
  await visit("hostile", { colorScheme, viewport: { width: 360, height: 700 } }, async (page) => {
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.locator("#rows tr td").nth(6).textContent(), hostile);
    assert.match(await page.locator("#rows").textContent(), /9,007,199,254,740,996/);
    await page.locator("#search").focus();
    await page.keyboard.type("onerror");
    await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowDown");
    const detail = await page.locator("#detail").textContent();
    for (const text of [hostile, "first", "<!--<script>"]) assert.ok(detail.includes(text), detail);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  });
}
assert.equal(backgrounds.size, 2);

await visit("large", {}, async (page) => {
  assert.ok((await page.locator("#rows tr").count()) < 100);
  for (const chart of ["value", "gantt"]) assert.ok((await colours(page, chart)) > 5);
  await page.locator("#search").fill("54321");
  await page.locator("#rows tr", { hasText: "54321" }).click();
  assert.match(await page.locator("#detail").textContent(), /54321.*Waits for/s);
});

await visit("empty", {}, async (page) => assert.equal(await page.locator("#rows tr").count(), 0));
await browser.close();
