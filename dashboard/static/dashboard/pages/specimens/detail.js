import { all, get, isPending, patch, poll } from "../../lib/api.js";
import { button, columns, empty, facts, h, heading, link, linkButton, panel, tabs } from "../../lib/dom.js";
import { missing, number, plain, quantity, signed, withUnit } from "../../lib/format.js";
import { formDialog } from "../../lib/forms.js";
import { marks, note, warnings, working } from "../../lib/notices.js";
import { deleteButton, described, downloadButton, editButton, historyPanel, shareButton } from "../../lib/records.js";
import { refresh, refreshWhenIdle } from "../../lib/router.js";
import { canEdit } from "../../lib/session.js";
import { table } from "../../lib/tables.js";
import { curvePanels, readingPanel } from "./curve.js";
import { CIRCUMSTANCES, PROPERTIES, REPORTED, propertyText, specimenFields } from "./fields.js";

const INVALID_FRACTURES = {
  grip: "broke in the grip",
  outside_gauge: "broke outside the gauge length",
  none: "the test was stopped",
};
const AREA_SOURCES = {
  given: "as entered",
  file: "from the file",
  weighed: "by weighing",
  cert: "from the cert",
  wire: "the wire’s nominal area",
};

function exclusionButton(path, specimen) {
  if (specimen.excluded) return button("Include again", () => patch(path, { excluded: false }).then(refresh));
  const fields = [
    h("p", "The specimen is kept, but left out of populations. Results that used it are marked stale."),
    { name: "exclusion_reason", label: "Reason", required: true, wide: true },
  ];
  const onSubmit = (values) => patch(path, { excluded: true, ...values }).then(refresh);
  return button("Exclude", () => formDialog("Exclude this specimen", { fields, submit: "Exclude", onSubmit }));
}

function whyMissing(property, specimen, curve, points) {
  if (property.needsFracture && INVALID_FRACTURES[specimen.fracture_location])
    return INVALID_FRACTURES[specimen.fracture_location];
  if (curve.strain_source === "crosshead") return "crosshead strain";
  if (property.strain > points.strain.at(-1)) return "the curve ends earlier";
  return curve.warnings.length ? "see the warnings" : "not in the record";
}

function propertiesTable(specimen, curve, points) {
  const rows = PROPERTIES.filter(({ name }) => points || specimen.reported[name] != null);
  const anyReported = PROPERTIES.some(({ name }) => specimen.reported[name] != null);
  const measured = (property) =>
    propertyText(property, curve.properties[property.name]) ?? missing(whyMissing(property, specimen, curve, points));
  const fractureFault = INVALID_FRACTURES[specimen.fracture_location];
  const reported = (property) => {
    const text = propertyText(property, specimen.reported[property.name]);
    return text && [text, property.needsFracture && fractureFault && h("small", `not used: ${fractureFault}`)];
  };
  return table(
    [
      { label: "Property", value: (property) => withUnit(property.label, property.dimension ?? property.unit) },
      points && { label: "From the curve", numeric: true, value: measured },
      anyReported && { label: "Reported", numeric: true, value: reported },
      points &&
        anyReported && {
          label: "Difference",
          unit: "%",
          value: ({ name }) => curve.difference_from_reported_percent[name],
          format: signed,
        },
    ],
    rows,
    { none: "There is no usable curve, and nothing was reported." },
  );
}

function circumstances(specimen) {
  const area =
    specimen.area && `${quantity(specimen.area, "area")}, ${AREA_SOURCES[specimen.area_source] ?? specimen.area_basis}`;
  return facts([
    ["Wire", link(`/wires/${specimen.wire}`, specimen.wire_label)],
    [
      "Mill cert",
      specimen.mill_cert &&
        link(`/certs/${specimen.mill_cert}`, specimen.pack ? "The mill’s own test of a pack" : "Open the cert"),
    ],
    ...described(
      CIRCUMSTANCES.filter(({ name }) => name !== "area"),
      specimen,
    ),
    ["Area", area],
    ["Notes", specimen.notes],
  ]);
}

/** A specimen may have been tested or uploaded more than once. One curve counts. */
function curveChoice(path, specimen, curves, curve) {
  const address = (each) => `/specimens/${specimen.id}?curve=${each.id}`;
  const name = (each) => `${each.file.name}${each.id === specimen.curve ? " (counts)" : ""}`;
  const choose =
    canEdit(specimen) && button("Make it count", () => patch(path, { curve: curve.id }).then(refresh), "quiet");
  return [
    curves.length > 1 &&
      tabs(
        curves.map((each) => [address(each), name(each)]),
        address(curve),
      ),
    curve.id !== specimen.curve && note("neutral", "This curve is not the one that counts for the specimen. ", choose),
  ];
}

function curveState(curve) {
  if (isPending(curve)) {
    poll(`curves/${curve.id}/`).then(refreshWhenIdle);
    return working("The curve is being reduced and fitted.");
  }
  return [
    curve.status === "failed" && note("bad", "The curve could not be reduced. ", curve.error),
    curve.trustworthy === false &&
      note("bad", "This curve is doubtful, so populations leave it out. The warnings say why."),
    warnings(curve.warnings),
  ];
}

function relaxationPanel(tests) {
  const shown = [
    {
      label: "Test",
      value: (test) => [link(`/relaxation/tests/${test.id}`, test.label || `Test ${test.id}`), marks(test)],
    },
    { label: "Temperature", key: "temperature_c", unit: "°C", format: plain },
    { label: "Initial stress", unit: "% of strength", value: (test) => number(100 * test.initial_stress_ratio, 3) },
    { label: "Duration", key: "duration_h", unit: "h", format: plain },
  ];
  return tests.length > 0 && panel("Relaxation tests", table(shown, tests));
}

export default async function specimenPage(path, query) {
  const specimen = await get(path);
  const [curves, tests] = await Promise.all(
    ["curves/", "relaxation-tests/"].map((list) => all(list, { specimen: specimen.id })),
  );
  const curve =
    [Number(query.get("curve")), specimen.curve].map((id) => curves.find((each) => each.id === id)).find(Boolean) ??
    curves[0];
  const points = curve?.status === "done" && (await get(`curves/${curve.id}/points/`, { max_points: 1500 }));
  const drawn = points && curvePanels(curve, points);
  const properties = panel(
    "Properties",
    propertiesTable(specimen, curve, points),
    !curve && empty("No curve has been uploaded."),
  );
  const details = panel("Specimen", circumstances(specimen));
  const buttons = [
    downloadButton("PDF report", `${path}report/`),
    canEdit(specimen) && [
      !specimen.pack && linkButton(`/upload?specimen=${specimen.id}`, "Upload a test"),
      exclusionButton(path, specimen),
    ],
    editButton(path, specimen, () => specimenFields(specimen)),
    !specimen.pack && [
      shareButton(path, specimen, "Its curves, relaxation tests and wire are shared with it."),
      deleteButton(path, specimen, `the specimen ${specimen.label}`, "/specimens"),
    ],
  ];
  return [
    heading(specimen.label, {
      badges: marks(specimen),
      about: [link("/specimens", "Specimens"), ` / ${specimen.id}`],
      buttons,
    }),
    specimen.excluded && note("bad", "Excluded from populations: ", specimen.exclusion_reason),
    curve && [curveChoice(path, specimen, curves, curve), curveState(curve)],
    points
      ? [columns(drawn.curve, properties), columns(drawn.residuals, details), drawn.fits]
      : columns(properties, details),
    curve && readingPanel(curve, specimen),
    relaxationPanel(tests),
    historyPanel(path, specimen, [...CIRCUMSTANCES, ...REPORTED]),
  ];
}
