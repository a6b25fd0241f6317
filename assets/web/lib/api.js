// Requests to the host.

/** What the host would not do, in words for the user. */
class Refusal extends Error {
  /** @param {string[]} problems */
  constructor(problems) {
    super(problems.join("\n"));
    this.problems = problems;
  }
}

/**
 * Resolves to the JSON of the answer, or throws a Refusal.
 * @param {string} method @param {string} path @param {unknown} [body] @returns {Promise<any>}
 */
export async function request(method, path, body) {
  const sent = body === undefined ? undefined : JSON.stringify(body);
  const headers = { "content-type": "application/json" };
  const response = await fetch(path, { method, headers, body: sent }).catch(() => {
    throw new Refusal([
      "The host cannot be reached. Check that it is running, and that you are on its network.",
    ]);
  });
  const text = await response.text();
  const answer = response.headers.get("content-type")?.includes("json") ? JSON.parse(text) : null;
  if (!response.ok) throw new Refusal(answer?.problems ?? [text || response.statusText]);
  return answer;
}

/** @param {unknown} error @returns {string[]} */
export function problemsOf(error) {
  return error instanceof Refusal ? error.problems : [String(error)];
}
