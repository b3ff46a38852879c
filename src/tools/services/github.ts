/** What searching GitHub and reading from it have in common. */
export const GITHUB = {
  name: "github",
  label: "GitHub",
  address: "https://api.github.com",
  keyVariables: ["GITHUB_TOKEN", "GH_TOKEN"],
  keyIsOptional: true,
};

export function githubHeaders(token: string): Record<string, string | undefined> {
  return {
    accept: "application/vnd.github+json",
    "x-github-api-version": "2022-11-28",
    authorization: token ? `Bearer ${token}` : undefined,
  };
}
