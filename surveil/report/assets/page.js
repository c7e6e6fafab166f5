// Unpacks a deal when it is opened, and draws a chart when it nears the screen or the printer.

const unpacking = new Map();
const runsOf = new Map();
const drawnWidth = new Map();

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function draw(figure) {
  const deal = figure.closest(".deal");
  if (deal?.open === false || drawnWidth.get(figure) === figure.clientWidth) return;
  // A book's series are small, and so are not packed.
  const runs = deal ? runsOf.get(deal)[figure.dataset.kind] : JSON.parse(figure.closest("[data-runs]").dataset.runs);
  drawnWidth.set(figure, figure.clientWidth);
  drawChart(figure, CHARTS[figure.dataset.chart](runs, figure.dataset.test), runs);
}

const nearScreen = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
  { rootMargin: "600px" },
);

/** Watch the figures of the book and the open deals afresh, which redraws those in view whose width has changed. */
function refresh() {
  nearScreen.disconnect();
  openFigures().forEach((figure) => nearScreen.observe(figure));
}

function openFigures() {
  const parts = [...document.querySelectorAll("[data-runs]"), ...[...runsOf.keys()].filter((deal) => deal.open)];
  return parts.flatMap((part) => [...part.querySelectorAll("figure")]);
}

async function openDeal(deal) {
  if (!deal.open) return;
  if (!unpacking.has(deal)) unpacking.set(deal, unpack(deal.dataset.series));
  runsOf.set(deal, await unpacking.get(deal));
  refresh();
}

function followLink(hash) {
  const target = document.getElementById(hash.slice(1));
  if (target?.matches(".deal")) target.open = true;
}

for (const deal of document.querySelectorAll(".deal")) {
  const ledger = deal.querySelector(".ledger");
  deal.addEventListener("toggle", () => openDeal(deal));
  ledger?.addEventListener("toggle", () => openDeal(deal).then(() => showLedger(ledger, runsOf.get(deal).ledgers)), { once: true });
  openDeal(deal);
}
document.querySelectorAll("table.sortable").forEach(makeSortable);
document.querySelectorAll(".heat a").forEach((link) => link.addEventListener("click", () => followLink(link.hash)));
followLink(location.hash);
refresh();
addEventListener("resize", refresh);

// Charts have a size in pixels, so the page takes the width of paper first and they are redrawn to fit.
addEventListener("beforeprint", () => {
  document.querySelectorAll(".basis details").forEach((notes) => (notes.open = true));
  document.body.classList.add("paper");
  openFigures().forEach(draw);
});
addEventListener("afterprint", () => {
  document.body.classList.remove("paper");
  refresh();
});
