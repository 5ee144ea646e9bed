import { isObject } from "#core/options";
import { isText, type Provider } from "./provider.js";

export interface GenericSettings {
  /** Each must be in the JWT with exactly this value. */
  claims: Readonly<Record<string, string | number | boolean>>;
}

/** Every customer of a shared issuer can get a JWT with the same values of these. */
const NOT_IDENTIFYING = ["iss", "aud", "iat", "nbf", "exp", "jti"];

const areClaims = (value: unknown) =>
  isObject(value) &&
  Object.keys(value).some((name) => !NOT_IDENTIFYING.includes(name)) &&
  Object.values(value).every(
    (claim) => isText(claim) || typeof claim === "boolean" || Number.isFinite(claim),
  );

export const generic: Provider<GenericSettings> = {
  fields: { claims: { rule: ["non-empty values of claims that identify the job, such as sub", areClaims] } },
  // One verdict for all: no claim is known to be the project's, so a caller who fails any is told nothing.
  check: (settings, claims) => ({
    claims: Object.entries(settings.claims).every(([name, value]) => claims[name] === value),
  }),
};
