// Sortable tables and the ledger. Text reaches the page through textContent alone.

function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** Let each heading sort the rows, by a cell's data-sort number if it has one and otherwise by its text. */
function makeSortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator("en", { numeric: true });
  headings.forEach((heading, column) => {
    heading.replaceChildren(element("button", "", heading.textContent));
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const body = table.tBodies[0];
      const keyed = [...body.rows].map((row) => [row, row.cells[column]]);
      const compare = (a, b) =>
        "sort" in a.dataset ? a.dataset.sort - b.dataset.sort : collator.compare(a.textContent, b.textContent);
      keyed.sort((a, b) => sign * compare(a[1], b[1]));
      body.replaceChildren();
      keyed.forEach(([row]) => body.append(row));
    });
  });
}

/** A class's balance after each payment, in cents. */
function closings(tranche) {
  let balance = 0;
  return tranche.principal.map(
    (paid, row) => (balance += tranche.moved[row] + tranche.writeup[row] - tranche.writedown[row] - paid),
  );
}

const DOLLARS = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2 });

function ledgerRows(run, tranche) {
  const closing = closings(tranche);
  return run.dates.map((date, row) => {
    const line = element("tr");
    const add = (text, key) => {
      const cell = line.appendChild(element("td", "", text));
      if (key !== undefined) cell.dataset.sort = key;
    };
    add(run.firstPayment + row, run.firstPayment + row);
    add(date);
    add(tranche.name);
    const flows = ["interest", "principal", "writedown", "writeup"].map((name) => tranche[name][row]);
    for (const cents of [(closing[row - 1] ?? 0) + tranche.moved[row], ...flows, closing[row]]) {
      add(DOLLARS.format(cents / 100), cents);
    }
    return line;
  });
}

/** Show one run and one class at a time, or all classes: at first the last run's top sold class. */
function showLedger(ledger, runs) {
  const [runChoice, classChoice] = ledger.querySelectorAll("select");
  const names = new Set(runs.flatMap((run) => run.classes.map((tranche) => tranche.name)));
  runChoice.append(...runs.map((run) => new Option(run.label)));
  classChoice.append(new Option("All classes", ""), ...[...names].map((name) => new Option(name, name)));
  runChoice.selectedIndex = runs.length - 1;
  classChoice.value = runs.at(-1).classes.find((tranche) => !tranche.retained)?.name ?? "";
  const fill = () => {
    const run = runs[runChoice.selectedIndex];
    const chosen = run.classes.filter((tranche) => [tranche.name, ""].includes(classChoice.value));
    const byClass = chosen.map((tranche) => ledgerRows(run, tranche));
    ledger.querySelector("tbody").replaceChildren(...run.dates.flatMap((_, row) => byClass.map((rows) => rows[row])));
    ledger.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  };
  ledger.addEventListener("change", fill);
  fill();
}
