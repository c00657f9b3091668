// Work in an editor, beside its lines as they are typeset, each with its verdict.

import {afterPause, ask, element, maths, say, showErrors} from "./common.js";
import {Editor} from "./editor.js";

let turn = Promise.resolve(); // the sheets of a page are typeset one after another

const pieces = message => message.map(x => x.maths === undefined ? x.text : maths(x.maths));
export const badge = verdict => element("span", {className: `badge ${verdict}`}, say(verdict));

export function notes(mark) {
  const found = {
    "bonus": mark.bonus,
    "missing": mark.missing && !mark.by_hand,
    "incomplete": mark.incomplete,
    "by-hand": mark.by_hand,
  };
  return Object.keys(found).filter(x => found[x]).map(x => say(x)).join(", ");
}

/** The rows of the rubrics, `titled` with each part and its score. */
export function showMarks(place, marks, titled) {
  const row = (tag, ...cells) => element("tr", {}, ...cells.map(x => element(tag, {}, ...[x].flat())));
  const rows = marks.flatMap(mark => [
    ...titled ? [row("th", `${mark.problem} (${mark.label})`, notes(mark), say("score", mark))] : [],
    ...mark.rows.map(x => row("td", pieces(x.step), x.note, x.marks)),
  ]);
  place.replaceChildren(...rows.length ? [element("table", {}, ...rows)] : []);
}

export class Sheet {
  onChange = () => {};

  constructor(root, draft) {
    this.editor = new Editor(root.querySelector("textarea"), draft);
    this.list = root.querySelector(".lines");
    this.errors = root.querySelector(".errors");
    this.lines = [];
    this.verdicts = [];
    this.judged = []; // the lines of text that the verdicts are about
    const typeset = afterPause(250, () => turn = turn.then(() => this.typeset()));
    this.editor.openWith(root.querySelector(".open-file"));
    this.editor.onErrors = errors => showErrors(this.errors, errors);
    this.editor.onChange = () => {
      this.errors.replaceChildren();
      this.dropStaleVerdicts();
      typeset();
      this.onChange();
    };
    if (this.text) typeset(0);
  }

  get text() {
    return this.editor.text;
  }

  async typeset() {
    const work = this.text;
    try {
      this.lines = work.trim() ? (await ask("typeset", {work})).lines : [];
    } catch (refused) {
      this.lines = [];
      if (work === this.text) showErrors(this.errors, refused.errors);
    }
    this.draw();
  }

  judge(verdicts) {
    this.verdicts = verdicts;
    this.judged = this.text.split("\n");
    this.draw();
  }

  /** A verdict stays while its statement and all above it are as they were. */
  dropStaleVerdicts() {
    const now = this.text.split("\n");
    const changed = this.judged.findIndex((line, i) => line !== now[i]) + 1;
    if (!changed) return;
    const start = this.judged[changed - 1].trim() ? this.verdicts.findLast(x => x.line <= changed)?.line : changed;
    const kept = this.verdicts.filter(x => x.line < (start ?? changed));
    if (kept.length === this.verdicts.length) return;
    this.verdicts = kept;
    this.draw();
  }

  draw() {
    const typed = this.text.split("\n");
    const plain = line => ({line, text: typed[line - 1] ?? "", maths: [], has_words: true});
    const verdicts = new Map(this.verdicts.map(x => [x.line, x]));
    const lines = new Map([...this.verdicts.map(x => plain(x.line)), ...this.lines].map(x => [x.line, x]));
    const ordered = [...lines.values()].sort((a, b) => a.line - b.line);
    this.list.replaceChildren(...ordered.map(x => this.row(x, verdicts.get(x.line))));
    this.editor.mark(new Map(this.verdicts.map(x => [x.line, x.verdict])));
  }

  row({line, text, maths: formulas, has_words, is_heading}, found) {
    const number = element("button", {type: "button", className: "number", ariaLabel: say("go-to", {line})}, line);
    number.onclick = () => this.editor.goTo(line);
    number.tabIndex = found?.message.length ? 0 : -1;
    const formula = element("div", {className: "formula"});
    if (has_words) formula.append(element("div", {}, is_heading ? text.replace(/^#+\s*/, "") : text));
    formula.append(...formulas.map(x => maths(`\\displaystyle ${x}`, element("div"))));
    const row = element("li", {className: found?.verdict ?? (is_heading ? "heading" : "")}, number, formula);
    if (found) row.append(badge(found.verdict));
    if (found?.message.length) row.append(element("div", {className: "message"}, ...pieces(found.message)));
    return row;
  }
}

/** The button, or Ctrl + Enter anywhere under `root`, runs `check`, but not while it is running. */
export function checkWith(root, check) {
  const button = root.querySelector("button.check");
  button.onclick = async () => {
    if (button.ariaBusy) return;
    button.ariaBusy = "true";
    await check().finally(() => button.ariaBusy = null);
  };
  root.addEventListener("keydown", event => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    button.click();
  });
}
