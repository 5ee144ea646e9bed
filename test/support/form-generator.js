// Forms for a guard that reads them strictly: valid in one of many spellings, or a few edits away from that.
import { anyEnvelope, multipartType, URLENCODED } from "./envelope-generator.js";
import { multipartWriter, urlencode } from "./form-writers.js";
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
  "\r\nContent-Length: 1",
  "; charset=utf-16",
  "; filename*=utf-8''other-2.0.zip",
  "&:action=remove_pkg&name=other&",
];

export const URLENCODED_PIECES = [
  ...[
    "&",
    ";",
    "=",
    "+",
    "%",
    "%00",
    "%26",
    "%3D",
    "%0A",
    "[]",
    "[0]",
    "]=",
    "?",
    "#",
    "\r\n",
    "\xef\xbb\xbf",
  ],
  ...["&name=other", ";name=other", "&n%61me=other", "&[name]=other", "&name[]=other", "&version=2"],
  ...["&:action=remove_pkg", ";:action=remove_pkg", "&%3aaction=doc_upload", "&utf8=%26%2310003%3B"],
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

const PROJECTS = [
  ["my-pkg", "my_pkg"],
  ["My.Pkg", "my.pkg"],
  ["a", "A"],
];
const VERSIONS = ["1.0", "1!2.0rc1", "1.0+cpu"];

const noise = ({ below, mutate }) => (below(5) ? mutate("some bytes\r\nand more", FORM_PIECES) : "");
const otherFields = (choices) =>
  Array.from({ length: choices.below(3) }, () => [choices.pick(OTHER_NAMES), noise(choices)]);

/** Leaves the request alone, or damages its body or its envelope. Only a whole one shows a habit. */
function perhapsDamaged(choices, request, pieces) {
  if (choices.below(8) === 0) return anyEnvelope(choices, request.body);
  return choices.below(5) < 2 ? { type: request.type, body: choices.mutate(request.body, pieces) } : request;
}

/** An upload: its `body` as a Latin-1 string, its `type`, and the `habits` of real clients that it shows. */
export function generateUpload(choices) {
  const { below, pick } = choices;
  const { part, join, habit, habits } = multipartWriter(choices);
  const [name, stem] = pick(PROJECTS);
  const version = pick(VERSIONS);
  const filename = `${stem}-${version}${pick([".tar.gz", "-py3-none-any.whl"])}`;
  const parts = [
    part(":action", "file_upload"),
    part("name", name),
    part("version", version),
    part("content", noise(choices), filename),
    ...otherFields(choices).map((field) => part(...field)),
  ];
  if (habit("gpg_signature as text, twice")) {
    parts.push(part("gpg_signature", `${filename}.asc`), part("gpg_signature", noise(choices)));
  } else if (below(5) === 0) parts.push(part("gpg_signature", noise(choices), `${filename}.asc`));
  if (habit("an empty sha256_digest")) parts.push(part("sha256_digest", ""));

  const type = multipartType(choices, habit("charset=ISO-8859-1 on the request"));
  return perhapsDamaged(choices, { type, body: join(parts), habits }, FORM_PIECES);
}

/** The body of an upload alone. */
export const generateForm = (choices) => generateUpload(choices).body;

/** A `remove_pkg` form, multipart or urlencoded, in the shape that `generateUpload` gives. */
export function generateRemoval(choices) {
  const { below, pick } = choices;
  const fields = [
    [":action", "remove_pkg"],
    ["name", pick(PROJECTS)[0]],
    ["version", pick(VERSIONS)],
    ...otherFields(choices),
  ];
  if (below(2)) {
    const type = URLENCODED + pick(["", "", "; charset=UTF-8", ";charset=ISO-8859-1"]);
    const body = urlencode(choices, fields);
    return perhapsDamaged(choices, { type, body, habits: ["urlencoded"] }, URLENCODED_PIECES);
  }
  const { part, join, habits } = multipartWriter(choices);
  const body = join(fields.map((field) => part(...field)));
  const type = multipartType(choices, below(6) === 0);
  return perhapsDamaged(choices, { type, body, habits: [...habits, "multipart"] }, FORM_PIECES);
}
