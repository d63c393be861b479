// The search box and the choice of a machine, which decide what the table lists.

import { button, byId, element } from "./dom.js";
import { laneName } from "./names.js";
import { counted, grouped } from "./numbers.js";
import { allJobs, jobCount, lanes, plan } from "./plan.js";
import { search } from "./search.js";

/** The top of the page has a button for each machine, if there are no more than this. */
const MOST_SHORTCUTS = 8;
/** More machines than this would slow the page, so they are listed once the filter is used. */
const MOST_OPTIONS_AT_LOAD = 2000;

export const query = () => byId("search").value.trim();

/** The lane that was chosen, or `null` for all. */
export const chosenLane = () => (byId("machine").value ? Number(byId("machine").value) : null);

function sayNoMatch(showAllMachines) {
  const message = byId("no-match");
  message.replaceChildren("No job matches “", element("bdi", {}, query()), "”");
  if (chosenLane() === null) message.append(".");
  else
    message.append(
      ` in the list “${laneName(chosenLane())}”. `,
      button("Search all jobs", showAllMachines),
    );
}

/**
 * Calls `onChange` with the jobs that pass, now and after each change. Returns a function that
 * clears the search and chooses a lane.
 */
export function filters(onChange) {
  const select = byId("machine");

  function apply() {
    const candidates = lanes.get(chosenLane()) ?? allJobs;
    const jobs = query() ? search(candidates, query()) : candidates;
    const total = counted(jobCount, "job");
    byId("count").textContent = jobs === allJobs ? total : `${grouped(jobs.length)} of ${total}`;
    byId("no-match").hidden = jobs.length > 0;
    if (!jobs.length) {
      sayNoMatch(() => {
        select.value = "";
        apply();
        byId("search").focus();
      });
    }
    onChange(jobs);
  }

  function reset(index) {
    select.value = index ?? "";
    byId("search").value = "";
    apply();
  }

  function addOptions() {
    for (const index of lanes.keys()) select.append(new Option(laneName(index), index));
  }

  const shortcut = (text, index) =>
    button(text, () => {
      reset(index);
      byId("jobs").scrollIntoView();
      byId("scroller").focus({ preventScroll: true });
    });

  select.append(new Option("All machines", ""));
  if (lanes.size <= MOST_OPTIONS_AT_LOAD) addOptions();
  else select.addEventListener("focus", addOptions, { once: true });
  select.hidden = plan.machines === 1;
  select.onchange = apply;
  byId("search").oninput = apply;

  const machines = [...lanes.keys()].filter((index) => index > 0);
  const hasShortcuts = machines.length > 1 && machines.length <= MOST_SHORTCUTS;
  if (hasShortcuts) byId("shortcuts").append(element("h3", {}, "Who does what"));
  byId("shortcuts").append(
    ...(hasShortcuts ? machines.map((index) => shortcut(laneName(index), index)) : []),
    shortcut("All jobs", null),
  );
  apply();
  return reset;
}
