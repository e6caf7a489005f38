import { button } from "../lib/dom.js";
import { SEARCH, SYNTHETIC, listPage, yesOrNo } from "../lib/listing.js";
import { optionsOf, recordPath } from "../lib/records.js";
import { canEdit } from "../lib/session.js";
import specimenPage from "./specimens/detail.js";
import { TESTED_BY, newSpecimen, specimenColumns } from "./specimens/fields.js";
import { wireName } from "./wires/fields.js";

export default async function specimens({ path: [id], query }) {
  if (id) return specimenPage(recordPath("specimens", id), query);
  const [wires, manufacturers] = await Promise.all([
    optionsOf("wires/", wireName),
    optionsOf("manufacturers/", "name"),
  ]);
  return listPage({
    title: "Specimens",
    about: "Values are the curve’s where it can give them, and otherwise as reported. A pack’s are its cert’s.",
    path: "specimens/",
    buttons: canEdit() && button("New specimen", () => newSpecimen(), "primary"),
    filters: [
      SEARCH,
      { name: "wire", options: wires },
      { name: "manufacturer", options: manufacturers },
      { name: "heat" },
      { name: "grade", dimension: "stress" },
      { name: "tested_by", options: TESTED_BY },
      { name: "test_date_min", label: "Tested from", type: "date" },
      { name: "test_date_max", label: "Tested to", type: "date" },
      { name: "tensile_strength_min", label: "Strength from", dimension: "stress" },
      { name: "tensile_strength_max", label: "Strength to", dimension: "stress" },
      yesOrNo("has_curve", "Has a curve"),
      yesOrNo("excluded", "Excluded"),
      SYNTHETIC,
    ],
    columns: specimenColumns(),
    rowClass: (specimen) => specimen.excluded && "dim",
    none: "No specimens were found.",
  });
}
