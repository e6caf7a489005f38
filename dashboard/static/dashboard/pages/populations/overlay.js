// A population's curves on one chart, a colour for each wire, or for each heat of a single wire.
import { COLOURS, chart, escapeText, inPercent } from "../../lib/charts.js";
import { disclosure, h, link } from "../../lib/dom.js";
import { count, unit, withUnit } from "../../lib/format.js";
import { marks } from "../../lib/notices.js";
import { navigate } from "../../lib/router.js";
import { table } from "../../lib/tables.js";

const MOST_IN_LEGEND = 12;

export function overlay({ curves, strain, with_curve, synthetic }) {
  const byWire = new Set(curves.map((curve) => curve.wire)).size > 1;
  const groupOf = (curve) => (byWire ? String(curve.wire) : curve.heat);
  const heatOf = (curve) => (curve.heat ? `Heat ${curve.heat}` : "No heat");
  const groups = [...new Set(curves.map(groupOf))];
  const x = inPercent(strain);
  const traces = curves.map((curve) => {
    const group = groups.indexOf(groupOf(curve));
    const whose = escapeText(`${curve.label}\n${curve.wire_label} · ${heatOf(curve)}`);
    return {
      x,
      y: curve.stress,
      name: byWire ? curve.wire_label : heatOf(curve),
      legendgroup: `group ${group}`,
      showlegend:
        groups.length <= MOST_IN_LEGEND && curves.find((other) => groupOf(other) === groupOf(curve)) === curve,
      hovertemplate: `${whose}<br>%{y:,.1f} ${unit("stress")} at %{x:.2f} %<extra></extra>`,
      line: { width: 1, color: COLOURS[group % COLOURS.length] },
    };
  });
  const onClick = (point) => navigate(`/specimens/${curves[point.curveNumber].specimen}`);
  const atOnePercent = strain.findIndex((value) => value >= 0.01 - 1e-9);
  const columns = [
    { label: "Specimen", value: (curve) => [link(`/specimens/${curve.specimen}`, curve.label), marks(curve)] },
    { label: "Wire", key: "wire_label" },
    { label: "Heat", key: "heat" },
    { label: "Stress at 1 %", dimension: "stress", value: (curve) => curve.stress[atOnePercent] },
    { label: "Highest stress", dimension: "stress", value: (curve) => Math.max(...curve.stress) },
  ];
  const shown =
    curves.length < with_curve
      ? `An even sample of ${curves.length} from ${count(with_curve, "curve")}`
      : count(curves.length, "curve");
  return [
    chart({
      traces,
      x: "Strain (%)",
      y: withUnit("Stress", "stress"),
      label: "The population’s curves",
      height: 440,
      synthetic: synthetic > 0,
      onClick,
    }),
    h("small", `${shown}. Drag to zoom, double-click to reset, and click a curve to open its specimen.`),
    disclosure("The curves as a table", table(columns, curves)),
  ];
}
