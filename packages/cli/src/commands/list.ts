import type { Command } from "commander";
import { advise, printJson, printTable, when } from "../output.js";
import { withStore } from "../settings.js";

export function addList(program: Command): void {
  program
    .command("list")
    .description("list the tokens in the store")
    .option("--user <id>", "only this user's")
    .option("--json", "print JSON")
    .action(async ({ user, json }: { user?: string; json?: true }, command: Command) => {
      const tokens = await withStore(command, (store) =>
        user === undefined ? store.listAll() : store.list(user),
      );
      if (json) return printJson(tokens);
      if (tokens.length === 0) return advise("No tokens.");
      printTable([
        ["IDENTIFIER", "OWNER", "DESCRIPTION", "PERMISSIONS", "CREATED", "LAST USED", "EXPIRES", "SCOPE"],
        ...tokens.map((token) => [
          token.identifier,
          token.userId ?? token.publisherId ?? "",
          [token.description, token.ref, token.commit].filter(Boolean).join(" "),
          token.permissions.join(","),
          when(token.createdAt),
          when(token.lastUsedAt),
          when(token.expiresAt),
          token.scope.join("; ") || "All projects",
        ]),
      ]);
    });
}
