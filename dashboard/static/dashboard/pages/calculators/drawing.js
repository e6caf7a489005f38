// A section to scale, with its steel, stress block and neutral axis.
import { COLOURS, INK, RED } from "../../lib/charts.js";
import { h, svg } from "../../lib/dom.js";
import { nominal, quantity } from "../../lib/format.js";

const [WIDTH, TALLEST, LEFT, RIGHT, TOP] = [400, 250, 24, 104, 24];

export function drawing({ section, steel, block_depth, neutral_axis_depth }, asked) {
  const across = section.outlines.flatMap(({ points }) => points.map(([x]) => x));
  const [left, right] = [Math.min(...across), Math.max(...across)];
  const scale = Math.min((WIDTH - LEFT - RIGHT) / (right - left), TALLEST / section.height);
  const xOf = (x) => LEFT + (x - left) * scale;
  const yOf = (depth) => TOP + depth * scale;
  const [middle, edge, bottom] = [xOf((left + right) / 2), xOf(right), yOf(section.height)];
  const ring = (points) => `M${points.map(([x, y]) => `${xOf(x)},${yOf(-y)}`).join("L")}Z`;
  const concrete = (style) =>
    section.outlines.map(({ points, voids }) =>
      svg("path", { d: [points, ...voids].map(ring).join(""), "fill-rule": "evenodd", ...style }),
    );

  const levels = [
    block_depth != null && { name: "a", depth: block_depth, colour: COLOURS[0] },
    neutral_axis_depth != null && { name: "c", depth: neutral_axis_depth, colour: RED, axis: true },
    ...steel.map(({ depth }, index) => ({ name: `d${index + 1}`, depth, colour: INK })),
  ]
    .filter(Boolean)
    .sort((a, b) => a.depth - b.depth);
  // Labels are pushed down until they clear each other.
  let lastLabel = 0;
  const labels = levels.map(({ name, depth, colour, axis }) => {
    const y = yOf(depth);
    lastLabel = Math.max(y, lastLabel + 14);
    const from = axis ? LEFT - 4 : name === "a" ? edge : middle;
    const stroke = {
      fill: "none",
      stroke: colour,
      "stroke-width": axis ? 1.2 : 0.5,
      "stroke-dasharray": axis && "7 3",
    };
    return [
      svg("path", { d: `M${from},${y}H${edge + 4}L${edge + 14},${lastLabel}`, ...stroke }),
      svg("text", { x: edge + 17, y: lastLabel + 4, fill: colour }, `${name} = ${quantity(depth, "length", 3)}`),
    ];
  });
  const bars = steel.map(({ depth }, index) =>
    svg("circle", {
      cx: middle,
      cy: yOf(depth),
      r: 4,
      stroke: INK,
      "stroke-width": 1.5,
      fill: asked[index].effective_prestress > 0 ? INK : "#fff",
    }),
  );
  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${Math.max(bottom, lastLabel) + 12}`,
      "font-size": 12,
      style: "width: 100%; max-width: 30rem",
      role: "img",
      "aria-label": "The section, with its steel, stress block and neutral axis",
    },
    svg(
      "clipPath",
      { id: "stress-block" },
      svg("rect", { x: 0, y: TOP, width: WIDTH, height: (block_depth ?? 0) * scale }),
    ),
    concrete({ fill: "#eceff2" }),
    svg("g", { "clip-path": "url(#stress-block)" }, concrete({ fill: "#9dbfdc" })),
    concrete({ fill: "none", stroke: INK }),
    svg("text", { x: middle, y: TOP - 8, "text-anchor": "middle" }, nominal(right - left, "length")),
    svg(
      "text",
      { transform: `translate(${LEFT - 9} ${(TOP + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" },
      nominal(section.height, "length"),
    ),
    labels,
    bars,
  );
  return h(
    "figure",
    picture,
    h(
      "small",
      "Blue is the stress block, and the dashed line the neutral axis. A dot is a steel layer’s centroid, filled if prestressed.",
    ),
  );
}
