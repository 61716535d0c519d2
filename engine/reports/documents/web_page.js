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
const LIFT = 10; // pixels, of a place's name above it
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
      name: name[0].toUpperCase() + name.slice(1), showlegend: true, mode: "markers", hoverinfo: "text",
      x: sites.map((one) => one.x), y: sites.map((one) => one.y), hovertext: sites.map((one) => plain(one.label)),
      visible: withUnused || name in SYMBOLS || "legendonly",
      marker: {
        symbol: sites.map((one) => SYMBOLS[one.role] + (one.number ? "" : "-open")), size: name in SYMBOLS ? 15 : 9,
        color: data.colours[name] ?? data.colours.muted, line: { color: colour("ink"), width: 1 },
      },
    }));
}

function areaTraces(areas, chosen) {
  const look = { mode: "lines", hoverinfo: "skip", showlegend: false };
  return areas.flatMap((area) => {
    const isFaded = chosen !== undefined && area.round !== chosen;
    const color = isFaded ? data.colours.muted : area.colour;
    return [
      { ...look, x: area.x, y: area.y, fill: "toself", fillcolor: color + (isFaded ? "18" : "5c"), line: { color, width: 1 } },
      { ...look, ...area.ties, visible: !isFaded, line: { color, width: 1.5, dash: "dot" } },
    ];
  });
}

function movesTrace() {
  const each = (key) => data.moves.map((move) => move[key]);
  return {
    x: each("x"), y: each("y"), name: "Moves", mode: "markers", hoverinfo: "text", hovertext: each("label").map(plain),
    marker: { size: data.moves.length > 150 ? 5 : 9, color: each("colour"), line: { color: colour("ink"), width: 0.6 } },
  };
}

// Again whenever the view changes, so that the names never pile up.
function nameMap(element) {
  const { plan, named, chosen } = element.shown;
  const { width, height } = element.querySelector(".nsewdrag").getBoundingClientRect();
  const [[west, east], [south, north]] = [element.layout.xaxis.range, element.layout.yaxis.range];
  const view = String([width, height, west, east, south, north]);
  if (!plan.markers || view === named) return;
  element.shown.named = view;
  const scale = width / (east - west);
  const pixel = (x, y) => ({ x: (x - west) * scale, y: (north - y) * scale });
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "11px system-ui, sans-serif" });
  const size = (lines, stretch = 1) => ({
    lines, width: stretch * Math.max(...lines.map((line) => ruler.measureText(line).width)) + 8, height: 15 * lines.length + 5,
  });
  const sites = plan.markers.filter((one) => one.number);
  const rounds = plan.areas.flatMap((area) => area.points.map(([x, y, room], part) => ({
    ...pixel(x, y), ...size(area.name), km: [x, y], room: room * scale, isMain: !part, area,
  })));
  const frame = [0, 0, width, height];
  if (isCrowded(rounds, frame)) for (const label of rounds) label.isMain &&= label.area.round === chosen;
  const labels = [
    ...sites.map(({ x, y, name }) => ({ ...pixel(x, y), ...size(name, 1.13), km: [x, y], room: 0, isMain: true })),
    ...rounds,
  ];
  const box = ([x, y], across, up) => [x - across / 2, y - up / 2, x + across / 2, y + up / 2];
  const taken = sites.map(({ x, y }) => box(Object.values(pixel(x, y)), 18, 18));
  const placed = placeLabels(labels, taken, frame);
  const said = new Set(placed.map(({ lines }) => lines.join(" ").toLowerCase()));
  const places = data.places.filter(({ text }) => !said.has(text.toLowerCase())).map(({ x, y, text }) => ({
    ...pixel(x, y + LIFT / scale), ...size([text]), km: [x, y], room: 1000, isMain: false,
  }));
  const room = [...taken, ...placed.map((one) => box(one.at, one.width, one.height))];
  const written = ({ km, lines }) => ({ x: km[0], y: km[1], text: lines.map(plain).join("<br>"), xanchor: "center", yanchor: "middle" });
  Plotly.relayout(element, {
    annotations: [
      ...placed.map(({ x, y, at, isAside, area, ...label }) => ({
        ...written(label), showarrow: isAside, ax: at[0] - x, ay: at[1] - y, bgcolor: colour("paper"), opacity: 0.9,
        font: { size: 11, weight: area ? "normal" : "bold" }, standoff: area ? 0 : 8,
        arrowcolor: colour("ink"), arrowwidth: 0.8, arrowhead: area ? 6 : 0, arrowsize: 1,
        ...(area && { hovertext: plain(area.label), name: area.round, bordercolor: area.colour, borderwidth: 1.5 }),
      })),
      ...placeLabels(places, room, frame).map((label) => ({
        ...written(label), showarrow: false, yshift: LIFT, font: { size: 11, style: "italic" },
      })),
    ],
  });
}

function listen(element) {
  element.on("plotly_afterplot", () => setTimeout(() => nameMap(element)));
  element.on("plotly_clickannotation", ({ annotation: { name } }) => {
    const { index, withUnused, chosen } = element.shown;
    drawMap(element, index, withUnused, name === chosen ? undefined : name);
  });
  // Maps that stand side by side move together.
  element.on("plotly_relayout", (change) => {
    if (!Object.keys(change).some((key) => key.includes("axis.range")) || element.isFollowing) return;
    const view = { "xaxis.range": [...element.layout.xaxis.range], "yaxis.range": [...element.layout.yaxis.range] };
    for (const other of element.closest(".sides")?.querySelectorAll(".map") ?? []) {
      if (other === element) continue;
      other.isFollowing = true;
      Plotly.relayout(other, view).then(() => (other.isFollowing = false));
    }
  });
}

function closeRanges([low, high]) {
  const margin = 0.07 * Math.max(high[0] - low[0], high[1] - low[1], 0.5);
  return [0, 1].map((axis) => ({ range: [low[axis] - margin, high[axis] + margin] }));
}

// Among areas, only the `chosen` round has its lines.
function drawMap(element, index, withUnused, chosen) {
  const plan = data.plans[index] ?? data[index];
  const areas = plan.areas ?? [];
  const drawn = (plan.lines ?? []).filter((line) => !areas.length || !line.round || line.round === chosen);
  const lines = drawn.map((line) => ({
    x: line.x, y: line.y, mode: "lines", hoverinfo: "skip", showlegend: false,
    opacity: ["driving", "flow"].includes(line.kind) ? 0.5 : 1,
    line: { color: line.colour, width: 1.5 * line.width, dash: line.kind === "haul" ? "dash" : "solid" },
  }));
  // A line's own points lie under the stops and sites, so it is named halfway along.
  const named = drawn.filter((line) => line.kind !== "collecting");
  const halfway = (values) => {
    const at = Math.floor(values.indexOf(null) / 2);
    return (values[at - 1] + values[at]) / 2;
  };
  const labels = {
    x: named.map((line) => halfway(line.x)), y: named.map((line) => halfway(line.y)), mode: "markers", showlegend: false,
    hoverinfo: "text", hovertext: named.map((line) => plain(line.label)), marker: { size: 3, color: named.map((line) => line.colour) },
  };
  const route = (at) => (plan.routes?.[plan.serving[at]] ? ` (${plain(plan.routes[plan.serving[at]].title)})` : "");
  const colours = new Map(areas.filter(({ round }) => round === (chosen ?? round)).map((one) => [one.round, one.colour]));
  const own = (at) => colours.get(plan.routes[at]?.round) ?? `${data.colours.muted}55`;
  const streets = { ...data.streets, mode: "lines", hoverinfo: "skip", showlegend: false, line: { color: colour("rule"), width: 1 } };
  const stops = {
    x: data.stops.x, y: data.stops.y, name: "Stop", mode: "markers", hoverinfo: "text",
    hovertext: data.stops.names.map((name, at) => plain(name) + route(at)),
    marker: { size: areas.length ? 2.5 : data.stops.x.length > 150 ? 3.5 : 7, color: areas.length ? plan.serving.map(own) : colour("muted") },
  };
  const moves = "moves" in element.dataset ? [movesTrace()] : [];
  const sites = siteTraces(plan.markers ?? [], withUnused);
  const [across, up] = "close" in element.dataset ? closeRanges(JSON.parse(element.dataset.close)) : [];
  const isNew = !element.shown;
  element.shown = { plan, index, withUnused, chosen };
  Plotly.react(element, [streets, ...areaTraces(areas, chosen), ...lines, labels, stops, ...moves, ...sites], layout({
    dragmode: "pan", uirevision: "kept", margin: { l: 10, r: 10, t: 10, b: 10 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    xaxis: { ticksuffix: " km", showgrid: false, zeroline: false, automargin: true, ...across },
    yaxis: { visible: false, scaleanchor: "x", ...up },
  }), { ...CONFIG, doubleClick: across ? "reset" : "reset+autosize" }).then(() => {
    if (isNew) listen(element);
    nameMap(element);
  });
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

document.querySelectorAll(".map").forEach((element) => drawMap(element, element.dataset.plan, false));
document.querySelectorAll("#front").forEach(explore);
