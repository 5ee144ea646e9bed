import { createVerifier } from "pypi-token-auth";
import { openStore } from "pypi-token-auth/store";
import { basic, verdict } from "./tokens.js";

const stores = [];

/** A store that stays open until `closeStores`. */
export async function open(target, options) {
  const store = await openStore(target, options);
  stores.push(store);
  return store;
}

export const closeStores = () => Promise.all(stores.splice(0).map((store) => store.close()));

export const ISSUE = { domain: "index.test", userId: "alice", permissions: ["upload", "download"] };

/** The verdict of a verifier over this store. */
export function ask({ lookupKey, onDecision, spend }, token, access) {
  return verdict(
    createVerifier({ lookupKey, onDecision, spend }).verify(basic(token), {
      permission: "upload",
      project: "a",
      ...access,
    }),
  );
}

/** Runs `work` with the clock moved on. */
export async function later(seconds, work) {
  const clock = jest.spyOn(Date, "now").mockReturnValue(Date.now() + seconds * 1000);
  return await work().finally(() => clock.mockRestore());
}
