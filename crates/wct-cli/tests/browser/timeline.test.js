// The timelines: where they start, how they zoom and move, and the names on their bars.

import assert from "node:assert/strict";
import { test } from "node:test";
import { DESKTOP, press, settle, solve, tableOf, textOf, visit } from "./support.js";

const late = solve(tableOf("id,duration,release", 40, (n) => `j${n},${1 + (n % 3)} h,1000000 h`));

for (const [toolbar, axis, surface] of [
  ["#table-zoom", "#head .axis", "#rows .timeline"],
  ["#lanes-zoom", "#lanes-axis", "#lanes-canvas"],
]) {
  test(`${axis} starts at the first job, zooms as far as the data goes, and drags`, () =>
    visit(late, DESKTOP, async (page) => {
      const ticks = async () =>
        (await page.locator(`${axis} .tick`).allTextContents()).map((label) =>
          Number(label.replaceAll(",", "")),
        );
      assert.match(await textOf(page, axis), /^Time \(h\) 1,000,000 /);
      assert.match(
        await textOf(page, `section:has(${toolbar}) .gestures`),
        /Zoom with.*Drag to move/,
      );

      const zoomIn = page.locator(toolbar).getByRole("button", { name: "Zoom in" });
      for (let click = 0; click < 10 && (await zoomIn.isEnabled()); click++) await zoomIn.click();
      assert.ok(await zoomIn.isDisabled());
      const closest = await ticks();
      assert.ok(closest.length >= 4);
      assert.deepEqual(
        closest,
        closest.map((_, index) => Math.round(closest[0]) + index),
      );

      await page.locator(surface).first().hover();
      const { x, y } = await page.locator(surface).first().boundingBox();
      await page.mouse.down();
      await page.mouse.move(x, y + 10, { steps: 3 });
      await page.mouse.up();
      assert.ok((await ticks())[0] > closest[0]);
      assert.ok(await page.locator("#detail").isHidden(), "a drag picks nothing");

      await press(page, "Whole plan", toolbar);
      assert.equal((await ticks())[0], 1000000);
    }));
}

test("with 64 machines, bars have names down to the last machine", () => {
  const plan = solve(
    tableOf("id,duration", 192, (n) => `job-${n},10`),
    "--machines=64",
  );
  return visit(plan, DESKTOP, async (page) => {
    await page.evaluate(() => {
      globalThis.written = [];
      CanvasRenderingContext2D.prototype.fillText = (text) =>
        globalThis.written.push(text.replace(/\p{Cf}/gu, ""));
      document.getElementById("lanes").scrollTop = 1e6;
    });
    await settle(page);
    const written = await page.evaluate(() => globalThis.written);
    const last = plan.schedule.filter((job) => job.machine === 63).map((job) => job.id);
    assert.deepEqual(written.slice(-4), ["Machine 63", ...last]);

    await page.locator("#machine").selectOption({ label: "Machine 63" });
    assert.deepEqual(await page.locator("#rows tr:has(.bar) .job").allTextContents(), last);
  });
});

test("the value chart reads off each curve", () =>
  visit(solve("id,duration,weight\nslow,3 days,1\nquick,1 day,4"), DESKTOP, async (page) => {
    await page.locator("#value-plot").press("ArrowRight");
    assert.equal(
      await textOf(page, "#legend"),
      "This plan 4 Greedy rule 4 Row order 0 Envelope 4 weight at 1 day",
    );
  }));

test("the value chart marks a reading that is rounded", () =>
  visit(solve("id,duration,weight\nquick,1,1234567\nslow,3,1"), DESKTOP, async (page) => {
    for (let step = 0; step < 2; step++) await page.locator("#value-plot").press("ArrowRight");
    assert.match(await textOf(page, "#legend"), /^This plan 1,234,567 .* Envelope ≈ 1,235,000 /);
  }));
