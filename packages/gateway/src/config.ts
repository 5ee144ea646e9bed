import { pathToFileURL } from "node:url";
import type { GuardOptions } from "pypi-token-auth";
import { isObject } from "#core/options";

/** The options that a `--config` module may not set, and why. */
const RESERVED = {
  lookupKey: "the store supplies it",
  spend: "the store supplies it",
  optional: "strangers would act with the upstream's credentials; give a route a public row",
} as const;

/** What a `--config` module may export. The guard checks the values. */
export type Config = Omit<GuardOptions, keyof typeof RESERVED>;

/** Takes the default export or the named ones, with `registry` as in a `--vocabulary` module. */
export async function loadConfig(path: string): Promise<Config> {
  const loaded = await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw new Error(`--config cannot be loaded: ${error instanceof Error ? error.message : error}`);
  });
  const { default: whole = {}, "module.exports": _, ...named } = loaded;
  if (!isObject(whole)) throw new Error("--config: the module's default export must be an object of options");
  const { registry, ...config } = { ...named, ...whole };
  if (registry !== undefined) config.permissions ??= registry;
  if (Object.keys(config).length === 0) throw new Error("--config: the module exports no option");
  for (const [name, why] of Object.entries(RESERVED)) {
    if (name in config) throw new Error(`--config cannot set ${name}: ${why}`);
  }
  return config;
}
