import type { Command } from "commander";
import type { TokenInfo } from "pypi-token-auth/store";
import { advise, printJsonList, printLongTable, when } from "../output.js";
import { withStore } from "../settings.js";

const HEADINGS = [
  "IDENTIFIER",
  "OWNER",
  "DESCRIPTION",
  "PERMISSIONS",
  "CREATED",
  "LAST USED",
  "EXPIRES",
  "SCOPE",
];

const toRow = (token: TokenInfo) => [
  token.identifier,
  token.userId ?? token.publisherId ?? "",
  [token.description, token.ref, token.commit].filter(Boolean).join(" "),
  token.permissions.join(","),
  when(token.createdAt),
  when(token.lastUsedAt),
  when(token.expiresAt),
  token.scope.join("; ") || "All projects",
];

export function addList(program: Command): void {
  program
    .command("list")
    .description("list the tokens in the store")
    .option("--user <id>", "only this user's")
    .option("--json", "print JSON")
    .action(({ user, json }: { user?: string; json?: true }, command: Command) =>
      withStore(command, async (store) => {
        const tokens = store.iterate({ userId: user });
        if (json) await printJsonList(tokens);
        else if ((await printLongTable(HEADINGS, tokens, toRow)) === 0) advise("No tokens.");
      }),
    );
}
