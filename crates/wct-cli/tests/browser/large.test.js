// A plan of 100,000 jobs, of which only the rows near the view exist.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  DESKTOP,
  isInSight,
  PHONE,
  pickById,
  press,
  rowsOf,
  settle,
  solve,
  tableOf,
  textOf,
  visit,
} from "./support.js";

const JOBS = 100000;
const LONG = " with a näme that is long enough to wrap on a phone";
// High ids run first, and each job needs the one that is 5,000 higher. Rows differ in height, and
// the names are long enough for the data to be deflated.
const plan = solve(
  tableOf("id,name,duration,weight,predecessors", JOBS, (n) => {
    const name = `Job ${n}${n % 7 ? LONG : ""}`;
    return `${n},${name},1,${n + 1},${n + 5000 < JOBS ? n + 5000 : ""}`;
  }),
);

const pickedRow = (page) => page.locator("#rows [aria-selected=true]");

/** The top row in view, and how far it is from the top of the table. */
const placeOf = (page) =>
  page.locator("#rows tr").evaluateAll((rows) => {
    const top = document.getElementById("head").getBoundingClientRect().bottom;
    const row = rows.find((row) => row.getBoundingClientRect().bottom > top + 2);
    return {
      index: Number(row.ariaRowIndex),
      top: Math.round(row.getBoundingClientRect().top - top) || 0,
    };
  });

async function scrollBy(page, distance) {
  await page
    .locator("#scroller")
    .evaluate((node, distance) => node.scrollBy(0, distance), distance);
  await settle(page);
}

for (const [kind, device] of Object.entries({ phone: PHONE, desktop: DESKTOP })) {
  test(`the table keeps its place, on a ${kind}`, () =>
    visit(plan, device, async (page) => {
      await scrollBy(page, 1e6);
      const before = await placeOf(page);
      assert.ok(before.index > 10000);
      await page.locator("#search").fill("1921");
      await page.locator("#search").fill("");
      await settle(page);
      assert.deepEqual(await placeOf(page), before);

      await pickById(page, "1921");
      assert.equal(await textOf(page, "#detail h2"), `Job 1921${LONG}`, "an exact id comes first");
      await page.locator("#search").fill("");
      await settle(page);
      assert.ok(await isInSight(pickedRow(page)));

      const found = await placeOf(page);
      await page.getByRole("link", { name: "Job 6921" }).first().click();
      assert.deepEqual(await placeOf(page), found);
      await press(page, "Show in table");
      await settle(page);
      assert.match(await pickedRow(page).textContent(), /^Job 6921/);
      assert.ok(await isInSight(pickedRow(page)));
    }));
}

test("scrolling is even, reaches both ends, and keeps the bars in view", () =>
  visit(plan, PHONE, async (page) => {
    await page.locator("#scroller").scrollIntoViewIfNeeded();
    for (let step = 0; step < 20; step++) await scrollBy(page, 400);
    const firstRow = await page.locator("#rows tr").first().getAttribute("aria-rowindex");
    assert.ok(Number(firstRow) > 2, "the rows were renewed on the way");
    for (let step = 0; step < 20; step++) await scrollBy(page, -400);
    assert.deepEqual(await placeOf(page), { index: 2, top: 0 });

    await scrollBy(page, 1e8);
    const rows = await rowsOf(page);
    assert.ok(rows.length <= 100);
    assert.equal(rows.at(-1)[2], "100,000");
    assert.ok(await isInSight(page.locator("#rows tr").last().locator(".bar")));
  }));

test("paper has the start of a long plan, and says so", () =>
  visit(plan, DESKTOP, async (page) => {
    await page.emulateMedia({ media: "print" });
    assert.match(await textOf(page, "#paper .notice"), /first 500 of 100,000 jobs/);
    assert.equal(await page.locator("#paper tbody tr").count(), 500);
  }));
