// The page Check.

import {ask, drafts, embedded, say, showErrors} from "./common.js";
import {Editor} from "./editor.js";
import {Sheet, checkWith, showMarks} from "./sheet.js";

const root = document.getElementById("sheet");
const [against, hints, summary, marks] = ["#against", "#hints", ".summary", ".marks"].map(x => root.querySelector(x));
const sheet = new Sheet(root, "check:work");
const problem = new Editor(document.getElementById("problem"), "check:problem");
const request = () => ({work: sheet.text, problem: problem.text, hints: hints.checked});

function forget() {
  summary.textContent = "";
  marks.replaceChildren();
}

async function check() {
  const asked = request();
  showErrors(sheet.errors, asked.work.trim() ? [] : [{message: say("no-work")}], problem);
  if (!asked.work.trim()) return;
  summary.textContent = say("checking");
  try {
    const found = await ask("check", asked);
    if (JSON.stringify(asked) !== JSON.stringify(request())) return;
    sheet.judge(found.lines);
    summary.textContent = found.summary;
    showMarks(marks, found.marks, true);
    summary.scrollIntoView({block: "nearest"});
  } catch (refused) {
    forget();
    showErrors(sheet.errors, refused.errors, problem);
  }
}

sheet.onChange = forget;
sheet.editor.onFile = file => (/\.ya?ml$/i.test(file.name) ? problem : sheet.editor).load(file);
problem.onErrors = sheet.editor.onErrors;
problem.onChange = () => {
  against.open ||= Boolean(problem.text);
  showErrors(sheet.errors, [], problem);
  sheet.judge([]);
  forget();
};
against.open = Boolean(problem.text);
hints.checked = Boolean(drafts.get("check:hints"));
hints.onchange = () => {
  drafts.set("check:hints", hints.checked);
  sheet.judge([]);
  forget();
};
checkWith(root, check);
document.getElementById("example").onclick = () => {
  const example = embedded("data");
  if (sheet.editor.replace(example.work) && problem.replace(example.problem)) check();
};
