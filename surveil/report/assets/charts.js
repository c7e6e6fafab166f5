// One function for each chart. Each takes a deal's runs and returns what plot.js draws.

const SHADES = { breached: "#f6c9c4", open: "#f9cf9a", dip: "#d5cdea", "not yet met": "#fbe9b7", releasing: "#cfe4f7", "needs data": "#dcdfe4" };
const sum = (lists) => lists[0].map((_, row) => lists.reduce((total, list) => total + list[row], 0));

/** The layers below the top class, from the bottom up, each with its retained twin and a colour. */
function layersOf(run) {
  const depth = run.classes.at(-1).layer;
  return Array.from({ length: depth }, (_, height) => {
    const parts = run.classes.filter((tranche) => tranche.layer === depth - height);
    const share = height / Math.max(depth - 1, 1);
    const colour = `hsl(${Math.round(95 + 130 * share)}, 42%, ${Math.round(82 - 42 * share - 10 * (height % 2))}%)`;
    return { ...parts[0], parts, colour };
  });
}

function classStack(runs) {
  const stacks = runs.map((run) => {
    const layers = layersOf(run);
    const parts = layers.flatMap((layer) => layer.parts);
    let lost = 0;
    const net = sum(parts.map((part) => part.writedown.map((cents, row) => cents - part.writeup[row])));
    return [
      { name: "Written down", colour: LOSS, hatched: true, cents: net.map((cents) => Math.max(0, (lost += cents))) },
      ...layers.map((layer) => ({ ...layer, cents: sum(layer.parts.map(closings)) })),
    ];
  });
  const top = Math.max(1, ...stacks.flatMap((bands) => sum(bands.map((band) => band.cents)))) / 100;
  const [unit, ticksuffix] = top >= 1e7 ? [1e6, "m"] : [1, ""];
  const trace = (run, band) => ({
    name: plain(band.name),
    x: run.dates,
    y: band.cents.map((cents) => cents / 100 / unit),
    stackgroup: "stack",
    mode: run.dates.length > 1 ? "lines" : "markers",
    marker: { color: band.colour },
    line: { width: 0.5, color: band.colour },
    fillcolor: band.colour,
    ...(band.hatched && { fillpattern: { shape: "/", size: 6, bgcolor: "#fbe3e0", fgcolor: LOSS, solidity: 0.2 } }),
  });
  return {
    legend: stacks.at(-1).map((band) => [band.name, band.colour, band.hatched ? "hatched" : "area"]).reverse(),
    panels: runs.map((run, position) => ({
      title: run.label,
      traces: stacks[position].map((band) => trace(run, band)),
      yaxis: { range: [0, (1.03 * top) / unit], tickprefix: "$", ticksuffix, tickformat: ",~f", hoverformat: ",.1f" },
    })),
  };
}

/** The parts of a panel that draw the layers behind a loss, and name them in the margin. */
function attachmentBands(run, yaxis) {
  const layers = layersOf(run).filter((layer) => layer.attach < Math.min(layer.detach, yaxis.range[1] / 1.061));
  // Thin layers would print their names on top of each other, so each name keeps clear of the one below.
  const gap = yaxis.range[1] / Math.max(16, layers.length);
  let height = -gap / 2;
  return {
    shapes: layers.map((layer) => ({
      type: "rect", layer: "below", xref: "paper", x0: 0, x1: 1, y0: layer.attach, y1: layer.detach,
      fillcolor: layer.colour, opacity: 0.35, line: { color: "white", width: 1.5 },
    })),
    annotations: layers.map((layer) => ({
      text: plain(`${layer.name} at ${+layer.attach.toFixed(3)}%`),
      xref: "paper", x: 1, xanchor: "left", showarrow: false, font: { size: 10, color: INK },
      y: (height = Math.max(height + gap, (layer.attach + layer.detach) / 2)),
    })),
    rightMargin: 92,
    yaxis: { ...yaxis, showgrid: false },
  };
}

function lossesAgainstAttachment(runs) {
  const yaxis = percentAxis(runs.flatMap((run) => [...run.pool.cumulative_net_loss, run.classes[0].attach]));
  const panel = (run) => ({
    title: run.label,
    traces: [line("Net loss", run.dates, run.pool.cumulative_net_loss, LOSS, { width: 2.5 })],
    ...attachmentBands(run, yaxis),
  });
  return { legend: [["Cumulative net loss", LOSS, "solid"]], panels: runs.map(panel) };
}

function defaultPipeline(runs) {
  const series = [
    ["Distressed balance", "#e5b45a", "area", "distressed_balance"],
    ["Cumulative credit events", INK, "dashed", "cumulative_credit_events"],
    ["Cumulative net loss", LOSS, "solid", "cumulative_net_loss"],
  ];
  const yaxis = percentAxis(runs.flatMap((run) => Object.values(run.pool).flat()));
  const panel = (run) => ({
    title: run.label + (run.pool.distressed_balance.includes(null) ? ": distressed balance has gaps" : ""),
    traces: series.map(([name, colour, kind, key]) => ({
      ...line(name, run.dates, run.pool[key], colour, kind === "dashed" ? { dash: "dash" } : {}),
      // A filled area would bridge the months that are unknown.
      ...(kind === "area" && !run.pool[key].includes(null) && { fill: "tozeroy" }),
    })),
    yaxis,
  });
  return { legend: series, panels: runs.map(panel) };
}

/** The late loans of the runs that have buckets, under the delinquency test if the deal has one. */
function lateBuckets(runs) {
  const followed = runs.filter((run) => run.buckets);
  const top = Math.max(...followed.map((run) => run.buckets.top));
  const band = (run, { name, colour, values }) => ({
    ...line(name, run.dates, values, colour, { width: 0.5 }), stackgroup: "stack", fillcolor: colour,
  });
  const testLines = ({ dates, tests: { delinquency } }) => !delinquency ? [] : [
    line("Test's average", dates, delinquency.value, INK),
    line("Threshold", dates, delinquency.threshold, ACCENT, { dash: "6px,3px" }),
  ];
  // A run leaves out its empty buckets, so the legend gathers every run's.
  const bands = followed.flatMap((run) => run.buckets.bands).toSorted((a, b) => b.height - a.height);
  const tested = followed.some((run) => run.tests.delinquency);
  return {
    legend: [
      ...new Map(bands.map(({ name, colour }) => [name, [name, colour, "area"]])).values(),
      ...(tested ? [["Test's average", INK, "solid"], ["Threshold", ACCENT, "dashed"]] : []),
    ],
    panels: followed.map((run) => ({
      title: run.label,
      traces: [...run.buckets.bands.map((each) => band(run, each)), ...testLines(run)],
      yaxis: { range: [0, top], ticksuffix: "%", hoverformat: ".3f" },
    })),
  };
}

/** A band behind each unbroken spell of a status that has a shade. */
function spellBands(dates, statuses) {
  const bands = [];
  statuses.forEach((status, row) => {
    if (!(status in SHADES)) return;
    if (status !== statuses[row - 1]) {
      const x0 = shifted(dates[row], -15);
      bands.push({ type: "rect", layer: "below", yref: "paper", y0: 0, y1: 1, x0, fillcolor: SHADES[status], opacity: 0.8, line: { width: 0 } });
    }
    bands.at(-1).x1 = shifted(dates[row], 15);
  });
  return bands;
}

function testAgainstThreshold(runs, name) {
  const tested = runs.filter((run) => name in run.tests);
  const tests = tested.map((run) => run.tests[name]);
  const yaxis = percentAxis(tests.flatMap((test) => [...test.value, ...test.threshold]));
  const shown = Object.entries(SHADES).filter(([status]) => tests.some((test) => test.status.includes(status)));
  return {
    legend: [
      ["Value", INK, "solid"],
      ["Threshold", ACCENT, "dashed"],
      ...shown.map(([status, shade]) => [status[0].toUpperCase() + status.slice(1), shade, "area"]),
    ],
    panels: tested.map((run, position) => ({
      title: run.label,
      traces: [
        line("Threshold", run.dates, tests[position].threshold, ACCENT, { dash: "4px,3px", width: 1.5 }),
        { ...line("Value", run.dates, tests[position].value, INK), text: tests[position].status },
      ],
      shapes: spellBands(run.dates, tests[position].status),
      yaxis,
    })),
  };
}

const CHARTS = { classStack, lossesAgainstAttachment, defaultPipeline, lateBuckets, testAgainstThreshold };
