import { InvalidRestrictionError } from "../errors.js";
import {
  type Caveat,
  cutShort,
  type Decoded,
  damaged,
  type Macaroon,
  SIGNATURE_BYTES,
  tooManyCaveats,
} from "./macaroon.js";

const LENGTH_DIGITS = 4;
const LONGEST_PACKET = 0xffff;
const NEWLINE = 0x0a;

/** Reads the version 1 macaroon that starts `bytes`. */
export function decodeV1(bytes: Buffer, maxCaveats: number): Decoded {
  let offset = 0;

  function optional(name: string): Buffer | undefined {
    const digits = bytes.toString("latin1", offset, offset + LENGTH_DIGITS);
    if (digits.length < LENGTH_DIGITS) throw cutShort();
    if (!/^[0-9a-f]+$/i.test(digits)) throw damaged("a packet's length is invalid");
    const end = offset + Number.parseInt(digits, 16);
    if (end > bytes.length) throw cutShort();
    const start = offset + LENGTH_DIGITS + name.length + 1;
    if (bytes.toString("latin1", offset + LENGTH_DIGITS, start) !== `${name} `) return undefined;
    if (end <= start || bytes[end - 1] !== NEWLINE) throw damaged("a packet does not end where it says");
    offset = end;
    return bytes.subarray(start, end - 1);
  }

  function required(name: string): Buffer {
    const value = optional(name);
    if (!value) throw damaged("a packet is missing or out of order");
    return value;
  }

  const location = required("location").toString();
  const identifier = required("identifier");
  const caveats: Caveat[] = [];
  for (let id = optional("cid"); id; id = optional("cid")) {
    if (caveats.length >= maxCaveats) throw tooManyCaveats();
    const verificationId = optional("vid");
    if (verificationId?.length === 0) throw damaged("a third-party caveat has no verification id");
    caveats.push(verificationId ? { id, verificationId, location: required("cl").toString() } : { id });
  }
  const signature = required("signature");
  if (signature.length !== SIGNATURE_BYTES) throw damaged("its signature has the wrong length");
  return [{ version: 1, location, identifier, caveats, signature }, offset];
}

export function encodeV1({ location, identifier, caveats, signature }: Macaroon): Buffer {
  return Buffer.concat([
    packet("location", Buffer.from(location)),
    packet("identifier", identifier),
    ...caveats.flatMap(({ id, verificationId, location = "" }) => [
      packet("cid", id),
      ...(verificationId ? [packet("vid", verificationId), packet("cl", Buffer.from(location))] : []),
    ]),
    packet("signature", signature),
  ]);
}

function packet(name: string, value: Buffer): Buffer {
  const length = LENGTH_DIGITS + name.length + value.length + 2;
  if (length > LONGEST_PACKET) {
    throw new InvalidRestrictionError(`A version 1 token cannot hold a value of ${value.length} bytes`);
  }
  const head = `${length.toString(16).padStart(LENGTH_DIGITS, "0")}${name} `;
  return Buffer.concat([Buffer.from(head), value, Buffer.of(NEWLINE)]);
}
