// The table of jobs, which holds only the rows in view, and the panel for the picked job.

function jobTable() {
  const [scroller, search] = [byId("scroller"), byId("search")];
  const ROW = 32;
  const PAGE = clamp(count, 1, 13);
  const TALLEST = 8e6; // browsers cap the height of an element
  const all = Array.from(plan.ids.keys());
  let shown = all;
  let first = 0;
  let haystack;

  const hidden = () => Math.max(shown.length - PAGE, 0);
  const rowStep = () => Math.min(ROW, TALLEST / hidden());

  function row(job, offset) {
    const cell = (className, ...content) => element("td", { className, role: "gridcell" }, ...content);
    const swatch = element("span", { className: "swatch" });
    swatch.style.background = blockColours[block[job]];
    return element(
      "tr",
      { id: `job-${job}`, role: "row", ariaRowIndex: first + offset + 2, ariaSelected: job === picked, onclick: () => pick(job) },
      cell("", swatch, element("bdi", { title: nameOf(job) }, nameOf(job))),
      cell("", timeText(start[job])),
      cell("", timeText(end(job))),
      cell("wide", weightText(weight[job])),
      cell("wide", String(block[job])),
      cell("wide", priorityText(block[job])),
    );
  }

  function render() {
    byId("rows").replaceChildren(...shown.slice(first, first + PAGE).map(row));
    scroller.setAttribute("aria-activedescendant", byId(`job-${picked}`)?.id ?? "");
  }

  function scrollToRow(index) {
    first = clamp(index, 0, hidden());
    scroller.scrollTop = first * rowStep();
    render();
  }

  function filter() {
    const needle = search.value.trim().toLowerCase();
    if (needle) haystack ??= plan.ids.map((id, job) => (plan.labels ? `${id}\n${plan.labels[job]}` : id).toLowerCase());
    shown = needle ? all.filter((job) => haystack[job].includes(needle)) : all;
    byId("count").textContent = needle ? `${exact(shown.length)} of ${exact(count)}` : exact(count);
    byId("extent").style.height = `${(PAGE + 1) * ROW + hidden() * rowStep()}px`;
    scroller.ariaRowCount = shown.length + 1;
    scrollToRow(0);
  }

  const step = (by) => () => shown.length && pick(shown[clamp(shown.indexOf(picked) + by, 0, shown.length - 1)]);
  function enterTable() {
    scroller.focus();
    step(-Infinity)();
  }

  scroller.style.height = `${(PAGE + 1) * ROW}px`;
  scroller.onscroll = () => {
    const index = clamp(Math.round(scroller.scrollTop / rowStep()), 0, hidden());
    if (index === first) return;
    first = index;
    render();
  };
  search.oninput = filter;
  onKeys(search, { ArrowDown: enterTable, Enter: enterTable });
  onKeys(scroller, {
    ArrowDown: step(1),
    ArrowUp: step(-1),
    PageDown: step(PAGE),
    PageUp: step(-PAGE),
    Home: step(-Infinity),
    End: step(Infinity),
    Enter: step(0),
    "/": () => search.focus(),
  });
  onPick.push(() => {
    const index = shown.indexOf(picked);
    scrollToRow(index < 0 ? first : clamp(first, index - PAGE + 1, index));
  });
  filter();
}

function jobDetail() {
  const panel = byId("detail");
  const LISTED = 40;
  const paragraph = (text, className = "") => element("p", { className }, text);

  function list(title, jobs) {
    const items = jobs.sort((a, b) => a - b).slice(0, LISTED).map((job) => {
      const onclick = () => (pick(job), panel.focus());
      return element("li", {}, element("button", { onclick }, nameOf(job)));
    });
    if (jobs.length > LISTED) items.push(element("li", { className: "muted" }, `and ${exact(jobs.length - LISTED)} more`));
    if (!jobs.length) items.push(element("li", { className: "muted" }, "Nothing"));
    return element("div", {}, element("h3", {}, title), element("ul", { ariaLabel: title }, ...items));
  }

  onPick.push(() => {
    const job = picked;
    const { before, after } = neighbours();
    const inBlock = (other) => block[other] === block[job];
    const unblocked = new Set([job]);
    for (const reached of unblocked) for (const next of after[reached]) if (inBlock(next)) unblocked.add(next);
    unblocked.delete(job);
    const later = after[job].filter((next) => !inBlock(next));
    const when = lane[job]
      ? `Runs from ${timeText(start[job])} to ${withUnit(timeText(end(job)))} on machine ${lane[job] - 1}.`
      : `A milestone, reached at ${withUnit(timeText(start[job]))}.`;
    const totals = `weight ${weightText(blockWeight[block[job]])} for duration ${timeText(blockDuration[block[job]])}`;
    panel.replaceChildren(
      element("h2", {}, nameOf(job)),
      nameOf(job) === plan.ids[job] ? "" : paragraph(`Id ${plan.ids[job]}`, "muted"),
      paragraph(`${when} Its weight is ${weightText(weight[job])}.`),
      paragraph(`Block ${block[job]} delivers ${totals}, so its priority is ${priorityText(block[job])}.`),
      list("Waits for", before[job]),
      list("Unblocks in its block", [...unblocked]),
      later.length ? list("Unblocks in later blocks", later) : "",
    );
  });
}

jobTable();
jobDetail();
