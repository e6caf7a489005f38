// What the producer gets back from a cert: constants, comparisons and bed elongation.
import { get, isPending, post, until } from "../../lib/api.js";
import { disclosure, empty, facts, fill, h, link, panel } from "../../lib/dom.js";
import { count, missing, number, plain, quantity, signed } from "../../lib/format.js";
import { form } from "../../lib/forms.js";
import { badge, later, warnings } from "../../lib/notices.js";
import { withQuery } from "../../lib/router.js";
import { table } from "../../lib/tables.js";
import { packName, propertyLabel } from "./columns.js";

function formulasTable({ packs }) {
  const constant = (name, dimension) => ({
    label: name,
    dimension,
    numeric: true,
    digits: 5,
    key: `power_formula.curve.constants.${name}`,
  });
  const shown = [
    { label: "Pack", value: packName },
    ...[constant("A", "stress"), constant("B", "stress"), constant("C"), constant("D"), constant("fpu", "stress")],
    packs.some((pack) => pack.power_formula.error) && { label: "Why there are none", key: "power_formula.error" },
  ];
  const assumptions = [...new Set(packs.flatMap((pack) => pack.power_formula.assumptions))];
  return [
    table(shown, packs),
    assumptions.length > 0 &&
      disclosure(
        "Assumptions",
        h(
          "ul",
          assumptions.map((text) => h("li", text)),
        ),
      ),
  ];
}

export function formulasPanel(cert) {
  const ready = ({ packs }) => !packs.some((pack) => isPending(pack.power_formula));
  return panel(
    "Power formula of each pack",
    h(
      "p.muted",
      "f = ε [A + B / (1 + (Cε)",
      h("sup", "D"),
      ")",
      h("sup", "1/D"),
      "] ≤ fpu. It describes that pack’s test, and is not a design curve.",
    ),
    ready(cert)
      ? formulasTable(cert)
      : later(until(`mill-certs/${cert.id}/`, ready).then(formulasTable), "Working out the constants…"),
  );
}

const heatTitle = (heat, ...rest) => h("h3", heat ? `Heat ${heat}` : "No heat stated", " ", rest);

export async function comparisonPanel(path, wire) {
  const { heats } = await get(`${path}comparison/`);
  const shown = [
    { label: "Property", value: (row) => propertyLabel(row.property) },
    { label: "Cert", key: "cert", numeric: true },
    { label: "Tests", key: "tested", numeric: true },
    { label: "Difference", key: "difference_percent", unit: "%", format: signed },
    { label: "n", key: "tests", numeric: true, format: plain },
  ];
  const tests = ({ heat, specimens }) =>
    link(withQuery("/specimens", { wire, search: heat }), count(specimens.length, "specimen"));
  const compared = heats.filter((heat) => !heat.reason);
  const reasons = new Set(heats.map((heat) => heat.reason).filter(Boolean));
  const heatsWith = (reason) =>
    heats
      .filter((heat) => heat.reason === reason)
      .map((heat) => heat.heat || "not stated")
      .join(", ");
  return panel(
    "Against your own tests",
    compared.map((heat) => [heatTitle(heat.heat, tests(heat)), table(shown, heat.differences)]),
    [...reasons].map((reason) => empty(`Heat ${heatsWith(reason)}: ${reason}`)),
  );
}

export async function historyOfHeatsPanel(path) {
  const { heats } = await get(`${path}heat-history/`);
  const shown = [
    { label: "Property", value: (row) => propertyLabel(row.property) },
    { label: "This heat", key: "heat_mean", numeric: true },
    {
      label: "Expected",
      numeric: true,
      value: (row) => (row.lower == null ? missing("too few heats") : `${number(row.lower)} to ${number(row.upper)}`),
    },
    {
      label: "Standing",
      value: (row) => (row.lower == null ? null : badge(row.status, row.status === "within" ? "neutral" : "warn")),
    },
  ];
  const known = heats.filter((heat) => heat.outside_history != null);
  return panel(
    "Against the manufacturer’s other heats",
    known.map((heat) => [heatTitle(heat.heat), table(shown, heat.properties)]),
    known.length < heats.length &&
      empty(`There is too little history to judge ${count(heats.length - known.length, "heat")}.`),
  );
}

export function bedPanel(cert) {
  const answer = h("div.stack", { "aria-live": "polite" });
  const fields = [
    { name: "pack", required: true, options: cert.packs.map((pack, index) => [pack.id, packName(pack, index)]) },
    { name: "force", label: "Jacking force", dimension: "force", required: true },
    { name: "initial_force", dimension: "force", placeholder: "0" },
    { name: "length", label: "Bed length", help: "Between the anchorages.", dimension: "length", required: true },
  ];
  async function onSubmit(values) {
    fill(answer);
    const result = await post("calc/bed-elongation/", values);
    const rows = [
      ["Elongation", h("strong", quantity(result.elongation, "length"))],
      ["Stress", quantity(result.stress, "stress")],
    ];
    fill(answer, facts(rows), warnings(result.warnings));
  }
  const asking = form({ fields, submit: "Calculate", onSubmit });
  asking.addEventListener("input", () => fill(answer));
  return panel(
    "Bed elongation",
    h("p.muted", "PL/AE with the pack’s own area and modulus. Seating, slip and temperature are not included."),
    asking,
    answer,
  );
}
