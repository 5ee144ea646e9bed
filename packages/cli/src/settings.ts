// What the options shared by all commands give.
import { pathToFileURL } from "node:url";
import { type Command, Option } from "commander";
import type { Vocabulary } from "pypi-token-auth";
import { openStore, type Store, type StoreOptions } from "pypi-token-auth/store";

export async function vocabularyOf(command: Command): Promise<Vocabulary> {
  const path =
    command.optsWithGlobals<{ vocabulary?: string }>().vocabulary ?? process.env.PYPI_TOKEN_VOCABULARY;
  if (!path) return {};
  const { registry, customRestrictions }: Vocabulary = await import(pathToFileURL(path).href);
  if (!registry && !customRestrictions) {
    throw new Error("--vocabulary: the module must export registry or customRestrictions");
  }
  return { registry, customRestrictions };
}

/** Runs `work` with the store open. Only with `create` is a missing store made: elsewhere it is a typo. */
export async function withStore<Result>(
  command: Command,
  work: (store: Store) => Promise<Result>,
  options: Omit<StoreOptions, "encryptionKey"> = {},
): Promise<Result> {
  const target = command.optsWithGlobals<{ db?: string }>().db ?? process.env.PYPI_TOKEN_DB;
  if (!target) throw new Error("no store: give --db or set PYPI_TOKEN_DB");
  if (target === ":memory:") {
    throw new Error("a :memory: store would be gone when this command ends; give a file");
  }
  const encryptionKey = process.env.PYPI_TOKEN_ENCRYPTION_KEY;
  const store = await openStore(target, {
    create: false,
    encryptionKey,
    ...(await vocabularyOf(command)),
    ...options,
  });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

export const domainOption = (help = "the index's name"): Option =>
  new Option("--domain <host>", help)
    .env("PYPI_TOKEN_DOMAIN")
    .default("localhost")
    .argParser((text) => {
      if (!/^[\w.:[\]-]+$/.test(text))
        throw new Error("--domain must be a host name, such as pypi.example.com");
      return text;
    });
