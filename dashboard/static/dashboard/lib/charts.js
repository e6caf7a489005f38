// Plotly charts in one style. The library is fetched by the first chart that needs it.
import { h } from "./dom.js";
import { problem } from "./notices.js";

// Okabe and Ito's colours, darkened for white paper: told apart with any colour vision.
export const COLOURS = ["#1f5a8c", "#c2610a", "#00805e", "#a8477f", "#3f97c9", "#8a7500", "#5b4a9e", "#444b53"];
export const INK = "#1d242b";
export const GREY = "#9aa3ad";
export const RED = "#b3261e";

let library;

function plotly() {
  library ??= new Promise((resolve, reject) => {
    const onerror = () => {
      library = null;
      reject(new Error("The chart library could not be loaded."));
    };
    document.head.append(h("script", { src: "/vendor/plotly.min.js", onload: () => resolve(window.Plotly), onerror }));
  });
  return library;
}

/** Plotly reads tags, entities and %{…} in its text. `chart` applies this to names, `text` and axis titles. */
export const escapeText = (text) =>
  String(text ?? "")
    .replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replaceAll("\n", "<br>");

function escaped(trace) {
  const safe = { type: "scatter", mode: "lines", hoverlabel: { namelength: -1 }, ...trace };
  for (const key of ["name", "text", "hovertext"]) {
    if (key in trace) safe[key] = Array.isArray(trace[key]) ? trace[key].map(escapeText) : escapeText(trace[key]);
  }
  return safe;
}

function axis(given) {
  const { title, ...rest } = typeof given === "string" ? { title: given } : given;
  return {
    title: { text: escapeText(title), standoff: 8 },
    gridcolor: "#e8ebee",
    linecolor: GREY,
    showline: true,
    zeroline: false,
    automargin: true,
    exponentformat: "none",
    separatethousands: true,
    ...(rest.type !== "date" && { hoverformat: ",.4~r" }),
    ...rest,
  };
}

/**
 * `x` and `y` are axis titles with their units, or Plotly axes with a plain `title`. Traces are Plotly's, lines by default.
 * Put users' text only in a trace's `name`, `text` or `hovertext`; anywhere else, pass it through `escapeText`.
 * `onClick(point)` gets Plotly's point, with its `customdata`. `synthetic` marks the picture itself.
 */
export function chart({ traces, x, y, label, height = 380, layout = {}, synthetic = false, onClick }) {
  const element = h("div.chart", { role: "figure", "aria-label": label, "aria-busy": "true" });
  element.style.height = `${height}px`;
  const mark = {
    text: "Synthetic data",
    xref: "paper",
    yref: "paper",
    x: 0,
    y: 1,
    xanchor: "left",
    yanchor: "bottom",
    showarrow: false,
    font: { color: "#5b4a9e" },
  };
  const fullLayout = {
    font: { family: "system-ui, sans-serif", size: 12, color: INK },
    margin: { l: 56, r: 12, t: 28, b: 44 },
    colorway: COLOURS,
    hovermode: "closest",
    xaxis: axis(x),
    yaxis: axis(y),
    legend: { orientation: "h", x: 0, yref: "container", y: 0, yanchor: "bottom" },
    ...layout,
    annotations: [...(layout.annotations ?? []), ...(synthetic ? [mark] : [])],
  };
  const config = {
    displaylogo: false,
    responsive: false,
    showTips: false,
    modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  };
  let drawing;
  // A chart needs its width, which it has only once it is on the page.
  const observer = new ResizeObserver(async () => {
    if (!element.isConnected && drawing) {
      observer.disconnect();
      (await drawing)?.purge(element);
    } else if (element.clientWidth && drawing) {
      (await drawing)?.relayout(element, { width: element.clientWidth });
    } else if (element.clientWidth) {
      drawing = draw();
    }
  });

  async function draw() {
    try {
      const Plotly = await plotly();
      const size = { height, width: element.clientWidth || 600 };
      await Plotly.newPlot(element, traces.filter(Boolean).map(escaped), { ...fullLayout, ...size }, config);
      if (onClick) element.on("plotly_click", (event) => onClick(event.points[0]));
      return Plotly;
    } catch (error) {
      console.error(error);
      element.replaceChildren(problem(error));
    } finally {
      element.ariaBusy = "false";
    }
  }

  observer.observe(element);
  return element;
}

/** Strain ratios in percent, for an axis. */
export const inPercent = (ratios) => ratios.map((ratio) => (ratio == null ? null : ratio * 100));
