// The log, and what a seat can add to it: radio calls, a situation report and decisions.
import { clock, html, useMemo, useState } from "../lib/ui.js";
import { Form } from "./forms.js";

/** @import { Act, Desk, Entry, FormField, Parts, Spot } from "../lib/types.js" */

const SHOWN_AT_FIRST = 100; // entries
const FRESH = 10; // s for which an entry stands out

/** Newest first. @param {Parts} parts */
export function entriesOf(parts) {
  const entries = [];
  for (let page = 0; parts[`log/${page}`]; page++) entries.push(...parts[`log/${page}`]);
  return entries.reverse();
}

/** @param {string} key @param {string} label @returns {FormField} */
const textField = (key, label) => ({ key, label, kind: "text", required: true });

/** @param {string} key @param {string} label @param {string[]} names @returns {FormField} */
export const nameField = (key, label, names) => ({
  key,
  label,
  kind: "name",
  required: true,
  choices: names.map((name) => ({ value: name, label: name })),
});

/** @param {{entries: Entry[], now: number, show: (spot: Spot) => void, passOn?: (entry: Entry) => void}} props */
export function Log({ entries, now, show, passOn }) {
  const [most, setMost] = useState(SHOWN_AT_FIRST);
  return html`<div class="log" role="log" aria-label="Radio and events" tabindex="0">
    ${!entries.length && html`<p class="muted">Nothing yet.</p>`}
    ${entries.slice(0, most).map((entry) => {
      const { id, time_s, kind, from, author, to, text, spot } = entry;
      return html`<div key=${id} class="entry ${kind} ${now - time_s < FRESH ? "fresh" : ""}">
        <time class="muted">${clock(time_s)}</time>
        <span><b><bdi>${from}</bdi></b>${author && author !== from && html` <bdi class="muted">${author}</bdi>`}${to && html`<span class="muted"> ${kind === "note" || kind === "mark" ? "about" : "to"} <bdi>${to}</bdi></span>`}</span>
        <p dir="auto">${text}</p>
        <span class="links">
          ${spot && html`<button class="quiet" onClick=${() => show({ x: spot[0], y: spot[1], floor: spot[2] })}>Show</button>`}
          ${passOn && entry.can_pass_on && html`<button class="quiet" onClick=${() => passOn(entry)}>Pass on</button>`}
        </span>
      </div>`;
    })}
    ${entries.length > most && html`<button class="quiet" onClick=${() => setMost(most * 2)}>Show earlier</button>`}
  </div>`;
}

/** @param {{desk: Desk, act: Act, to: string, setTo: (to: string) => void}} props */
export function Call({ desk, act, to, setTo }) {
  const [text, setText] = useState("");
  const [phrase, setPhrase] = useState("");
  const [place, setPlace] = useState("");
  const needsPlace = desk.phrases.find(({ id }) => id === phrase)?.needs_place;
  const submit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const said = phrase ? { phrase, ...(needsPlace ? { place } : {}) } : { text };
    setPhrase("");
    if (!phrase) setText("");
    if (!(await act({ act: "radio", to, ...said })) && !phrase) setText((typed) => typed || text);
  };
  const into = (/** @type {(value: string) => void} */ set) => (/** @type {Event} */ event) =>
    set(/** @type {HTMLInputElement} */ (event.target).value);
  const phrases = useMemo(
    () =>
      desk.phrases.map(
        ({ id, text: words }) => html`<option value=${id}>${words.replace("{place}", "…")}</option>`,
      ),
    [desk],
  );
  return html`<form class="call" aria-label="Radio" onSubmit=${submit}>
    <select aria-label="To" value=${to} onChange=${into(setTo)}>${desk.recipients.map((name) => html`<option value=${name}>To ${name}</option>`)}</select>
    <select aria-label="Quick phrase" class=${phrase ? "grow" : ""} value=${phrase} onChange=${into(setPhrase)}><option value="">Quick phrase</option>${phrases}</select>
    ${
      needsPlace &&
      html`<select aria-label="Place" required value=${place} onChange=${into(setPlace)}>
      <option value="">Where?</option>${desk.places.map((name) => html`<option>${name}</option>`)}
    </select>`
    }
    ${!phrase && html`<input id="radio" class="grow" aria-label="Message" placeholder="Say something" required maxlength="500" autocomplete="off" dir="auto" value=${text} onInput=${into(setText)} />`}
    <button class="primary">Send</button>
  </form>`;
}

/** @typedef {{desk: Desk, act: Act, map: import("./forms.js").OnMap}} PageProps */

/** @param {PageProps} props */
export function SituationReport({ desk, act, map }) {
  const fields = [
    ...desk.report,
    { ...nameField("to", "Send it to", desk.recipients), default: desk.recipients[0] },
  ];
  return html`<h2>Situation report</h2>
    <${Form} ...${{ fields, map }} title="Situation report" action="Send the report" preset=${{ act: "report" }} send=${act} />`;
}

/** @param {PageProps & {entries: Entry[]}} props */
export function Decisions({ act, map, entries }) {
  const fields = [textField("text", "What you have decided"), textField("reason", "Why")];
  return html`<h2>Decision log</h2>
    <${Form} ...${{ fields, map }} title="Decision log" action="Log the decision" preset=${{ act: "decision" }} send=${act} />
    <${Jottings} entries=${entries.filter(({ kind }) => kind === "decision")} />`;
}

/** @param {{entries: Entry[]}} props */
export function Jottings({ entries }) {
  return html`${entries.length > 0 && html`<h3>So far</h3>`}
    ${entries.map(({ time_s, text, to }) => html`<p><time class="muted">${clock(time_s)}</time> ${to && html`<b>${to}: </b>`}<bdi>${text}</bdi></p>`)}`;
}
