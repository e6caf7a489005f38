// Loss against time: readings as points, lines solid within the readings and dashed beyond, and design codes' curves.
import { post } from "../../lib/api.js";
import { COLOURS, INK, chart } from "../../lib/charts.js";
import { fill, h, panel } from "../../lib/dom.js";
import { number } from "../../lib/format.js";
import { filterBar } from "../../lib/forms.js";
import { warnings } from "../../lib/notices.js";
import { celsius, duration, testName } from "./names.js";

const CODES = {
  eurocode_1: "Eurocode 2, class 1",
  eurocode_2: "Eurocode 2, class 2",
  eurocode_3: "Eurocode 2, class 3",
  magura_stress_relieved: "Magura, stress-relieved",
  magura_low_relaxation_40: "Magura, low relaxation (40)",
  magura_low_relaxation_45: "Magura, low relaxation (45)",
};
const CODE_COLOURS = ["#000", "#7a4d00", "#b3261e", "#14633f", "#54429a", "#777"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "triangle-down"];
const MOST_POINTS = 2000;

const LOSS = "Loss (% of initial stress)";
export const LOG_LOSS = { title: LOSS, type: "log", dtick: "D2", minorloglabels: "complete" };

export const marker = (index) => ({ color: INK, size: 6, symbol: `${SYMBOLS[index % SYMBOLS.length]}-open` });

/** A line is {name, curve, main}. `x` is what its curve is drawn against. */
export function lineTraces({ name, curve, main }, index, x = curve.time_h) {
  const { loss_percent: losses, extrapolated: beyond } = curve;
  const line = { color: COLOURS[index % COLOURS.length], width: main ? 2.5 : 1.2 };
  const common = { x, name, legendgroup: `line ${index}` };
  const within = losses.map((loss, i) => (beyond[i] ? null : loss));
  const measured = within.some((loss) => loss != null);
  const outside = losses.map((loss, i) => (beyond[i - 1] || beyond[i] || beyond[i + 1] ? loss : null));
  return [
    measured && { ...common, y: within, line },
    {
      ...common,
      y: outside,
      line: { ...line, dash: index < COLOURS.length ? "dash" : "dashdot" },
      showlegend: !measured,
      ...(measured && { name: `${name}, extrapolated` }),
    },
  ];
}

function intervalTrace({ curve }, index) {
  const known = curve.time_h
    .map((_, i) => i)
    .filter((i) => curve.time_h[i] > 0 && curve.low_percent[i] > 0 && curve.high_percent[i] != null);
  const around = (there, back) => [...known.map((i) => there[i]), ...known.map((i) => back[i]).reverse()];
  return (
    known.length > 1 && {
      x: around(curve.time_h, curve.time_h),
      y: around(curve.low_percent, curve.high_percent),
      legendgroup: `line ${index}`,
      fill: "toself",
      fillcolor: `${COLOURS[index % COLOURS.length]}1f`,
      line: { width: 0 },
      hoverinfo: "skip",
      showlegend: false,
    }
  );
}

function readingsTrace(test, index) {
  const step = Math.ceil(test.time_h.length / MOST_POINTS);
  // A long log keeps its first readings, which a logarithmic axis spreads out.
  const thin = (values) => values.filter((_, i) => i < MOST_POINTS / 4 || i % step === 0 || i === values.length - 1);
  const name = `${testName(test)}, readings at ${celsius(test.temperature_c)}`;
  return { mode: "markers", name, x: thin(test.time_h), y: thin(test.loss_percent), marker: marker(index) };
}

async function codeCurve(code, { rho_1000_percent, yield_ratio }, common) {
  const [, family, variant] = code.match(/^([a-z]+)_(.*)$/);
  const own =
    family === "eurocode" ? { relaxation_class: Number(variant), rho_1000_percent } : { variant, yield_ratio };
  try {
    return { code, ...(await post(`calc/relaxation-${family}/`, { ...own, ...common })) };
  } catch (error) {
    if (!error.errors) throw error;
    return { errors: error.errors.map((one) => ({ ...one, label: CODES[code] })) };
  }
}

/**
 * `ratio` is the initial stress ratio. Code curves run to `reach`, and are quoted at `times`.
 * `stored` has their defaults. `solid` says where lines are.
 */
export function lossPanel({ tests, lines, ratio, times, reach = 0, synthetic, stored = {}, solid }) {
  const bar = filterBar(
    [
      {
        name: "scale",
        options: [
          ["semilog", "Semi-log"],
          ["loglog", "Log-log"],
        ],
        required: true,
        blank: null,
      },
      {
        name: "rho_1000_percent",
        label: "Eurocode ρ1000",
        unit: "%",
        placeholder: "Of the class",
        value: stored.rho_1000_percent,
      },
      {
        name: "yield_ratio",
        label: "Magura fpy / fpu",
        type: "number",
        placeholder: "Of the steel",
        value: stored.yield_ratio,
      },
      {
        name: "overlays",
        label: "Code curves, for 20 °C",
        type: "multiple",
        options: Object.entries(CODES),
        value: stored.overlays,
        wide: true,
      },
    ],
    show,
  );
  bar.controls.overlays.input.style.cssText = "display: flex; flex-wrap: wrap; gap: 2px 16px; max-height: none";
  const place = h("div.stack");
  let latest = 0;

  async function show({ scale, overlays = [], ...constants }) {
    const turn = ++latest;
    place.ariaBusy = "true";
    const common = { initial_stress_ratio: ratio, times_h: reach ? [...times, reach] : times };
    const answers = await Promise.all(overlays.map((code) => codeCurve(code, constants, common)));
    if (turn !== latest) return;
    const codes = answers.filter((answer) => answer.code);
    bar.showErrors(answers.flatMap((answer) => answer.errors ?? []));
    const codeTrace = ({ code, curve }) => ({
      x: curve.time_h,
      y: curve.loss_percent,
      name: CODES[code],
      line: { color: CODE_COLOURS[Object.keys(CODES).indexOf(code)], width: 1.5, dash: "dot" },
    });
    const traces = [
      ...lines.map((line, i) => line.main && intervalTrace(line, i)),
      ...tests.map(readingsTrace),
      ...lines.flatMap((line, i) => lineTraces(line, i)),
      ...codes.map(codeTrace),
    ];
    const axes = {
      x: { title: "Time (h)", type: "log", dtick: 1 },
      y: scale === "loglog" ? LOG_LOSS : { title: LOSS, rangemode: "tozero" },
    };
    const quoted = (answer) =>
      times
        .slice(0, 6)
        .map((time) => `${number(answer.loss_percent[answer.time_h.indexOf(time)], 3)} % at ${duration(time)}`);
    const legendRows = innerWidth < 600 ? tests.length + lines.length + codes.length : 0;
    fill(
      place,
      chart({
        traces,
        ...axes,
        label: "Loss against time",
        height: 420 + 18 * legendRows,
        synthetic,
        layout: { showlegend: true },
      }),
      lines.length > 0 &&
        h(
          "small",
          `Points are readings. A line is solid ${solid} and dashed where it is extrapolated. Any shading covers scatter only.`,
        ),
      codes.map((answer) => [
        h("small", `${CODES[answer.code]}: ${quoted(answer).join("; ")}.`),
        warnings(answer.warnings),
      ]),
    );
    place.ariaBusy = "false";
  }

  show(bar.read());
  return panel("Loss against time", place, bar);
}
