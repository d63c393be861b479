// What can be read off the page, on a phone, at a desk and on paper.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  DESKTOP,
  isInSight,
  PHONE,
  pdfText,
  press,
  rowsOf,
  solve,
  tableOf,
  textOf,
  visit,
} from "./support.js";

const TRADES = ["Walls and wiring of the upper storey", "Approval", "Roof", "Plaster", "Floors"];
const house = solve(
  tableOf("id,name,duration,predecessors", 54, (n) => {
    const name = n % 5 === 1 ? TRADES[1] : `${TRADES[n % 5]} ${n}`;
    return `t${n},${name},${1 + ((n * 7) % 5)} days,${n < 4 ? "" : `t${n - 4}`}`;
  }),
  "--machines=3",
);
const shownName = ({ id, label }) => (label === "Approval" ? `${label} id ${id}` : label);
const jobsOn = (machine) => house.schedule.filter((job) => job.machine === machine);

test("a phone's first screen says what starts first and when all is done", () =>
  visit(house, PHONE, async (page) => {
    const lastEnd = Math.max(...house.schedule.map((job) => job.end));
    assert.equal(await textOf(page, ".times"), `All done at ${lastEnd} days`);
    const first = house.schedule[0];
    assert.match(
      await textOf(page, "#summary"),
      new RegExp(`Starts first ${shownName(first)} 0 to ${first.end} days? on machine 0`),
    );
    for (const part of [".times", "#summary li"])
      assert.ok(await isInSight(page.locator(part).first()));
    assert.match(
      await textOf(page, "main"),
      /Cost .* weight × days Each job.*greedy rule .* Always starting.*The envelope is/,
    );
  }));

test("a phone shows each machine's jobs in order, with start and end in days", () =>
  visit(house, PHONE, async (page) => {
    assert.match(await textOf(page, "#head"), /Job Machine Start days End days Time \(days\)/);
    for (const machine of [0, 1, 2]) {
      await press(page, `Machine ${machine}`);
      const expected = jobsOn(machine).map((job) =>
        [shownName(job), machine, job.start, job.end].map(String),
      );
      assert.deepEqual(await rowsOf(page), expected);
      assert.ok(await isInSight(page.locator("#rows tr").first()));
      assert.equal(await page.locator("#rows .bar").count(), expected.length);
    }
  }));

test("paper has every row, machine by machine, or only the chosen machine's", () =>
  visit(house, { ...PHONE, colorScheme: "dark" }, async (page) => {
    const lines = (machine) =>
      jobsOn(machine).map((job) =>
        `${shownName(job)} ${job.start} ${job.end} `.replaceAll(" ", "\\s+"),
      );
    const sheet = (machine) => [`Machine ${machine}`, "days", ...lines(machine)].join(".*?");
    await page.locator("#search").fill("roof");
    assert.match(await pdfText(page), new RegExp([0, 1, 2].map(sheet).join(".*"), "s"));
    await page.locator("#machine").selectOption({ index: 2 });
    const chosen = await pdfText(page);
    assert.match(chosen, new RegExp(sheet(1), "s"));
    assert.doesNotMatch(chosen, /Machine [02]/);
  }));

test("the theme follows the reader's, but paper is light", () =>
  visit(house, DESKTOP, async (page) => {
    const ink = async (media) => {
      await page.emulateMedia(media);
      return page.evaluate(() => getComputedStyle(document.body).color);
    };
    const light = await ink({ colorScheme: "light" });
    assert.notEqual(await ink({ colorScheme: "dark" }), light);
    assert.equal(await ink({ media: "print" }), light);
  }));

test("priorities have the terminal's digits", async () => {
  const weights = [17, 39, 801, 9876, 8000000, 1, 0];
  const plan = solve(
    `${tableOf("id,duration,weight", 7, (n) => `j${n},8,${weights[n]}`)}\nslow,90000000,1\nfree,0,1`,
  );
  const lines = plan.run("--format", "table").split("\n").slice(-10, -1);
  await visit(plan, DESKTOP, async (page) => {
    const priorities = (await rowsOf(page)).map((cells) => cells.at(-1));
    assert.deepEqual(
      priorities,
      lines.map((line) => line.trim().split(" ").at(-1)),
    );
    assert.ok(
      priorities.includes("2.12") && priorities.includes("1234"),
      "ties go to the even digit",
    );
  });
});

const FAMILY = "👨‍👩‍👧‍👦";
const NAMES = [
  "</script><img src=x onerror=alert(1)>",
  "=HYPERLINK(1)",
  '\'+1, or "so"',
  "تركيب النوافذ (3)",
  `${"some/deep/folder/".repeat(6)}first.o`,
  `${"some/deep/folder/".repeat(6)}second.o`,
  `start${FAMILY.repeat(300)}end`,
];
const awkward = solve(
  tableOf("id,name,duration,weight", NAMES.length, (n) => {
    const duration = n === 6 ? "9007199254740993" : n + 1;
    return `${n ? "j" : "@j"}${n},"${NAMES[n].replaceAll('"', '""')}",${duration},1`;
  }),
);

for (const [kind, device] of Object.entries({ phone: PHONE, desktop: DESKTOP })) {
  test(`names stay text, and no name or number is cut, on a ${kind}`, () =>
    visit(awkward, device, async (page) => {
      const rows = await rowsOf(page);
      assert.deepEqual(
        rows.slice(0, 6).map(([name]) => name),
        NAMES.slice(0, 6),
      );
      assert.match(rows[6][0], new RegExp(`^start(${FAMILY})+…(${FAMILY})+end$`));
      assert.equal(rows[6][2], "9,007,199,254,741,014");
      assert.equal(await page.locator("img").count(), 0);
      const arabic = page.locator("#rows bdi").nth(3);
      assert.equal(await arabic.evaluate((node) => getComputedStyle(node).direction), "rtl");
      const overflowing = (cells) =>
        cells.filter((cell) => cell.scrollWidth > cell.clientWidth).length;
      assert.equal(await page.locator("#rows .job, #rows .number").evaluateAll(overflowing), 0);
      const lineCounts = (cells) =>
        cells.map((cell) => {
          const range = new Range();
          range.selectNodeContents(cell);
          return range.getClientRects().length;
        });
      assert.equal(Math.max(...(await page.locator("#rows .number").evaluateAll(lineCounts))), 1);
    }));
}

test("the download is the command's CSV, in which text stays text", async () => {
  const signed = solve("id,duration,weight\n-a,0.25,-1.5\nb,3,1\nc,0,2");
  // A runner does best to start `short` where this plan keeps the machine free.
  const held = solve("id,duration,weight,release\nlong,10,3,0\nshort,6,1,0\nurgent,1,100,5");
  assert.deepEqual(
    held.schedule.map((job) => job.rank),
    [1, 2, 0],
  );
  for (const plan of [awkward, house, signed, held]) {
    await visit(plan, DESKTOP, async (page) => {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        press(page, "Download CSV"),
      ]);
      assert.equal(download.suggestedFilename(), "jobs-schedule.csv");
      assert.equal(
        readFileSync(await download.path(), "utf8"),
        `\ufeff${plan.run("--format", "csv")}`,
      );
    });
  }
});

test("no jobs, one job and only milestones each make a page", async () => {
  for (const [table, words] of [
    ["id", /^There are no jobs to plan$/],
    ["id,duration\nonly,1 day", /^All done at 1 day Starts first only/],
    ["id,duration\na,0\nb,0", /Reached first a at 0 b at 0/],
  ]) {
    await visit(solve(table), PHONE, async (page) => {
      assert.match(await textOf(page, "#summary"), words);
      assert.equal((await rowsOf(page)).length, table.split("\n").length - 1);
    });
  }
});
