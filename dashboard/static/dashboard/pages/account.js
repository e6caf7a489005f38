import { post, refusal, remove } from "../lib/api.js";
import { button, dialog, h, heading, panel } from "../lib/dom.js";
import { dateTime } from "../lib/format.js";
import { field, form, formDialog } from "../lib/forms.js";
import { badge, toast } from "../lib/notices.js";
import { confirmButton, optionsOf } from "../lib/records.js";
import { navigate, refresh } from "../lib/router.js";
import { isAdmin, session } from "../lib/session.js";
import { pagedTable } from "../lib/tables.js";

async function signOut() {
  try {
    // A pasted token may also be in use by a script, so it is only forgotten.
    if (session.fromPassword) await post("sign-out/");
  } finally {
    session.token = null;
    navigate("/");
  }
}

function showSecret(token) {
  const secret = field({ name: "token", value: token });
  secret.input.readOnly = true;
  dialog(
    "Your new token",
    h("p", "Copy it now: it is shown this once. Send it as ", h("code", "Authorization: Bearer TOKEN"), "."),
    secret.element,
  );
  secret.input.select();
}

async function newToken() {
  const users = isAdmin() && (await optionsOf("users/", "username", { is_active: true }));
  const fields = [
    { name: "name", required: true, placeholder: "What will use it" },
    users && { name: "user", options: users, required: true, value: session.user.id },
    { name: "expires_at", label: "Last day", type: "date", help: "Leave empty for no end." },
    { name: "read_only", type: "checkbox", label: "Read-only, as for an outside dashboard", wide: true },
  ];
  async function onSubmit({ expires_at: day, ...values }) {
    const made = await post("tokens/", { ...values, expires_at: day ? new Date(`${day}T23:59:59`) : null });
    await refresh();
    showSecret(made.token);
  }
  formDialog("New token", { fields, submit: "Create", onSubmit });
}

function tokensPanel() {
  const expired = (token) => token.expires_at && new Date(token.expires_at) < new Date();
  const revoke = (token) =>
    confirmButton("Revoke", `Revoke “${token.name}”? Whatever uses it loses access at once.`, () =>
      remove(`tokens/${token.id}/`).then(refresh),
    );
  const columns = [
    { label: "Name", key: "name" },
    { label: "User", key: "username" },
    { label: "Access", value: (token) => (token.read_only ? "Read-only" : "As the user") },
    { label: "Created", value: (token) => dateTime(token.created_at) },
    { label: "Expires", value: (token) => dateTime(token.expires_at) ?? "Never" },
    { label: "Actions", value: (token) => (expired(token) ? badge("expired") : revoke(token)) },
  ];
  return panel(
    ["API tokens", button("New token", newToken, "primary")],
    pagedTable("tokens/", columns, { query: { revoked: false } }),
  );
}

function passwordPanel() {
  const secret = (name, label, autocomplete = "new-password") => ({
    name,
    label,
    autocomplete,
    type: "password",
    required: true,
  });
  const element = form({
    fields: [
      secret("old_password", "Current password", "current-password"),
      secret("new_password", "New password"),
      secret("again", "New password again"),
    ],
    submit: "Change the password",
    async onSubmit({ again, ...values }) {
      if (again !== values.new_password) throw refusal("The two new passwords differ.", "again");
      await post("me/password/", values);
      element.reset();
      toast("The password is changed.");
    },
  });
  return panel("Password", element);
}

export default function account() {
  const { username, role, organization_name: organization } = session.user;
  return [
    heading("Account", { about: `${username}, ${role} of ${organization}`, buttons: button("Sign out", signOut) }),
    tokensPanel(),
    passwordPanel(),
  ];
}
