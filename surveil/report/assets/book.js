// The charts of a book. Each takes its scenarios' monthly flows, in dollars, and returns what plot.js draws.

const [INTEREST, REPAID] = ["#e5b45a", "#9db9d9"];
const briefly = (dollars) => (dollars >= 1e6 ? `$${(dollars / 1e6).toFixed(1)}m` : `$${dollars.toLocaleString("en-US")}`);
const netWritedowns = (run) => run.writedown.map((lost, row) => lost - run.writeup[row]);

function dollarAxis(low, high) {
  const rough = (high - low) / 6;
  const step = [1, 2, 5, 10].map((size) => size * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const tickvals = Array.from({ length: 8 }, (_, place) => (Math.ceil(low / step) + place) * step);
  const [unit, suffix] = high - low >= 1e6 ? [1e6, "m"] : high - low >= 1e4 ? [1e3, "k"] : [1, ""];
  const written = (tick) => `${tick < 0 ? "−" : ""}$${+Math.abs(tick / unit).toPrecision(6)}${tick ? suffix : ""}`;
  return { range: [low, high], tickvals, ticktext: tickvals.map(written), hoverformat: "$,.0f", zeroline: true, zerolinecolor: QUIET };
}

/** Where to end an axis, so that a few huge months do not flatten all the others. */
function reachOf(sizes) {
  const sorted = sizes.filter((size) => size > 0).toSorted((a, b) => b - a);
  const usual = sorted[Math.floor(sorted.length / 25)] ?? 0;
  return sorted.find((size) => size <= 2.5 * usual) ?? 0;
}

/** Label the bars that pass `edge`. Each label keeps clear of the last by stepping down. */
function cutBars(dates, sizes, edge) {
  let [last, step] = [-Infinity, 0];
  return dates.flatMap((date, row) => {
    if (sizes[row] <= edge) return [];
    [last, step] = [row, row - last < dates.length / 7 ? step + 1 : 0];
    return {
      text: briefly(sizes[row]), x: date, y: edge, showarrow: false, font: { size: 10, color: INK },
      xanchor: row < dates.length / 2 ? "left" : "right", yanchor: "top", yshift: -12 * step,
    };
  });
}

function bookFlows(runs) {
  const paid = runs.map((run) => sum([run.interest, run.principal]));
  const lost = runs.map((run) => netWritedowns(run).map((net) => -net));
  const top = 1.08 * Math.max(1, reachOf(paid.flat()));
  const bottom = 1.08 * Math.min(0, ...lost.flat());
  const bar = (name, x, y, colour) => ({ type: "bar", name, x, y, marker: { color: colour, line: { width: 0 } } });
  return {
    legend: [["Interest", INTEREST, "area"], ["Principal", ACCENT, "area"], ["Written down", LOSS, "area"]],
    panels: runs.map((run, position) => ({
      title: run.label,
      barmode: "relative",
      traces: [
        bar("Interest", run.dates, run.interest, INTEREST),
        bar("Principal", run.dates, run.principal, ACCENT),
        bar("Written down", run.dates, lost[position], LOSS),
      ],
      annotations: cutBars(run.dates, paid[position], top),
      yaxis: dollarAxis(bottom, top),
    })),
  };
}

function bookFace(runs) {
  const soFar = (amounts, total = 0) => amounts.map((amount) => Math.max(0, (total += amount)));
  const stacks = runs.map((run) => [
    ["Written down", LOSS, soFar(netWritedowns(run))],
    ["Outstanding", REPAID, run.balance],
  ]);
  const top = Math.max(1, ...stacks.flatMap((bands) => sum(bands.map(([, , dollars]) => dollars))));
  return {
    legend: stacks[0].map(([name, colour]) => [name, colour, "area"]).reverse(),
    panels: runs.map((run, position) => ({
      title: run.label,
      traces: stacks[position].map(([name, colour, dollars]) => ({
        ...line(name, run.dates, dollars, colour, { width: 0.5 }), stackgroup: "stack", fillcolor: colour,
      })),
      yaxis: dollarAxis(0, 1.04 * top),
    })),
  };
}

Object.assign(CHARTS, { bookFlows, bookFace });
