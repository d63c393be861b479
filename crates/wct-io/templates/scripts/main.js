// Puts the views on the page.

import { offerDownload } from "./csv.js";
import { jobDetail } from "./detail.js";
import { button, byId, link } from "./dom.js";
import { GESTURES_HINT } from "./gestures.js";
import { LaneChart } from "./lanes.js";
import { nameNode } from "./names.js";
import { preparePrinting } from "./paper.js";
import { pick } from "./picking.js";
import { jobCount, plan } from "./plan.js";
import { JobTable } from "./table.js";
import { valueChart } from "./value-chart.js";

function linkSummary() {
  for (const line of byId("summary").querySelectorAll("[data-job]")) {
    const job = Number(line.dataset.job);
    line.querySelector(".name").replaceWith(link(nameNode(job), () => pick(job, "summary")));
  }
}

if (jobCount > 0) {
  document.body.classList.add("has-scripts");
  for (const hint of document.querySelectorAll(".gestures")) hint.textContent = GESTURES_HINT;
  linkSummary();
  // The details react to a pick first: the other views scroll to stay clear of them.
  jobDetail(() => table.goToPicked());
  const table = new JobTable();
  if (plan.peak?.jobs) {
    const goToPeak = () => {
      pick(plan.peak.jobs - 1, "summary");
      table.goToPicked();
    };
    byId("shortcuts").append(button("Last job that pays", goToPeak));
  }
  new LaneChart();
  if (plan.hasWeights) valueChart();
  preparePrinting();
  offerDownload();
}
