import { LoaderError } from "../errors.js";

/** One caveat, with its bytes as they came: they are what was signed. */
export interface Caveat {
  readonly id: Buffer;
  /** Present on third-party caveats only, as is `location`. */
  readonly verificationId?: Buffer;
  readonly location?: string;
}

export interface Macaroon {
  readonly version: 1 | 2;
  /** Not signed: a hint only. */
  readonly location: string;
  readonly identifier: Buffer;
  readonly caveats: readonly Caveat[];
  readonly signature: Buffer;
}

/** A macaroon, and the offset of the first byte after it. */
export type Decoded = readonly [macaroon: Macaroon, end: number];

export const SIGNATURE_BYTES = 32;

export const cutShort = () => new LoaderError("The token is cut short; copy it again, whole");
export const damaged = (cause: string) => new LoaderError(`The token is damaged: ${cause}`);
export const tooManyCaveats = () => new LoaderError("The token has too many caveats (limits.caveats)");
