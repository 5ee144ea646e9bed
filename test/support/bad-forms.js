import { BOUNDARY, FORM_TYPE, field, file, part, uploadForm } from "./forms.js";

const WHEEL = "my_pkg-1.0-py3-none-any.whl";
const OTHER = "other-1.0-py3-none-any.whl";
const good = uploadForm();
const changed = (changes) => uploadForm({}, changes);
const replaced = (from, to) => Buffer.from(good.toString("latin1").replace(from, to), "latin1");
const content = (headers) =>
  changed({ content: part(`Content-Disposition: form-data; name="content"; ${headers}`, "wheel bytes") });
const extra = (headers, data = "other") => changed({ extra: part(headers, data) });
const smuggled = (before, after) =>
  `x${before}--${BOUNDARY}${after}Content-Disposition: form-data; name="name"\r\n\r\nother`;
const typed = (type) => ({ headers: { "content-type": type } });

/** [what is wrong, the body, words of the refusal, request options]. Each is for my-pkg at first sight. */
export const BAD_FORMS = [
  [
    "a second name, after the file",
    changed({ extra: field("name", "other") }),
    "'name' is sent more than once",
  ],
  ["a second version", changed({ extra: field("version", "2") }), "'version' is sent more than once"],
  ["a second action", changed({ extra: field(":action", "remove_pkg") }), "':action' is sent more than once"],
  ["a second file", changed({ extra: file("content", OTHER, "x") }), "'content' is sent more than once"],
  ...["name[]", "name[0]", "[name]", "name.x", "Name", " name"].map((name) => [
    `a field ${name}`,
    changed({ extra: field(name, "other") }),
    "could be read as 'name'",
  ]),
  ["an escaped field name", changed({ extra: field("na\\me", "other") }), "one plain name"],
  ["a percent-encoded field name", changed({ extra: field("n%61me", "other") }), "one plain name"],
  ["two name parameters", extra('Content-Disposition: form-data; name="x"; name="name"'), "one plain name"],
  ["name*", extra("Content-Disposition: form-data; name*=utf-8''name"), "one plain name"],
  [
    "two dispositions",
    extra('Content-Disposition: form-data; name="x"\r\nContent-Disposition: form-data; name="name"'),
    "repeats",
  ],
  ["a folded header", extra('Content-Disposition: form-data; name="x"\r\n ; name="name"'), "folded"],
  ["endless headers", extra(`Content-Disposition: form-data; name="${"x".repeat(2000)}"`), "exceed 1024"],
  [
    "a field's character set",
    extra('Content-Disposition: form-data; name="x"\r\nContent-Type: text/plain; charset=utf-16'),
    "Content-Type",
  ],
  ["a _charset_ field", changed({ extra: field("_charset_", "utf-16") }), "_charset_"],
  [
    "another project's file",
    uploadForm({ filename: OTHER }),
    `'name' is 'my-pkg', but the file is '${OTHER}'`,
  ],
  ["a longer project's sdist", uploadForm({ filename: "my-pkg-extra-1.0.tar.gz" }), "'name' is"],
  ["another version's file", uploadForm({ filename: "my_pkg-2.0-py3-none-any.whl" }), "'version' is '1.0'"],
  [
    "another local version's file",
    uploadForm({ version: "1+1e3", filename: "my_pkg-1+1000.zip" }),
    "'version' is",
  ],
  ["a file that is no distribution", uploadForm({ filename: "setup.exe" }), "not the file name of a wheel"],
  ["a path in the file name", uploadForm({ filename: `../other/${WHEEL}` }), "has a path"],
  ["a Windows path in the file name", uploadForm({ filename: `..\\${WHEEL}` }), "has a path"],
  [
    "a path in the signature's name",
    changed({ extra: file("gpg_signature", "../x.asc", "x") }),
    "has a path",
  ],
  ...[OTHER, `${OTHER}.asc`].map((name) => [
    `a signature named ${name}`,
    changed({ extra: file("gpg_signature", name, "x") }),
    "'gpg_signature' must be named",
  ]),
  ["filename*", content(`filename="${WHEEL}"; filename*=utf-8''${OTHER}`), "filename*"],
  [
    "a part's transfer encoding",
    content(`filename="${WHEEL}"\r\nContent-Transfer-Encoding: base64`),
    "content-transfer-encoding",
  ],
  ["a false length", content(`filename="${WHEEL}"\r\nContent-Length: 5`), "is not its length"],
  ["a length that is no number", content(`filename="${WHEEL}"\r\nContent-Length: 0xb`), "is not a number"],
  [
    "a boundary in a part's headers",
    extra(`Content-Disposition: form-data; name="--${BOUNDARY}"`),
    "inside a part",
  ],
  ["two line breaks first", replaced(/^/, "\r\n\r\n"), "does not start with its boundary"],
  ["two other bytes first", replaced(/^/, "x\n"), "does not start with its boundary"],
  ["a very long name", changed({ name: field("name", "aB".repeat(50_000)) }), "'name' exceeds 1024 bytes"],
  [
    "a name with two readings",
    uploadForm({ name: "my-pkg-9", version: "1", filename: "my-pkg-9-1.tar.gz" }),
    "ambiguous: pip could take it for a release of 'my-pkg'. Name it 'my_pkg_9-1.tar.gz'",
  ],
  ["a 16-digit version", uploadForm({ version: "1234567890123456" }), "the limit of 15 digits"],
  ["a 16-digit file", uploadForm({ filename: "my_pkg-1234567890123456.zip" }), "the limit of 15 digits"],
  [
    "a very long version",
    changed({ version: field("version", `1${".0".repeat(200)}`) }),
    "at most 256 characters",
  ],
  ["a nested form", content(`filename="${WHEEL}"\r\nContent-Type: multipart/mixed`), "Content-Type"],
  [
    "a file under another name",
    changed({ extra: file("attachment", OTHER, "x") }),
    "'attachment' must not be a file",
  ],
  ["content as text", changed({ content: field("content", "x") }), "the file 'content' is missing"],
  ["no name", changed({ name: null }), "'name' is missing"],
  ["no version", changed({ version: null }), "'version' is missing"],
  ["no action", changed({ action: null }), "':action' is missing"],
  ["another action", changed({ action: field(":action", "remove_pkg") }), "must be file_upload"],
  ["a name with a newline", changed({ name: field("name", "my-pkg\n") }), "not a project name"],
  ["an invalid version", changed({ version: field("version", "latest") }), "not a PEP 440 version"],
  [
    "a wrong digest",
    changed({ digest: field("sha256_digest", "0".repeat(64)) }),
    "'sha256_digest' does not match",
  ],
  ["a boundary after a bare LF", changed({ extra: field("x", smuggled("\n", "\r\n")) }), "inside a part"],
  ["a padded boundary", changed({ extra: field("x", smuggled("\r\n", " \r\n")) }), "not followed by CRLF"],
  ["a preamble", replaced(/^/, "name=other&\r\n"), "does not start with its boundary"],
  [
    "a second form after the first",
    Buffer.concat([good, uploadForm({ name: "other" })]),
    "follows the last boundary",
  ],
  ["no last boundary", good.subarray(0, -8), "cut short"],
  ["half a last line break", good.subarray(0, -1), "cut short"],
  ["no body", "", "cut short"],
  ["a name in the query", good, "query string must not name 'name'", { path: "/legacy/?a=1;n%61me[]=other" }],
  ["an action in the query", good, "must not name ':action'", { path: "/legacy/?:action=remove_pkg" }],
  ["a content encoding", good, "Content-Encoding", { headers: { "content-encoding": "gzip" } }],
  ["a transfer encoding", [good], "Transfer-Encoding", { headers: { "transfer-encoding": "gzip, chunked" } }],
  ["two boundaries", good, "one plain boundary", typed(`${FORM_TYPE}; boundary=other`)],
  [
    "two content types",
    good,
    "one plain boundary",
    typed([FORM_TYPE, "multipart/form-data; boundary=other"]),
  ],
  [
    "a boundary that names a type",
    replaced(new RegExp(BOUNDARY, "g"), "json"),
    "holds 'json' for another Content-Type. Retry",
    typed("multipart/form-data; boundary=json"),
  ],
  ["no boundary", good, "one plain boundary", typed("multipart/form-data")],
  ["a URL-encoded form", "name=my-pkg", "multipart/form-data", typed("application/x-www-form-urlencoded")],
];
