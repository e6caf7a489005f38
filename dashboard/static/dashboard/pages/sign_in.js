import { post, refusal, request } from "../lib/api.js";
import { disclosure, h } from "../lib/dom.js";
import { form } from "../lib/forms.js";
import { refresh } from "../lib/router.js";
import { session } from "../lib/session.js";

function begin(token, fromPassword = false) {
  Object.assign(session, { token, fromPassword });
  return refresh();
}

async function useToken({ token = "" }) {
  if (!/^[!-~]+$/.test(token)) throw refusal("That is not a token. Paste it whole, with nothing around it.", "token");
  await request("GET", "me/", { token });
  await begin(token);
}

export default function signIn() {
  const byPassword = form({
    fields: [
      { name: "username", required: true, autocomplete: "username", wide: true },
      { name: "password", type: "password", required: true, autocomplete: "current-password", wide: true },
    ],
    submit: "Sign in",
    onSubmit: async (values) => begin((await post("sign-in/", values)).token, true),
  });
  const byToken = form({
    fields: [{ name: "token", required: true, wide: true }],
    submit: "Use this token",
    onSubmit: useToken,
  });
  return h(
    "section.panel.narrow",
    h("h1", "Sign in"),
    byPassword,
    disclosure("Sign in with a token", byToken),
    h(
      "p.muted",
      "On a new service, use the account that ",
      h("code", "scripts/up"),
      " printed. Otherwise ask your organization’s admin.",
    ),
  );
}
