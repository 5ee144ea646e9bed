import { FORM_TYPE, field, part, uploadForm } from "./forms.js";

const text = (headers) => ({
  name: part(`Content-Disposition: form-data; name="name"\r\n${headers}`, "my-pkg"),
  action: part(
    `Content-Disposition: form-data; name=":action"\r\n${headers.replace("Length: 6", "Length: 11")}`,
    "file_upload",
  ),
});
const content = (parameters) => ({
  content: part(`Content-Disposition: form-data; ${parameters}`, "wheel bytes"),
});

/** [a real client's harmless habit, a form for my-pkg that has it, its type]. */
export const HABITS = [
  ["a line break before the first boundary", Buffer.concat([Buffer.from("\r\n"), uploadForm()])],
  [
    "a signature as two text fields",
    uploadForm({}, { a: field("gpg_signature", "a.asc"), b: field("gpg_signature", "sig") }),
  ],
  ["an empty digest", uploadForm({}, { digest: field("sha256_digest", "") })],
  ...["ISO-8859-1", "US-ASCII", '"utf-8"'].map((charset) => [
    `text typed as ${charset}`,
    uploadForm({}, text(`Content-Type: text/plain; charset=${charset}`)),
  ]),
  ...["7bit", "8bit", "binary"].map((encoding) => [
    `the transfer encoding ${encoding}`,
    uploadForm({}, text(`Content-Type: text/plain\r\nContent-Transfer-Encoding: ${encoding}`)),
  ]),
  ["a length on each part", uploadForm({}, text("Content-Length: 6"))],
  [
    "a filename* that equals filename",
    uploadForm(
      { version: "1+a" },
      content("name=content; filename=my_pkg-1+a.zip; filename*=utf-8''my_pkg-1%2Ba.zip"),
    ),
  ],
  ["a file with no type", uploadForm({}, content('name="content"; filename="my_pkg-1.0.zip"'))],
  ["a character set on the request", uploadForm(), `${FORM_TYPE}; charset=ISO-8859-1`],
];
