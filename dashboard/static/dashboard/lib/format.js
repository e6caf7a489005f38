// Numbers, units and dates as they are shown. A dimension is stress, length, area, force, moment or mass.
import { h } from "./dom.js";
import { session } from "./session.js";

// {si: {stress: ["MPa", 1], …}, us: {stress: ["ksi", 6.89…], …}}
const SYSTEMS = JSON.parse(document.getElementById("unit-systems").textContent);

export const unit = (dimension) => SYSTEMS[session.units][dimension][0];

/** "Area (mm²)", from a label and a dimension or a literal unit such as "%". */
export function withUnit(label, dimensionOrUnit) {
  if (!dimensionOrUnit) return label;
  return `${label} (${dimensionOrUnit in SYSTEMS.si ? unit(dimensionOrUnit) : dimensionOrUnit})`;
}

/** A value of one system in the user's units. */
export const convert = (value, dimension, from = "si") =>
  (value * SYSTEMS[from][dimension][1]) / SYSTEMS[session.units][dimension][1];

/** A bare number with its unit, "1860 MPa", so that an address means the same in both systems. */
export const stamped = (value, dimension) =>
  dimension && typeof value === "number" ? `${value} ${unit(dimension)}` : value;

/** The reverse: "1860 MPa" as a number in the user's units. Other text is returned as it is. */
export function unstamped(text, dimension) {
  const [, value, label] = String(text).match(/^(\S+) (\S+)$/) ?? [];
  const system = dimension && Object.keys(SYSTEMS).find((name) => SYSTEMS[name][dimension][0] === label);
  if (!system || !Number.isFinite(Number(value))) return text;
  return system === session.units ? Number(value) : Number(convert(Number(value), dimension, system).toPrecision(6));
}

/** To `digits` significant figures, with thousands grouped. Null is a dash. */
export function number(value, digits = 4) {
  if (value == null) return "—";
  const size = Math.abs(value);
  const text =
    size && (size < 1e-5 || size >= 1e9)
      ? value.toExponential(digits - 1)
      : (value || 0).toLocaleString("en-US", {
          minimumSignificantDigits: size ? digits : 1,
          maximumSignificantDigits: digits,
        });
  return text.replace(/^-/, "−");
}

/** As `number`, without trailing zeros: for nominal values, settings and counts. */
export const plain = (value, digits = 6) =>
  value == null ? "—" : value.toLocaleString("en-US", { maximumSignificantDigits: digits }).replace(/^-/, "−");

/** A difference in percent: "+1.2", "−0.4". */
export const signed = (value) =>
  value
    .toLocaleString("en-US", { minimumFractionDigits: 1, maximumFractionDigits: 1, signDisplay: "exceptZero" })
    .replace("-", "−");

export const count = (n, noun, plural = `${noun}s`) => `${n.toLocaleString("en-US")} ${n === 1 ? noun : plural}`;

/** "1,862 MPa". Null stays null, so that `facts` leaves the row out. */
export const quantity = (value, dimension, digits) =>
  value == null ? null : `${number(value, digits)}\u00a0${unit(dimension)}`;

export const nominal = (value, dimension) => (value == null ? null : `${plain(value, 4)}\u00a0${unit(dimension)}`);

/** A ratio as "1.25 %". */
export const percent = (ratio, digits = 3) => (ratio == null ? null : `${number(ratio * 100, digits)}\u00a0%`);

/** A value that the data cannot give, with the reason. */
export const missing = (reason) => h("span.muted", reason ? `— ${reason}` : "—");

/** "2026-03-14 09:30", in the browser's time zone. */
export const dateTime = (instant) =>
  instant &&
  h(
    "time",
    { datetime: instant },
    new Date(instant).toLocaleString("sv-SE", { dateStyle: "short", timeStyle: "short" }),
  );

/** "least_squares" as "Least squares". */
export const words = (name) => name && name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
