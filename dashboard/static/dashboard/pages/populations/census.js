// Who is in a population, and who was left out.
import { disclosure, facts, h, link, panel } from "../../lib/dom.js";
import { count } from "../../lib/format.js";
import { marks } from "../../lib/notices.js";
import { pagedTable } from "../../lib/tables.js";
import { addressOf, filterFields, inWords } from "./filters.js";

export const counts = ({ matched, used, wires, heats, synthetic }) =>
  h(
    "p",
    h("strong", `${used.toLocaleString("en-US")} of ${count(matched, "specimen")} used`),
    `, from ${count(wires, "wire")} and ${count(heats, "heat")}.`,
    synthetic > 0 && ` ${count(synthetic, "is", "are")} synthetic.`,
  );

/** `remedy(row)` may offer a way to count them after all. */
export function leftOut(census, remedy) {
  const reason = (row) => h("li", `${row.count.toLocaleString("en-US")} left out: ${row.detail} `, remedy?.(row));
  return census.left_out.length > 0 && h("ul", census.left_out.map(reason));
}

const MEMBERS = [
  { label: "Specimen", value: (member) => [link(`/specimens/${member.specimen}`, member.label), marks(member)] },
  { label: "Wire", value: (member) => link(`/wires/${member.wire}`, member.wire_label) },
  { label: "Heat", key: "heat" },
  { label: "Use", value: (member) => (member.left_out ? `Left out: ${member.detail}` : "Used") },
];

/** What a result rests on. */
export async function basisPanel(job, path) {
  const fields = await filterFields();
  const address = job.population && addressOf(job.population, fields);
  const census = job.result?.population;
  return panel(
    "Population",
    census && [counts(census), leftOut(census)],
    facts([
      [
        "Filters",
        job.population && [inWords(job.population, fields), address && [" · ", link(address, "Open these filters")]],
      ],
      ["Method version", job.method_version],
    ]),
    census &&
      disclosure(
        "Specimens",
        pagedTable(`${path}members/`, MEMBERS, { pageSize: 25, rowClass: (member) => member.left_out && "dim" }),
      ),
  );
}
