// Joining a class.
import { problemsOf, request } from "../lib/api.js";
import { Field, html, Problems, useState } from "../lib/ui.js";

/** @typedef {{token: string, name: string}} Ticket */

/** @param {{earlier: Ticket | null, notice: string | null, joined: (ticket: Ticket) => void}} props */
export function Join({ earlier, notice, joined }) {
  const [invitation, setInvitation] = useState(new URLSearchParams(location.search).get("join"));
  const [problems, setProblems] = useState(/** @type {string[]} */ ([]));
  const submit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const typed = Object.fromEntries(new FormData(/** @type {HTMLFormElement} */ (event.target)));
    try {
      joined(await request("POST", "/api/join", { code: invitation, ...typed }));
    } catch (error) {
      setProblems(problemsOf(error));
      if (problemsOf(error).some((problem) => problem.includes("code"))) setInvitation(null);
    }
  };
  return html`<main class="centre">
    <form class="card stack join" onSubmit=${submit}>
      <div><h1>Wayout</h1><p class="muted">Crowd management training</p></div>
      ${notice && html`<p class="problems" role="status">${notice}</p>`}
      ${earlier && html`<button type="button" class="primary" onClick=${() => joined(earlier)}>Carry on as <bdi>${earlier.name}</bdi></button><h3>Or join anew</h3>`}
      ${!invitation && html`<${Field} label="Class code"><input name="code" class="code" required autofocus maxlength="20" autocomplete="off" autocapitalize="characters" spellcheck=${false} /><//>`}
      <${Field} label="Your name"><input name="name" required autofocus=${Boolean(invitation)} maxlength="80" autocomplete="name" dir="auto" /><//>
      <p class="muted small">Your results are kept under this name, on the instructor's computer.</p>
      <${Problems} problems=${problems} />
      <button class=${earlier ? "" : "primary"}>Join the class</button>
    </form>
  </main>`;
}
