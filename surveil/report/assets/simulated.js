// The charts of Monte Carlo runs. Each takes a deal's price runs and returns what plot.js draws.

const PALETTE = [ACCENT, "#d9822b", "#2a9d8f", "#8e5bb5", "#6b8e23", "#56a8dc", "#8c6239", "#c2569a"];
const BANDS = [[1, 99, "22"], [5, 95, "44"], [25, 75, "77"]];
const PERCENTILES = Array.from({ length: 101 }, (_, percentile) => percentile);

const bandLegend = (colour) => [
  ...BANDS.map(([low, high, alpha]) => [`${low}–${high}%`, colour + alpha, "area"]),
  ["Median", colour, "solid"],
];

function percentileAxis(from = 0) {
  return { type: "linear", range: [from, 100 + (100 - from) / 100], title: { text: "Percentile of paths", standoff: 4 } };
}

/** A panel with a row for each class, the top class first. Rows are numbered, as Plotly would read a name as a date. */
function classRows(title, names, traces, xaxis) {
  return {
    title, traces, height: Math.max(230, 26 * names.length + 50), hovermode: "y unified",
    xaxis: { type: "linear", showgrid: true, gridcolor: RULE, zeroline: true, zerolinecolor: QUIET, nticks: 6, ...xaxis },
    yaxis: { range: [names.length - 0.5, -0.5], tickvals: [...names.keys()], ticktext: names.map(plain), showgrid: false },
  };
}

function bars(name, x, colour) {
  return { name, x, y: [...x.keys()], type: "bar", orientation: "h", width: 0.6, marker: { color: colour } };
}

function marks(name, x, colour, symbol) {
  const marker = { symbol, color: colour, size: symbol === "diamond" ? 9 : 13, line: { color: symbol === "diamond" ? "white" : colour, width: symbol === "diamond" ? 1 : 2 } };
  return { name, x, y: [...x.keys()], mode: "markers", marker, cliponaxis: false };
}

/** A range that holds all the values, with a margin. */
function rangeOf(values) {
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const margin = Math.max(high - low, 0.1) / 25;
  return [low - margin, high + margin];
}

function spreadSplit(runs) {
  const priced = runs.filter((run) => run.spreads);
  const parts = [
    ["Index basis", "#aab4c0", "area", "index_basis_bp"],
    ["Expected loss", "#e08a80", "area", "expected_loss_bp"],
    ["Risk premium", "#7fa9d6", "area", "risk_premium_bp"],
    ["Liquidity", "#e5b45a", "area", "liquidity_bp"],
  ].filter((part) => priced.some((run) => run.spreads[part[3]].some(Boolean)));
  const ends = priced.flatMap(({ spreads }) => [
    ...spreads.margin_bp,
    ...[Math.min, Math.max].flatMap((side) =>
      spreads.tranche.map((_, row) => parts.reduce((total, part) => total + side(0, spreads[part[3]][row]), 0))),
  ]);
  const panel = ({ label, spreads }) => {
    const traces = [
      ...parts.map(([name, colour, , key]) => bars(name, spreads[key], colour)),
      marks("Fair spread", spreads.fair_spread_bp, INK, "line-ns"),
      marks("Contract margin", spreads.margin_bp, INK, "diamond"),
    ];
    const xaxis = { range: rangeOf(ends), ticksuffix: " bp", tickformat: ",~f", hoverformat: ",.1f", nticks: 5 };
    return { ...classRows(`${label}: ${spreads.footing}`, spreads.tranche, traces, xaxis), barmode: "relative" };
  };
  return { legend: [...parts, ["Fair spread", INK, "tick"], ["Contract margin", INK, "diamond"]], panels: priced.map(panel) };
}

function yieldRanges(runs) {
  const earning = runs.filter((run) => run.yields.length);
  const range = rangeOf(earning.flatMap((run) => run.yields.flatMap(({ values }) => [values[1], values[99]])));
  const panel = (run) => {
    const at = (percentile) => run.yields.map(({ values }) => values[percentile]);
    const band = ([low, high, alpha]) => ({
      ...bars(`${low}–${high}%`, at(high).map((value, row) => value - at(low)[row]), ACCENT + alpha),
      base: at(low), customdata: at(high), hovertemplate: "%{base:.2f}% to %{customdata:.2f}%",
    });
    const traces = [...BANDS.map(band), marks("Median", at(50), ACCENT, "line-ns")];
    return classRows(run.title, run.yields.map(({ name }) => name), traces, { range, ticksuffix: "%", hoverformat: ".2f" });
  };
  return { legend: bandLegend(ACCENT).with(-1, ["Median", ACCENT, "tick"]), panels: earning.map(panel) };
}

function lossDistribution(runs) {
  // The axis stops at the top of the layer that the worst path reaches, which leaves room for the thin ones below.
  const reached = (run) => layersOf(run).find((layer) => layer.detach > run.loss.at(-1))?.detach ?? 0;
  const yaxis = percentAxis(runs.flatMap((run) => [...run.loss, reached(run)]));
  const panel = (run) => ({
    title: run.title,
    height: 290,
    traces: [line("Net loss", PERCENTILES, run.loss, LOSS, { width: 2.5 })],
    xaxis: percentileAxis(),
    ...attachmentBands(run, yaxis),
  });
  return { legend: [["Lifetime net loss", LOSS, "solid"]], panels: runs.map(panel) };
}

function writedownDistribution(runs) {
  const classes = runs.flatMap((run) => run.writedowns);
  const names = [...new Set(classes.map(({ name }) => name))];
  const colour = (name) => PALETTE[names.indexOf(name) % PALETTE.length];
  const firstLoss = Math.min(100, ...classes.map(({ values }) => values.findIndex((value) => value > 0)).filter((at) => at >= 0));
  const panel = (run) => ({
    title: run.title,
    height: 290,
    traces: run.writedowns.map(({ name, values }) => line(name, PERCENTILES, values, colour(name))),
    xaxis: percentileAxis(Math.max(0, 5 * Math.floor((firstLoss - 1) / 5))),
    yaxis: percentAxis([1, ...classes.flatMap(({ values }) => values)]),
  });
  return { legend: names.map((name) => [name, colour(name), "solid"]), panels: runs.map(panel) };
}

/** Two traces with the area between them filled. */
function between(dates, [lowName, low], [highName, high], fillcolor) {
  const edge = (name, y) => line(name, dates, y, fillcolor, { width: 0 });
  return [edge(lowName, low), { ...edge(highName, high), fill: "tonexty", fillcolor }];
}

/** The dates up to just after the last one that is of interest, since a deal's legal life is mostly idle years. */
function activeDates(dates, isActive) {
  const last = dates.findLastIndex((_, row) => isActive(row));
  return last < 0 ? dates : dates.slice(0, last + 3);
}

function fanTraces(fan, colour) {
  const edge = (percentile) => [`Percentile ${percentile}`, fan[`p${percentile}`]];
  return [
    ...BANDS.flatMap(([low, high, alpha]) => between(fan.dates, edge(low), edge(high), colour + alpha)),
    line("Median", fan.dates, fan.p50, colour),
  ];
}

function lossFan(runs) {
  const yaxis = percentAxis(runs.flatMap((run) => run.lossFan.p99));
  const moving = (fan) => (row) => [fan.p1, fan.p50, fan.p99].some((band) => band[row] !== band.at(-1));
  return {
    legend: bandLegend(LOSS),
    dates: runs.flatMap(({ lossFan }) => activeDates(lossFan.dates, moving(lossFan))),
    panels: runs.map((run) => ({ title: run.title, traces: fanTraces(run.lossFan, LOSS), yaxis })),
  };
}

function balanceFans(runs) {
  const panel = (run, fan) => ({
    title: fan.name,
    heading: fan === run.balanceFans[0] && run.title,
    traces: fanTraces(fan, ACCENT),
    height: 170,
    yaxis: { ...percentAxis([100]), dtick: 50, hoverformat: ".1f" },
  });
  return {
    legend: bandLegend(ACCENT),
    dates: runs.flatMap((run) => run.balanceFans).flatMap((fan) => activeDates(fan.dates, (row) => fan.p99[row] > 0 || !row)),
    panels: runs.flatMap((run) => run.balanceFans.map((fan) => panel(run, fan))),
  };
}

function failureChances(runs) {
  const tested = runs.filter((run) => run.failures.length);
  const series = tested.flatMap((run) => run.failures);
  const tests = [...new Set(series.map(({ test }) => test))];
  const colour = ({ test }) => PALETTE[tests.indexOf(test)];
  const bound = (of, errors) => of.chance.map((chance, row) => Math.min(100, Math.max(0, chance + errors * of.error[row])));
  const traces = (of) => [
    ...between(of.dates, ["", bound(of, -2)], ["", bound(of, 2)], colour(of) + "30").map((edge) => ({ ...edge, hoverinfo: "skip" })),
    line(of.name, of.dates, of.chance, colour(of), of.breach ? {} : { dash: "4px,3px" }),
  ];
  const yaxis = { ...percentAxis([1, ...series.flatMap((of) => bound(of, 2))]), hoverformat: ".1f" };
  return {
    legend: [...new Map(series.map((of) => [of.name, [of.name, colour(of), of.breach ? "solid" : "dashed"]])).values()],
    dates: tested.flatMap(({ failures }) => activeDates(failures[0].dates, (row) => failures.some((of) => of.chance[row] > 0))),
    panels: tested.map((run) => ({ title: run.title, traces: run.failures.flatMap(traces), yaxis })),
  };
}

Object.assign(CHARTS, { spreadSplit, yieldRanges, lossDistribution, writedownDistribution, lossFan, balanceFans, failureChances });
