// Strength by heat over time: a chart for each manufacturer and grade.
import { get } from "../../lib/api.js";
import { COLOURS, RED, chart } from "../../lib/charts.js";
import { actions, columns, empty, fill, h, panel } from "../../lib/dom.js";
import { count, nominal, number, unit, withUnit } from "../../lib/format.js";
import { filterBar } from "../../lib/forms.js";
import { marks, note } from "../../lib/notices.js";
import { grouped, optionsOf } from "../../lib/records.js";
import { navigate, withQuery } from "../../lib/router.js";

const SHOWN_CHARTS = 6;
const MONTH_MS = 30 * 24 * 3600 * 1000;

const describe = (heat) =>
  [
    `Heat ${heat.heat}, ${heat.wire_label}`,
    `Mean ${number(heat.mean)} ${unit("stress")} of ${count(heat.n, heat.by_mill ? "mill test" : "test")}`,
    `From ${number(heat.minimum)} to ${number(heat.maximum)}`,
    heat.dated ? heat.date : `Undated; uploaded ${heat.date}`,
  ].join("\n");

function trace(heats, colour) {
  const [{ wire_label: label, by_mill: byMill }] = heats;
  return {
    name: `${byMill ? "Mill" : "Tested"}: ${label}`,
    mode: "markers",
    hoverinfo: "text",
    hovertext: heats.map(describe),
    x: heats.map((heat) => heat.date),
    y: heats.map((heat) => heat.mean),
    customdata: heats,
    marker: { color: colour, size: 7, symbol: byMill ? "circle" : "diamond-open" },
    error_y: {
      array: heats.map((heat) => heat.maximum - heat.mean),
      arrayminus: heats.map((heat) => heat.mean - heat.minimum),
      color: colour,
      thickness: 1,
      width: 0,
    },
  };
}

function productChart(heats, title) {
  const [first] = heats;
  const wires = [...new Set(heats.map((heat) => heat.wire))];
  const times = heats.map((heat) => Date.parse(heat.date));
  const span = [Math.min(...times) - MONTH_MS / 2, Math.max(...times) + MONTH_MS / 2].map((time) =>
    new Date(time).toISOString().slice(0, 10),
  );
  const minimum = first.grade && {
    name: `Specified minimum, ${nominal(first.grade, "stress")}`,
    x: span,
    y: [first.grade, first.grade],
    hoverinfo: "name",
    line: { color: RED, dash: "dash", width: 1.3 },
  };
  const series = grouped(heats, (heat) => `${heat.wire} ${heat.by_mill}`).map((own) =>
    trace(own, COLOURS[wires.indexOf(own[0].wire) % COLOURS.length]),
  );
  const onClick = ({ customdata: heat }) =>
    heat && navigate(withQuery("/specimens", { wire: heat.wire, search: heat.heat }));
  return h(
    "figure",
    actions(h("h3", title), marks(first)),
    chart({
      traces: [...series, minimum],
      label: title,
      height: 320,
      synthetic: first.synthetic,
      onClick,
      layout: { showlegend: true },
      x: { title: "Date of the first test", type: "date", range: span },
      y: withUnit("Tensile strength", "stress"),
    }),
  );
}

export async function strengthsPanel() {
  const place = h("div.stack");
  const options = await optionsOf("manufacturers/", "name");
  const makers = new Map(options);
  const titleOf = ({ manufacturer, grade }) =>
    `${makers.get(manufacturer) ?? "Manufacturer not stated"}, ${grade ? `grade ${nominal(grade, "stress")}` : "no grade"}`;
  let latest;

  async function show(query) {
    const asked = (latest = get("overview/strengths/", query));
    const { heats, truncated, without_heat: withoutHeat } = await asked;
    if (asked !== latest) return;
    const products = grouped(heats, (heat) => `${titleOf(heat)} ${heat.synthetic}`);
    fill(
      place,
      products.length
        ? columns(products.slice(0, SHOWN_CHARTS).map((own) => productChart(own, titleOf(own[0]))))
        : empty("No specimen has both a heat and a tensile strength yet."),
      (truncated || products.length > SHOWN_CHARTS) &&
        note("neutral", "Only the most recently tested are shown. Choose a manufacturer to see more."),
      withoutHeat > 0 && h("small", `Left out for want of a heat: ${count(withoutHeat, "specimen")}.`),
    );
  }

  const bar = filterBar([{ name: "manufacturer", options }], show);
  await show(bar.read());
  const about =
    "Each heat’s mean and range, as load over the nominal area where the wire has one. A cert’s verdict comes from its own checks.";
  return panel("Strength by heat", h("p.muted", about), bar, place);
}
