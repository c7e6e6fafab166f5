// What all charts share. A chart is {legend, panels}, and a panel is {title, traces, shapes, annotations, yaxis}.
// A panel's x axis is its `xaxis`, else the chart's `dates`, else the runs'. Its `heading` starts a new row of panels.

const style = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
const [INK, QUIET, RULE, ACCENT, LOSS] = ["--ink", "--quiet", "--rule", "--accent", "--loss"].map(style);

/** Plotly reads tags and entities in any label, so every name passes through here. */
function plain(text) {
  return text.replace(/[&<>]/g, (sign) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[sign]);
}

function line(name, x, y, colour, look = {}) {
  // One month alone would otherwise draw nothing.
  const mode = y.filter((value) => value !== null).length > 1 ? "lines" : "markers";
  return { name: plain(name), x, y, mode, marker: { color: colour }, line: { color: colour, width: 2, ...look } };
}

/** Move a date by some days, to the edge of a band around it. */
function shifted(date, days) {
  return new Date(Date.parse(date) + days * 864e5).toISOString().slice(0, 10);
}

/** An axis in percent that holds zero and all the values, so that panels side by side can share it. */
function percentAxis(values) {
  const known = values.filter((value) => value !== null);
  const top = Math.max(0.01, ...known);
  return { range: [Math.min(0, ...known) * 1.06 - top * 0.01, top * 1.06], ticksuffix: "%", hoverformat: ".5~f" };
}

function legendOf(entries) {
  const list = element("ul", "legend");
  for (const [name, colour, kind] of entries) {
    const swatch = element("i", kind);
    swatch.style.setProperty("--colour", colour);
    list.appendChild(element("li")).append(swatch, name);
  }
  return list;
}

function dateAxis(unsorted, width) {
  const dates = unsorted.toSorted();
  if (!dates.length) return { visible: false };
  const range = [shifted(dates[0], -16), shifted(dates.at(-1), 16)];
  const months = (Date.parse(range[1]) - Date.parse(range[0])) / 2.63e9;
  const ticks = months < 30 ? { tickformat: "%b %Y", dtick: `M${Math.ceil(months / 4)}` } : { nticks: width < 300 ? 5 : 8 };
  return { type: "date", range, ...ticks, hoverformat: "%b %Y" };
}

/** Draw a chart into a figure, in place of any earlier drawing. All panels cover the same dates. */
function drawChart(figure, chart, runs) {
  figure.querySelectorAll(".plot").forEach((plot) => Plotly.purge(plot));
  const panels = element("div", "panels");
  figure.replaceChildren(figure.firstElementChild, legendOf(chart.legend), panels);
  const plots = chart.panels.map((panel) => {
    if (panel.heading) panels.append(element("h5", "row", panel.heading));
    const holder = panels.appendChild(element("div"));
    if (panel.title) holder.append(element("h5", "", panel.title));
    const plot = holder.appendChild(element("div", "plot"));
    if (panel.height) plot.style.height = `${panel.height}px`;
    return plot;
  });
  chart.panels.forEach((panel, position) => {
    const xaxis = panel.xaxis ?? dateAxis(chart.dates ?? runs.flatMap((run) => run.dates), plots[position].clientWidth);
    const layout = {
      width: plots[position].clientWidth,
      height: plots[position].clientHeight,
      margin: { l: 58, r: panel.rightMargin ?? 10, t: 6, b: panel.xaxis?.title ? 38 : 24 },
      font: { family: getComputedStyle(figure).fontFamily, size: 11, color: QUIET },
      showlegend: false,
      hovermode: panel.hovermode ?? "x unified",
      barmode: panel.barmode ?? "overlay",
      hoverlabel: { namelength: -1 },
      dragmode: false,
      shapes: panel.shapes ?? [],
      annotations: panel.annotations ?? [],
      xaxis: { tickangle: 0, fixedrange: true, showgrid: false, zeroline: false, linecolor: RULE, ...xaxis },
      yaxis: { fixedrange: true, gridcolor: RULE, zeroline: false, nticks: 6, ticklabelstandoff: 4, ...panel.yaxis },
    };
    Plotly.newPlot(plots[position], panel.traces, layout, { displayModeBar: false, typesetMath: false });
  });
}
