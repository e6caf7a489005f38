// The form that starts an extrapolation.
import { refusal } from "../../lib/api.js";
import { changingForm, kept, keptAll } from "../analysis/drafts.js";
import { start } from "../analysis/jobs.js";
import { FUNCTIONS, METHODS } from "./names.js";
import { EXTRAPOLATION } from "./result.js";

const FUNCTION = {
  name: "function",
  label: "Function past the readings",
  options: Object.entries(FUNCTIONS),
  required: true,
};
const TEMPERATURE = { name: "temperature_c", label: "Temperature wanted", unit: "°C" };
const ACROSS_TESTS = {
  larson_miller: "Tick tests of one steel at two or more temperatures.",
  thermal_interpolation: "Tick tests of one steel at three or more temperatures.",
  steam_curing: "Tick two tests: one at the curing temperature, one at that of storage.",
};
const OWN_FIELDS = {
  compare: [{ name: "split_h", label: "Backtest fits up to", unit: "h", placeholder: "A third of the test" }],
  larson_miller: [
    { ...TEMPERATURE, placeholder: "The coldest test’s" },
    {
      name: "degree",
      label: "Shape",
      options: [
        [2, "Parabola"],
        [1, "Line"],
      ],
      required: true,
    },
    { name: "constant", label: "Constant C", type: "number", placeholder: "20" },
    { name: "fit_constant", label: "Fit C to the tests", type: "checkbox" },
  ],
  thermal_interpolation: [{ ...TEMPERATURE, required: true }, FUNCTION],
  steam_curing: [{ name: "curing_h", label: "Curing time", unit: "h", placeholder: "24" }, FUNCTION],
};
const COMMON = [
  { name: "from_h", label: "Fit from", unit: "h", placeholder: "24" },
  { name: "to_h", label: "Fit to", unit: "h", placeholder: "The last reading" },
  {
    name: "times_h",
    label: "Times wanted",
    unit: "h",
    type: "numbers",
    help: "Separate them with spaces. By default 1000 h, 50 and 100 years, and 10⁶ h.",
  },
  { name: "name", label: "Name of the result", placeholder: "Optional" },
];

/** `testsNow()` gives the ids. With `single`, only the methods for one test are offered. */
export function extrapolationForm(testsNow, { single = false } = {}) {
  const draft = {};
  const options = Object.entries(METHODS).filter(([name]) => !(single && name in ACROSS_TESTS));
  const fieldsOf = (rebuild) => {
    const method = draft.method?.value ?? "compare";
    const help =
      !single && (ACROSS_TESTS[method] ?? (method === "compare" ? "Tick one test." : "Tick one test or more."));
    return [
      kept(draft, { name: "method", options, required: true, wide: true, help, onChange: rebuild }),
      keptAll(draft, [...(OWN_FIELDS[method] ?? []), ...COMMON]),
    ];
  };
  const onSubmit = ({ fit_constant, ...settings }) => {
    if (!testsNow().length) throw refusal("Tick the tests to use, in the table above.", "method");
    return start(EXTRAPOLATION, { ...settings, ...(fit_constant && { fit_constant }), tests: testsNow() });
  };
  return changingForm(fieldsOf, { submit: "Run", onSubmit });
}
