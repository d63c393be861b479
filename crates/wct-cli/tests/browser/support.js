// Solves tables with the command that `WCT` names, and opens their reports from files.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

const scratch = mkdtempSync(join(tmpdir(), "wct-report-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
  ],
});
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** A table with a row for each number below `count`. */
export const tableOf = (header, count, row) =>
  [header, ...Array.from({ length: count }, (_, n) => row(n))].join("\n");

/** Returns the report's `url`, the `schedule` of the JSON, and `run` to solve again with more options. */
export function solve(table, ...options) {
  const cwd = mkdtempSync(join(scratch, "plan-"));
  writeFileSync(join(cwd, "jobs.csv"), table);
  const settings = { cwd, encoding: "utf8", maxBuffer: Infinity, stdio: "pipe" };
  const run = (...more) =>
    execFileSync(process.env.WCT, ["solve", "jobs.csv", "--fast", ...options, ...more], settings);
  const { schedule } = JSON.parse(run("--format", "json", "--report", "plan.html"));
  return { url: pathToFileURL(join(cwd, "plan.html")).href, schedule, run };
}

/** Runs `use` on a report, and fails on any request, dialog or error, or if the page is too wide. */
export async function visit({ url }, device, use) {
  const page = await browser.newPage({ offline: true, ...device });
  const faults = [];
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  try {
    await page.goto(url);
    await page.waitForFunction(() => document.querySelector(".has-scripts, #summary > h2"));
    await settle(page);
    await use(page);
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    assert.ok(width <= device.viewport.width, `the page is ${width} wide`);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

/** Waits until scrolling and resizing have been heeded. */
export const settle = (page) =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );

export const textOf = async (page, selector) =>
  (await page.locator(selector).innerText()).replace(/\s+/g, " ");

export const press = (page, name, within = "body") =>
  page.locator(within).getByRole("button", { name, exact: true }).first().click();

/** The text of each cell that is shown, but for the bar, for each row that exists. */
export const rowsOf = (page) =>
  page
    .locator("#rows tr")
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.querySelectorAll(".job, .number")]
          .filter((cell) => cell.offsetWidth)
          .map((cell) => cell.textContent),
      ),
    );

/** Whether the middle of the element is on the screen, with nothing over it. */
export const isInSight = (locator) =>
  locator.evaluate((node) => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return node.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });

export async function pickById(page, id) {
  await page.locator("#search").fill(id);
  await page.keyboard.press("Enter");
}

export const pdfText = async (page) =>
  execFileSync("pdftotext", ["-raw", "-", "-"], { input: await page.pdf(), encoding: "utf8" });
