import { isPlainFilename } from "../distribution/filename.js";
import { quote } from "../quote.js";
import { invalidUpload } from "./refusals.js";

/** A text field or, with a file name, a file. */
export interface Part {
  name: string;
  filename?: string;
}

const HEADER = /^([\w-]+): ?([\x20-\x7e]*)$/;
// No escapes, and nothing in a name that a parser could take for another parameter.
const DISPOSITION =
  /^form-data; ?name=(?:"([\w:.[\] -]+)"|([\w.-]+))(?:; ?filename=(?:"([^"]*)"|([\w.+!-]+)))?$/;
const FILE_TYPE = /^[\w.+-]+\/[\w.+-]+(?:; ?charset=[\w-]+)?$/;
// Python's parsers would open a file of these types and find more fields in it.
const NESTED_TYPE = /^(?:multipart|message)\/|urlencoded/i;

/** Reads one part's headers, refusing all that parsers treat differently. */
export function readPart(block: string): Part {
  const headers = new Map<string, string>();
  for (const line of block.split("\r\n")) {
    const [, key, value = ""] = HEADER.exec(line) ?? [];
    const name = key?.toLowerCase();
    if (!name) throw invalidUpload("a part's header is folded, malformed or not ASCII");
    if (name !== "content-disposition" && name !== "content-type") {
      throw invalidUpload(`a part must not have a ${quote(name)} header`);
    }
    if (headers.has(name)) throw invalidUpload(`a part repeats its ${quote(name)} header`);
    headers.set(name, value);
  }

  const disposition = headers.get("content-disposition") ?? "";
  const match = DISPOSITION.exec(disposition);
  const name = match?.[1] ?? match?.[2];
  const filename = match?.[3] ?? match?.[4];
  if (name === undefined) {
    const cause = /filename\*/i.test(disposition)
      ? "must not use filename*"
      : "must be form-data with one plain name";
    throw invalidUpload(`a part's Content-Disposition ${cause}`);
  }
  if (filename !== undefined && !isPlainFilename(filename)) {
    throw invalidUpload(`the file name ${quote(filename)} of ${quote(name)} has a path or odd characters`);
  }

  const type = headers.get("content-type");
  // A type can change a field's character set, and makes formidable take it for a file.
  if (type !== undefined && (filename === undefined || !FILE_TYPE.test(type) || NESTED_TYPE.test(type))) {
    throw invalidUpload(`${quote(name)} must not have the Content-Type ${quote(type)}`);
  }
  return { name, filename };
}
