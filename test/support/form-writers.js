// Fields into bytes, in the spellings that clients use and in some that only look like them.
import { BOUNDARY } from "./forms.js";

const FILE_TYPES = [
  "application/octet-stream",
  "application/octet-stream",
  "application/zip",
  "text/plain; charset=utf-16",
  "text/plain;charset=x",
  "Multipart/mixed",
  "a/b",
  "",
  "",
];
const ASCII_CHARSETS = ["UTF-8", "utf-8", "US-ASCII", "ISO-8859-1"];
const OTHER_CHARSETS = [
  "utf-16",
  "UTF-16LE",
  "utf-7",
  "cp037",
  "iso-2022-jp",
  "base64",
  "utf-8; charset=cp037",
];

function shuffled({ below }, items) {
  const rest = [...items];
  return items.map(() => rest.splice(below(rest.length), 1)[0]);
}

/** Writes one multipart body, and lists in `habits` those of real clients that it took up. */
export function multipartWriter(choices) {
  const { below, pick } = choices;
  const habits = new Set();
  const taken = new Map();
  // Decided once for each body, since a client that has a habit shows it in every part.
  function habit(name) {
    if (!taken.has(name)) taken.set(name, below(6) === 0);
    if (taken.get(name)) habits.add(name);
    return taken.get(name);
  }
  const mostly = (honest, lies) => (below(12) ? honest : pick(lies));
  const value = (text) => (below(text.startsWith(":") ? 40 : 8) ? `"${text}"` : text);

  function fileParameters(filename, gap) {
    const plain = `;${gap}filename=${value(filename)}`;
    if (!habit("a filename* that equals filename")) return plain;
    const same = `utf-8''${pick([filename, encodeURIComponent(filename)])}`;
    const others = ["utf-8''other-2.0.zip", `utf-16le''${filename}`, `${same}%00`, `utf-7''${filename}`];
    return `${plain};${gap}filename*=${below(3) ? same : pick(others)}`;
  }

  function typeOf(filename) {
    if (filename) return pick(FILE_TYPES);
    if (!habit("text parts typed text/plain")) return "";
    return below(4) ? `text/plain; charset=${mostly(pick(ASCII_CHARSETS), OTHER_CHARSETS)}` : "text/plain";
  }

  function part(name, data, filename) {
    const gap = pick([" ", " ", ""]);
    const parameters = `name=${value(name)}${filename ? fileParameters(filename, gap) : ""}`;
    const headers = [[pick(["Content-Disposition", "content-disposition"]), `form-data;${gap}${parameters}`]];
    const type = typeOf(filename);
    if (type) headers.push(["Content-Type", type]);
    if (habit("a Content-Transfer-Encoding that changes nothing")) {
      const encoding = mostly(type ? pick(["7bit", "8bit", "binary"]) : "binary", [
        "8bit",
        "base64",
        "quoted-printable",
        "x-uuencode",
      ]);
      headers.push(["Content-Transfer-Encoding", encoding]);
    }
    if (habit("a true Content-Length on parts")) {
      headers.push(["Content-Length", mostly(data.length, [0, 1, data.length - 1, data.length + 70])]);
    }
    const lines = shuffled(choices, headers).map(([key, text]) => `${key}:${gap}${text}\r\n`);
    return `--${BOUNDARY}\r\n${lines.join("")}\r\n${data}\r\n`;
  }

  function join(parts) {
    const start = habit("a CRLF before the first boundary") ? "\r\n" : "";
    return `${start}${shuffled(choices, parts).join("")}--${BOUNDARY}--${pick(["\r\n", ""])}`;
  }
  return { part, join, habit, habits };
}

/** Latin-1 fields as a urlencoded body, with more escaped than need be, or less. */
export function urlencode(choices, fields) {
  const { below, pick } = choices;
  const escaped = (char) => `%${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const encode = (text) =>
    text.replace(pick([/[^\w.-]/g, /[^\w.-]/g, /[^\w.:![\]-]/g, /[^b-z]/g, /[&=]/g]), (char) =>
      below(2) ? escaped(char) : escaped(char).toUpperCase(),
    );
  return shuffled(choices, fields)
    .map((field) => field.map(encode).join("="))
    .join("&");
}
