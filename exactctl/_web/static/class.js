// The page of a class: a box for each part. The parts of a problem are checked together.

import {ask, drafts, element, say, showErrors, typesetPaper} from "./common.js";
import {Sheet, badge, checkWith, notes, showMarks} from "./sheet.js";

const {course, version} = document.querySelector("main").dataset;
const boxes = [];

/** A part with options, in the place of a sheet. */
class Ballot {
  onChange = () => {};

  constructor(root, draft) {
    this.options = [...root.querySelectorAll(".options input")];
    for (const option of this.options) {
      option.checked = option.value === drafts.get(draft);
      option.onchange = () => {
        drafts.set(draft, option.value);
        this.onChange();
      };
    }
  }

  get text() {
    const picked = this.options.find(x => x.checked);
    return picked ? `Answer: ${picked.value.length > 1 ? picked.value : `(${picked.value})`}` : "";
  }

  judge() {}
}

class Box {
  constructor(root, draft) {
    this.work = new (root.querySelector(".options") ? Ballot : Sheet)(root, draft);
    [this.summary, this.marks, this.errors] = [".summary", ".marks", ".errors"].map(x => root.querySelector(x));
    this.points = Number(root.dataset.points);
    this.score = null;
  }

  show({lines, summary, marks: [mark]}) {
    const isBallot = this.work instanceof Ballot;
    const isMarked = mark.points && (mark.score || !mark.by_hand);
    this.work.judge(lines);
    this.summary.replaceChildren(
      isBallot && lines.length ? badge(lines[0].verdict) : lines.length ? summary : "",
      element("span", {}, notes(mark).replace(/(.)(.*)/, (_, first, rest) => `${first.toUpperCase()}${rest}.`)),
      isMarked ? element("span", {className: "score"}, say("score", mark)) : "",
    );
    showMarks(this.marks, isBallot ? [] : [mark], false);
    this.score = mark.score;
  }

  forget() {
    for (const place of [this.summary, this.marks, this.errors]) place.replaceChildren();
    this.score = null;
  }
}

function showTotal() {
  const sum = numbers => Number(numbers.reduce((a, b) => a + b, 0).toFixed(2));
  const total = document.getElementById("total");
  total.hidden = boxes.every(x => x.score === null);
  total.textContent = say("score", {score: sum(boxes.map(x => x.score ?? 0)), points: sum(boxes.map(x => x.points))});
}

async function check(problem, own, box) {
  const parts = own.map(x => x.work.text);
  showErrors(box.errors, box.work.text.trim() ? [] : [{message: say("no-work")}]);
  if (!box.work.text.trim()) return;
  box.summary.textContent = say("checking");
  try {
    const found = await ask("check", {version: Number(version), problem, parts});
    for (const [i, part] of own.entries()) {
      if (part.work.text !== parts[i]) break;
      if (parts[i].trim()) part.show(found.parts[i]);
    }
  } catch (refused) {
    box.forget();
    showErrors(box.errors, refused.errors);
  }
  showTotal();
}

typesetPaper(document);
for (const problem of document.querySelectorAll(".problem")) {
  const roots = [...problem.querySelectorAll(".box")];
  const own = roots.map((root, i) => new Box(root, `${course}:${version}:${problem.dataset.id}:${i}`));
  for (const [i, box] of own.entries()) {
    checkWith(roots[i], () => check(Number(problem.dataset.number), own, box));
    box.work.onChange = () => {
      own.slice(i).forEach(x => x.forget());
      own.slice(i + 1).forEach(x => x.work.judge([])); // a later part may rest on this one
      showTotal();
    };
  }
  boxes.push(...own);
}
