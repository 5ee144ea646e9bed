import { type Part, readPart } from "./part.js";
import { invalidUpload } from "./refusals.js";

/** Gets the parts in order. */
export interface PartListener {
  /** `offset` is where the part's data starts in the body. */
  start(part: Part, offset: number): void;
  data(chunk: Buffer): void;
  end(): void;
}

const CRLF = "\r\n";
const LONGEST_HEADERS = 1024;

/**
 * Splits a multipart body as it streams by. Parser libraries skip or repair what they do not expect, each
 * in its own way, and do not say so. This one accepts only the canonical form, so that whichever parser
 * runs behind the guard sees the same parts.
 */
export class MultipartReader {
  readonly #delimiter: Buffer;
  readonly #listener: PartListener;
  #state: "start" | "delimiter" | "headers" | "data" | "done" = "start";
  #pending: Buffer = Buffer.alloc(0);
  #offset = 0;

  constructor(boundary: string, listener: PartListener) {
    this.#delimiter = Buffer.from(`--${boundary}`);
    this.#listener = listener;
  }

  write(chunk: Buffer): void {
    this.#pending = this.#pending.length === 0 ? chunk : Buffer.concat([this.#pending, chunk]);
    while (this.#step());
  }

  end(): void {
    if (this.#state !== "done" || this.#pending.length === 1) throw invalidUpload("the form is cut short");
  }

  /** Returns false when it needs more bytes. */
  #step(): boolean {
    switch (this.#state) {
      case "start":
        return this.#readStart();
      case "delimiter":
        return this.#readDelimiterEnd();
      case "headers":
        return this.#readHeaders();
      case "data":
        return this.#readData();
      case "done":
        if (!CRLF.startsWith(this.#pending.toString("latin1", 0, 3))) {
          throw invalidUpload("data follows the last boundary");
        }
        return false;
    }
  }

  #take(length: number): Buffer {
    const taken = this.#pending.subarray(0, length);
    this.#pending = this.#pending.subarray(length);
    this.#offset += length;
    return taken;
  }

  #readStart(): boolean {
    if (this.#pending.length < this.#delimiter.length) return false;
    if (!this.#take(this.#delimiter.length).equals(this.#delimiter)) {
      throw invalidUpload("the body does not start with its boundary");
    }
    this.#state = "delimiter";
    return true;
  }

  #readDelimiterEnd(): boolean {
    if (this.#pending.length < 2) return false;
    const ending = this.#take(2).toString("latin1");
    if (ending !== CRLF && ending !== "--") throw invalidUpload("a boundary is not followed by CRLF");
    this.#state = ending === CRLF ? "headers" : "done";
    return true;
  }

  #readHeaders(): boolean {
    const end = this.#pending.subarray(0, LONGEST_HEADERS).indexOf(CRLF + CRLF);
    if (end < 0) {
      if (this.#pending.length >= LONGEST_HEADERS) {
        throw invalidUpload(`a part's headers exceed ${LONGEST_HEADERS} bytes`);
      }
      return false;
    }
    const part = readPart(this.#take(end + 4).toString("latin1", 0, end));
    this.#listener.start(part, this.#offset);
    this.#state = "data";
    return true;
  }

  #readData(): boolean {
    // Found without its CRLF, because some parsers also split at a boundary after a bare CR or LF.
    const at = this.#pending.indexOf(this.#delimiter);
    if (at < 0) {
      const certain = this.#pending.length - (this.#delimiter.length + 1);
      if (certain > 0) this.#listener.data(this.#take(certain));
      return false;
    }
    if (at < 2 || this.#pending.toString("latin1", at - 2, at) !== CRLF) {
      throw invalidUpload("the boundary appears inside a part");
    }
    this.#listener.data(this.#take(at - 2));
    this.#take(2 + this.#delimiter.length);
    this.#listener.end();
    this.#state = "delimiter";
    return true;
  }
}
