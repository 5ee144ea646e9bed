import type { TokenInfo } from "pypi-token-auth/store";
import { type Draft, LIFETIMES, PERMISSIONS } from "./draft.js";
import { type Html, html } from "./html.js";
import type { Session } from "./sessions.js";

interface TokenPage {
  session: Session;
  origin: string;
  tokens: TokenInfo[];
  draft: Draft;
  problem?: string;
}

const layout = (title: string, header: Html | false, body: Html) =>
  html`<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · Private index</title>
  <link rel="stylesheet" href="/tokens/static/style.css">
  <script type="module" src="/tokens/static/copy.js"></script>
</head>
<body>
  <header><h1>${title}</h1>${header}</header>
  <main>${body}</main>
</body>
</html>`.text;

export const messagePage = (title: string, message: string) => layout(title, false, html`<p>${message}</p>`);

const form = ({ csrf }: Session, action: string, fields: Html) =>
  html`<form method="post" action="/tokens${action}"><input type="hidden" name="csrf" value="${csrf}">${fields}</form>`;

export function tokenPage(page: TokenPage): string {
  const { session, origin, tokens } = page;
  const { token, notice } = session.flash ?? {};
  return layout(
    "API tokens",
    form(
      session,
      "/sign-out",
      html`Signed in as <strong>${session.userId}</strong> <button>Sign out</button>`,
    ),
    html`
    ${notice && html`<p class="notice" role="status">${notice}</p>`}
    ${token && newToken(token, origin)}
    <h2 id="tokens">Your tokens</h2>
    ${tokens.length === 0 ? html`<p>You have no tokens.</p>` : table(session, tokens)}
    <h2>Create a token</h2>
    ${form(session, "", draftFields(page))}`,
  );
}

function newToken(token: string, origin: string): Html {
  const simple = `${origin.replace("//", "//__token__:$TOKEN@")}/simple/`;
  return html`
    <section class="notice" aria-labelledby="new">
      <h2 id="new">Your new token</h2>
      <p>Copy it now. It will not be shown again.</p>
      <p><code id="token">${token}</code></p>
      <p><button type="button" id="copy" class="primary">Copy token</button> <span id="copied" role="status"></span></p>
      <p>With the token in <code>$TOKEN</code>:</p>
      <h3>twine</h3>
      <pre>TWINE_USERNAME=__token__ TWINE_PASSWORD=$TOKEN twine upload --repository-url ${origin}/legacy/ dist/*</pre>
      <h3>pip</h3>
      <pre>pip install --index-url "${simple}" PROJECT</pre>
      <h3>uv</h3>
      <pre>UV_PUBLISH_TOKEN=$TOKEN uv publish --publish-url ${origin}/legacy/
uv pip install --index-url "${simple}" PROJECT</pre>
    </section>`;
}

const time = (date: Date | undefined) =>
  date
    ? html`<time datetime="${date.toISOString()}">${date.toISOString().slice(0, 16).replace("T", " ")}</time>`
    : "Never";

function table(session: Session, tokens: TokenInfo[]): Html {
  const headings = ["Description", "Permissions", "Scope", "Created (UTC)", "Last used", "Expires", "Action"];
  const rows = tokens.map(
    ({ identifier, description, permissions, scope, createdAt, lastUsedAt, expiresAt }) => {
      const name = description || identifier;
      const revoke = html`<button class="danger" name="identifier" value="${identifier}" aria-label="Revoke ${name}">Revoke</button>`;
      return html`
        <tr>
          <th scope="row"><bdi>${name}</bdi></th>
          <td>${permissions.join(", ")}</td>
          <td>${scope.join("; ") || "All projects"}</td>
          <td>${time(createdAt)}</td>
          <td>${time(lastUsedAt)}</td>
          <td>${time(expiresAt)}${expiresAt && expiresAt.getTime() <= Date.now() && " (expired)"}</td>
          <td>${form(session, "/revoke", revoke)}</td>
        </tr>`;
    },
  );
  return html`
    <div class="scroll" role="region" aria-labelledby="tokens" tabindex="0">
      <table>
        <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
        <tbody>${rows}</tbody>
      </table>
    </div>`;
}

function draftFields({ draft, problem }: TokenPage): Html {
  const boxes = PERMISSIONS.map(
    (name) =>
      html`<label><input type="checkbox" name="permissions" value="${name}" ${draft.permissions.includes(name) && "checked"}> ${name}</label>`,
  );
  const lifetimes = [...LIFETIMES].map(
    ([days, label]) => html`<option value="${days}" ${days === draft.days && "selected"}>${label}</option>`,
  );
  return html`
      ${problem && html`<p class="problem" role="alert" tabindex="-1" autofocus>${problem}</p>`}
      <label for="description">Description</label>
      <input id="description" name="description" value="${draft.description}" required maxlength="100">
      <fieldset><legend>Permissions</legend>${boxes}</fieldset>
      <label for="projects">Projects</label>
      <input id="projects" name="projects" value="${draft.projects}" aria-describedby="projects-hint">
      <p id="projects-hint" class="hint">Separated by commas or spaces. Leave empty for all projects.</p>
      <label for="days">Expires</label>
      <select id="days" name="days">${lifetimes}</select>
      <p><button class="primary">Create token</button></p>`;
}
