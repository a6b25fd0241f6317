// A list of attempts.
import { clock, html } from "../lib/ui.js";

export const API = "/console/api/records";

/**
 * @typedef {object} Line
 * @property {number} id
 * @property {number} traineeId
 * @property {string} trainee
 * @property {string} exercise
 * @property {number} number
 * @property {string} when
 * @property {string} role
 * @property {string} score
 * @property {string} verdict
 * @property {string | null} assessor
 */

/** @type {Record<string, string>} */
export const TONES = {
  passed: "good",
  met: "good",
  good: "good",
  "partly met": "warning",
  failed: "bad",
  missed: "bad",
  poor: "bad",
};

/** A verdict, a rating or a mark. @param {{word: string}} props */
export function Tag({ word }) {
  return html`<span class="verdict ${TONES[word.toLowerCase()] ?? "muted"}">${word}</span>`;
}

/** @param {{lines: Line[], onOpen: (id: number) => void, named?: boolean, current?: number}} props */
export function AttemptTable({ lines, onOpen, named, current }) {
  /** @param {Line} line */
  const row = (
    line,
  ) => html`<tr key=${line.id} aria-current=${line.id === current} onClick=${() => onOpen(line.id)}>
    <td><button type="button" class="link"><bdi>${named ? line.trainee : line.when}</bdi></button></td>
    <td><bdi>${line.exercise}</bdi>${line.number > 0 && html` <span class="muted small">attempt\u00a0${line.number}</span>`}</td>
    <td>${line.role}</td>
    ${named && html`<td class="muted">${line.when}</td>`}
    <td class="numeric">${line.score}</td>
    <td><${Tag} word=${line.verdict} /></td>
    <td>${line.assessor ? html`<bdi>${line.assessor}</bdi>` : html`<span class="muted">Not yet</span>`}</td>
  </tr>`;
  return html`<div class="card attempts"><table>
    <thead><tr>
      <th>${named ? "Trainee" : "Played"}</th><th>Exercise</th><th>Role</th>${named && html`<th>Played</th>`}
      <th class="numeric">Score</th><th>Result</th><th>Signed off by</th>
    </tr></thead>
    <tbody>${lines.map(row)}</tbody>
  </table></div>`;
}

/** Nothing if there are no rows. @param {string} title @param {unknown[]} rows */
export const table = (title, rows) =>
  rows.length > 0 && html`<h3>${title}</h3><table><tbody>${rows}</tbody></table>`;

/** @param {{time_s: number, text: string}[]} errors */
export const criticalErrors = (errors) =>
  table(
    "Critical errors",
    errors.map(
      ({ time_s, text }) =>
        html`<tr><td class="tight muted">${clock(time_s)}</td><td class="bad">${text}</td></tr>`,
    ),
  );
