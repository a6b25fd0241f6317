// One attempt: what happened, and the assessor's comment and sign-off.
import { problemsOf, request } from "../lib/api.js";
import { clock, Field, html, Problems, useEffect, useRef, useState } from "../lib/ui.js";
import { API, AttemptTable, criticalErrors, Tag, table } from "./table.js";
import { DeleteDialog, RenameDialog } from "./trainee.js";

/**
 * @typedef {object} Details
 * @property {string} game
 * @property {string} level
 * @property {string} seed
 * @property {string} team
 * @property {number | null} passMark
 * @property {string[]} howPlayed
 * @property {{time_s: number, text: string}[]} errors
 * @property {{title: string, rating: string, measured: string, points: string}[]} objectives
 * @property {{time_s: number, text: string, mark: string, trainee: string | null}[]} remarks
 * @property {string} comment
 * @property {number} longestComment
 * @property {string | null} signedAt
 * @property {boolean} lapsed
 * @property {boolean} recording
 * @property {boolean} debrief
 * @property {import("./table.js").Line[]} others
 * @typedef {import("./table.js").Line & Details} Attempt
 */

const ASSESSOR = "wayout.assessor";

/** @param {{id: number, onOpen: (id: number) => void, onClose: (news: string) => void, saveGame: (game: string) => void}} props */
export function AttemptPage({ id, onOpen, onClose, saveGame }) {
  const [attempt, setAttempt] = useState(/** @type {Attempt | null} */ (null));
  const [problems, setProblems] = useState(/** @type {string[]} */ ([]));
  const [dialog, setDialog] = useState("");
  const path = `${API}/attempts/${id}`;
  const load = () => request("GET", path).then(setAttempt, (error) => setProblems(problemsOf(error)));
  useEffect(() => void load(), []);

  const back = html`<button type="button" onClick=${() => onClose("")}>‹ All records</button>`;
  if (!attempt) return html`<div class="stack"><div>${back}</div><${Problems} problems=${problems} /></div>`;
  const about = { id: attempt.traineeId, name: attempt.trainee, onClose: () => setDialog("") };
  return html`<div class="stack records">
    <div class="row">
      ${back}
      <h1 class="grow"><bdi>${attempt.trainee}</bdi></h1>
      <a class="button" href="${API}/print?trainee=${attempt.traineeId}" target="_blank">Print their record</a>
      <button type="button" onClick=${() => setDialog("rename")}>Rename…</button>
      <button type="button" onClick=${() => setDialog("delete")}>Delete…</button>
    </div>
    <div class="attempt">
      <${Result} attempt=${attempt} />
      <div class="stack">
        <${Assessment} attempt=${attempt} path=${path} onChange=${setAttempt} />
        <div class="row">
          <a class="button" href="${API}/print?attempt=${id}" target="_blank">Print this attempt</a>
          ${attempt.debrief && html`<a class="button" href="${path}/debrief" target="_blank">Debrief</a>`}
          ${attempt.recording && html`<a class="button" href="${path}/recording" download>Recording</a>`}
          ${attempt.recording && html`<button type="button" onClick=${() => saveGame(attempt.game)}>Save as an exercise</button>`}
        </div>
        ${!attempt.recording && html`<p class="muted small">There is no recording of this game.</p>`}
      </div>
    </div>
    ${attempt.others.length > 1 && html`<h3>All their attempts</h3><${AttemptTable} lines=${attempt.others} current=${id} onOpen=${onOpen} />`}
    ${dialog === "rename" && html`<${RenameDialog} ...${about} onDone=${load} />`}
    ${dialog === "delete" && html`<${DeleteDialog} ...${about} onDone=${onClose} />`}
  </div>`;
}

/** @param {{attempt: Attempt}} props */
function Result({ attempt }) {
  const objectives = attempt.objectives.map(
    ({ title, measured, rating, points }) => html`<tr>
      <td>${title}<p class="muted small">${measured}</p></td>
      <td class="tight"><${Tag} word=${rating} /></td><td class="tight numeric">${points}</td>
    </tr>`,
  );
  const remarks = attempt.remarks.map(
    ({ time_s, mark, text, trainee }) => html`<tr>
      <td class="tight muted">${clock(time_s)}</td>
      <td>${mark && html`<${Tag} word=${mark} />`} <bdi>${text}</bdi> ${!trainee && html`<span class="muted small">(the whole team)</span>`}</td>
    </tr>`,
  );
  return html`<section class="card stack">
    <div class="row">
      <h2 class="grow"><bdi>${attempt.exercise}</bdi>${attempt.number > 0 && `, attempt ${attempt.number}`}</h2>
      <h2><${Tag} word=${attempt.verdict} /></h2>
    </div>
    <dl>
      ${attempt.score && html`<dt>Score</dt><dd><b>${attempt.score}</b> of 100, and the pass mark is ${attempt.passMark}</dd>`}
      <dt>Role</dt><dd>${attempt.role}</dd>
      <dt>Team</dt><dd>${attempt.team}</dd>
      <dt>Played</dt><dd>${attempt.when}, on <bdi>${attempt.level}</bdi> with seed ${attempt.seed}</dd>
      <dt>Conditions</dt><dd>${attempt.howPlayed.join(" ")}</dd>
    </dl>
    ${criticalErrors(attempt.errors)} ${table("Objectives", objectives)} ${table("The instructor's notes and marks", remarks)}
  </section>`;
}

/** The comment is saved as it is typed. @param {{attempt: Attempt, path: string, onChange: (attempt: Attempt) => void}} props */
function Assessment({ attempt, path, onChange }) {
  const unsent = `wayout.comment.${attempt.id}`;
  const [comment, setComment] = useState(sessionStorage.getItem(unsent) ?? attempt.comment);
  const [assessor, setAssessor] = useState(localStorage.getItem(ASSESSOR) ?? "");
  const [problems, setProblems] = useState(/** @type {string[]} */ ([]));
  const [saved, setSaved] = useState(false);
  const queue = useRef(Promise.resolve());
  const timer = useRef(0);

  /** One at a time, so that an older comment never lands on a newer. @param {string} method @param {string} part @param {{comment: string, assessor?: string}} [body] */
  const send = (method, part, body) => {
    clearTimeout(timer.current);
    queue.current = queue.current
      .then(() => request(method, `${path}/${part}`, body))
      .then((answer) => {
        if (sessionStorage.getItem(unsent) === body?.comment) sessionStorage.removeItem(unsent);
        setProblems([]);
        setSaved(sessionStorage.getItem(unsent) === null);
        onChange(answer);
      })
      .catch((error) => setProblems(problemsOf(error)));
  };
  /** @param {string} text */
  const write = (text) => {
    setComment(text);
    setSaved(false);
    sessionStorage.setItem(unsent, text);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => send("PUT", "assessment", { comment: text }), 500);
  };
  useEffect(() => {
    if (!attempt.signedAt && sessionStorage.getItem(unsent) !== null) write(comment);
  }, []);
  useEffect(() => {
    if (!attempt.signedAt && sessionStorage.getItem(unsent) === null) setComment(attempt.comment);
  }, [attempt.signedAt]);
  /** @param {Event} event */
  const sign = (event) => {
    event.preventDefault();
    localStorage.setItem(ASSESSOR, assessor);
    send("PUT", "assessment", { comment, assessor });
  };

  if (attempt.signedAt) {
    return html`<section class="card stack">
      <h3>Assessment</h3>
      <p class="comment" dir="auto">${attempt.comment || html`<span class="muted">No comment.</span>`}</p>
      <p class="good" role="status">Signed off by <bdi>${attempt.assessor}</bdi> on ${attempt.signedAt}.</p>
      <${Problems} problems=${problems} />
      <button type="button" onClick=${() => send("DELETE", "sign-off")}>Withdraw the sign-off</button>
    </section>`;
  }
  return html`<form class="card stack" onSubmit=${sign}>
    <h3>Assessment</h3>
    ${attempt.lapsed && html`<p class="warning">The record changed after it was signed off. Check it, and sign again.</p>`}
    <${Field} label="Comment">
      <textarea rows="7" dir="auto" maxlength=${attempt.longestComment} value=${comment}
        onInput=${(/** @type {{currentTarget: HTMLInputElement}} */ event) => write(event.currentTarget.value)} />
    <//>
    <p class="muted small" role="status">${saved ? "The comment is saved." : "It is saved as you type."}</p>
    <${Field} label="Assessor's name">
      <input required maxlength="80" dir="auto" value=${assessor}
        onInput=${(/** @type {{currentTarget: HTMLInputElement}} */ event) => setAssessor(event.currentTarget.value)} />
    <//>
    <${Problems} problems=${problems} />
    <button type="submit" class="primary">Sign off</button>
  </form>`;
}
