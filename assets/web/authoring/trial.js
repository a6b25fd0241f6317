// Trying an exercise: a run with no orders and one with the reference plan, or a game.
import { problemsOf, request } from "../lib/api.js";
import { clock, Field, html, Problems, useEffect, useState } from "../lib/ui.js";
import { criticalErrors, TONES, table } from "../records/table.js";

/** @import { Draft } from "./draft.js" */
/** @import { Typed } from "./types.js" */
/**
 * @typedef {object} Run
 * @property {string} title
 * @property {string} score
 * @property {number} pass_mark
 * @property {boolean} passed
 * @property {number} hurt
 * @property {{time_s: number, text: string}[]} critical_errors
 * @property {{title: string, rating: string, measured: string}[]} objectives
 * @property {{what: string, state: string, time_s: number | null}[]} injects
 * @typedef {{name?: string, seed?: number, doing?: string, share?: number, findings?: string[], advice?: string[], problem?: string, runs?: Run[]}} Trial
 */

const PATH = "/console/api/exercises/trial";
const TRIED = "wayout.tried"; // the exercise as it was when the trial began
const LOOKING = 700; // ms
/** @type {Record<string, string>} */
const FATES = { never: "Never", dropped: "Dropped", "not drawn": "Not drawn" };

/** @param {{draft: Draft, seed: string, setSeed: (seed: string) => void, ready: () => Promise<boolean>, play: () => Promise<void>}} props */
export function TrialPage({ draft, seed, setSeed, ready, play }) {
  const [found, setTrial] = useState(/** @type {Trial} */ ({}));
  const [problems, setProblems] = useState(/** @type {string[]} */ ([]));
  /** @param {string} method @param {unknown} [body] */
  const send = (method, body) =>
    request(method, PATH, body).then(
      (answer) => [setTrial(answer), setProblems([])],
      (error) => setProblems(problemsOf(error)),
    );
  const trial = found.name === draft.name ? found : {};
  useEffect(() => void send("GET"), []);
  useEffect(() => {
    const timer = trial.doing ? setInterval(() => send("GET"), LOOKING) : 0;
    return () => clearInterval(timer);
  }, [Boolean(trial.doing)]);
  /** @param {SubmitEvent} event */
  const start = async (event) => {
    event.preventDefault();
    if (!(await ready())) return;
    sessionStorage.setItem(TRIED, JSON.stringify(draft.document));
    if (event.submitter?.id === "play") await play().catch((error) => setProblems(problemsOf(error)));
    else await send("POST", { name: draft.name, seed: Number(seed) });
  };
  const outdated = trial.name && sessionStorage.getItem(TRIED) !== JSON.stringify(draft.document);
  return html`<form class="card row foot" onSubmit=${start}>
      <${Field} label="Seed">
        <input required pattern="[0-9]{1,15}" inputmode="numeric" size="10" title="A whole number" value=${seed} onInput=${(/** @type {Typed} */ event) => setSeed(event.currentTarget.value)} />
      <//>
      <button type="button" onClick=${() => setSeed(String(Math.floor(Math.random() * 1e6)))}>Another seed</button>
      <span class="grow" />
      <button type="submit" class="primary">Check it and run it</button>
      <button type="submit" id="play">Save it and play it</button>
    </form>
    <${Problems} problems=${trial.problem ? [...problems, trial.problem] : problems} />
    ${
      trial.doing &&
      html`<div class="card row">
        <span role="status">${trial.doing}…</span><progress class="grow" value=${trial.share} />
        <button type="button" onClick=${() => send("DELETE")}>Stop</button>
      </div>`
    }
    ${outdated && html`<p class="warning">The exercise may have changed since this trial. Run it again.</p>`}
    ${[...(trial.advice ?? []), ...(trial.findings ?? [])].map((line) => html`<p class="problems">${line}</p>`)}
    <div class="runs">${trial.runs?.map((run) => html`<${RunCard} run=${run} />`)}</div>
    ${trial.advice && html`<p class="muted small">This was seed ${trial.seed}: one crowd, and one set of draws. Try several before you rely on the exercise.</p>`}`;
}

/** @param {{run: Run}} props */
function RunCard({ run }) {
  /** @param {Run["injects"][0]} inject */
  const order = ({ state, time_s }) => (state === "fired" ? Number(time_s) : Number.MAX_VALUE);
  return html`<section class="card stack" aria-label=${run.title}>
    <div class="row"><h2 class="grow">${run.title}</h2><h2 class=${run.passed ? "good" : "bad"}>${run.passed ? "Passed" : "Failed"}</h2></div>
    <p><b>${run.score}</b> of 100, and the pass mark is ${run.pass_mark}. People hurt: ${run.hurt}.</p>
    ${criticalErrors(run.critical_errors)}
    ${table(
      "Objectives",
      run.objectives.map(
        ({ title, rating, measured }) =>
          html`<tr><td>${title}<p class="muted small">${measured}</p></td><td class="tight ${TONES[rating]}">${rating}</td></tr>`,
      ),
    )}
    ${table(
      "Injects",
      [...run.injects]
        .sort((one, other) => order(one) - order(other))
        .map(
          ({ what, state, time_s }) =>
            html`<tr><td class="tight muted">${FATES[state] ?? clock(Number(time_s))}</td><td class=${state === "fired" ? "" : "muted"}>${what}</td></tr>`,
        ),
    )}
  </section>`;
}
