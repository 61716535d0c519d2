// Draws the front and the maps of the HTML report from the data that web_page.py put in it.
const data = JSON.parse(document.getElementById("data").textContent);
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
const SYMBOLS = {
  depot: "square", transfer: "diamond", treatment: "triangle-up", recycling: "circle", disposal: "triangle-down",
};
const CONFIG = {
  responsive: true, displaylogo: false,
  modeBarButtons: [["zoomIn2d", "zoomOut2d", "zoom2d", "pan2d", "resetScale2d", "toImage"]],
};
// Plotly reads its text as HTML.
const plain = (text) => text.replace(/[&<>$%]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function layout(more) {
  return {
    paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)", hovermode: "closest",
    font: { color: colour("ink"), family: "system-ui, sans-serif" }, ...more,
  };
}

function axis(title) {
  return {
    title: { text: plain(title) }, gridcolor: colour("rule"), zeroline: false, automargin: true,
    exponentformat: "none", separatethousands: true,
  };
}

function siteTraces(markers, withUnused) {
  const groups = Object.keys(SYMBOLS).map((role) => [role, markers.filter((one) => one.number && one.role === role)]);
  return [["not used", markers.filter((one) => !one.number)], ...groups]
    .filter(([, sites]) => sites.length)
    .map(([name, sites]) => ({
      name: name[0].toUpperCase() + name.slice(1), showlegend: true, mode: "markers+text", hoverinfo: "text",
      x: sites.map((one) => one.x), y: sites.map((one) => one.y), hovertext: sites.map((one) => plain(one.label)),
      visible: withUnused || name in SYMBOLS || "legendonly",
      text: sites.map((one) => one.number ?? ""), textposition: "top right",
      marker: {
        symbol: sites.map((one) => SYMBOLS[one.role] + (one.number ? "" : "-open")), size: name in SYMBOLS ? 15 : 9,
        color: data.colours[name] ?? data.colours.muted, line: { color: colour("ink"), width: 1 },
      },
    }));
}

function drawMap(element, index, withUnused) {
  const plan = data.plans[index];
  const lines = (plan.lines ?? []).map((line) => ({
    x: line.x, y: line.y, mode: "lines", hoverinfo: "skip", showlegend: false,
    opacity: ["driving", "flow"].includes(line.kind) ? 0.5 : 1,
    line: { color: line.colour, width: 1.5 * line.width, dash: line.kind === "haul" ? "dash" : "solid" },
  }));
  // A line's own points lie under the stops and sites, so it is named halfway along.
  const named = (plan.lines ?? []).filter((line) => line.kind !== "collecting");
  const halfway = (values) => {
    const at = Math.floor(values.indexOf(null) / 2);
    return (values[at - 1] + values[at]) / 2;
  };
  const labels = {
    x: named.map((line) => halfway(line.x)), y: named.map((line) => halfway(line.y)), mode: "markers", showlegend: false,
    hoverinfo: "text", hovertext: named.map((line) => plain(line.label)), marker: { size: 3, color: named.map((line) => line.colour) },
  };
  const route = (at) => (plan.serving?.[at] ? ` (route ${plan.serving[at]})` : "");
  const streets = { ...data.streets, mode: "lines", hoverinfo: "skip", showlegend: false, line: { color: colour("rule"), width: 1 } };
  const stops = {
    x: data.stops.x, y: data.stops.y, name: "Stop", mode: "markers", hoverinfo: "text",
    hovertext: data.stops.names.map((name, at) => plain(name) + route(at)),
    marker: { size: data.stops.x.length > 150 ? 3.5 : 7, color: colour("muted") },
  };
  Plotly.react(element, [streets, ...lines, labels, stops, ...siteTraces(plan.markers ?? [], withUnused)], layout({
    dragmode: "pan", uirevision: "kept", margin: { l: 10, r: 10, t: 10, b: 10 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    xaxis: { ticksuffix: " km", showgrid: false, zeroline: false, automargin: true },
    yaxis: { visible: false, scaleanchor: "x" },
  }), CONFIG);
}

function drawFront(element, [across, up], shown) {
  const plans = data.plans;
  const trace = {
    x: plans.map((plan) => plan.values[across]), y: plans.map((plan) => plan.values[up]),
    mode: data.axes.length === 2 ? "lines+markers" : "markers", line: { color: colour("rule") },
    hoverinfo: "text", hovertext: plans.map((plan) => plain(plan.label)),
    marker: {
      opacity: 1, size: plans.map((_, index) => (index === shown ? 18 : 11)),
      color: plans.map((_, index) => data.colours[index === shown ? "chosen" : "plan"]),
    },
  };
  return Plotly.react(element, [trace], layout({
    uirevision: "kept", margin: { l: 10, r: 15, t: 25, b: 10 }, xaxis: axis(data.axes[across]), yaxis: axis(data.axes[up]),
  }), CONFIG);
}

function explore(front) {
  const pairs = [[[0, 0]], [[0, 1]], [[0, 1], [0, 2], [1, 2]]][data.axes.length - 1];
  const charts = pairs.map(() => front.appendChild(document.createElement("div")));
  const choice = document.getElementById("plan");
  data.plans.forEach((plan, index) => choice.add(new Option(plan.label, index)));
  const show = (index) => {
    const plan = data.plans[index];
    choice.value = index;
    document.getElementById("difference").textContent =
      plan.difference + (plan.lines ? "" : " To keep this file small, only the plans set side by side have maps.");
    drawMap(document.getElementById("map"), index, true);
    return Promise.all(charts.map((chart, at) => drawFront(chart, pairs[at], index)));
  };
  choice.addEventListener("change", () => show(Number(choice.value)));
  show(data.recommended).then(() => {
    charts.forEach((chart) => chart.on("plotly_click", (event) => show(event.points[0].pointIndex)));
  });
}

document.querySelectorAll(".map").forEach((element) => drawMap(element, Number(element.dataset.plan), false));
document.querySelectorAll("#front").forEach(explore);
