import { BOUNDARY } from "./forms.js";

export const FORM_PIECES = [
  ...[
    "\r\n",
    "\n",
    "\r",
    "\r\n\r\n",
    "--",
    '"',
    ";",
    " ",
    "\t",
    "\\",
    "%22",
    "=",
    "[]",
    "\0",
    "=?utf-8?q?x?=",
  ],
  `--${BOUNDARY}`,
  `\r\n--${BOUNDARY}\r\n`,
  `\r\n--${BOUNDARY}--`,
  `\r\n--${BOUNDARY.slice(0, -1)}`,
  `\r\n--${BOUNDARY.toUpperCase()}\r\nContent-Disposition: form-data; name="name"\r\n\r\nother`,
  'Content-Disposition: form-data; name="name"\r\n\r\nother',
  '; name="name"',
  '; filename="other-2.0.zip"',
  "\r\nContent-Type: text/plain",
  "\r\nContent-Transfer-Encoding: base64",
];

const FILE_TYPES = [
  "application/octet-stream",
  "application/zip",
  "text/plain; charset=utf-16",
  "text/plain;charset=x",
  "Multipart/mixed",
  "a/b",
  "",
];
const OTHER_NAMES = [
  "summary",
  "classifiers",
  "tags[]",
  "a[b]",
  "a[0]",
  "a",
  "a.b",
  "filename",
  "x name",
  "__proto__",
  "constructor",
  "a[name]",
  "[]",
  "[",
  " ",
  "Name",
  "names",
];

/** An upload form as a Latin-1 string: valid in one of many spellings, or a few edits away from that. */
export function generateForm({ below, pick, mutate }) {
  const value = (text) => (below(8) ? `"${text}"` : text);
  const part = (name, data, filename) => {
    const gap = pick([" ", " ", ""]);
    const headers = [
      `${pick(["Content-Disposition", "content-disposition"])}:${gap}form-data;${gap}name=${value(name)}${filename ? `;${gap}filename=${value(filename)}` : ""}`,
    ];
    const type = filename && pick(FILE_TYPES);
    if (type) headers[pick(["push", "unshift"])](`Content-Type:${gap}${type}`);
    return `--${BOUNDARY}\r\n${headers.join("\r\n")}\r\n\r\n${data}\r\n`;
  };
  const noise = () => (below(5) ? mutate("some bytes\r\nand more", FORM_PIECES) : "");
  const [name, stem] = pick([
    ["my-pkg", "my_pkg"],
    ["My.Pkg", "my.pkg"],
    ["a", "A"],
  ]);
  const version = pick(["1.0", "1!2.0rc1", "1.0+cpu"]);
  const filename = `${stem}-${version}${pick([".tar.gz", "-py3-none-any.whl"])}`;
  const parts = [
    part(":action", "file_upload"),
    part("name", name),
    part("version", version),
    part("content", noise(), filename),
  ];
  for (let more = below(3); more > 0; more--) parts.push(part(pick(OTHER_NAMES), noise()));
  if (below(5) === 0) parts.push(part("gpg_signature", noise(), `${filename}.asc`));

  let body = "";
  while (parts.length > 0) body += parts.splice(below(parts.length), 1);
  body += `--${BOUNDARY}--${pick(["\r\n", ""])}`;
  return below(2) ? mutate(body, FORM_PIECES) : body;
}
