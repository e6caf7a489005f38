// Who is signed in, and in which units they read.
const TOKEN = "tendonbase.token";
const FROM_PASSWORD = "tendonbase.from-password";
const UNITS = "tendonbase.units";
// Read once: another tab's switch must not change the meaning of numbers already typed in this one.
let units = localStorage.getItem(UNITS) === "us" ? "us" : "si";

export const session = {
  user: null,
  get token() {
    return localStorage.getItem(TOKEN);
  },
  set token(token) {
    if (token) localStorage.setItem(TOKEN, token);
    else localStorage.removeItem(TOKEN);
    this.user = null;
  },
  get fromPassword() {
    return localStorage.getItem(FROM_PASSWORD) === "true";
  },
  set fromPassword(flag) {
    localStorage.setItem(FROM_PASSWORD, flag);
  },
  get units() {
    return units;
  },
  set units(system) {
    units = system;
    localStorage.setItem(UNITS, system);
  },
};

export const isAdmin = () => session.user.site_admin || session.user.role === "admin";

export const owns = (record) => session.user.site_admin || record.organization === session.user.organization;

/** Whether to offer edits: of this record, or with none, at all. The API has the last word. */
export const canEdit = (record) => (isAdmin() || session.user.role === "editor") && (!record || owns(record));
