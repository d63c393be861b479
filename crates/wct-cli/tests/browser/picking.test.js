// Picking a job, and what its details say.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  DESKTOP,
  isInSight,
  PHONE,
  pdfText,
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

test("a machine that is kept free is not called busy, on the screen or on paper", () =>
  visit(solve("id,duration,weight,release\nlong,10,1,0\nurgent,1,100,5"), DESKTOP, async (page) => {
    await pickById(page, "long");
    assert.equal(await textOf(page, "#rows .cause"), "kept free");
    assert.equal(
      await textOf(page, "#why"),
      "It is ready at 0, but other jobs go first until 6. From 0 to 5, the machine is kept free for urgent.",
    );
    assert.match(await pdfText(page), /long\s+6\s+16\s+kept free for urgent/);
  }));

test("a job that an earlier plan holds back for no reason waits for its turn", () =>
  visit(
    solve(
      "id,duration,weight,release\nbrief,1,1,0\nlate,1,1,10\nslow,6,1,0\nspare,1,0,0",
      "--machines=2",
      "--start-from=jobs.csv",
    ),
    DESKTOP,
    async (page) => {
      await pickById(page, "spare");
      assert.equal(await textOf(page, "#rows .cause"), "its turn");
      assert.equal(
        await textOf(page, "#why"),
        "It is ready and machine 0 is free at 1, but its turn comes at 6.",
      );
    },
  ));

test("a job says why it leads, and paper names what each one waits for", () =>
  visit(
    solve("id,duration,weight,predecessors\nchore,3,0,\nlaunch,1,20,chore\ntweak,2,3,"),
    PHONE,
    async (page) => {
      await pickById(page, "chore");
      assert.equal(
        await textOf(page, "#pay"),
        "It unblocks launch, with a weight of 20 beside its own 0. Its block of 2 jobs delivers a weight of 20 in a time of 4, so its priority is 5.00. No block pays faster.",
      );
      await pickById(page, "tweak");
      assert.match(await textOf(page, "#pay"), /^On its own.*Blocks that pay faster hold 2 jobs.$/);
      assert.match(
        await pdfText(page),
        /launch\s+3\s+4\s+chore\s+tweak\s+4\s+6\s+machine, after launch/,
      );
    },
  ));

test("a search ignores accents and the order of words, and finds what the page shows", () =>
  visit(
    solve(
      "id,name,duration\n5,Approval,1\n15,Approval,2\n6,Café Søren's roof,3\n7,Check id card 5,4",
    ),
    DESKTOP,
    async (page) => {
      for (const [query, found] of [
        ["roof CAFE soren", ["Café Søren's roof"]],
        ["id 5", ["Approval id 5", "Check id card 5"]],
        ["approval · id 15", ["Approval id 15"]],
        ["card id", ["Check id card 5"]],
        ["6", ["Café Søren's roof id 6"]],
      ]) {
        await page.locator("#search").fill(query);
        assert.deepEqual(await page.locator("#rows .job").allTextContents(), found);
      }
    },
  ));

test("Ninja's jobs are named by their targets, and a plan for the makespan shows no weights", () =>
  visit(
    solve(
      'digraph ninja { "0x1" [label="a.c"]; "0x2" [label="a.o"]; "0x1" -> "0x2" [label=" cc"] }',
      "--objective=makespan",
    ),
    DESKTOP,
    async (page) => {
      await pickById(page, "cc");
      assert.equal(await textOf(page, "#rows .job"), "a.o");
      assert.equal(await textOf(page, ".facts"), "Rule cc Duration 1");
      assert.doesNotMatch(await textOf(page, "main"), /Priority|\bblock|Value delivered/);
    },
  ));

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
      assert.equal(await textOf(page, "#why"), "It has started, so it waits for nothing.");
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
