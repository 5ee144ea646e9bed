import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { Token } from "pypi-token-auth";

/** What to paste to try the index. */
export function banner(host: string, token: string): string {
  const samples = relative(process.cwd(), fileURLToPath(new URL("../samples", import.meta.url)));
  const scoped = Token.load(token)
    .restrict({ projectNames: ["sample-project"] })
    .dump();
  const twine = `twine upload --repository-url http://${host}/legacy/`;
  return `
Private index on http://${host}/

A token to upload and download, for a week:

  export TWINE_USERNAME=__token__ TWINE_PASSWORD=${token}
  ${twine} dist/*
  pip install --index-url "http://__token__:$TWINE_PASSWORD@${host}/simple/" YOUR-PROJECT

Or try the sample wheels, with that token narrowed to sample-project. The last upload is refused:

  export TWINE_USERNAME=__token__ TWINE_PASSWORD=${scoped}
  ${twine} ${samples}/sample_project-1.0-py3-none-any.whl
  pip install --index-url "http://__token__:$TWINE_PASSWORD@${host}/simple/" sample-project
  ${twine} ${samples}/other_project-1.0-py3-none-any.whl
`;
}
