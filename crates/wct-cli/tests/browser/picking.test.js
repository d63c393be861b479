// Picking a job, and what its details say.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  DESKTOP,
  isInSight,
  PHONE,
  pickById,
  press,
  solve,
  tableOf,
  textOf,
  visit,
} from "./support.js";

const title = (page) => textOf(page, "#detail h2");

test("each job says what holds it up", () => {
  const plan = solve(
    "id,duration,weight,predecessors,release\ndig,2 days,9,,0\nlay,3 days,9,dig,1\nmow,4 days,1,,1\nfit,1 day,1,dig,20",
    "--time-unit=days",
  );
  return visit(plan, DESKTOP, async (page) => {
    for (const [id, word, why] of [
      ["dig", "–", "Nothing holds it up."],
      ["lay", "prerequisite", "It waits for its prerequisite dig, which ends at 2 days."],
      [
        "mow",
        "machine",
        "It is ready at 1 day, but the machine is busy until 5 days, last with lay.",
      ],
      ["fit", "release", "It waits for its release: it cannot start before 20 days."],
    ]) {
      await pickById(page, id);
      assert.equal(await textOf(page, "#rows .cause"), word);
      assert.equal(await textOf(page, "#why"), why);
    }
    assert.match(await textOf(page, ".facts"), /Released at 20 days/);
  });
});

// Each part needs the one before it, and the last job needs them all.
const parts = Array.from({ length: 17 }, (_, n) => `part${n}`);
const assembly = solve(
  `${tableOf("id,duration,predecessors", 17, (n) => `part${n},1,${parts[n - 1] ?? ""}`)}\nall,1,${parts.join(" ")}`,
);

test("on a phone, details come into view from their top, and long lists open", () =>
  visit(assembly, PHONE, async (page) => {
    const row = page.locator("#rows tr").last();
    await row.tap();
    assert.ok((await isInSight(page.locator("#detail h2"))) && (await isInSight(row)));
    const links = page.getByRole("list", { name: "Prerequisites" }).getByRole("link");
    assert.deepEqual(await links.allTextContents(), parts.toReversed().slice(0, 5));
    await press(page, "and 12 more");
    assert.deepEqual(await links.allTextContents(), parts.toReversed());

    await links.last().tap();
    assert.equal(await title(page), "part0");
    assert.ok(await isInSight(page.locator("#detail h2")));
    await press(page, "Back");
    assert.equal(await title(page), "all");
  }));

test("the keyboard reaches a job, its prerequisite, and the way back", () =>
  visit(assembly, DESKTOP, async (page) => {
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    await page.locator("#search").focus();
    await keys("Tab", "End", "ArrowUp");
    assert.equal(await title(page), "part16");
    await keys("Enter", "Tab", "Tab", "Enter");
    assert.equal(await title(page), "part15");
    await keys("Escape");
    assert.ok(await page.locator("#detail").isHidden());
    await keys("Home");
    assert.equal(await title(page), "part0");
  }));

test("a short table keeps a found job in its place when the search is cleared", () =>
  visit(assembly, PHONE, async (page) => {
    await pickById(page, "part14");
    await page.locator("#search").fill("");
    assert.ok(await isInSight(page.locator("#rows [aria-selected=true]")));
  }));

test("a search without a match says so, and can leave the chosen machine", () =>
  visit(solve("id,duration\nleft,1\nright,1", "--machines=2"), DESKTOP, async (page) => {
    await pickById(page, "<b>none");
    assert.equal(await textOf(page, "#no-match"), "No job matches “<b>none”.");
    await page.locator("#machine").selectOption({ index: 1 });
    await pickById(page, "RIGHT");
    await press(page, "Search all jobs");
    assert.equal(await textOf(page, "#rows .job"), "right");
  }));

test("milestones at one time can each be picked", () =>
  visit(
    solve("id,duration,predecessors\nwork,4,\na,0,work\nb,0,work\nc,0,work"),
    DESKTOP,
    async (page) => {
      const { width, height } = await page.locator("#lanes").boundingBox();
      const seen = [];
      for (let click = 0; click < 4; click++) {
        await page.locator("#lanes-canvas").click({ position: { x: width - 8, y: height - 17 } });
        seen.push(await title(page));
      }
      assert.deepEqual(seen, ["a", "b", "c", "a"]);
      assert.equal(await page.locator("#rows .diamond").count(), 3);
    },
  ));

test("the present and the running jobs are marked", () =>
  visit(
    solve("id,duration\nbuild,9\nship,2", "--now=40", "--running=build=1.5"),
    DESKTOP,
    async (page) => {
      assert.equal(await textOf(page, "#rows tr:has(.bar.running) .job"), "build running");
      for (const axis of ["#lanes-axis", "#head", "#value-axis"])
        assert.match(await textOf(page, axis), / 40 .* now$/);
      await pickById(page, "build");
      assert.match(await textOf(page, "#detail"), /Running now, and ends at 41.5\..*Remaining 1.5/);
    },
  ));

test("the point after which work no longer pays is marked", () =>
  visit(
    solve("id,duration,weight,predecessors\nwaste,1,-2,\nore,1,5,waste\ndump,3,-4,"),
    DESKTOP,
    async (page) => {
      assert.equal(
        await textOf(page, ".times"),
        "Work pays until 2 time units All done at 5 time units",
      );
      assert.equal(await textOf(page, "#rows .past-peak"), "dump 2 5 machine -4 1 -1.33");
      assert.equal(await page.locator(".axis .peak").count(), 3);
      await press(page, "Last job that pays");
      assert.equal(await title(page), "ore");
    },
  ));
