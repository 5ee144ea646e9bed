import { createHash } from "node:crypto";
import { type Distribution, parseFilename } from "../distribution/filename.js";
import { isProjectName, normalizeProjectName } from "../distribution/name.js";
import { isSameVersion, isVersion } from "../distribution/version.js";
import { quote } from "../quote.js";
import { decisiveField } from "./field-names.js";
import type { PartListener } from "./multipart.js";
import type { UploadSettings } from "./options.js";
import type { Part } from "./part.js";
import { invalidUpload, tooLarge } from "./refusals.js";

/** An upload form that names one project, one version and one file. */
export interface CheckedForm extends Distribution {
  /** Computed here, in hex. */
  sha256: string;
  /** Of the file, in bytes. */
  size: number;
  /** Where the file starts in the body. */
  offset: number;
  fields: [name: string, value: string][];
}

/** Collects the parts of an upload form, and holds them to the rules of the upload API. */
export class FormChecker implements PartListener {
  readonly #limits: UploadSettings;
  readonly #fields: [string, string][] = [];
  readonly #seen = new Set<string>();
  readonly #hash = createHash("sha256");
  #part: Part = { name: "" };
  #parts = 0;
  #file?: { filename: string; offset: number; size: number };
  #signatureName?: string;
  #fieldBytes = 0;
  // One growing buffer, not a list of chunks: a field sent a byte at a time must cost no more.
  #text = Buffer.alloc(1024);
  #textLength = 0;

  constructor(limits: UploadSettings) {
    this.#limits = limits;
  }

  start(part: Part, offset: number): void {
    const { name, filename } = part;
    if (++this.#parts > this.#limits.maxParts) throw tooLarge(this.#limits.maxParts, "parts", "maxParts");
    const field = decisiveField(name);
    if (field && field !== name) throw invalidUpload(`the field ${quote(name)} could be read as '${field}'`);
    if (field && this.#seen.has(field)) throw invalidUpload(`'${field}' is sent more than once`);
    if (field) this.#seen.add(field);
    if (name === "_charset_") throw invalidUpload("'_charset_' is not allowed");

    if (filename === undefined) this.#countFieldBytes(name.length);
    else if (name === "content") this.#file = { filename, offset, size: 0 };
    else if (name === "gpg_signature") this.#signatureName = filename;
    else throw invalidUpload(`${quote(name)} must not be a file`);
    this.#part = part;
  }

  data(chunk: Buffer): void {
    if (this.#part.filename === undefined) {
      this.#countFieldBytes(chunk.length);
      const length = this.#textLength + chunk.length;
      if (length > this.#text.length) this.#text = Buffer.concat([this.#text], 2 * length);
      this.#textLength += chunk.copy(this.#text, this.#textLength);
    } else if (this.#file && this.#part.name === "content") {
      this.#hash.update(chunk);
      this.#file.size += chunk.length;
    }
  }

  end(): void {
    if (this.#part.filename !== undefined) return;
    this.#fields.push([this.#part.name, this.#text.toString("utf8", 0, this.#textLength)]);
    this.#textLength = 0;
  }

  /** Judges the whole form: clients send its fields in every order. */
  finish(): CheckedForm {
    if (this.#required(":action") !== "file_upload") throw invalidUpload("':action' must be file_upload");
    const name = this.#required("name");
    if (!isProjectName(name)) throw invalidUpload(`'name' is not a project name: ${quote(name)}`);
    const version = this.#required("version");
    if (!isVersion(version)) throw invalidUpload(`'version' is not a PEP 440 version: ${quote(version)}`);
    if (!this.#file) throw invalidUpload("the file 'content' is missing");

    const project = normalizeProjectName(name);
    const file = quote(this.#file.filename);
    const named = parseFilename(this.#file.filename);
    if (!named) throw invalidUpload(`'content' is ${file}, which is not the file name of a wheel or sdist`);
    if (named.project !== project) throw invalidUpload(`'name' is ${quote(name)}, but the file is ${file}`);
    if (!isSameVersion(named.version, version)) {
      throw invalidUpload(`'version' is ${quote(version)}, but the file is ${file}`);
    }

    if (this.#signatureName !== undefined && !couldSign(this.#signatureName, named.filename)) {
      throw invalidUpload(`'gpg_signature' must be named ${quote(`${named.filename}.asc`)}`);
    }

    const sha256 = this.#hash.digest("hex");
    const claimed = this.#optional("sha256_digest");
    if (claimed !== undefined && claimed.toLowerCase() !== sha256) {
      throw invalidUpload("'sha256_digest' does not match the file");
    }
    return { project, version, sha256, ...this.#file, fields: this.#fields };
  }

  #countFieldBytes(bytes: number): void {
    const limit = this.#limits.maxFieldBytes;
    this.#fieldBytes += bytes;
    if (this.#fieldBytes > limit) throw tooLarge(limit, "bytes of text fields", "maxFieldBytes");
  }

  #optional(name: string): string | undefined {
    return this.#fields.find(([field]) => field === name)?.[1];
  }

  #required(name: string): string {
    const value = this.#optional(name);
    if (value === undefined) throw invalidUpload(`the field '${name}' is missing`);
    return value;
  }
}

/** A back end may save the signature under its own name, which must not be another distribution's. */
function couldSign(signatureName: string, filename: string): boolean {
  const signed = /^(.*)\.asc$/.exec(signatureName)?.[1];
  return signed !== undefined && (signed === filename || !signed.includes("-"));
}
